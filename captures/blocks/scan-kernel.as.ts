// The loops over interleaved samples, each `unit` bytes long. scan-kernel.ts loads them.
// They work in whole vectors, and so may read and write a little past what they are asked for.
import { countBits } from './bit-counts.as';
import { placesOf } from './set-bits.as';
import { VECTOR_BYTES as VECTOR } from './vectors';

export { takeCounts } from './bit-counts.as';
export { start } from './set-bits.as';

/**
 * Lists at `found`, as u16 indexes, the samples that differ from the one before in a bit of
 * `mask`, and returns how many. For samples of 1, 2 or 4 bytes, the mask fills a vector.
 */
export function findChanges(at: usize, count: i32, unit: i32, mask: usize, found: usize): i32 {
  const wanted = v128.load(mask);
  const eight = i16x8.splat(8);
  let index = i16x8.splat(0);
  let out = found;
  for (let left = count; left > 0; left -= 16, at += 16 * unit) {
    let changed =
      unit == 2
        ? zeroBytes(i8x16.narrow_i16x8_s(change(at, 2, wanted), change(at + 16, 2, wanted)))
        : unit == 1
          ? zeroBytes(change(at, 1, wanted))
          : unit == 4
            ? zeroBytes(i8x16.narrow_i16x8_s(wideChanges(at, wanted), wideChanges(at + 32, wanted)))
            : unchangedOfAnyWidth(at, unit, mask);
    changed ^= 0xffff;
    if (left < 16) changed &= (1 << left) - 1;
    const upper = i16x8.add(index, eight);
    if (changed != 0) {
      // Each half writes eight indexes, and keeps as many as it has changes.
      v128.store(out, i16x8.add(index, placesOf(changed & 0xff)));
      v128.store(out + 2 * popcnt(changed & 0xff), i16x8.add(upper, placesOf(changed >> 8)));
      out += 2 * popcnt(changed);
    }
    index = i16x8.add(upper, eight);
  }
  return i32(out - found) >> 1;
}

function change(at: usize, unit: i32, wanted: v128): v128 {
  return v128.and(wanted, v128.xor(v128.load(at), v128.load(at - unit)));
}

/** Narrowing saturates, so what is not 0 stays so. */
function wideChanges(at: usize, wanted: v128): v128 {
  return i16x8.narrow_i32x4_s(change(at, 4, wanted), change(at + 16, 4, wanted));
}

function zeroBytes(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0)));
}

function unchangedOfAnyWidth(at: usize, unit: i32, mask: usize): i32 {
  let unchanged = 0xffff;
  for (let sample = 0; sample < 16; sample++, at += unit) {
    for (let byte = 0; byte < unit; byte += VECTOR)
      unchanged &= ~(i32(v128.any_true(change(at + byte, unit, v128.load(mask + byte)))) << sample);
  }
  return unchanged;
}

/** Makes the half of a table that has bit `bit` set from the half below it. */
export function extendTable(table: usize, bit: i32, delivered: i32): void {
  const size = sizeof<i32>() << bit;
  for (let at = table; at < table + size; at += sizeof<i32>())
    store<i32>(at + size, load<i32>(at) | delivered);
}

/**
 * For each sample listed, looks up its two bytes at `at` in `table`. That becomes its level, or
 * with `adds` is added to it.
 */
export function writeLevels(
  at: usize,
  unit: i32,
  found: usize,
  count: i32,
  table: usize,
  adds: bool,
  levels: usize,
): void {
  const kept = i32x4.splat(-i32(adds));
  for (const end = found + 2 * count; found < end; found += 8, levels += VECTOR) {
    let four = v128.load32_zero(entry(table, at + unit * load<u16>(found)));
    four = v128.load32_lane(entry(table, at + unit * load<u16>(found, 2)), four, 1);
    four = v128.load32_lane(entry(table, at + unit * load<u16>(found, 4)), four, 2);
    four = v128.load32_lane(entry(table, at + unit * load<u16>(found, 6)), four, 3);
    v128.store(levels, v128.or(four, v128.and(kept, v128.load(levels))));
  }
}

function entry(table: usize, pair: usize): usize {
  return table + sizeof<i32>() * load<u16>(pair);
}

/** For each sample listed, writes `first` plus its index. */
export function writeTicks(found: usize, count: i32, first: f64, ticks: usize): void {
  const base = f64x2.splat(first);
  for (const end = found + 2 * count; found < end; found += 8, ticks += 2 * VECTOR) {
    v128.store(ticks, f64x2.add(base, f64x2.convert_low_i32x4_s(v128.load16x4_u(found))));
    v128.store(ticks, f64x2.add(base, f64x2.convert_low_i32x4_s(v128.load16x4_u(found, 4))), 16);
  }
}

/** Adds the changes of the samples in so many bytes to a counter of bit-counts.as.ts. */
export function countChanges(at: usize, bytes: i32, unit: i32, room: usize, counter: usize): void {
  for (let byte = 0; byte < bytes; byte += VECTOR)
    v128.store(room + byte, v128.xor(v128.load(at + byte), v128.load(at + byte - unit)));
  v128.store(room + bytes, i8x16.splat(0));
  countBits(room, (bytes + VECTOR - 1) / VECTOR, counter);
}
