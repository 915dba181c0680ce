/** Collects levels over time into blocks, for readers that meet one change after another. */
import type { TransitionBlock } from '../capture.ts';

export class BlockBuilder {
  #ticks = new Float64Array(1 << 12);
  #levels = new Int32Array(1 << 12);
  #count = 0;
  #finished: TransitionBlock[] = [];

  /** The block being built. */
  #first = 0;
  #before = 0;
  #startTick = 0;
  #afterGap = false;
  #isRunning = false;

  #current = 0;
  #everKnown = 0;

  /** The last `set`, which a later one for the same tick may still replace. */
  #hasPending = false;
  #pendingTick = 0;
  #pendingLevels = 0;
  #pendingKnown = 0;

  /**
   * States the levels from `tick` on. Within one tick the last call wins. A bit
   * outside `known` keeps its last level, and a bit's first known level is no edge.
   */
  set(tick: number, levels: number, known = -1): void {
    this.#advance(tick);
    this.#hasPending = true;
    this.#pendingLevels = levels;
    this.#pendingKnown = known;
  }

  /** Nothing was recorded from `tick` until the next `set`. */
  interrupt(tick: number): void {
    this.#advance(tick);
    this.#hasPending = false;
    if (!this.#isRunning) return;
    this.#finish(this.#pendingTick);
    this.#isRunning = false;
    this.#afterGap = true;
    this.#everKnown = 0;
  }

  /** Carries on from other levels, with no edge. Call it after `take`. */
  restart(tick: number, levels: number, afterGap: boolean): void {
    this.set(tick, levels);
    this.#isRunning = false;
    this.#afterGap = afterGap;
    this.#everKnown = 0;
    this.#commit();
  }

  /**
   * The blocks up to `endTick`, excluded; by default, up to the last tick that was set. They are
   * valid until the next `set`.
   */
  take(endTick = this.#pendingTick): TransitionBlock[] {
    if (endTick > this.#pendingTick) this.#commit();
    if (this.#isRunning) this.#finish(endTick);
    const blocks = this.#finished;
    this.#finished = [];
    this.#first = this.#count = 0;
    return blocks;
  }

  #advance(tick: number): void {
    if (tick <= this.#pendingTick) return;
    this.#commit();
    this.#pendingTick = tick;
  }

  #commit(): void {
    if (!this.#hasPending) return;
    this.#hasPending = false;
    if (!this.#isRunning || (this.#pendingKnown & ~this.#everKnown) !== 0) this.#beginBlock();
    const flips = (this.#pendingLevels ^ this.#current) & this.#pendingKnown;
    if (flips === 0) return;
    if (this.#count === this.#ticks.length) this.#grow();
    this.#ticks[this.#count] = this.#pendingTick;
    this.#levels[this.#count++] = this.#current ^= flips;
  }

  /** Bits that become known enter through `before`, so that they make no edge. */
  #beginBlock(): void {
    if (this.#isRunning) this.#finish(this.#pendingTick);
    this.#current ^= (this.#pendingLevels ^ this.#current) & this.#pendingKnown & ~this.#everKnown;
    this.#everKnown |= this.#pendingKnown;
    this.#before = this.#current;
    this.#startTick = this.#pendingTick;
    this.#isRunning = true;
  }

  #finish(endTick: number): void {
    if (endTick <= this.#startTick) return;
    this.#finished.push({
      before: this.#before,
      count: this.#count - this.#first,
      ticks: this.#ticks.subarray(this.#first, this.#count),
      levels: this.#levels.subarray(this.#first, this.#count),
      startTick: this.#startTick,
      endTick,
      afterGap: this.#afterGap,
    });
    this.#first = this.#count;
    this.#before = this.#current;
    this.#startTick = endTick;
    this.#afterGap = false;
  }

  #grow(): void {
    const ticks = new Float64Array(this.#count * 2);
    const levels = new Int32Array(this.#count * 2);
    ticks.set(this.#ticks);
    levels.set(this.#levels);
    this.#ticks = ticks;
    this.#levels = levels;
  }
}
