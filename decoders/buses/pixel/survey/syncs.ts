/** What a block shows of HSYNC, VSYNC and DE: which level is active, and how long a line is. */
import { countBefore } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import {
  cadenceOf,
  type Edges,
  edgesOf,
  leadingEdges,
  pulsesOf,
  widthsOf,
} from '../../../measure/pulses.ts';
import { median, shareOf } from '../../../measure/statistics.ts';
import type { Level } from '../../../model/video.ts';
import { DATA_PINS, PIN } from '../layout.ts';

export interface LinePulses {
  readonly active: Level;
  readonly periodTicks: number;
  /** The ticks of their leading edges. */
  readonly starts: readonly number[];
}

/** Lines agree within this share of their period; more than `alike` of them must, blanking aside. */
const LINES = { tolerance: 0.1, alike: 0.4, shortestTicks: 4 };
/** DE that rests for this many lines is in vertical blanking. */
export const RESTING_LINES = 1.5;
/** Four in five on one side. */
const CLEAR_MAJORITY = 0.6;

/** A sync is active for the shorter part of its period. Null if it does not repeat. */
export function surveySync(block: TransitionBlock, pin: number): LinePulses | null {
  const edges = edgesOf(block, pin);
  const [low, high] = [0, 1].map((level) => widthsOf(pulsesOf(edges, level)));
  if (high.length === 0 || low.length === 0) return null;
  return linesOf(edges, median(high) < median(low));
}

/** VSYNC need not pulse within the block: the level that it spends the most of it at is idle. */
export function activeLevelOfVsync({ count, levels }: TransitionBlock, from: number): Level {
  let high = 0;
  for (let i = from; i < count; i++) high += (levels[i] & PIN.vsync) === 0 ? -1 : 1;
  return high < 0 ? 'high' : 'low';
}

/** DE may be active for most of a line or for little of it, so the level is told by other signs. */
export function surveyDe(block: TransitionBlock, hsync: LinePulses | null): LinePulses | null {
  const edges = edgesOf(block, PIN.de);
  const [low, high] = [0, 1].map((level) => widthsOf(pulsesOf(edges, level)));
  if (high.length === 0 || low.length === 0) return null;
  const line = median(high) + median(low);
  const rests = (widths: number[]): number =>
    Number(widths.some((width) => width > RESTING_LINES * line));
  const leaning =
    (hsync ? -levelAtMost(block, hsync.starts) : 0) ||
    rests(low) - rests(high) ||
    levelAtMost(block, Array.from(edgesOf(block, DATA_PINS).ticks)) ||
    median(high) - median(low);
  return linesOf(edges, leaning > 0);
}

/** 1 if DE is high at most of these ticks, -1 if low, 0 if it is not clear. */
function levelAtMost(block: TransitionBlock, ticks: readonly number[]): number {
  const isHigh = (tick: number): boolean => (block.levels[countBefore(block, tick)] & PIN.de) !== 0;
  const lead = 2 * shareOf(ticks, isHigh) - 1;
  return ticks.length > 0 && Math.abs(lead) > CLEAR_MAJORITY ? Math.sign(lead) : 0;
}

/** Null unless most periods are alike, as those of video are. */
function linesOf(edges: Edges, high: boolean): LinePulses | null {
  const starts = leadingEdges(edges, Number(high));
  const { usual, periods } = cadenceOf(starts);
  const alike = shareOf(
    periods,
    (period) => Math.abs(period - usual) <= LINES.tolerance * usual + 1,
  );
  if (usual < LINES.shortestTicks || alike <= LINES.alike) return null;
  return { active: high ? 'high' : 'low', periodTicks: usual, starts };
}
