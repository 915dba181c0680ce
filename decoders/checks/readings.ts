/** Turns tallies into ranges that the true values are sure to lie in. */
import { nsPer, type Unit } from '../measure/quantities.ts';
import { leastBy } from '../measure/statistics.ts';
import type { Tally } from '../measure/tally.ts';
import { statusOf } from '../panels/limits.ts';
import type { Limit } from '../panels/panel.ts';
import type { Range } from '../report/report.ts';
import { type Analyzer, resolutionNs, type SignalSpan } from './analyzer.ts';

/** One measured value, seen `count` times. The truth is from `low` to `high`, both included. */
export interface Reading {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly count: number;
  readonly signal: string | null;
  readonly spans: readonly SignalSpan[];
}

/** Sampling leaves the ends of a range out; this closes it without changing a verdict. */
const OPEN_END_NS = 1e-4;

/** How far a measured interval may be off, either way. */
export function uncertaintyNs(analyzer: Analyzer): number {
  return Math.max(0, resolutionNs(analyzer) - OPEN_END_NS) + analyzer.skewNs;
}

/** For a tally of intervals in ticks. Empty where ticks have no known length. */
export function timeReadings(
  tally: Tally,
  unit: Unit,
  signal: string | null,
  analyzer: Analyzer,
): Reading[] {
  const { tickNs } = analyzer.timeBase;
  const scale = nsPer(unit);
  if (tickNs === null || scale === null) return [];
  const doubtNs = uncertaintyNs(analyzer);
  return tally.buckets().map(({ value, count, ticks }) => ({
    value: (value * tickNs) / scale,
    low: (value * tickNs - doubtNs) / scale,
    high: (value * tickNs + doubtNs) / scale,
    count,
    signal,
    spans: ticks.map((tick) => ({ tick, endTick: tick + value, signal })),
  }));
}

/** For a tally of clocks or lines, each of which lasts `ticksEach`. */
export function countReadings(tally: Tally, ticksEach: number, signal: string | null): Reading[] {
  return tally.buckets().map(({ value, slack, count, ticks }) => ({
    value,
    low: value - slack,
    high: value + slack,
    count,
    signal,
    spans: ticks.map((tick) => ({ tick, endTick: tick + Math.round(value * ticksEach), signal })),
  }));
}

/** For a single figure, such as a mean, that has no one place. */
export function estimateReading(value: number, error: number, signal: string | null): Reading {
  return { value, low: value - error, high: value + error, count: 1, signal, spans: [] };
}

/** For a single figure of which only the bounds are known. */
export function rangeReading({ low, high }: Range): Reading {
  return { ...estimateReading(high, 0, null), low };
}

/** Of the value that is most frequent over all of them; of equals the largest, as in a tally. */
export function usualOf(readings: readonly Reading[]): Reading {
  const counts = new Map<number, number>();
  for (const { value, count } of readings) counts.set(value, count + (counts.get(value) ?? 0));
  const ranked = readings.toSorted((a, b) => b.value - a.value || b.count - a.count);
  return leastBy(ranked, ({ value }) => -(counts.get(value) ?? 0));
}

export function shifted(readings: readonly Reading[], by: number): Reading[] {
  return readings.map((r) => ({ ...r, value: r.value + by, low: r.low + by, high: r.high + by }));
}

/** No finer measure could change the verdict: one of them breaks the limit, or all meet it. */
export function areDecisive(readings: readonly Reading[], limit: Limit): boolean {
  const statuses = new Set(readings.map((reading) => statusOf(reading, limit)));
  return (
    statuses.has('fail') ||
    statuses.has('warn') ||
    (statuses.size > 0 && !statuses.has('inconclusive'))
  );
}

export function total(readings: readonly Pick<Reading, 'count'>[]): number {
  return readings.reduce((sum, { count }) => sum + count, 0);
}

export function scaled(readings: readonly Reading[], by: number): Reading[] {
  return readings.map((r) => ({ ...r, value: r.value * by, low: r.low * by, high: r.high * by }));
}
