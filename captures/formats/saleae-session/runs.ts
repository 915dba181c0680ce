/**
 * The run lengths in which a .sal holds a channel's levels. A run is stored as its length less one,
 * high bits first: six in the first byte and seven in each other, under a bit that says more follow.
 */
import type { EdgeMerger } from './edge-merger.ts';

const MORE_AFTER_FIRST = 0x40;
const MORE = 0x80;

/** The samples from `start` up to `end`. Its runs alternate in level, and fill it exactly. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  readonly firstLevel: number;
  readonly lastLevel: number;
  readonly runs: Uint8Array;
  /** The share of the channel's file that lies ahead of it. */
  readonly done: number;
}

/** How many runs there are, or null unless they are well formed and add up to `sampleCount`. */
export function countRuns(runs: Uint8Array, sampleCount: number): number | null {
  const { length } = runs;
  let [count, samples, at] = [0, 0, 0];
  const words = new DataView(runs.buffer, runs.byteOffset, length);
  while (at < length) {
    // Four runs of one byte each are added by one multiplication.
    for (let word; at + 4 < length && ((word = words.getInt32(at)) & 0xc0c0c0c0) === 0; at += 4) {
      samples += Math.imul(word, 0x01010101) >>> 24;
      count += 4;
    }
    let run = runs[at++];
    if (run >= MORE_AFTER_FIRST) {
      if (run >= MORE) return null;
      run -= MORE_AFTER_FIRST;
      for (let byte = MORE; byte >= MORE; run = run * MORE + (byte & ~MORE)) {
        if (at === length) return null;
        byte = runs[at++];
      }
    }
    samples += run;
    count++;
  }
  return samples + count === sampleCount ? count : null;
}

/** Steps through one channel's edges, chunk after chunk. */
export class RunCursor {
  /** The sample of the next edge, or the chunk's end if it has no more. */
  next: number;
  #at = 0;

  /** @param bits the bits that the channel is delivered as */
  constructor(
    public chunk: Chunk,
    private readonly bits: number,
  ) {
    this.next = chunk.start;
  }

  /** Passes the edges up to and at a sample of the first chunk, and returns the levels there. */
  seek(sample: number): number {
    let level = this.chunk.firstLevel ^ 1;
    for (; this.next <= sample; level ^= 1) this.next += this.#nextRun();
    return -level & this.bits;
  }

  /** Goes on to the chunk that follows. */
  enter(chunk: Chunk): void {
    const startsWithEdge = chunk.firstLevel !== this.chunk.lastLevel;
    this.chunk = chunk;
    this.#at = 0;
    if (!startsWithEdge) this.next += this.#nextRun();
  }

  /** Marks the edges in a window that lies within the chunk, and begins at or before `next`. */
  mark({ flips, hasEdge }: EdgeMerger, windowStart: number, sampleCount: number): void {
    const { bits } = this;
    const { runs, end } = this.chunk;
    if (bits === 0) this.next = end;
    while (this.next < windowStart + sampleCount) {
      // Nearly every run takes one byte. Those are passed in small integers, which is faster.
      let sample = (this.next - windowStart) | 0;
      let at = this.#at;
      do {
        flips[sample] |= bits;
        hasEdge[sample >> 5] |= 1 << sample;
        const run = runs[at];
        if (run >= MORE_AFTER_FIRST) break;
        sample += run + 1;
        at++;
      } while (sample < sampleCount);
      this.#at = at;
      this.next = windowStart + sample + (sample < sampleCount ? this.#nextRun() : 0);
    }
  }

  /** The same, by setting `bit` in the byte of each sample that has an edge. */
  flip(flips: Uint8Array, bit: number, windowStart: number, sampleCount: number): void {
    const { runs } = this.chunk;
    while (this.next < windowStart + sampleCount) {
      let sample = (this.next - windowStart) | 0;
      let at = this.#at;
      do {
        flips[sample] |= bit;
        const run = runs[at];
        if (run >= MORE_AFTER_FIRST) break;
        sample += run + 1;
        at++;
      } while (sample < sampleCount);
      this.#at = at;
      this.next = windowStart + sample + (sample < sampleCount ? this.#nextRun() : 0);
    }
  }

  #nextRun(): number {
    const { runs } = this.chunk;
    let run = runs[this.#at++];
    if (run < MORE_AFTER_FIRST) return run + 1;
    run -= MORE_AFTER_FIRST;
    for (let byte = MORE; byte >= MORE; run = run * MORE + (byte & ~MORE)) byte = runs[this.#at++];
    return run + 1;
  }
}
