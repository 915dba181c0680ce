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

/** Reused, since a new array for every block keeps the garbage collector busier than the work. */
let edgeRoom = new Float64Array(0);

/** Where a pin as busy as a clock goes to a level. Valid until the next call. */
export function edgeTicks(
  { before, count, ticks, levels }: TransitionBlock,
  pin: number,
  level: number,
): Float64Array {
  if (edgeRoom.length < (count >> 1) + 2) edgeRoom = new Float64Array(count + 2);
  return edgeRoom.subarray(0, listEdges(ticks, levels, count, before, pin, level, edgeRoom));
}

/** It has no branch, and nothing after its loop, which would throw the compiled loop away. */
function listEdges(
  ticks: Float64Array,
  levels: Int32Array,
  count: number,
  before: number,
  pin: number,
  level: number,
  edges: Float64Array,
): number {
  const bit = 31 - Math.clz32(pin);
  const flip = level ? 0 : -1;
  let n = 0;
  for (let i = 0, previous = before ^ flip; i < count; i++) {
    const now = levels[i] ^ flip;
    edges[n] = ticks[i];
    n += ((now & ~previous) >> bit) & 1;
    previous = now;
  }
  return n;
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
