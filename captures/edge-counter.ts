/** Counts the edges of all 32 bits of a stream of blocks. */
import type { TransitionBlock } from './capture.ts';

export class EdgeCounter {
  #startTick: number | null = null;
  #endTick = 0;
  readonly #edges = new Float64Array(32);
  #carries = new Int32Array(0);
  #changed = 0;

  get startTick(): number {
    return this.#startTick ?? 0;
  }

  get endTick(): number {
    return this.#endTick;
  }

  /** Returns the bits that changed in this block. */
  add(block: TransitionBlock): number {
    this.#startTick ??= block.startTick;
    this.#endTick = block.endTick;
    if (this.#carries.length < block.count >> 3) this.#carries = new Int32Array(block.count >> 2);
    this.#changed = 0;
    this.#count(block.before, block.levels, block.count, 1);
    for (let count = block.count >> 3, weight = 8; count > 0; count >>= 3, weight *= 8) {
      this.#count(0, this.#carries, count, weight);
    }
    return this.#changed;
  }

  /** By bit. */
  edges(): number[] {
    return [...this.#edges];
  }

  /**
   * Runs 32 three-bit counters side by side, one in each bit of `ones`, `twos` and `fours`, fed by
   * carry-save adders (Harley and Seal's method). A counter's overflow becomes an edge in
   * `#carries`, which is an eighth as long and is then counted in the same way.
   */
  #count(before: number, levels: Int32Array, count: number, weight: number): void {
    const carries = this.#carries;
    let last = before | 0;
    let ones = 0;
    let twos = 0;
    let fours = 0;
    let eights = 0;
    let i = 0;
    for (; i + 8 <= count; i += 8) {
      const a = levels[i + 1];
      const b = levels[i + 3];
      const c = levels[i + 5];
      const d = levels[i + 7];
      const twosA = carry(ones, last ^ a, last ^ levels[i]);
      ones ^= last ^ a;
      const twosB = carry(ones, a ^ b, a ^ levels[i + 2]);
      ones ^= a ^ b;
      const twosC = carry(ones, b ^ c, b ^ levels[i + 4]);
      ones ^= b ^ c;
      const twosD = carry(ones, c ^ d, c ^ levels[i + 6]);
      ones ^= c ^ d;
      const foursA = carry(twos, twosA ^ twosB, twosA);
      twos ^= twosA ^ twosB;
      const foursB = carry(twos, twosC ^ twosD, twosC);
      twos ^= twosC ^ twosD;
      carries[i >> 3] = eights ^= carry(fours, foursA ^ foursB, foursA);
      fours ^= foursA ^ foursB;
      last = d;
    }
    for (; i < count; last = levels[i++]) this.#credit(last ^ levels[i], weight);
    this.#credit(ones, weight);
    this.#credit(twos, weight * 2);
    this.#credit(fours, weight * 4);
  }

  #credit(bits: number, edges: number): void {
    this.#changed |= bits;
    for (let rest = bits; rest !== 0; rest &= rest - 1) {
      this.#edges[31 - Math.clz32(rest & -rest)] += edges;
    }
  }
}

/** The carry out of adding two bits to `sum`, given whether they differ and the first of them. */
function carry(sum: number, differ: number, first: number): number {
  return first ^ (differ & (sum ^ first));
}
