/** Loads the loops of fold-kernel.as.ts, which says what each does. */
import { type Constant, Kernel, KernelMemory } from '../../../../captures/webassembly.ts';
import type { PieceRoom } from '../pieces.ts';
import { FOLD_KERNEL } from './fold-kernel.generated.ts';

/** The addresses of the samples' levels and clocks, a range of their indexes, and the clock of cell 0. */
export type SampleRange = readonly [
  levels: number,
  clocks: number,
  from: number,
  to: number,
  firstClock: number,
];

type ByZone = 'PAST' | 'COMING' | 'WANTED';

interface Loops extends PieceRoom, Record<ByZone | 'END', Constant> {
  fillRamp(out: number, count: number, first: number, step: number, roundsUp: boolean): void;
  fillLevels(out: number, tick: number, endTick: number, before: number, count: number): void;
  findSample(
    levels: number,
    from: number,
    count: number,
    pins: number,
    wanted: number,
    isAt: boolean,
  ): number;
  sort(
    ...given: [...SampleRange, halfSampleBins: number, newLevels: number, newSeen: number]
  ): number;
  differing(
    levels: number,
    known: number,
    newLevels: number,
    newSeen: number,
    cells: number,
    masks: number,
    columns: number,
  ): number;
  merge(
    levels: number,
    seen: number,
    everSeen: number,
    newLevels: number,
    newSeen: number,
    cells: number,
  ): number;
  belied(...given: [...SampleRange, words: number]): number;
  countShown(
    ...given: [
      ...SampleRange,
      firstTick: number,
      words: number,
      changing: number,
      latchLevel: number,
      counts: number,
      firstTicks: number,
    ]
  ): void;
}

const KERNEL = new Kernel<Loops>(FOLD_KERNEL);

export class FoldKernel {
  readonly loops: Loops;

  /** @param memory it takes that over from any earlier kernel */
  constructor(readonly memory = new KernelMemory()) {
    this.loops = KERNEL.workingOn(memory);
    memory.clear();
    memory.reserve(this.loops.END.value);
  }

  setPinsByZone(list: ByZone, pins: Int32Array): void {
    this.memory.int32(this.loops[list].value, pins.length).set(pins);
  }

  /** Whole ticks, evenly spaced. Valid until the kernel is next used. */
  ticksFrom(first: number, step: number, count: number): Float64Array {
    this.loops.fillRamp(this.loops.TICKS.value, count, first, step, true);
    return this.memory.float64(this.loops.TICKS.value, count);
  }
}
