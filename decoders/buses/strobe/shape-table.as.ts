// Counts a steady bus's cycles by shape: 64 bits that describe a few cycles in a row.
import { END_OF_CODES, ROOM } from './burst-codes.as';

const HASH_BITS = 16;
const GOLDEN_RATIO: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const MOST_SHAPES = 1 << (HASH_BITS - 1);

/** i32: how many shapes are known, and how many stretches of the last run are left to the caller. */
export const SHAPE_COUNT: usize = END_OF_CODES;
export const STRETCH_COUNT: usize = SHAPE_COUNT + 4;
/** For each of those, two i32: the index of the rise ahead of it, and what more tells its cycles. */
export const STRETCHES: usize = SHAPE_COUNT + 64;
/** By hash, the u16 number of a shape. They count from 1. */
const NUMBERS: usize = STRETCHES + 8 * ROOM;
/**
 * An entry for each shape: its bits, its u64 count, and notes. An entry goes by its offset from
 * here. The one at 0 stands for none, and is never counted.
 */
export const SHAPES: usize = NUMBERS + (2 << HASH_BITS);
const COUNTS: usize = SHAPES + 8;
export const NOTES: usize = SHAPES + 16;
const ENTRY_BYTES: usize = 64;
export const END_OF_SHAPES: usize = SHAPES + ENTRY_BYTES * (1 + MOST_SHAPES);

/** Its entry, unless it is new or has had to make way for another. */
export function likelyEntryOf(shape: u64): usize {
  return entryAt(hashOf(shape));
}

export function holds(entry: usize, shape: u64): bool {
  return load<u64>(entry, SHAPES) == shape;
}

/** Enters it if it is new and there is room. */
export function entryOf(shape: u64): usize {
  let hash = hashOf(shape);
  for (; entryAt(hash) != 0; hash = u16(hash + 1))
    if (holds(entryAt(hash), shape)) return entryAt(hash);
  const number = load<i32>(SHAPE_COUNT) + 1;
  if (number > MOST_SHAPES) return 0;
  store<i32>(SHAPE_COUNT, number);
  store<u16>(2 * hash, number, NUMBERS);
  store<u64>(entryAt(hash), shape, SHAPES);
  return entryAt(hash);
}

/** Returns how often it was counted before. */
export function count(entry: usize): u64 {
  const seen = load<u64>(entry, COUNTS);
  store<u64>(entry, seen + 1, COUNTS);
  return seen;
}

export function leaveToCaller(edge: i32, more: i32): void {
  const stretches = load<i32>(STRETCH_COUNT);
  store<i32>(8 * stretches, edge, STRETCHES);
  store<i32>(8 * stretches, more, STRETCHES + 4);
  store<i32>(STRETCH_COUNT, stretches + 1);
}

function hashOf(shape: u64): u32 {
  return u32((shape * GOLDEN_RATIO) >> (64 - HASH_BITS));
}

function entryAt(hash: u32): usize {
  return ENTRY_BYTES * load<u16>(2 * hash, NUMBERS);
}
