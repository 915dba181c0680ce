/**
 * Merges the edges of several channels into blocks. Each edge is dropped into its sample's slot in a
 * window of samples, so the cost of an edge does not grow with the number of channels.
 */
import type { TransitionBlock } from '../../capture.ts';

export const WINDOW_SAMPLES = 1 << 15;

export class EdgeMerger {
  /** For each sample of the window, the bits that flip there; and, as one bit, whether any do. */
  readonly flips = new Int32Array(WINDOW_SAMPLES);
  readonly hasEdge = new Int32Array(WINDOW_SAMPLES / 32);
  readonly #ticks = new Float64Array(2 * WINDOW_SAMPLES);
  readonly #levels = new Int32Array(2 * WINDOW_SAMPLES);
  #count = 0;

  constructor(
    private startTick: number,
    private before: number,
  ) {}

  /** Whether the block must be taken before another window is added. */
  get isFull(): boolean {
    return this.#count > WINDOW_SAMPLES;
  }

  /** The levels after the last edge that was added. */
  get levels(): number {
    return this.#count > 0 ? this.#levels[this.#count - 1] : this.before;
  }

  /** Adds the window's edges to the block, and empties the window. Its first sample is at `tick`. */
  addWindow(tick: number, sampleCount: number): void {
    this.#count = this.#collect(tick, (sampleCount + 31) >> 5);
  }

  /** All that was added since the last block. It is valid until the next window is added. */
  take(endTick: number): TransitionBlock {
    const { before, startTick } = this;
    const [count, ticks, levels] = [this.#count, this.#ticks, this.#levels];
    this.before = this.levels;
    this.startTick = endTick;
    this.#count = 0;
    return { before, count, ticks, levels, startTick, endTick, afterGap: false };
  }

  /** Returns the block's new count. */
  #collect(tick: number, wordCount: number): number {
    const { flips, hasEdge } = this;
    const [ticks, levels] = [this.#ticks, this.#levels];
    let count = this.#count;
    for (let i = 0, level = this.levels; i < wordCount; i++) {
      for (let edges = hasEdge[i]; edges !== 0; edges &= (edges - 1) | 0) {
        const sample = (i << 5) + 31 - Math.clz32(edges & -edges);
        ticks[count] = tick + sample;
        levels[count++] = level ^= flips[sample];
        flips[sample] = 0;
      }
      hasEdge[i] = 0;
    }
    return count;
  }
}
