/** The channels that pulse regularly, and what falls inside their pulses. */
import type { Span } from '../../../captures/capture.ts';
import { chainOf, SHORTEST_LINE_TICKS } from '../../measure/pulse-chain.ts';
import { cadenceOf, pulsesOf, widthsOf } from '../../measure/pulses.ts';
import { median, shareOf, sum } from '../../measure/statistics.ts';
import type { Trace } from './survey.ts';

/** Pulses of one width at one period. */
export interface Train {
  readonly trace: Trace;
  readonly pulses: readonly Span[];
  readonly period: number;
  readonly width: number;
  /** The share of the time from its first pulse to its last in which pulses were missing. */
  readonly pauseShare: number;
}

/** The share of a train's pulses that must agree in width, and in period. */
const REGULAR = 0.85;

/** The trains among these channels, of either polarity. */
export function trainsOf(traces: readonly Trace[]): Train[] {
  return traces.flatMap((trace) => [0, 1].flatMap((level) => trainOf(trace, level) ?? []));
}

function trainOf(trace: Trace, level: number): Train | null {
  const pulses = pulsesOf(trace, level);
  if (pulses.length < 2) return null;
  const { usual: usualPeriod, periods, pauses } = cadenceOf(pulses.map(({ tick }) => tick));
  const widths = widthsOf(pulses);
  const width = median(widths);
  const slack = Math.max(1, usualPeriod / 100);
  const usual = periods.filter((period) => Math.abs(period - usualPeriod) <= slack);
  if (usual.length < REGULAR * periods.length)
    return width > 1 ? null : sparseTrainOf(trace, pulses, usualPeriod);
  if (shareOf(widths, (other) => Math.abs(other - width) <= slack) < REGULAR) return null;
  const period = sum(usual) / usual.length;
  return { trace, pulses, period, width, pauseShare: sum(pauses) / sum(periods) };
}

/** Pulses shorter than a sample, of which many are missed. */
function sparseTrainOf(trace: Trace, pulses: readonly Span[], usualPeriod: number): Train | null {
  if (usualPeriod < SHORTEST_LINE_TICKS) return null;
  const chain = chainOf(pulses.map(({ tick }) => tick));
  if (!chain || chain.ticks.length < REGULAR * pulses.length) return null;
  return { trace, pulses, period: chain.periodTicks, width: 1, pauseShare: 0 };
}

/** For each pulse, the ticks that lie within it, give or take the slack. */
export function ticksWithin(
  ticks: Iterable<number>,
  pulses: readonly Span[],
  slack = 0,
): number[][] {
  const inside = pulses.map((): number[] => []);
  let index = 0;
  for (const tick of ticks) {
    while (index < pulses.length && pulses[index].endTick + slack < tick) index++;
    if (index < pulses.length && pulses[index].tick - slack <= tick) inside[index].push(tick);
  }
  return inside;
}

/** Of the edges between the first pulse and the last, the share within a pulse; 0 if there are none. */
export function shareWithin({ ticks }: Trace, pulses: readonly Span[], slack = 0): number {
  const [from, to] = [pulses[0].tick - slack, pulses[pulses.length - 1].endTick + slack];
  const between = ticks.filter((tick) => tick >= from && tick <= to);
  return ticksWithin(between, pulses, slack).flat().length / Math.max(1, between.length);
}
