/** Does what the panel's input flip-flops do, and times every change against the clock in whole ticks. */
import { countBefore } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import type { ClockEdge } from '../../model/video.ts';
import { MAYBE_EARLIER, MAYBE_LATER } from './doubts.ts';
import { type Cell, LatchKernel } from './latch-kernel.ts';
import { type LatchedBlock, type SyncEdge, syncEdgesOf } from './latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from './layout.ts';
import type { Cycles, SampleCycles } from './sample-cycles.ts';
import { EdgeTiming } from './timing/edge-timing.ts';
import type { SweeperSettings } from './timing/sweeper.ts';
import { clockLevelAfter } from './wire-format.ts';

/** A clock that is just starting, or changing its phase, is not timed. */
const WARM_UP_CLOCKS = 3;
/** The cells are emptied this often, well before one could overflow. */
const SETTLING_CLOCKS = 1 << 28;

/** Longer cycles are few, and are tallied one by one. */
const LONGEST_IN_CELLS = 63;

export interface LatchSettings {
  readonly edge: ClockEdge;
  /** A cycle longer than this is a pause of the clock. */
  readonly pauseTicks: number;
  /** Pauses are its habit, and no fresh start. */
  readonly isGated: boolean;
  /** A change this near to the edge may have been on its other side. -1 where times are exact. */
  readonly doubtTicks: number;
  /** Null where times are exact, and need no recovered clock. */
  readonly sweep: SweeperSettings | null;
}

export class FlipFlops {
  readonly timing = new EdgeTiming();
  private readonly kernel: LatchKernel;
  private firstClock = 0;
  private settledAt = 0;
  private warmAt = WARM_UP_CLOCKS;
  private pauses = 0;
  private syncEdges: SyncEdge[] = [];

  constructor(private readonly settings: LatchSettings) {
    this.kernel = new LatchKernel(Math.min(LONGEST_IN_CELLS, Math.floor(settings.pauseTicks)));
  }

  /** Those that have changed in the last block that was pushed. */
  get changedPins(): number {
    return this.kernel.pinsSeen[0];
  }

  /** Those that did so near an edge. */
  get nearPins(): number {
    return this.kernel.pinsSeen[1];
  }

  *push(block: TransitionBlock): Generator<LatchedBlock> {
    this.kernel.pinsSeen.fill(0);
    if (block.count === 0) return;
    for (const piece of this.kernel.load(block)) {
      this.latch(piece);
      yield this.output();
    }
  }

  /** From the last latching edge up to `endTick`. Null if there are none, or some need more than counting. */
  plainCycles(reader: SampleCycles, endTick: number, sweep: SweeperSettings): Cycles | null {
    const { start } = this.kernel;
    const { edge, doubtTicks } = this.settings;
    if (this.firstClock < this.warmAt || start < reader.samples.buffer.earliestTick) return null;
    const isClearOfEdges = ({ period, hold, pins }: Cell): boolean => {
      const distance = Math.min(hold, period - hold);
      return pins === PIN.dclk || (distance >= sweep.nearTicks && distance > doubtTicks);
    };
    const cycles = reader.between(start, endTick, sweep.periodTicks, clockLevelAfter(edge));
    return cycles?.ticks.length && cycles.cells.every(isClearOfEdges) ? cycles : null;
  }

  /** What `push` would make of the transitions in those cycles, and after them up to `endTick`. */
  pushCycles(cycles: Cycles, reader: SampleCycles, endTick: number): LatchedBlock {
    const { kernel, firstClock, pauses } = this;
    const { ticks, words, syncTicks, cells } = cycles;
    const { samples } = reader;
    this.timing.addCells(cells, (cell) => reader.placesOf(cell));
    const syncEdges = syncTicks.flatMap((tick) => {
      const clock = firstClock + countBefore({ ticks, count: ticks.length }, tick);
      const levels = samples.levelsAt(tick);
      const when = { tick, clock, doubt: 0, pauses, isUnclocked: false };
      return syncEdgesOf(levels ^ samples.levelsAt(tick - 1), levels, when);
    });
    this.firstClock += ticks.length;
    kernel.beginCycle(ticks[ticks.length - 1]);
    // That edge is done with, but any change that came with it is not.
    const open = samples.transitions(kernel.start, endTick);
    for (const piece of kernel.load({ ...open, before: open.before ^ PIN.dclk })) this.latch(piece);
    return { firstClock, words, ticks, syncEdges };
  }

