// The loops that see every sample of a folded capture, or every clock of its fold. fold-kernel.ts
// loads them. A sample has its levels in a list of i32, and its clock in a list of f64.
import { MAYBE_LATER } from '../doubts';
import { PHASE_BINS, ZONE_BINS } from '../timing/bins';

export const PIECE = 1 << 16;
/** For each zone bin, pins: as `Windows` has them, and those whose samples are to be counted. */
export const PAST: usize = 0;
export const COMING = PAST + 4 * ZONE_BINS;
export const WANTED = COMING + 4 * ZONE_BINS;
/** A piece of the transitions. */
export const TICKS = WANTED + 4 * ZONE_BINS;
export const LEVELS = TICKS + 8 * PIECE;
export const END = LEVELS + 4 * PIECE;

function pinsAt(list: usize, index: i32): i32 {
  return load<i32>(list + 4 * index);
}

function setPins(list: usize, index: i32, pins: i32): void {
  store<i32>(list + 4 * index, pins);
}

/** It may write one more than `count`. */
export function fillRamp(out: usize, count: i32, first: f64, step: f64, roundsUp: bool): void {
  let steps = f64x2(0, 1);
  for (const end = out + 8 * count; out < end; out += 16) {
    const values = f64x2.add(f64x2.splat(first), f64x2.mul(steps, f64x2.splat(step)));
    v128.store(out, roundsUp ? f64x2.ceil(values) : values);
    steps = f64x2.add(steps, f64x2.splat(2));
  }
}

/** The levels of each tick from `tick` up to `endTick`, and of a few more, from the piece's transitions. */
export function fillLevels(out: usize, tick: f64, endTick: f64, before: i32, count: i32): void {
  let at = out;
  for (let i = 0, level = before; i <= count; level = pinsAt(LEVELS, i++)) {
    const end = out + 4 * i32((i < count ? load<f64>(8 * i, TICKS) : endTick) - tick);
    do {
      v128.store(at, i32x4.splat(level));
      v128.store(at, i32x4.splat(level), 16);
    } while ((at += 32) < end);
    at = end;
  }
}

/** The first sample from `i` on whose `pins` are at these levels, or are not; else `count`. */
export function findSample(
  levels: usize,
  i: i32,
  count: i32,
  pins: i32,
  wanted: i32,
  isAt: bool,
): i32 {
  while (i < count && ((pinsAt(levels, i) & pins) == wanted) != isAt) i++;
  return i;
}

/**
 * Gives each sample to the clocks whose words it shows, counted from `firstClock`. Of two that
 * disagree, the one nearer to the latching edge is kept. Returns the pins on which any did.
 */
export function sort(
  levels: usize,
  clocks: usize,
  from: i32,
  to: i32,
  firstClock: f64,
  halfSampleBins: f64,
  newLevels: usize,
  newSeen: usize,
): i32 {
  let strayPins = 0;
  for (let i = from; i < to; i++) {
    const fine = i32((load<f64>(clocks + 8 * i) - firstClock) * ZONE_BINS);
    const cell = fine >>> ctz(ZONE_BINS);
    const bin = fine & (ZONE_BINS - 1);
    const shown = pinsAt(levels, i);
    strayPins |= take(newLevels, newSeen, cell, shown, pinsAt(PAST, bin), bin < halfSampleBins);
    strayPins |= take(newLevels, newSeen, cell + 1, shown, pinsAt(COMING, bin), true);
  }
  return strayPins;
}

function take(levels: usize, seen: usize, cell: i32, shown: i32, pins: i32, isNearer: bool): i32 {
  const strays = (pinsAt(levels, cell) ^ shown) & pinsAt(seen, cell) & pins;
  const taken = pins & ~(strays & (i32(isNearer) - 1));
  const doubt = MAYBE_LATER * i32(strays != 0);
  setPins(levels, cell, (pinsAt(levels, cell) & ~taken) | (shown & taken) | doubt);
  setPins(seen, cell, pinsAt(seen, cell) | pins);
  return strays;
}

/** The pins on which the new levels differ from those that are known, under each column's mask. */
export function differing(
  levels: usize,
  known: usize,
  newLevels: usize,
  newSeen: usize,
  cells: i32,
  masks: usize,
  columns: i32,
): i32 {
  let pins = 0;
  for (let cell = 0, column = 0; cell < cells; cell++) {
    const compared = pinsAt(known, cell) & pinsAt(newSeen, cell) & pinsAt(masks, column);
    pins |= (pinsAt(levels, cell) ^ pinsAt(newLevels, cell)) & compared;
    column = column + 1 == columns ? 0 : column + 1;
  }
  return pins;
}

/** Returns the pins that have now been seen on every clock. */
export function merge(
  levels: usize,
  seen: usize,
  everSeen: usize,
  newLevels: usize,
  newSeen: usize,
  cells: i32,
): i32 {
  let always = -1;
  for (let cell = 0; cell < cells; cell++) {
    const own = pinsAt(newSeen, cell);
    setPins(levels, cell, (pinsAt(levels, cell) & ~own & ~MAYBE_LATER) | pinsAt(newLevels, cell));
    setPins(everSeen, cell, pinsAt(everSeen, cell) | own);
    setPins(seen, cell, pinsAt(seen, cell) | own);
    always &= pinsAt(seen, cell);
  }
  return always;
}

/** The pins on which some sample belies the fold's words, which have the first again after the last. */
export function belied(
  levels: usize,
  clocks: usize,
  from: i32,
  to: i32,
  firstClock: f64,
  words: usize,
): i32 {
  let pins = 0;
  for (let i = from; i < to; i++) {
    const fine = i32((load<f64>(clocks + 8 * i) - firstClock) * ZONE_BINS);
    const cell = fine >>> ctz(ZONE_BINS);
    const bin = fine & (ZONE_BINS - 1);
    pins |= (pinsAt(levels, i) ^ pinsAt(words, cell)) & pinsAt(PAST, bin);
    pins |= (pinsAt(levels, i) ^ pinsAt(words, cell + 1)) & pinsAt(COMING, bin);
  }
  return pins;
}

/**
 * Counts each sample, for the wanted pins that change in its cycle, by bit, the level changed to, the
 * level shown and phase. `firstTicks` gets the first of each count. Both are lists of f64.
 */
export function countShown(
  levels: usize,
  clocks: usize,
  from: i32,
  to: i32,
  firstClock: f64,
  firstTick: f64,
  words: usize,
  changing: usize,
  latchLevel: i32,
  counts: usize,
  firstTicks: usize,
): void {
  for (let i = from; i < to; i++) {
    const fine = i64((load<f64>(clocks + 8 * i) - firstClock) * PHASE_BINS);
    const cell = i32(fine >>> ctz(PHASE_BINS));
    const bin = i32(fine) & (PHASE_BINS - 1);
    const wanted = pinsAt(WANTED, bin >>> ctz(PHASE_BINS / ZONE_BINS));
    for (let pins = pinsAt(changing, cell) & wanted; pins != 0; pins &= pins - 1) {
      const bit = ctz(pins);
      const changedTo = (~(pinsAt(words, cell) | latchLevel) >> bit) & 1;
      const row = 4 * bit + 2 * changedTo + ((pinsAt(levels, i) >> bit) & 1);
      const at = 8 * (row * PHASE_BINS + bin);
      if (load<f64>(counts + at) == 0) store<f64>(firstTicks + at, firstTick + i);
      store<f64>(counts + at, load<f64>(counts + at) + 1);
    }
  }
}
