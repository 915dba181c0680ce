/** Does what the panel's input flip-flops do, and times every change against the clock. */
import type { TransitionBlock } from '../../captures/capture.ts';
import { EdgeTiming, SHORT_PERIOD } from '../measure/edge-timing.ts';
import type { ClockEdge } from '../panels/panel.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../signals/roles.ts';
import { type LatchedBlock, MAYBE_EARLIER, MAYBE_LATER } from './latched.ts';
import { type SyncEdge, syncEdgesOf } from './latched.ts';

const DCLK = PIN.dclk;
const VIDEO_PINS = DATA_PINS | SYNC_PINS;

/** More changes than this in one cycle mean that the clock has stopped. */
const MOST_WAITING = 256;

/** A clock that is just starting, or changing its phase, is not timed. */
const WARM_UP_CLOCKS = 3;

export interface LatchSettings {
  readonly edge: ClockEdge;
  /** A cycle longer than this is a pause of the clock. */
  readonly pauseTicks: number;
  /** A change this near to the edge may have been on its other side. -1 where times are exact. */
  readonly doubtTicks: number;
}

export class Latch {
  readonly timing = new EdgeTiming();
  private clocks = 0;
  private pauses = 0;
  private lastLatch = -Infinity;
  private lastRelease = -Infinity;
  private words = new Int32Array(0);
  private ticks = new Float64Array(0);
  private syncEdges: SyncEdge[] = [];

  // Changes wait here until the next latching edge tells their setup time.
  private waiting = 0;
  private readonly waitingTicks = new Float64Array(MOST_WAITING);
  private readonly waitingPins = new Int32Array(MOST_WAITING);
  private readonly waitingLevels = new Int32Array(MOST_WAITING);

  constructor(private readonly settings: LatchSettings) {}

  *push(block: TransitionBlock): Generator<LatchedBlock> {
    const room = (block.count >> 1) + 1;
    if (this.words.length < room) {
      this.words = new Int32Array(room);
      this.ticks = new Float64Array(room);
    }
    yield this.output(this.latch(block));
  }

  /** Hands over the sync edges that no clock followed. */
  *finish(): Generator<LatchedBlock> {
    this.release(this.waiting, this.clocks);
    this.timing.settle();
    yield this.output(0);
  }

  /** The hot loop: it sees every transition of the capture. Returns how many words it latched. */
  private latch({ before, count, ticks, levels }: TransitionBlock): number {
    const { words, ticks: wordTicks, waitingTicks, waitingPins, waitingLevels, timing } = this;
    const { doubtTicks, edge } = this.settings;
    const latchLevel = edge === 'rising' ? DCLK : 0;
    const isWarm = this.clocks >= WARM_UP_CLOCKS;
    const ordinaryPeriod = isWarm ? Math.min(SHORT_PERIOD - 1, this.settings.pauseTicks) : 0;
    let { waiting, lastLatch, lastRelease } = this;
    let previous = before;
    let latched = 0;
    for (let i = 0; i < count; i++) {
      const level = levels[i];
      const changed = level ^ previous;
      const tick = ticks[i];
      if ((changed & DCLK) !== 0) {
        if ((level & DCLK) !== latchLevel) {
          lastRelease = tick;
        } else {
          let word = previous & DATA_PINS;
          const isShort = tick - lastLatch <= ordinaryPeriod;
          const period = isShort ? (tick - lastLatch) | 0 : 0;
          if (isShort) timing.countShortCycle(lastLatch, period, (lastRelease - lastLatch) | 0);
          else if (this.clocks + latched >= WARM_UP_CLOCKS) {
            this.timeLongCycle(lastLatch, lastRelease, tick, waiting);
          }
          for (let w = 0; w < waiting; w++) {
            const pins = waitingPins[w];
            const hold = waitingTicks[w] - lastLatch;
            if (isShort) timing.countShortChange(lastLatch, period, hold | 0, pins);
            let doubt = hold <= doubtTicks ? MAYBE_EARLIER : 0;
            if (tick - waitingTicks[w] <= doubtTicks) doubt |= MAYBE_LATER;
            if ((pins & DATA_PINS) !== 0) word |= doubt;
            if ((pins & SYNC_PINS) !== 0) this.addSyncEdges(w, this.clocks + latched, doubt);
          }
          words[latched] = word;
          wordTicks[latched++] = lastLatch = tick;
          waiting = 0;
        }
      }
      if ((changed & VIDEO_PINS) !== 0) {
        waitingTicks[waiting] = tick;
        waitingPins[waiting] = changed & VIDEO_PINS;
        waitingLevels[waiting] = level;
        if (++waiting === MOST_WAITING) waiting = this.release(waiting, this.clocks + latched);
      }
      previous = level;
    }
    this.waiting = waiting;
    this.lastLatch = lastLatch;
    this.lastRelease = lastRelease;
    return latched;
  }

  private timeLongCycle(start: number, release: number, end: number, waiting: number): void {
    if (end - start > this.settings.pauseTicks) this.pauses++;
    this.timing.placeCycle(start, end - start, release - start);
    for (let w = 0; w < waiting; w++) {
      const hold = this.waitingTicks[w] - start;
      this.timing.placeChange(start, end - start, hold, this.waitingPins[w]);
    }
  }

  /** Lets the waiting changes go untimed. Returns how many still wait: none. */
  private release(waiting: number, clock: number): number {
    for (let w = 0; w < waiting; w++) this.addSyncEdges(w, clock, 0);
    return 0;
  }

  private addSyncEdges(w: number, clock: number, doubt: number): void {
    const when = { tick: this.waitingTicks[w], clock, doubt, pauses: this.pauses };
    this.syncEdges.push(...syncEdgesOf(this.waitingPins[w], this.waitingLevels[w], when));
  }

  private output(count: number): LatchedBlock {
    const { clocks: firstClock, syncEdges } = this;
    this.clocks += count;
    this.syncEdges = [];
    const [words, ticks] = [this.words.subarray(0, count), this.ticks.subarray(0, count)];
    return { firstClock, words, ticks, syncEdges };
  }
}
