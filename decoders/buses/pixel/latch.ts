/** Does what the panel's input flip-flops do, and times every change against the clock. */

import { countBefore, sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { edgeTicks } from '../../measure/pulses.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import type { ClockEdge } from '../../model/video.ts';
import { type Cell, LatchKernel } from './latch-kernel.ts';
import {
  type LatchedBlock,
  MAYBE_EARLIER,
  MAYBE_LATER,
  type SyncEdge,
  syncEdgesOf,
} from './latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from './layout.ts';
import type { SampleCycles } from './sample-cycles.ts';
import type { BusTiming } from './segment.ts';

import { EdgeTiming } from './timing/edge-timing.ts';
import { ALL_PINS, Sweeper } from './timing/sweeper.ts';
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
  readonly sweep: { readonly periodTicks: number; readonly nearTicks: number } | null;
}

export class Latch {
  private readonly kernel: LatchKernel;
  private readonly timing = new EdgeTiming();

  private readonly sweeper: Sweeper | null;
  private endTick = 0;
  private firstClock = 0;
  private settledAt = 0;
  private warmAt = WARM_UP_CLOCKS;
  private pauses = 0;
  private syncEdges: SyncEdge[] = [];

  constructor(private readonly settings: LatchSettings) {
    const { sweep, pauseTicks, doubtTicks } = settings;
    this.kernel = new LatchKernel(Math.min(LONGEST_IN_CELLS, Math.floor(pauseTicks)));
    this.sweeper = sweep && new Sweeper(sweep, doubtTicks > 0);
  }

  /** The clock's phase is fitted to the block as a whole, once some part of it calls for that. */
  *push(block: TransitionBlock): Generator<LatchedBlock> {
    const { pinsSeen, ticks: room } = this.kernel;
    const wanted = (): number => this.sweeper?.wanted(pinsSeen[0], pinsSeen[1]) ?? 0;
    const sweep = (pins: number): void => {
      const span = { tick: block.startTick, endTick: block.endTick };
      const edges = edgeTicks(block, PIN.dclk, clockLevelAfter(this.settings.edge));
      this.sweeper?.add(span, edges, [block], pins);
    };
    let isSwept = false;
    pinsSeen.fill(0);
    for (let from = 0; from < block.count; from += room.length) {
      this.latch(sliceOf(block, from, Math.min(block.count, from + room.length)));
      if (!isSwept && (isSwept = wanted() === ALL_PINS)) sweep(ALL_PINS);
      yield this.output();
    }
    this.endTick = block.endTick;
    if (isSwept || block.count === 0) return;
    this.sweeper?.skip();
    if (wanted() !== 0) sweep(wanted());
  }

  /**
   * What `push` would make of the transitions up to `endTick`, without listing them. Null, with
   * nothing done, where some cycle needs more than counting.
   */
  pushSamples(reader: SampleCycles, endTick: number): LatchedBlock | null {
    const { kernel, sweeper, timing, firstClock } = this;
    const { samples } = reader;
    const { sweep, edge } = this.settings;
    // What was near an edge in the last block will be so again.
    if (!sweep || !sweeper || sweeper.wanted(0, kernel.pinsSeen[1]) !== 0) return null;
    if (firstClock < this.warmAt || kernel.start < samples.buffer.earliestTick) return null;
    const cycles = reader.between(kernel.start, endTick, sweep.periodTicks, clockLevelAfter(edge));
    if (!cycles?.cells.every((cell) => this.isClear(cell, sweep.nearTicks))) return null;
    const { ticks, words, syncTicks, cells } = cycles;
    if (ticks.length === 0) return null;

    timing.addCells(cells, (cell) => reader.placesOf(cell));
    sweeper.skip();
    const rarePins = sweeper.wanted(
      cells.reduce((all, { pins }) => all | pins, 0),
      0,
    );
    const span = { tick: this.endTick, endTick };
    if (rarePins !== 0)
      sweeper.add(span, ticks, samples.blocks(span.tick, endTick, rarePins), rarePins);
    const syncEdges: SyncEdge[] = [];
    for (const tick of syncTicks) {
      const clock = firstClock + countBefore({ ticks, count: ticks.length }, tick);
      const levels = samples.levelsAt(tick);
      const when = { tick, clock, doubt: 0, pauses: this.pauses, isUnclocked: false };
      syncEdges.push(...syncEdgesOf(levels ^ samples.levelsAt(tick - 1), levels, when));
    }
    this.firstClock += ticks.length;
    this.endTick = endTick;
    kernel.beginCycle(ticks[ticks.length - 1]);
    // That edge is done with, but any change that came with it is not.
    const open = samples.transitions(kernel.start, endTick);
    this.latch({ ...open, before: open.before ^ PIN.dclk });
    return sweeper.sides.correct({ firstClock, words, ticks, syncEdges });
  }

  /** Of both edges, so that it is neither swept nor in doubt. */
  private isClear({ period, hold, pins }: Cell, nearTicks: number): boolean {
    const distance = Math.min(hold, period - hold);
    return pins === PIN.dclk || (distance >= nearTicks && distance > this.settings.doubtTicks);
  }

  /** Hands over the sync edges that no clock followed. */
  *finish(): Generator<LatchedBlock> {
    this.dropChanges();
    this.timing.addCells([...this.kernel.takeCells()]);
    yield this.output();
  }

  /** Once it has finished. */
  measured(): BusTiming {
    const { period, firstHalf, secondHalf, pins } = this.timing;
    const sweep = this.sweeper?.finish(pins) ?? null;
    return {
      period,
      firstHalf,
      secondHalf,
      pins,
      sweep,
      doubtfulPins: this.sweeper?.sides.doubtfulPins ?? 0,
    };
  }

  /** The kernel runs until a cycle needs more than counting, which is then done here. */
  private latch({ before, count, ticks, levels }: TransitionBlock): void {
    const { kernel } = this;
    kernel.ticks.set(ticks.subarray(0, count));
    kernel.levels.set(levels.subarray(0, count));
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
    const block = {
      firstClock,
      words: words.subarray(0, latched),
      ticks: wordTicks.subarray(0, latched),
      syncEdges,
    };
    return this.sweeper?.sides.correct(block) ?? block;
  }
}
