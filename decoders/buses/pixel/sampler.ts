/** Stands in for the latch where the capture has no clock channel. */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { type LatchedBlock, type SyncEdge, syncEdgesOf } from './latched.ts';
import { DATA_PINS, SYNC_PINS } from './layout.ts';

const WORDS_PER_BLOCK = 1 << 16;

export interface SamplerSettings {
  /** The length of a word; it need not be whole. */
  readonly wordTicks: number;
  /** The pin whose leading edge restarts the count, so that lines do not drift; 0 for none. */
  readonly linePin: number;
  /** That pin's bit while it is active. */
  readonly lineLevel: number;
  /** Sampling rests this long after the last sync edge, so that idle time costs nothing. */
  readonly patienceTicks: number;
}

export class Sampler {
  private readonly words = new Int32Array(WORDS_PER_BLOCK);
  private readonly ticks = new Float64Array(WORDS_PER_BLOCK);
  private syncEdges: SyncEdge[] = [];
  private count = 0;
  private firstClock = 0;
  /** The middle of the next word. */
  private next = NaN;
  private deadline = NaN;

  constructor(private readonly settings: SamplerSettings) {}

  *push(block: TransitionBlock): Generator<LatchedBlock> {
    const { linePin, lineLevel } = this.settings;
    if (Number.isNaN(this.next)) this.wake(block.startTick, true);
    let previous = block.before;
    for (let i = 0; i < block.count; i++) {
      const [tick, level] = [block.ticks[i], block.levels[i]];
      while (this.fill(previous, tick)) yield this.output();
      const changed = level ^ previous;
      const startsLine = (changed & linePin) !== 0 && (level & linePin) === lineLevel;
      if (changed & SYNC_PINS || linePin === 0) this.wake(tick, startsLine);
      if (changed & SYNC_PINS) {
        const when = {
          tick,
          clock: this.firstClock + this.count,
          doubt: 0,
          pauses: 0,
          isUnclocked: false,
        };
        this.syncEdges.push(...syncEdgesOf(changed, level, when));
      }
      previous = level;
    }
    while (this.fill(previous, block.endTick)) yield this.output();
    yield this.output();
  }

  *finish(): Generator<LatchedBlock> {
    yield this.output();
  }

  private wake(tick: number, restart: boolean): void {
    if (restart || this.next < tick) this.next = tick + this.settings.wordTicks / 2;
    this.deadline = tick + this.settings.patienceTicks;
  }

  /** Samples `level` up to `tick`. True if the block filled up first. */
  private fill(level: number, tick: number): boolean {
    const end = Math.min(tick, this.deadline);
    for (; this.next < end; this.next += this.settings.wordTicks) {
      if (this.count === WORDS_PER_BLOCK) return true;
      this.words[this.count] = level & DATA_PINS;
      this.ticks[this.count++] = Math.floor(this.next);
    }
    return false;
  }

  private output(): LatchedBlock {
    const { firstClock, count, syncEdges } = this;
    this.firstClock += count;
    this.count = 0;
    this.syncEdges = [];
    const [words, ticks] = [this.words.subarray(0, count), this.ticks.subarray(0, count)];
    return { firstClock, words, ticks, syncEdges };
  }
}
