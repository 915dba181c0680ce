/** Collects levels over time into blocks, for readers that meet one change after another. */
import type { TransitionBlock } from '../capture.ts';

export class BlockBuilder {
  #ticks = new Float64Array(1 << 14);
  #levels = new Int32Array(1 << 14);
  #count = 0;
  #finished: TransitionBlock[] = [];

  #first = 0;
  #before = 0;
  #startTick = 0;
  #afterGap = false;

  #current = 0;
  #known = 0;
  #isRunning = false;

  /**
   * States the levels from `tick` on; ticks must rise strictly. A bit outside `known` keeps its
   * last level, and a bit's first known level is no edge.
   */
  set(tick: number, levels: number, known = -1): void {
    if (!this.#isRunning || (known & ~this.#known) !== 0) this.#learn(tick, levels, known);
    const flips = (levels ^ this.#current) & known;
    if (flips === 0) return;
    if (this.#count === this.#ticks.length) this.#grow();
    this.#ticks[this.#count] = tick;
    this.#levels[this.#count++] = this.#current ^= flips;
  }

  /** Nothing was recorded from `tick` until the next `set`. */
  interrupt(tick: number): void {
    if (!this.#isRunning) return;
    this.#finish(tick);
    this.#isRunning = false;
    this.#afterGap = true;
    this.#known = 0;
  }

  /** Carries on from other levels, with no edge. Call it after `take`. */
  restart(tick: number, levels: number, afterGap: boolean): void {
    this.#known = 0;
    this.#isRunning = false;
    this.#afterGap = afterGap;
    this.#learn(tick, levels, -1);
  }

  /** The blocks up to `endTick`, excluded. They are valid until the next `set`. */
  take(endTick: number): TransitionBlock[] {
    if (this.#isRunning) this.#finish(endTick);
    const blocks = this.#finished;
    this.#finished = [];
    this.#first = this.#count = 0;
    return blocks;
  }

  #learn(tick: number, levels: number, known: number): void {
    if (this.#isRunning) this.#finish(tick);
    this.#current ^= (levels ^ this.#current) & known & ~this.#known;
    this.#known |= known;
    this.#before = this.#current;
    this.#startTick = tick;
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
