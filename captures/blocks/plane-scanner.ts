/** Finds the transitions in bit planes: an array per channel, the earliest sample in bit 0. */
import type { TransitionBlock } from '../capture.ts';

export const SAMPLES_PER_BLOCK = 1 << 15;

export class PlaneScanner {
  /** One plane's part of the block, aligned. */
  readonly #words = new Int32Array(SAMPLES_PER_BLOCK / 32);
  readonly #wordBytes = new Uint8Array(this.#words.buffer);
  /** Which samples have an edge on any plane, and for each sample, the bits that flip there. */
  readonly #edges = new Int32Array(SAMPLES_PER_BLOCK / 32);
  readonly #flips = new Int32Array(SAMPLES_PER_BLOCK);
  readonly #ticks = new Float64Array(SAMPLES_PER_BLOCK);
  readonly #levels = new Int32Array(SAMPLES_PER_BLOCK);
  #last: number | null = null;

  /** @param bits for each plane, the bits that it is delivered as */
  constructor(
    private readonly bits: readonly number[],
    private tick: number,
  ) {}

  scan(planes: readonly Uint8Array[], sampleCount: number): TransitionBlock {
    const { bits, tick: startTick } = this;
    const before =
      this.#last ?? planes.reduce((levels, plane, i) => levels | (-(plane[0] & 1) & bits[i]), 0);
    const wordCount = Math.ceil(sampleCount / 32);
    planes.forEach((plane, i) => {
      if (bits[i] === 0) return;
      this.#wordBytes.set(plane.subarray(0, Math.ceil(sampleCount / 8)));
      this.#markEdges(wordCount, bits[i], before & bits[i] ? 1 : 0);
    });
    let count = this.#collect(wordCount, before);
    const [ticks, levels, endTick] = [this.#ticks, this.#levels, (this.tick += sampleCount)];
    // The last word may reach beyond the samples.
    while (count > 0 && ticks[count - 1] >= endTick) count--;
    this.#last = count > 0 ? levels[count - 1] : before;
    return { before, count, ticks, levels, startTick, endTick, afterGap: false };
  }

  #markEdges(wordCount: number, bits: number, levelBefore: number): void {
    const [words, allEdges, flips] = [this.#words, this.#edges, this.#flips];
    for (let i = 0, previous = levelBefore; i < wordCount; i++) {
      const word = words[i];
      let edges = word ^ ((word << 1) | previous);
      previous = word >>> 31;
      if (edges === 0) continue;
      allEdges[i] |= edges;
      for (; edges !== 0; edges &= (edges - 1) | 0)
        flips[(i << 5) + 31 - Math.clz32(edges & -edges)] |= bits;
    }
  }

  #collect(wordCount: number, before: number): number {
    const [allEdges, flips, ticks, levels] = [this.#edges, this.#flips, this.#ticks, this.#levels];
    const { tick } = this;
    let count = 0;
    for (let i = 0, level = before; i < wordCount; i++) {
      for (let edges = allEdges[i]; edges !== 0; edges &= (edges - 1) | 0) {
        const sample = (i << 5) + 31 - Math.clz32(edges & -edges);
        ticks[count] = tick + sample;
        levels[count++] = level ^= flips[sample];
        flips[sample] = 0;
      }
      allEdges[i] = 0;
    }
    return count;
  }
}
