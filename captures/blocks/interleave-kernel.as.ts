// Puts channels that are stored apart together into samples. interleaver.ts drives it.
// A group is eight channels, with a byte for each sample. Loops may run past the end by one step.

const VECTOR = 16;

/** Makes a group from eight planes, which lie `stride` apart and have the earliest sample in bit 0. */
export function transpose(planes: usize, stride: usize, sampleCount: i32, group: usize): void {
  const nibbles = i8x16.splat(0x0f);
  const pairs = i8x16.splat(0x33);
  const bits = i8x16.splat(0x55);
  const end = group + sampleCount;
  do {
    let a = v128.load(planes);
    let b = v128.load(planes + stride);
    let c = v128.load(planes + 2 * stride);
    let d = v128.load(planes + 3 * stride);
    let e = v128.load(planes + 4 * stride);
    let f = v128.load(planes + 5 * stride);
    let g = v128.load(planes + 6 * stride);
    let h = v128.load(planes + 7 * stride);
    // The eight bytes at one place are a square of bits. Its opposite corners are exchanged, then
    // those of each quarter, then those of each sixteenth (Hacker's Delight, 7-3).
    let unlike: v128;
    // prettier-ignore
    {
      unlike = corners(a, e, 4, nibbles); a = raised(a, unlike, 4); e = v128.xor(e, unlike);
      unlike = corners(b, f, 4, nibbles); b = raised(b, unlike, 4); f = v128.xor(f, unlike);
      unlike = corners(c, g, 4, nibbles); c = raised(c, unlike, 4); g = v128.xor(g, unlike);
      unlike = corners(d, h, 4, nibbles); d = raised(d, unlike, 4); h = v128.xor(h, unlike);
      unlike = corners(a, c, 2, pairs);   a = raised(a, unlike, 2); c = v128.xor(c, unlike);
      unlike = corners(b, d, 2, pairs);   b = raised(b, unlike, 2); d = v128.xor(d, unlike);
      unlike = corners(e, g, 2, pairs);   e = raised(e, unlike, 2); g = v128.xor(g, unlike);
      unlike = corners(f, h, 2, pairs);   f = raised(f, unlike, 2); h = v128.xor(h, unlike);
      unlike = corners(a, b, 1, bits);    a = raised(a, unlike, 1); b = v128.xor(b, unlike);
      unlike = corners(c, d, 1, bits);    c = raised(c, unlike, 1); d = v128.xor(d, unlike);
      unlike = corners(e, f, 1, bits);    e = raised(e, unlike, 1); f = v128.xor(f, unlike);
      unlike = corners(g, h, 1, bits);    g = raised(g, unlike, 1); h = v128.xor(h, unlike);
    }
    // Now `a` has the samples 0, 8, 16 and so on, and `b` those after them.
    storeFour(group, lower(a, e), lower(b, f), lower(c, g), lower(d, h));
    storeFour(group + 4 * VECTOR, upper(a, e), upper(b, f), upper(c, g), upper(d, h));
    planes += VECTOR;
  } while ((group += 8 * VECTOR) < end);
}

/** Where the high bits of `first` differ from the low bits of `second`. */
function corners(first: v128, second: v128, width: i32, lowBits: v128): v128 {
  return v128.and(lowBits, v128.xor(i16x8.shr_u(first, width), second));
}

function raised(first: v128, unlike: v128, width: i32): v128 {
  return v128.xor(first, i16x8.shl(unlike, width));
}

/** A byte of each in turn. */
function storeFour(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeTwo(out, lower(a, c), lower(b, d));
  storeTwo(out + 2 * VECTOR, upper(a, c), upper(b, d));
}

function storeTwo(out: usize, a: v128, b: v128): void {
  v128.store(out, lower(a, b));
  v128.store(out, upper(a, b), VECTOR);
}

// prettier-ignore
function lower(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

// prettier-ignore
function upper(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** Makes a group from the bits that flip at each sample, which it clears, and the levels before. */
export function accumulate(flips: usize, before: i32, sampleCount: i32, group: usize): void {
  const zero = i8x16.splat(0);
  let levels = i8x16.splat(i8(before));
  let at = 0;
  do {
    // Each byte takes in those below it: within each half of the vector, and then across.
    let sums = v128.load(flips + at);
    sums = v128.xor(sums, i64x2.shl(sums, 8));
    sums = v128.xor(sums, i64x2.shl(sums, 16));
    sums = v128.xor(sums, i64x2.shl(sums, 32));
    sums = v128.xor(sums, i64x2.shuffle(zero, i8x16.swizzle(sums, i8x16.splat(7)), 0, 2));
    v128.store(group + at, v128.xor(levels, sums));
    v128.store(flips + at, zero);
    levels = v128.xor(levels, i8x16.swizzle(sums, i8x16.splat(15)));
  } while ((at += VECTOR) < sampleCount);
}

/** Makes samples of two or of four bytes from as many groups, which lie `stride` apart. */
export function join(groups: usize, stride: usize, unit: i32, sampleCount: i32, out: usize): void {
  for (const end = groups + sampleCount; groups < end; groups += VECTOR, out += unit * VECTOR) {
    const first = v128.load(groups);
    const second = v128.load(groups + stride);
    if (unit == 2) storeTwo(out, first, second);
    else
      storeFour(out, first, second, v128.load(groups + 2 * stride), v128.load(groups + 3 * stride));
  }
}
