/** Reads the rest of a row at once, where each cell is a bare 0 or 1 as analyzers write them. */

export const NOT_BARE = -1;
/** With the first cell, their levels fit a word that is not negative. */
export const MOST_BARE_CELLS = 30;

const ZERO = 0x30;
/** Of a delimiter and a digit, all but the digit's level. */
const FIXED_BITS = 0xfeff;

export class BareCells {
  /** From the delimiter ahead of the first cell. */
  readonly byteLength: number;
  readonly #cell: number;

  constructor(
    private readonly count: number,
    delimiter: number,
  ) {
    this.byteLength = 2 * count;
    this.#cell = delimiter | (ZERO << 8);
  }

  /** The levels, with the first cell's in bit 0, or `NOT_BARE`. */
  levelsAt(text: DataView, at: number): number {
    const { count } = this;
    if (at + 2 * count >= text.byteLength) return NOT_BARE;
    const twoCells = this.#cell | (this.#cell << 16);
    let levels = 0;
    let unlike = 0;
    let cell = 0;
    for (; cell + 1 < count; cell += 2, at += 4) {
      const rest = text.getInt32(at, true) ^ twoCells;
      unlike |= rest;
      levels |= (((rest >> 8) & 1) | ((rest >> 23) & 2)) << cell;
    }
    if (cell < count) {
      const rest = text.getUint16(at, true) ^ this.#cell;
      unlike |= rest;
      levels |= (rest >> 8) << cell;
    }
    return ((unlike | (unlike >>> 16)) & FIXED_BITS) === 0 ? levels : NOT_BARE;
  }
}
