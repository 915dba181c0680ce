// Counts a steady bus's cycles by shape: the codes of as many whole cycles as fit in eight bytes.
import { CODES, END_OF_CODES, LEVELS, RISE, ROOM } from './burst-codes.as';

const MOST_SHAPES = 1 << 14;
const HASH_BITS = 16;
const RISE_FLAGS: u64 = 0x8080808080808080;

/** i32: how many shapes are known, and how many stretches of the last run are left to the caller. */
export const SHAPE_COUNT: usize = END_OF_CODES;
export const STRETCH_COUNT: usize = SHAPE_COUNT + 4;
/** For each of those, the i32 indexes of the rise ahead of it and of its last. */
export const STRETCHES: usize = SHAPE_COUNT + 64;
/** By hash, the u16 number of a shape. They count from 1. */
const NUMBERS: usize = STRETCHES + 4 * ROOM;
/** For each shape: its codes, with zeros ahead; its u64 count; the i32 pins that change at each code. */
export const SHAPES: usize = NUMBERS + (2 << HASH_BITS);
export const SHAPE_BYTES: usize = 64;
export const COUNT_OFFSET: usize = 8;
export const PINS_OFFSET: usize = 16;
export const END_OF_SHAPES: usize = SHAPES + SHAPE_BYTES * (1 + MOST_SHAPES);

/**
 * Counts the cycles between two rises. The first `placed` of each shape are left to the caller as
 * well, and so is what has no shape.
 */
export function countShapes(edge: i32, last: i32, placed: u64, notesPins: bool): void {
  while (edge < last) {
    let codes = load<u64>(edge, CODES + 1);
    if (last - edge < 8) codes &= (u64(1) << (8 * (last - edge))) - 1;
    const spareBits = clz(codes & RISE_FLAGS);
    let end = edge + 8 - i32(spareBits >> 3);
    const shape = codes << spareBits;
    let entry = entryAt(hashOf(shape));
    if (load<u64>(entry, SHAPES) != shape) entry = spareBits < 64 ? find(shape) : 0;
    const seen = load<u64>(entry, SHAPES + COUNT_OFFSET);
    if (entry != 0) store<u64>(entry, seen + 1, SHAPES + COUNT_OFFSET);
    if (seen < placed) {
      if (end == edge)
        do end++;
        while (load<u8>(end, CODES) < RISE);
      leave(edge, end);
    }
    if (notesPins) {
      notePins(entry, end - 7);
      notePins(entry + 16, end - 3);
    }
    edge = end;
  }
}

function hashOf(shape: u64): u32 {
  return u32((shape * 0x9e3779b97f4a7c15) >> (64 - HASH_BITS));
}

/** An offset into `SHAPES`. The entry at 0 stands for none, and is never counted. */
function entryAt(hash: u32): usize {
  return SHAPE_BYTES * load<u16>(2 * hash, NUMBERS);
}

/** Enters it if it is new and there is room. */
function find(shape: u64): usize {
  let hash = hashOf(shape);
  for (; entryAt(hash) != 0; hash = u16(hash + 1))
    if (load<u64>(entryAt(hash), SHAPES) == shape) return entryAt(hash);
  const number = load<i32>(SHAPE_COUNT) + 1;
  if (number > MOST_SHAPES) return 0;
  store<i32>(SHAPE_COUNT, number);
  store<u16>(2 * hash, number, NUMBERS);
  store<u64>(entryAt(hash), shape, SHAPES);
  return entryAt(hash);
}

function leave(edge: i32, end: i32): void {
  const count = load<i32>(STRETCH_COUNT);
  store<i32>(8 * count, edge, STRETCHES);
  store<i32>(8 * count, end, STRETCHES + 4);
  store<i32>(STRETCH_COUNT, count + 1);
}

/** Of four transitions. */
function notePins(entry: usize, first: i32): void {
  const changed = v128.xor(v128.load(LEVELS + 4 * first), v128.load(LEVELS + 4 * first - 4));
  v128.store(entry, v128.or(changed, v128.load(entry, SHAPES + PINS_OFFSET)), SHAPES + PINS_OFFSET);
}
