/** What a block shows of HSYNC, VSYNC and DE: which level is active, and how long a line is. */
import type { TransitionBlock } from '../../../../captures/capture.ts';
import type { Level } from '../../../model/video.ts';
import { DATA_PINS, PIN } from '../../roles.ts';
import { median } from './clock.ts';

export interface Pulses {
  readonly active: Level;
  readonly periodTicks: number;
  /** Indexes into the block. */
  readonly leadingEdges: readonly number[];
}

/** The indexes of the transitions that change a pin. */
export function edgesOf({ before, count, levels }: TransitionBlock, pin: number): number[] {
  const edges: number[] = [];
  for (let i = 0, previous = before; i < count; previous = levels[i++]) {
    if (((levels[i] ^ previous) & pin) !== 0) edges.push(i);
  }
  return edges;
}

const levelOf = (high: boolean): Level => (high ? 'high' : 'low');

/** A sync is active for the shorter part of its period. Null if it does not repeat. */
export function surveySync(block: TransitionBlock, pin: number): Pulses | null {
  const edges = edgesOf(block, pin);
  const [high, low] = runsOf(block, pin, edges);
  if (high.length === 0 || low.length === 0) return null;
  return pulsesOf(block, pin, edges, median(high) < median(low));
}

/** VSYNC need not pulse within the block: the level that it spends the most of it at is idle. */
export function activeLevelOfVsync({ count, levels }: TransitionBlock, from: number): Level {
  let high = 0;
  for (let i = from; i < count; i++) high += (levels[i] & PIN.vsync) === 0 ? -1 : 1;
  return levelOf(high < 0);
}

/** DE may be active for most of a line or for little of it, so the level is told by other signs. */
export function surveyDe(block: TransitionBlock, hsync: Pulses | null): Pulses | null {
  const edges = edgesOf(block, PIN.de);
  const [high, low] = runsOf(block, PIN.de, edges);
  if (high.length === 0 || low.length === 0) return null;
  const line = median(high) + median(low);
  const longest = (runs: number[]): number => runs.reduce((a, b) => Math.max(a, b));
  const leaning =
    (hsync ? -shareHigh(block, hsync.leadingEdges) : 0) ||
    Number(longest(low) > 1.5 * line) - Number(longest(high) > 1.5 * line) ||
    shareHigh(block, edgesOf(block, DATA_PINS)) ||
    median(high) - median(low);
  return pulsesOf(block, PIN.de, edges, leaning > 0);
}

/** 1 if DE is high at most of these transitions, -1 if low, 0 if it is not clear. */
function shareHigh({ levels }: TransitionBlock, at: readonly number[]): number {
  const share = at.reduce((sum, i) => sum + ((levels[i] & PIN.de) === 0 ? -1 : 1), 0) / at.length;
  return Math.abs(share) > 0.6 ? Math.sign(share) : 0;
}

/** The lengths of the whole high runs, and of the whole low ones. */
function runsOf(block: TransitionBlock, pin: number, edges: number[]): [number[], number[]] {
  const [high, low]: number[][] = [[], []];
  for (let e = 1; e < edges.length; e++) {
    const [start, end] = [edges[e - 1], edges[e]];
    ((block.levels[start] & pin) === 0 ? low : high).push(block.ticks[end] - block.ticks[start]);
  }
  return [high, low];
}

/** Null unless most periods are alike, as those of video are. */
function pulsesOf(
  block: TransitionBlock,
  pin: number,
  edges: number[],
  high: boolean,
): Pulses | null {
  const leadingEdges = edges.filter((i) => ((block.levels[i] & pin) !== 0) === high);
  const periods = leadingEdges
    .slice(1)
    .map((i, n) => block.ticks[i] - block.ticks[leadingEdges[n]]);
  const periodTicks = median(periods);
  const alike = periods.filter((period) => Math.abs(period - periodTicks) <= 0.1 * periodTicks + 1);
  if (periodTicks < 4 || alike.length <= 0.4 * periods.length) return null;
  return { active: levelOf(high), periodTicks, leadingEdges };
}
