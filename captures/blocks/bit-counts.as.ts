// Counts how often each of the 128 bits is set in a list of vectors.

const VECTOR = 16;

/**
 * Adds to the 128 counts at `counts`, and uses up the list. It runs 128 three-bit counters side by
 * side, fed by carry-save adders (Harley and Seal's method). Their overflows make a list an eighth
 * as long, which is then counted in the same way.
 */
export function countBits(list: usize, length: i32, counts: usize): void {
  for (let weight = 1; length > 0; length >>= 3, weight <<= 3) {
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
    for (const end = list + length * VECTOR; at < end; at += VECTOR)
      credit(v128.load(at), weight, counts);
    credit(ones, weight, counts);
    credit(twos, 2 * weight, counts);
    credit(fours, 4 * weight, counts);
  }
}

function sum(a: v128, b: v128, c: v128): v128 {
  return v128.xor(a, v128.xor(b, c));
}

function carry(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(b, c), v128.and(a, v128.xor(b, c)));
}

function credit(bits: v128, weight: i32, counts: usize): void {
  creditHalf(i64x2.extract_lane(bits, 0), weight, counts);
  creditHalf(i64x2.extract_lane(bits, 1), weight, counts + 64 * sizeof<i32>());
}

function creditHalf(bits: u64, weight: i32, counts: usize): void {
  for (; bits != 0; bits &= bits - 1) {
    const count = counts + usize(ctz(bits)) * sizeof<i32>();
    store<i32>(count, load<i32>(count) + weight);
  }
}
