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
/** By row: the changes one sample ahead of an edge, in its own, and one after. */
export const AHEAD = NEAR + 8 * ROWS;
export const ON_EDGE = AHEAD + 8 * ROWS;
export const BEHIND = ON_EDGE + 8 * ROWS;
/** A piece of the transitions. */
export const TICKS = BEHIND + 8 * ROWS;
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
    const inCycle = phase - floor(phase);
    if (hasPhase) addPhase(pins | (changed & (hold == 0 ? 0 : clock)), level, inCycle, tick);
    if (min(hold, setup) >= max(nearTicks, 2) || pins == 0) continue;

    const nearSides = i32(hold < nearTicks) + i32(hold > 0 && setup < nearTicks);
    if (hasPhase) add(NEAR, pins, level, nearSides);
    if (hold == 0) {
      const entry = onEdges + 12 * ((next - edges) / 8 - 1);
      store<i32>(entry, pins);
      store<i32>(entry, level, 4);
      store<i32>(entry, -i32(phase - nearest(phase) < slope / 2), 8);
      add(ON_EDGE, pins, level, 1);
      shared++;
    } else if ((hold == 1) != (setup == 1)) add(setup == 1 ? AHEAD : BEHIND, pins, level, 1);
  }
  nextEdge = next;
  return shared;
}

function addPhase(pins: i32, level: i32, inCycle: f64, tick: f64): void {
  const bin = i32(inCycle * BINS) & (BINS - 1);
  for (; pins != 0; pins &= pins - 1) {
    const row = rowOf(pins, level);
    const cell = 8 * (row * BINS + bin);
    const count = load<f64>(cell, COUNTS);
    if (count == 0) store<f64>(cell, tick, FIRST_TICKS);
    store<f64>(cell, count + 1, COUNTS);
    store<f64>(8 * row, load<f64>(8 * row, PLACED) + 1, PLACED);
  }
}

function add(counts: usize, pins: i32, level: i32, more: i32): void {
  for (; pins != 0; pins &= pins - 1) {
    const count = counts + 8 * rowOf(pins, level);
    store<f64>(count, load<f64>(count) + more);
  }
}

/** Of the lowest of these pins. */
function rowOf(pins: i32, level: i32): i32 {
  return 2 * ctz(pins) + ((level >> ctz(pins)) & 1);
}
