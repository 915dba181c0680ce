// Describes each transition of a strobed bus in one byte, its code, and lists the rising edges.
// V8 keeps a loop's vector constants in registers only if the loop has its test at the end.
import { placesOf, SET_BITS_BYTES } from '../../../captures/blocks/set-bits.as';

/** The transitions that are held at a time: few enough to stay in cache. */
export const ROOM = 1 << 13;
/** Loops work in whole vectors, and so read and write a little to either side of an array. */
const SPACED: usize = ROOM + 64;

/** What changed, and the ticks since the transition before. A fall is half of `RISE`. */
export const RISE: u8 = 0x80;
const DATA: u8 = 0x20;
const TICKS: u8 = 0x1f;
/** It comes later than that, or another pin changes, or data changes on the rise. */
const ODD: u8 = 0xff;

const STROBE_PIN: i8 = 2;
/** From the serial data pin to a byte's top bit. */
const SDA_TO_TOP = 5;

/** For each transition: its i32 levels and f64 tick, which are put in, and its code. */
export const LEVELS: usize = SET_BITS_BYTES + 64;
export const TIMES: usize = LEVELS + 4 * SPACED;
export const CODES: usize = TIMES + 8 * SPACED;
/** For each rise and each odd transition: its u16 index, and a byte whose top bit is SDA. */
export const RISES: usize = CODES + SPACED;
export const LATCHED: usize = RISES + 2 * SPACED;
export const END_OF_CODES: usize = LATCHED + SPACED;

/** The first of the transitions is a rise, and the last is less than 2^31 ticks after it. */
export function encode(count: i32, inverted: i32, dataPins: i32, otherPins: i32): void {
  writeTicks(count);
  addChanges(count, inverted, dataPins, otherPins);
  // More than a word's rises lie beyond the end, so that no loop needs another bound.
  v128.store(count, i8x16.splat(ODD), CODES);
  listRises(count + 16);
}

function writeTicks(count: i32): void {
  // Adding 2^52 leaves a whole number in the low bits, which is faster than converting it.
  const shift = f64x2.splat(2.0 ** 52 - load<f64>(TIMES));
  let before = i32x4.splat(0);
  let at = 0;
  do {
    const a = fourTicks(8 * at, shift);
    const b = fourTicks(8 * at + 32, shift);
    const c = fourTicks(8 * at + 64, shift);
    const d = fourTicks(8 * at + 96, shift);
    v128.store(at, saturated(steps(before, a), steps(a, b), steps(b, c), steps(c, d)), CODES);
    before = d;
  } while ((at += 16) < count);
}

function fourTicks(offset: usize, shift: v128): v128 {
  const first = f64x2.add(v128.load(offset, TIMES), shift);
  return i32x4.shuffle(first, f64x2.add(v128.load(offset, TIMES + 16), shift), 0, 2, 4, 6);
}

function steps(before: v128, four: v128): v128 {
  return i32x4.sub(four, i32x4.shuffle(before, four, 3, 4, 5, 6));
}

function saturated(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

function addChanges(count: i32, inverted: i32, dataPins: i32, otherPins: i32): void {
  const zero = i8x16.splat(0);
  const lowByte = i32x4.splat(0xff);
  const data = i32x4.splat(dataPins);
  const others = i8x16.splat(i8(otherPins));
  const inversion = i8x16.splat(i8(inverted));
  // The first transition changes the strobe alone.
  store<i32>(LEVELS - 4, load<i32>(LEVELS) ^ STROBE_PIN);
  let before = i8x16.splat(load<i8>(LEVELS - 4));
  let at = 0;
  do {
    const a = v128.load(4 * at, LEVELS);
    const b = v128.load(4 * at, LEVELS + 16);
    const c = v128.load(4 * at, LEVELS + 32);
    const d = v128.load(4 * at, LEVELS + 48);
    const keepsData = i8x16.eq(
      zero,
      saturated(
        v128.and(data, v128.xor(a, v128.load(4 * at, LEVELS - 4))),
        v128.and(data, v128.xor(b, v128.load(4 * at, LEVELS + 12))),
        v128.and(data, v128.xor(c, v128.load(4 * at, LEVELS + 28))),
        v128.and(data, v128.xor(d, v128.load(4 * at, LEVELS + 44))),
      ),
    );
    // All pins but an 8080 bus's lanes are in the low byte.
    const now = saturated(
      v128.and(a, lowByte),
      v128.and(b, lowByte),
      v128.and(c, lowByte),
      v128.and(d, lowByte),
    );
    const changed = v128.xor(
      now,
      i8x16.shuffle(before, now, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30),
    );
    before = now;
    const edge = v128.and(changed, i8x16.splat(STROBE_PIN));
    const rise = v128.and(edge, v128.xor(now, inversion));
    const ticks = v128.load(at, CODES);
    const oddities = v128.or(
      v128.or(v128.and(changed, others), v128.andnot(rise, keepsData)),
      i8x16.sub_sat_u(ticks, i8x16.splat(TICKS)),
    );
    const what = v128.or(
      i16x8.shl(i8x16.add(edge, rise), 5),
      v128.andnot(i8x16.splat(DATA), keepsData),
    );
    v128.store(at, v128.or(v128.or(what, ticks), i8x16.ne(oddities, zero)), CODES);
    v128.store(at, i16x8.shl(now, SDA_TO_TOP), LATCHED);
  } while ((at += 16) < count);
}

/** `LATCHED` has a byte for every transition, until this keeps only those of the rises. */
function listRises(count: i32): void {
  const eight = i16x8.splat(8);
  let index = i16x8.splat(0);
  let listed: usize = 0;
  let at = 0;
  do {
    const rises = i8x16.bitmask(v128.load(at, CODES));
    const latched = v128.load(at, LATCHED);
    const lower = placesOf(rises & 0xff);
    const upper = i16x8.add(eight, placesOf(rises >> 8));
    const kept = i8x16.swizzle(latched, i8x16.narrow_i16x8_u(lower, upper));
    // Each half writes eight, and keeps as many as it has rises.
    const middle = listed + popcnt(rises & 0xff);
    v128.store(2 * listed, i16x8.add(index, lower), RISES);
    v128.store(2 * middle, i16x8.add(index, upper), RISES);
    store<i64>(listed, i64x2.extract_lane(kept, 0), LATCHED);
    store<i64>(middle, i64x2.extract_lane(kept, 1), LATCHED);
    listed += popcnt(rises);
    index = i16x8.add(index, i16x8.add(eight, eight));
  } while ((at += 16) < count);
}

/** The index of the first odd transition after `edge`. */
export function nextOdd(edge: i32): i32 {
  let at = edge + 1;
  while (oddsAt(at) == 0) at += 16;
  return at + ctz(oddsAt(at));
}

function oddsAt(first: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(first, CODES), i8x16.splat(ODD)));
}