  /** Hands over the sync edges that no clock followed. */
  finish(): LatchedBlock {
    this.dropChanges();
    this.timing.addCells([...this.kernel.takeCells()]);
    return this.output();
  }

  /** The kernel runs until a cycle needs more than counting, which is then done here. */
  private latch({ before, count, levels }: TransitionBlock): void {
    const { kernel } = this;
    for (let i = this.run(0, count, before); i < count;) {
      if (kernel.changes === kernel.changeTicks.length) {
        this.dropChanges();
        i = this.run(i + 1, count, levels[i]);
      } else {
        this.endCycle();
        // The transition's clock edge is done with, but any change that came with it is not.
        i = this.run(i, count, (i > 0 ? levels[i - 1] : before) ^ PIN.dclk);
      }
    }
  }

  private run(from: number, count: number, previous: number): number {
    const { edge, doubtTicks, sweep } = this.settings;
    const { loops, latched, longest } = this.kernel;
    const isWarm = this.firstClock + latched >= this.warmAt;
    return loops.run(
      from,
      count,
      previous,
      clockLevelAfter(edge),
      PLACES_KEPT,
      isWarm ? longest : 0,
      doubtTicks,
      sweep?.nearTicks ?? 0,
      PIN.dclk,
      DATA_PINS,
      DATA_PINS | SYNC_PINS,
    );
  }

  private endCycle(): void {
    const { kernel } = this;
    const { start, end, changes, changeTicks, changePins, leastSeen } = kernel;
    const { doubtTicks, pauseTicks } = this.settings;
    const clock = this.firstClock + kernel.latched - 1;
    const isPause = clock > 0 && end - start > pauseTicks;
    if ((clock >= this.warmAt || isPause) && leastSeen < PLACES_KEPT)
      this.timing.place(kernel, leastSeen < 0 ? 1 : 0);
    if (isPause) this.pauses++;
    if (isPause && !this.settings.isGated) this.warmAt = clock + WARM_UP_CLOCKS;
    for (let k = 0; k < changes; k++) {
      if ((changePins[k] & SYNC_PINS) === 0) continue;
      const early = changeTicks[k] - start <= doubtTicks ? MAYBE_EARLIER : 0;
      const late = end - changeTicks[k] <= doubtTicks ? MAYBE_LATER : 0;
      this.addSyncEdges(k, clock, early | late, end - changeTicks[k] > pauseTicks);
    }
    kernel.beginCycle(end);
  }

  /** Lets the changes of a cycle that shows no sign of ending go untimed. */
  private dropChanges(): void {
    const { kernel } = this;
    for (let k = 0; k < kernel.changes; k++)
      this.addSyncEdges(k, this.firstClock + kernel.latched, 0, true);
    kernel.forgetChanges();
  }

  private addSyncEdges(k: number, clock: number, doubt: number, isUnclocked: boolean): void {
    const { changeTicks, changePins, changeLevels } = this.kernel;
    const when = { tick: changeTicks[k], clock, doubt, pauses: this.pauses, isUnclocked };
    for (const edge of syncEdgesOf(changePins[k], changeLevels[k], when)) this.syncEdges.push(edge);
  }

  private output(): LatchedBlock {
    const { firstClock, kernel, syncEdges } = this;
    const { latched, words, wordTicks } = kernel;
    this.firstClock += latched;
    this.syncEdges = [];
    kernel.forgetWords();
    if (firstClock - this.settledAt > SETTLING_CLOCKS) {
      this.timing.addCells([...kernel.takeCells()]);
      this.settledAt = firstClock;
    }
    return {
      firstClock,
      words: words.subarray(0, latched),
      ticks: wordTicks.subarray(0, latched),
      syncEdges,
    };
  }
}
