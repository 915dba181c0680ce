/** A picture in the order of the host's memory: row after row, with no blanking between. */
export interface Grid {
  readonly cells: Int32Array;
  readonly width: number;
  readonly height: number;
}

/** Grain and dither stay within so many levels of a pixel's brightness. */
const GRAIN = 24;

/** One cell for each group of words, with the sum of its colours, whatever their order. */
export function brightnessOf({ cells, width, height }: Grid, clocks: number): Grid {
  const columns = Math.floor(width / clocks);
  const sums = new Int32Array(columns * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = y * width; x < columns; x++) {
      let sum = 0;
      for (const end = at + clocks; at < end; at++)
        sum += (cells[at] & 0xff) + ((cells[at] >> 8) & 0xff) + (cells[at] >> 16);
      sums[y * columns + x] = sum;
    }
  }
  return { cells: sums, width: columns, height };
}

/** By how much two brightnesses differ beyond grain. */
export function contrast(a: number, b: number): number {
  return Math.max(0, Math.abs(a - b) - GRAIN);
}

export function rowOf({ cells, width }: Grid, y: number): Int32Array {
  return cells.subarray(y * width, (y + 1) * width);
}

export function isSameRow(a: Grid, b: Grid, y: number): boolean {
  const [start, end] = [4 * y * a.width, 4 * (y + 1) * a.width];
  return (
    Buffer.from(a.cells.buffer).compare(new Uint8Array(b.cells.buffer), start, end, start, end) ===
    0
  );
}
