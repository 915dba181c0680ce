/** Holds a bounded number of transitions back, so that they can be surveyed and then decoded. */
import { SAMPLE_BLOCK_TICKS } from '../../../captures/blocks/sample-reading.ts';
import { countBefore, sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';

/** Some sixty lines of television: enough to get through its vertical blanking. */
export const SURVEYED_TRANSITIONS = 1 << 18;
/** A block of samples is looked at if it brings so many, as any with a running clock does. */
const FEWEST_NEW = 1 << 15;
const CAPACITY = SURVEYED_TRANSITIONS + FEWEST_NEW + SAMPLE_BLOCK_TICKS;

export class Lookahead {
  private ticks = new Float64Array(0);
  private levels = new Int32Array(0);
  private count = 0;
  private before = 0;
  /** Null while it is empty. */
  startTick: number | null = null;
  private newCount = 0;
  private endTick = 0;

  get isFull(): boolean {
    return this.count >= SURVEYED_TRANSITIONS;
  }

  /** Takes enough for a survey, and returns the rest; null if it wants more. */
  fill(block: TransitionBlock): TransitionBlock | null {
    const room = SURVEYED_TRANSITIONS - this.count;
    this.add(sliceOf(block, 0, Math.min(room, block.count)));
    return block.count > room ? sliceOf(block, room) : null;
  }

  /** The same up to where a block of samples ends, so that transitions and samples are decoded alike. */
  fillToBlockEnd(block: TransitionBlock): TransitionBlock | null {
    const lacking = FEWEST_NEW - this.newCount;
    const enoughAt =
      lacking > block.count ? Infinity : lacking > 0 ? block.ticks[lacking - 1] : block.startTick;
    const endTick = (Math.floor(enoughAt / SAMPLE_BLOCK_TICKS) + 1) * SAMPLE_BLOCK_TICKS;
    const count = countBefore(block, endTick);
    this.add({ ...sliceOf(block, 0, count), endTick: Math.min(endTick, block.endTick) });
    this.newCount += count;
    return endTick > block.endTick ? null : { ...sliceOf(block, count), startTick: endTick };
  }

  add(block: TransitionBlock): void {
    if (this.startTick === null) [this.startTick, this.before] = [block.startTick, block.before];
    // A channel that becomes known has had that level all along, as far as anyone can tell.
    const revealed = block.before ^ (this.count > 0 ? this.levels[this.count - 1] : this.before);
    if (revealed !== 0) {
      this.before ^= revealed;
      for (let i = 0; i < this.count; i++) this.levels[i] ^= revealed;
    }
    if (this.count + block.count > this.ticks.length) this.grow(this.count + block.count);
    this.ticks.set(block.ticks.subarray(0, block.count), this.count);
    this.levels.set(block.levels.subarray(0, block.count), this.count);
    this.count += block.count;
    this.endTick = block.endTick;
  }

  /** All that it holds, valid until the next `add`; null if nothing was added. */
  take(): TransitionBlock | null {
    const { before, count, startTick, endTick } = this;
    if (startTick === null) return null;
    [this.count, this.newCount, this.startTick] = [0, 0, null];
    const [ticks, levels] = [this.ticks.subarray(0, count), this.levels.subarray(0, count)];
    return { before, count, ticks, levels, startTick, endTick, afterGap: false };
  }

  /** A short capture, or one with no video, never needs the megabytes of the whole capacity. */
  private grow(count: number): void {
    const { ticks, levels } = this;
    const length = Math.min(CAPACITY, 2 * count);
    (this.ticks = new Float64Array(length)).set(ticks);
    (this.levels = new Int32Array(length)).set(levels);
  }
}
