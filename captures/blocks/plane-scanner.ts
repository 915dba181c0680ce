/** Finds the transitions in bit planes: an array per channel, the earliest sample in bit 0. */
import type { TransitionBlock } from '../capture.ts';
import { EdgeMerger, WINDOW_SAMPLES } from './edge-merger.ts';

export class PlaneScanner {
  /** One plane's part of the block, aligned. */
  readonly #words = new Int32Array(WINDOW_SAMPLES / 32);
  readonly #wordBytes = new Uint8Array(this.#words.buffer);
  #merger: EdgeMerger | undefined;

  /** @param bits for each plane, the bits that it is delivered as */
  constructor(
    private readonly bits: readonly number[],
    private tick: number,
  ) {}

  /** @param sampleCount at most `WINDOW_SAMPLES` */
  scan(planes: readonly Uint8Array[], sampleCount: number): TransitionBlock {
    const { bits, tick } = this;
    const merger = (this.#merger ??= new EdgeMerger(
      tick,
      planes.reduce((levels, plane, i) => levels | (-(plane[0] & 1) & bits[i]), 0),
    ));
    planes.forEach((plane, i) => {
      if (bits[i] === 0) return;
      this.#wordBytes.set(plane.subarray(0, Math.ceil(sampleCount / 8)));
      this.#markEdges(merger, Math.ceil(sampleCount / 32), bits[i]);
    });
    merger.addWindow(tick, sampleCount);
    return merger.take((this.tick += sampleCount));
  }

  #markEdges({ flips, hasEdge, levels }: EdgeMerger, wordCount: number, bits: number): void {
    const words = this.#words;
    for (let i = 0, previous = levels & bits ? 1 : 0; i < wordCount; i++) {
      const word = words[i];
      let edges = word ^ ((word << 1) | previous);
      previous = word >>> 31;
      if (edges === 0) continue;
      hasEdge[i] |= edges;
      for (; edges !== 0; edges &= (edges - 1) | 0)
        flips[(i << 5) + 31 - Math.clz32(edges & -edges)] |= bits;
    }
  }
}
