/** The memory of latch-kernel.as.ts as typed arrays. That file lays it out, and says what the loop does. */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { type Constant, Kernel, KernelMemory } from '../../../captures/webassembly.ts';
import { LATCH_KERNEL } from './latch-kernel.generated.ts';
import { PIN } from './layout.ts';
import { loadPieces, type PieceRoom } from './pieces.ts';

type Place =
  | 'EDGES'
  | 'COUNTS'
  | 'CHANGE_TICKS'
  | 'CHANGE_PINS'
  | 'CHANGE_LEVELS'
  | 'WORD_TICKS'
  | 'WORDS'
  | 'CELLS';

interface Loops extends PieceRoom, Record<Place | 'MOST_CHANGES', Constant> {
  rowOf(period: number, offset: number): number;
  nextCell(cell: number, end: number): number;
  run(
    from: number,
    count: number,
    previous: number,
    latchLevel: number,
    enough: number,
    longest: number,
    doubt: number,
    near: number,
    clock: number,
    data: number,
    timed: number,
  ): number;
}

/** So many changes of these pins, in cycles of one length and at one place in them. */
export interface Cell {
  readonly period: number;
  readonly hold: number;
  /** DCLK stands for the edge that does not latch, and so counts the cycles. */
  readonly pins: number;
  readonly count: number;
}

/** A clock cycle: from a latching edge, past the other edge, to the next latching edge. */
export interface Cycle {
  readonly start: number;
  readonly release: number;
  readonly end: number;
  readonly changes: number;
  readonly changeTicks: Float64Array;
  readonly changePins: Int32Array;
}

const KERNEL = new Kernel<Loops>(LATCH_KERNEL);

export class LatchKernel implements Cycle {
  readonly loops: Loops;
  /** Those that changed since it was last emptied, and those that did so near an edge. */
  readonly pinsSeen: Int32Array;
  /** More changes than these hold mean that the clock has stopped. */
  readonly changeTicks: Float64Array;
  readonly changePins: Int32Array;
  readonly changeLevels: Int32Array;
  readonly wordTicks: Float64Array;
  readonly words: Int32Array;
  private readonly memory = new KernelMemory();
  private readonly edges: Float64Array;
  private readonly counts: Int32Array;
  private readonly cells: Int32Array;

  /** @param longest cycles of up to so many ticks are counted in cells */
  constructor(readonly longest: number) {
    const { memory } = this;
    const loops = (this.loops = KERNEL.workingOn(memory));
    const [piece, changes, cells] = [
      loops.PIECE.value,
      loops.MOST_CHANGES.value,
      loops.rowOf(longest + 1, 0),
    ];
    memory.reserve(loops.CELLS.value + 4 * cells);
    this.edges = memory.float64(loops.EDGES.value, 3).fill(-Infinity);
    this.counts = memory.int32(loops.COUNTS.value, 5);
    this.pinsSeen = this.counts.subarray(3);
    this.changeTicks = memory.float64(loops.CHANGE_TICKS.value, changes);
    this.changePins = memory.int32(loops.CHANGE_PINS.value, changes);
    this.changeLevels = memory.int32(loops.CHANGE_LEVELS.value, changes);
    this.wordTicks = memory.float64(loops.WORD_TICKS.value, piece);
    this.words = memory.int32(loops.WORDS.value, piece);
    this.cells = memory.int32(loops.CELLS.value, cells);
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
    return this.counts[2];
  }

  /** How often the rarest of the cycle's cells had been seen; -1 if it is too long for the cells. */
  get leastSeen(): number {
    return this.counts[1];
  }

  load(block: TransitionBlock): Iterable<TransitionBlock> {
    return loadPieces(block, this.memory, this.loops);
  }

  beginCycle(tick: number): void {
    this.edges[0] = tick;
    this.forgetChanges();
  }

  forgetChanges(): void {
    this.counts[0] = 0;
  }

  forgetWords(): void {
    this.counts[2] = 0;
  }

  /** Empties those that are in use. */
  *takeCells(): Generator<Cell> {
    const { loops, cells } = this;
    for (let period = 1; period <= this.longest; period++) {
      for (let hold = 0; hold < period; hold++) {
        const [row, end] = [loops.rowOf(period, hold), loops.rowOf(period, hold + 1)];
        for (let cell = loops.nextCell(row, end); cell < end; cell = loops.nextCell(cell, end)) {
          const pins = ((cell - row) & 0xff) << (8 * ((cell - row) >> 8));
          yield { period, hold, pins: pins || PIN.dclk, count: cells[cell] };
          cells[cell] = 0;
        }
      }
    }
  }
}
