/** Builds time bases from rates. */
import type { TimeBase } from './capture.ts';
import type { OpenOptions } from './formats/format.ts';

/** One tick per sample, at the user's rate or else at the one that the file states. */
export function sampledAt(statedHz: number | null, { sampleRateHz }: OpenOptions): TimeBase {
  if (sampleRateHz) return { kind: 'sampled', tickNs: 1e9 / sampleRateHz, rate: 'supplied' };
  if (statedHz) return { kind: 'sampled', tickNs: 1e9 / statedHz, rate: 'stated' };
  return { kind: 'unknown-rate', tickNs: null };
}

/** One tick per bus clock. Only the user can know its rate. */
export function perClock({ sampleRateHz }: OpenOptions): TimeBase {
  return { kind: 'per-clock', tickNs: sampleRateHz ? 1e9 / sampleRateHz : null };
}
