/** Counts the edges of all 32 bits of a stream of blocks. */
import type { TransitionBlock } from './capture.ts';

export class EdgeCounter {
  startTick = 0;
  endTick = 0;
  #started = false;
  readonly #edges = new Float64Array(32);

  /** Returns the bits that changed in this block. */
  add(block: TransitionBlock): number {
    if (!this.#started) this.startTick = block.startTick;
    this.#started = true;
    this.endTick = block.endTick;
    let changed = 0;
    let last = block.before;
    for (let i = 0; i < block.count; i++) {
      let flips = last ^ block.levels[i];
      last = block.levels[i];
      changed |= flips;
      for (; flips !== 0; flips &= flips - 1) this.#edges[31 - Math.clz32(flips & -flips)]++;
    }
    return changed;
  }

  /** By bit. */
  edges(): number[] {
    return [...this.#edges];
  }
}
