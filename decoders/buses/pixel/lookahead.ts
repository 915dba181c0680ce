/** Holds a bounded number of transitions back, so that they can be surveyed and then decoded. */
import type { TransitionBlock } from '../../../captures/capture.ts';

/** Some sixty lines of television: enough to get through its vertical blanking. */
const CAPACITY = 1 << 18;

export class Lookahead {
  private readonly ticks = new Float64Array(CAPACITY);
  private readonly levels = new Int32Array(CAPACITY);
  private count = 0;
  private before = 0;
  private startTick: number | null = null;
  private endTick = 0;

  get room(): number {
    return CAPACITY - this.count;
  }

  add(block: TransitionBlock): void {
    if (this.startTick === null) [this.startTick, this.before] = [block.startTick, block.before];
    // A channel that becomes known has had that level all along, as far as anyone can tell.
    const revealed = block.before ^ (this.count > 0 ? this.levels[this.count - 1] : this.before);
    if (revealed !== 0) {
      this.before ^= revealed;
      for (let i = 0; i < this.count; i++) this.levels[i] ^= revealed;
    }
    this.ticks.set(block.ticks.subarray(0, block.count), this.count);
    this.levels.set(block.levels.subarray(0, block.count), this.count);
    this.count += block.count;
    this.endTick = block.endTick;
  }

  get isEmpty(): boolean {
    return this.startTick === null;
  }

  /** All that it holds, valid until the next `add`; null if nothing was added. */
  take(): TransitionBlock | null {
    const { before, count, startTick, endTick } = this;
    if (startTick === null) return null;
    [this.count, this.startTick] = [0, null];
    const [ticks, levels] = [this.ticks.subarray(0, count), this.levels.subarray(0, count)];
    return { before, count, ticks, levels, startTick, endTick, afterGap: false };
  }
}
