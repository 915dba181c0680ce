/** Follows up to 32 bits of a VCD's variables as one word of levels. */
import { digitOf } from './changes.ts';
import type { Identifiers } from './identifiers.ts';

export interface Bit {
  readonly identifier: number;
  readonly significance: number;
}

/** A wanted bit, and the bits that it is delivered as. */
export interface Tap extends Bit {
  readonly bits: number;
}

/** For each identifier, a linked list of the indexes of its bits, which ends at -1. */
type BitLists = Record<'first' | 'next' | 'significance', Int32Array>;

export function linked(identifiers: Identifiers, bits: readonly Bit[]): BitLists {
  const first = new Int32Array(identifiers.size).fill(-1);
  const next = new Int32Array(bits.length);
  bits.forEach(({ identifier }, i) => {
    next[i] = first[identifier];
    first[identifier] = i;
  });
  return { first, next, significance: Int32Array.from(bits, (bit) => bit.significance) };
}

export class TappedLevels {
  levels = 0;
  known = 0;
  readonly #taps: BitLists;
  readonly #bits: Int32Array;

  constructor(identifiers: Identifiers, taps: readonly Tap[]) {
    this.#taps = linked(identifiers, taps);
    this.#bits = Int32Array.from(taps, (tap) => tap.bits);
  }

  changed(identifier: number, digits: Buffer, start: number, end: number): void {
    const { first, next, significance } = this.#taps;
    let { levels, known } = this;
    for (let tap = first[identifier]; tap >= 0; tap = next[tap]) {
      const digit = digitOf(digits, start, end, significance[tap]);
      const bits = this.#bits[tap];
      levels = (levels & ~bits) | (-(digit & 1) & bits);
      known = digit > 1 ? known & ~bits : known | bits;
    }
    this.levels = levels;
    this.known = known;
  }
}
