// Shapes of samples, for a stream of serial data: SCL in the high half and SDA in the low half, a
// bit a sample from one rise to a later one. That one is each half's top bit, and SCL's is cleared.
// An entry's notes are the u16 places of its rises, and what each latches.
import { LATCHED, RISES, ROOM } from './burst-codes.as';
import {
  count,
  END_OF_SHAPES,
  entryOf,
  holds,
  leaveToCaller,
  likelyEntryOf,
  NOTES,
} from './shape-table.as';

/** A cycle takes two samples or more, so their rises fit the list. */
export const SAMPLE_ROOM = 2 * ROOM;
/** The samples that are put in, of which the first is a rise; and SCL and SDA as a bit for each. */
export const SAMPLES: usize = END_OF_SHAPES;
const CLOCK: usize = SAMPLES + 4 * SAMPLE_ROOM + 64;
const DATA: usize = CLOCK + SAMPLE_ROOM / 8 + 64;
export const END_OF_SAMPLES: usize = DATA + SAMPLE_ROOM / 8 + 64;

const SHAPE_SAMPLES = 32;
const MOST_RISES: u32 = 8;
const LATCHED_NOTES: usize = NOTES + 2 * MOST_RISES;
const NO_RISE = 0xffff;

/**
 * Each mask is repeated to fill 32 bits. Returns how many samples there are, at least, ahead of
 * any change of the other pins.
 */
export function splitPins(sampleCount: i32, unit: i32, clock: i32, data: i32, others: i32): i32 {
  const first = load<i32>(SAMPLES) & (-1 >>> (32 - 8 * unit));
  const atRise = i32x4.splat(first * (unit == 1 ? 0x01010101 : unit == 2 ? 0x00010001 : 1));
  const high = i32x4.splat(-1);
  let at = 0;
  do {
    const samples = unit * at;
    if (alike(samples, unit, i32x4.splat(others), atRise) != 0xffff) return at;
    store<u16>(at >> 3, alike(samples, unit, i32x4.splat(clock), atRise), CLOCK);
    store<u16>(at >> 3, alike(samples, unit, i32x4.splat(data), high), DATA);
  } while ((at += 16) < sampleCount);
  return sampleCount;
}

/** A bit for each of 16 samples: whether it has these levels on these pins. */
function alike(at: usize, unit: i32, pins: v128, levels: v128): i32 {
  let bytes = unlike(at, pins, levels);
  // Narrowing saturates, so what is not 0 stays so.
  if (unit == 2) bytes = i8x16.narrow_i16x8_s(bytes, unlike(at + 16, pins, levels));
  if (unit == 4) {
    bytes = i8x16.narrow_i16x8_s(
      i16x8.narrow_i32x4_s(bytes, unlike(at + 16, pins, levels)),
      i16x8.narrow_i32x4_s(unlike(at + 32, pins, levels), unlike(at + 48, pins, levels)),
    );
  }
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0)));
}

function unlike(at: usize, pins: v128, levels: v128): v128 {
  return v128.and(pins, v128.xor(levels, v128.load(at, SAMPLES)));
}

/**
 * Counts cycles and lists their rises, up to the first that is odd or too long. A shape ends within
 * the samples of `reach`, a mask, if it can. The first `placed` of each are left to the caller as
 * well, each with its entry.
 */
export function countSampleShapes(sampleCount: i32, reach: u32, placed: u64): void {
  let listed: usize = 1;
  store<u16>(RISES, 0);
  for (let edge = 0; edge + SHAPE_SAMPLES <= sampleCount;) {
    const clock = u32(load<u64>(edge >> 3, CLOCK) >> (edge & 7));
    const data = u32(load<u64>(edge >> 3, DATA) >> (edge & 7));
    let rises = risesOf(clock) & reach;
    if (rises == 0) {
      rises = risesOf(clock) & -risesOf(clock);
      if (rises == 0) break;
    }
    const spare = clz(rises);
    const shape = (u64((clock << spare) & 0x7fffffff) << 32) | (data << spare);
    let entry = likelyEntryOf(shape);
    if (!holds(entry, shape) && (entry = notedEntryOf(shape, rises, data)) == 0) break;
    if (count(entry) < placed) leaveToCaller(edge, i32(entry));
    v128.store(2 * listed, i16x8.add(i16x8.splat(i16(edge)), v128.load(entry, NOTES)), RISES);
    store<u64>(listed, load<u64>(entry, LATCHED_NOTES), LATCHED);
    listed += popcnt(rises);
    edge += SHAPE_SAMPLES - 1 - spare;
  }
  v128.store(2 * listed, i16x8.splat(i16(NO_RISE)), RISES);
}

function risesOf(clock: u32): u32 {
  return clock & ~((clock << 1) | 1);
}

/** None if SDA changes on a rise, or for one sample only, which may be a spike. */
function notedEntryOf(shape: u64, rises: u32, data: u32): usize {
  const changes = (data ^ (data << 1)) & ~1 & (u32.MAX_VALUE >> clz(rises));
  if (changes & (rises | (changes << 1)) || popcnt(rises) > MOST_RISES) return 0;
  const entry = entryOf(shape);
  for (let rise: usize = 0; rises != 0; rises &= rises - 1, rise++) {
    store<u16>(entry + 2 * rise, ctz(rises), NOTES);
    store<u8>(entry + rise, (data >> ctz(rises)) << 7, LATCHED_NOTES);
  }
  return entry;
}
