/** A clock's edges, each with the number of its cycle, and what a fit asks of them all. */
import { countBefore } from '../../../../captures/blocks/time-window.ts';
import { Kernel, KernelMemory } from '../../../../captures/webassembly.ts';
import { PHASE_KERNEL } from './phase-kernel.generated.ts';
import { Phase } from './phase.ts';

/** Valid until the next edges are numbered. */
export interface NumberedEdges {
  readonly ticks: Float64Array;
  readonly cycles: Float64Array;
}

export const FEWEST_EDGES = 64;
/** Edges are numbered by a loop that follows them over about this many. */
const FOLLOWED_EDGES = 16;
/** Further than this from its cycle, an edge is the other edge's chatter or a glitch. */
const STRAY_CYCLES = 0.3;

/** phase-kernel.as.ts says what each does. */
interface Loops {
  numberInOrder(cycles: number, count: number): void;
  numberByRate(
    ticks: number,
    cycles: number,
    count: number,
    cyclesPerTick: number,
    offset: number,
    gain: number,
    stray: number,
  ): number;
  sumUp(ticks: number, cycles: number, count: number): void;
  widenExtremes(
    ticks: number,
    cycles: number,
    from: number,
    to: number,
    tick: number,
    start: number,
    slope: number,
  ): void;
}

const RESULTS = 4;
const memory = new KernelMemory();
memory.reserve(8 * RESULTS);
const loops = new Kernel<Loops>(PHASE_KERNEL).workingOn(memory);

function loaded(edges: Float64Array): NumberedEdges {
  const at = memory.borrow(2 * edges.byteLength);
  const ticks = memory.float64(at, edges.length);
  ticks.set(edges);
  return { ticks, cycles: memory.float64(at + edges.byteLength, edges.length) };
}

/** Of a clock that lost no pulse and gained none. */
export function numberInOrder(edges: Float64Array): NumberedEdges {
  const numbered = loaded(edges);
  loops.numberInOrder(numbered.cycles.byteOffset, edges.length);
  return numbered;
}

/**
 * Null where most edges keep to no such rate. Lost pulses do no harm.
 * @param guess cycles a tick, to within half a percent
 */
export function numberByRate(edges: Float64Array, guess: number): NumberedEdges | null {
  if (edges.length < FEWEST_EDGES) return null;
  let [x, y] = [0, 0];
  for (let i = 0; i < FOLLOWED_EDGES; i++) {
    const angle = 2 * Math.PI * guess * (edges[i] - edges[0]);
    x += Math.cos(angle);
    y += Math.sin(angle);
  }
  const { ticks, cycles } = loaded(edges);
  const offset = Math.atan2(y, x) / (2 * Math.PI);
  const count = loops.numberByRate(
    ticks.byteOffset,
    cycles.byteOffset,
    edges.length,
    guess,
    offset,
    1 / FOLLOWED_EDGES,
    STRAY_CYCLES + guess / 2,
  );
  if (count < Math.max(FEWEST_EDGES, edges.length / 2)) return null;
  return { ticks: ticks.subarray(0, count), cycles: cycles.subarray(0, count) };
}

/** By least squares. An edge is on average half a sample ahead of the sample that shows it. */
export function straightLine({ ticks, cycles }: NumberedEdges): Phase {
  const n = ticks.length;
  loops.sumUp(ticks.byteOffset, cycles.byteOffset, n);
  const [t, c, tc, cc] = memory.float64(0, RESULTS);
  const period = (n * tc - t * c) / (n * cc - c * c);
  const middle = ticks[0] + t / n - 0.5;
  return new Phase([middle, middle + n * period], [c / n, c / n + n]);
}

/** Of the edges from one index up to another, those that were seen soonest and latest in their cycle. */
export function extremesOf(
  { ticks, cycles }: NumberedEdges,
  phase: Phase,
  from: number,
  to: number,
): number[] {
  const extremes = memory.float64(0, RESULTS);
  extremes.set([Infinity, -Infinity, from, from]);
  for (let i = from; i < to;) {
    const line = phase.straightFrom(ticks[i]);
    const end = countBefore({ ticks, count: to }, line.endTick);
    loops.widenExtremes(
      ticks.byteOffset,
      cycles.byteOffset,
      i,
      end,
      line.tick,
      line.cycles,
      line.slope,
    );
    i = end;
  }
  return [extremes[2], extremes[3]];
}
