/** One channel's edges seen as pulses, and how they recur. Finding roles and reading the wire both start here. */
import type { Span, TransitionBlock } from '../../captures/capture.ts';
import { median, stepsBetween } from './statistics.ts';

/** The edges alternate from the initial level. */
export interface Edges {
  readonly initial: number;
  readonly ticks: ArrayLike<number>;
}

export interface Cadence {
  /** The median period, in ticks. */
  readonly usual: number;
  readonly periods: readonly number[];
  readonly pauses: readonly number[];
}

/** A period this many times as long as the usual one is a pause: more than one lost pulse explains. */
export const PAUSE_PERIODS = 2.6;

/** Sorting every period of a clock is slow. Single ones at a stride could all be a burst's pause. */
const SORTED = { runs: 16, periodsEach: 64 };

export function edgesOf({ before, count, ticks, levels }: TransitionBlock, pin: number): Edges {
  const own: number[] = [];
  for (let i = 0, previous = before; i < count; previous = levels[i++]) {
    if ((levels[i] ^ previous) & pin) own.push(ticks[i]);
  }
  return { initial: Number((before & pin) !== 0), ticks: own };
}

/** The ticks of the edges that lead to this level. */
export function leadingEdges({ initial, ticks }: Edges, level: number): number[] {
  const starts: number[] = [];
  for (let edge = Number(initial === level); edge < ticks.length; edge += 2)
    starts.push(ticks[edge]);
  return starts;
}

/** The whole pulses at this level. */
export function pulsesOf(edges: Edges, level: number): Span[] {
  const ends = leadingEdges(edges, 1 - level).slice(Number(edges.initial === level));
  const starts = leadingEdges(edges, level);
  return ends.map((endTick, index) => ({ tick: starts[index], endTick }));
}

export function widthsOf(pulses: readonly Span[]): number[] {
  return pulses.map(({ tick, endTick }) => endTick - tick);
}

export function cadenceOf(starts: readonly number[]): Cadence {
  const periods = stepsBetween(starts);
  const stride = Math.max(SORTED.periodsEach, Math.ceil(periods.length / SORTED.runs));
  const usual = median(periods.filter((_, index) => index % stride < SORTED.periodsEach));
  return { usual, periods, pauses: periods.filter((period) => period > PAUSE_PERIODS * usual) };
}
