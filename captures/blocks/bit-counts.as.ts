// Counts how often each of the 128 bits is set in lists of vectors. A counter is 32 vectors: the
// first has the lowest bit of each count, and so on up.
import { COUNTER_BYTES, VECTOR_BYTES as VECTOR } from './vectors';

/**
 * Adds the list to the counter, and uses the list up. It runs 128 three-bit counters side by
 * side, fed by carry-save adders (Harley and Seal's method). Their overflows make a list an eighth
 * as long, which is then counted in the same way.
 */
export function countBits(list: usize, length: i32, counter: usize): void {
  for (; length > 0; length >>= 3, counter += 3 * VECTOR) {
    let ones = i32x4.splat(0);
    let twos = ones;
    let fours = ones;
    let at = list;
    for (let out = list, end = list + (length >> 3) * VECTOR; out < end; out += VECTOR) {
      const a = carry(ones, v128.load(at), v128.load(at, 16));
      ones = sum(ones, v128.load(at), v128.load(at, 16));
      const b = carry(ones, v128.load(at, 32), v128.load(at, 48));
      ones = sum(ones, v128.load(at, 32), v128.load(at, 48));
      const ab = carry(twos, a, b);
      twos = sum(twos, a, b);
      const c = carry(ones, v128.load(at, 64), v128.load(at, 80));
      ones = sum(ones, v128.load(at, 64), v128.load(at, 80));
      const d = carry(ones, v128.load(at, 96), v128.load(at, 112));
      ones = sum(ones, v128.load(at, 96), v128.load(at, 112));
      const cd = carry(twos, c, d);
      twos = sum(twos, c, d);
      v128.store(out, carry(fours, ab, cd));
      fours = sum(fours, ab, cd);
      at += 8 * VECTOR;
    }
    for (const end = list + length * VECTOR; at < end; at += VECTOR) add(v128.load(at), counter);
    add(ones, counter);
    add(twos, counter + VECTOR);
    add(fours, counter + 2 * VECTOR);
  }
}

function sum(a: v128, b: v128, c: v128): v128 {
  return v128.xor(a, v128.xor(b, c));
}

function carry(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(b, c), v128.and(a, v128.xor(b, c)));
}

function add(bits: v128, digit: usize): void {
  for (; v128.any_true(bits); digit += VECTOR) {
    const old = v128.load(digit);
    v128.store(digit, v128.xor(old, bits));
    bits = v128.and(old, bits);
  }
}

/** Empties so many counters into 128 i32 each. */
export function takeCounts(counters: usize, length: i32, counts: usize): void {
  memory.fill(counts, 0, 4 * 128 * length);
  for (let half = 0; half < 64 * length; half++) {
    const digit = (half >> 1) & 31;
    const first = counts + 4 * (128 * (half >> 6) + 64 * (half & 1));
    for (let bits = load<u64>(counters + 8 * half); bits != 0; bits &= bits - 1) {
      const count = first + 4 * i32(ctz(bits));
      store<i32>(count, load<i32>(count) | (1 << digit));
    }
  }
  memory.fill(counters, 0, COUNTER_BYTES * length);
}
