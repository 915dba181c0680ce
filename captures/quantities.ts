/** Rates and durations as people and capture files write them. */
import { InputError } from './input-error.ts';
import { MAX_SAMPLE_RATE_HZ } from './limits.ts';

const NUMBER = String.raw`((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)`;
const RATE = new RegExp(String.raw`^${NUMBER}\s*([kmg]?)(?:hz|sa?/s|sps)?$`, 'i');
const DURATION = new RegExp(String.raw`^${NUMBER}\s*(?:([fpnuµμm]?)s)?$`, 'i');

const RATE_PREFIX: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };
const NS_PER: Record<string, number> = { f: 1e-6, p: 1e-3, n: 1, u: 1e3, m: 1e6, '': 1e9 };

/** Multiplies without floating-point dust: 4.1 M is 4100000, not 4099999.9999999995. */
function scaled(number: string, factor: number): number {
  return Number((Number(number) * factor).toPrecision(15));
}

/** In hertz, or null if the text is no usable rate. As in sigrok, `m` too means mega. */
export function rateOf(text: string): number | null {
  const match = RATE.exec(text.trim());
  const hz = match ? scaled(match[1], RATE_PREFIX[match[2].toLowerCase()]) : NaN;
  return isUsableRate(hz) ? hz : null;
}

export function isUsableRate(hz: number): boolean {
  return hz >= 1e-3 && hz <= MAX_SAMPLE_RATE_HZ;
}

/** In nanoseconds, or null if the text is no duration. Only 0 may go without a unit. */
export function durationNsOf(text: string): number | null {
  const match = DURATION.exec(text.trim());
  if (!match) return null;
  const prefix = match.at(2)?.toLowerCase().replace(/[µμ]/, 'u');
  if (prefix === undefined) return Number(match[1]) === 0 ? 0 : null;
  const ns = scaled(match[1], NS_PER[prefix]);
  return Number.isFinite(ns) ? ns : null;
}

export function parseRate(text: string): number {
  const hz = rateOf(text);
  if (hz !== null) return hz;
  throw new InputError(
    `"${text}" is not a rate above zero.`,
    'Write it like 200M, 200MHz, 1.5M or 2e8.',
  );
}

export function parseDurationNs(text: string): number {
  const ns = durationNsOf(text);
  if (ns !== null) return ns;
  throw new InputError(
    `"${text}" is not a time with a unit.`,
    'Write it like 5ns, 2us, 1.5ms or 1s.',
  );
}
