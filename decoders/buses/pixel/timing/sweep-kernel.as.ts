// Gives each change its place in the clock's cycle, and counts it there. change-places.ts loads this.
// A row is a bit and the level that it changed to, and every count is an f64.
import { CROSSINGS as ROWS, PHASE_BINS as BINS } from './bins';

export const PIECE = 1 << 14;

/** By row and phase: the changes, and the tick of the first. */
export const COUNTS: usize = 0;
export const FIRST_TICKS = COUNTS + 8 * ROWS * BINS;
/** By row: the changes with a phase, and their setups and holds that are near an edge. */
export const PLACED = FIRST_TICKS + 8 * ROWS * BINS;
export const NEAR = PLACED + 8 * ROWS;
/** By row: the changes one sample ahead of an edge, in its own, one after, and all others. */
export const AHEAD = NEAR + 8 * ROWS;
export const ON_EDGE = AHEAD + 8 * ROWS;
export const BEHIND = ON_EDGE + 8 * ROWS;
const APART = BEHIND + 8 * ROWS;
/** A piece of the transitions. */
export const TICKS = APART + 8 * ROWS;
export const LEVELS = TICKS + 8 * PIECE;
export const END = LEVELS + 4 * PIECE;

let edges: usize = 0;
let nextEdge: usize = 0;
let onEdges: usize = 0;

/**
 * `edgeList` has the ticks of a block's latching edges, between -Infinity and Infinity. For each of
 * them `onEdgeList` has three i32, which `place` sets where pins change in the edge's own sample:
 * those pins, their new levels, and all ones if that sample is the nearer one to the edge.
 */
export function begin(edgeList: usize, onEdgeList: usize): void {
  edges = edgeList + 8;
  nextEdge = edges;
  onEdges = onEdgeList;
}

/** The last of the edges from `first` on that each come `period` after the one before. */
export function lastRegular(first: i32, period: f64, leeway: f64): i32 {
  let edge = edges + 8 * first;
  while (abs(load<f64>(edge, 8) - load<f64>(edge) - period) <= leeway) edge += 8;
  return i32(edge - edges) / 8;
}

/**
 * Takes the changes of `timed` and of `clock` in the transitions from one index up to another. The
 * phase is `cycles` at `lineTick` and runs straight; it is NaN where it is not known. Returns how
 * many shared an edge's sample.
 */
export function place(
  from: i32,
  to: i32,
  previous: i32,
  timed: i32,
  clock: i32,
  lineTick: f64,
  cycles: f64,
  slope: f64,
  nearTicks: f64,
): i32 {
  const hasPhase = !isNaN(cycles);
  let next = nextEdge;
  let shared = 0;
  for (let i = from; i < to; i++) {
    const tick = load<f64>(8 * i, TICKS);
    const level = load<i32>(4 * i, LEVELS);
    const changed = level ^ previous;
    previous = level;
    next += 8 * i32(tick >= load<f64>(next));
    while (tick >= load<f64>(next)) next += 8;
    const hold = tick - load<f64>(next - 8);
    const setup = load<f64>(next) - tick;
    const pins = changed & timed;
    const phase = cycles + (tick - lineTick) * slope;
    const bin = i32((phase - floor(phase)) * BINS) & (BINS - 1);
    const nearSides = f64(
      i32(hasPhase) * (i32(hold < nearTicks) + (i32(hold > 0) & i32(setup < nearTicks))),
    );
    const beside = select<usize>(
      select<usize>(AHEAD, BEHIND, setup == 1),
      APART,
      (hold == 1) != (setup == 1),
    );
    const side = select<usize>(ON_EDGE, beside, hold == 0);
    if (hasPhase && changed & select<i32>(0, clock, hold == 0))
      addPhase(rowOf(clock, level), bin, tick);
    if (pins == 0) continue;

    for (let rest = pins; rest != 0; rest &= rest - 1) {
      const row = rowOf(rest, level);
      if (hasPhase) addPhase(row, bin, tick);
      add(NEAR + 8 * row, nearSides);
      add(side + 8 * row, 1);
    }
    if (hold == 0) {
      const entry = onEdges + 12 * ((next - edges) / 8 - 1);
      store<i32>(entry, pins);
      store<i32>(entry, level, 4);
      store<i32>(entry, -i32(phase - nearest(phase) < slope / 2), 8);
      shared++;
    }
  }
  nextEdge = next;
  return shared;
}

function addPhase(row: i32, bin: i32, tick: f64): void {
  const cell = 8 * (row * BINS + bin);
  if (load<f64>(cell, COUNTS) == 0) store<f64>(cell, tick, FIRST_TICKS);
  add(COUNTS + cell, 1);
  add(PLACED + 8 * row, 1);
}

function add(count: usize, more: f64): void {
  store<f64>(count, load<f64>(count) + more);
}

/** Of the lowest of these pins. */
function rowOf(pins: i32, level: i32): i32 {
  return 2 * ctz(pins) + ((level >> ctz(pins)) & 1);
}
