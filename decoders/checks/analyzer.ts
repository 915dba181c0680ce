/** How a capture was taken, and so how finely it can time anything. */
import type { Span, TimeBase } from '../../captures/capture.ts';
import type { Place } from '../report/report.ts';

/** The interval behind a reading. */
export interface SignalSpan extends Span {
  readonly signal: string | null;
}

/** What every check needs to know about how the capture was taken. */
export interface Analyzer {
  readonly timeBase: TimeBase;
  readonly skewNs: number;
  readonly locate: (span: SignalSpan) => Place;
}

/** For judging a host's source. There are no times: a place's tick is the index of its word. */
export const NO_CAPTURE: Analyzer = {
  timeBase: { kind: 'per-clock', tickNs: null },
  skewNs: 0,
  locate: (span) => ({ ...span, timeNs: null, field: null, line: null, clock: null }),
};

/** One sample in nanoseconds, which is how far an interval may be off; 0 for exact times. */
export function resolutionNs({ timeBase }: Analyzer): number {
  return timeBase.kind === 'exact' ? 0 : (timeBase.tickNs ?? 0);
}

/** Why the capture cannot time one edge against another, or null if it can. */
export function untimedReason({ timeBase }: Analyzer): string | null {
  if (timeBase.kind === 'per-clock') return 'the capture has one row per clock and no times';
  if (timeBase.kind === 'unknown-rate') return 'the sample rate is unknown; give --samplerate';
  if (timeBase.tickNs === null) return 'the dump counts steps, not time';
  return null;
}

/** Skew between channels cannot lengthen an interval on one channel. */
export function withinOneChannel(analyzer: Analyzer): Analyzer {
  return { ...analyzer, skewNs: 0 };
}
