/** The memory of latch-kernel.wat as typed arrays. That file lays it out, and says what the loop does. */
import { compileKernel } from '../../../captures/webassembly.ts';
import { LATCH_KERNEL } from './latch-kernel.generated.ts';

export const TRANSITIONS_AT_ONCE = 1 << 14;
/** More changes than this in one cycle mean that the clock has stopped. */
export const MOST_CHANGES = 256;
/** Cycles shorter than 2 to this power ticks are counted in cells. */
export const PERIOD_BITS = 6;
/** A row of cells has 256 patterns of changed pins for each of the four bytes of a word. */
export const ROW_BITS = 10;

const CHANGE_CELLS = 1 << (2 * PERIOD_BITS + ROW_BITS);

type Loop = (
  from: number,
  count: number,
  previous: number,
  latchLevel: number,
  enough: number,
  longest: number,
  doubt: number,
  ...masks: readonly [clock: number, data: number, timed: number]
) => number;

/** A clock cycle: from a latching edge, past the other edge, to the next latching edge. */
export interface Cycle {
  readonly start: number;
  readonly release: number;
  readonly end: number;
  readonly changes: number;
  readonly changeTicks: Float64Array;
  readonly changePins: Int32Array;
}

const instantiate = compileKernel(LATCH_KERNEL);

export class LatchKernel implements Cycle {
  private readonly instance = instantiate(0x100000 + 4 * CHANGE_CELLS);
  readonly run = (this.instance.exports as { run: Loop }).run;

  private readonly edges = new Float64Array(this.instance.memory, 0, 3).fill(-Infinity);
  private readonly counts = new Int32Array(this.instance.memory, 0x18, 3);
  /** Those that changed since it was last emptied, and those that did so near an edge. */
  readonly pinsSeen = new Int32Array(this.instance.memory, 0x30, 2);
  readonly changeTicks = new Float64Array(this.instance.memory, 0x800, MOST_CHANGES);
  readonly changePins = new Int32Array(this.instance.memory, 0x1000, MOST_CHANGES);
  readonly changeLevels = new Int32Array(this.instance.memory, 0x1400, MOST_CHANGES);
  /** By period and first half. */
  readonly cycleCells = new Int32Array(this.instance.memory, 0x4000, 1 << (2 * PERIOD_BITS));
  readonly ticks = new Float64Array(this.instance.memory, 0x10000, TRANSITIONS_AT_ONCE);
  readonly levels = new Int32Array(this.instance.memory, 0x30000, TRANSITIONS_AT_ONCE);
  readonly wordTicks = new Float64Array(this.instance.memory, 0x40000, TRANSITIONS_AT_ONCE);
  readonly words = new Int32Array(this.instance.memory, 0x60000, TRANSITIONS_AT_ONCE);
  /** By period, hold, byte and pattern. Only the pages in use take memory. */
  readonly changeCells = new Int32Array(this.instance.memory, 0x100000, CHANGE_CELLS);

  /** @param nearTicks a change fewer ticks than this from an edge is near it */
  constructor(nearTicks = 0) {
    new Float64Array(this.instance.memory, 0x28, 1)[0] = nearTicks;
  }

  get start(): number {
    return this.edges[0];
  }

  get release(): number {
    return this.edges[1];
  }

  get end(): number {
    return this.edges[2];
  }

  get changes(): number {
    return this.counts[0];
  }

  get latched(): number {
    return this.counts[1];
  }

  /** How often the rarest of the cycle's cells had been seen; -1 if it is too long for the cells. */
  get leastSeen(): number {
    return this.counts[2];
  }

  beginCycle(tick: number): void {
    this.edges[0] = tick;
    this.forgetChanges();
  }

  forgetChanges(): void {
    this.counts[0] = 0;
  }

  forgetWords(): void {
    this.counts[1] = 0;
  }
}
