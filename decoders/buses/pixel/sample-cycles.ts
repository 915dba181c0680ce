/**
 * Latches a steady clock straight from the samples. It does so only where every cycle is of the usual
 * length and no pin has a spike, which is nearly everywhere on a sound board.
 */
import { SAMPLES_AT_ONCE } from '../../../captures/blocks/sample-buffer.ts';
import { SAMPLE_BLOCK_TICKS } from '../../../captures/blocks/sample-reading.ts';
import { COUNTER_BYTES, VECTOR_BITS, VECTOR_BYTES } from '../../../captures/blocks/vectors.ts';
import { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import { Kernel } from '../../../captures/webassembly.ts';
import { upTo } from '../../measure/statistics.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import { CYCLE_KERNEL } from './cycle-kernel.generated.ts';
import type { Cell } from './latch-kernel.ts';
import { DATA_PINS, PIN, SYNC_PINS } from './layout.ts';

/** With more samples to a clock, listing the transitions is about as quick. */
export const MOST_SAMPLES_PER_CLOCK = 20;

export interface Cycles {
  /** For each cycle, its closing edge and the data just ahead of it. Valid until the next call. */
  readonly ticks: Float64Array;
  readonly words: Int32Array;
  readonly syncTicks: readonly number[];
  /** Each of one pin. */
  readonly cells: readonly Cell[];
}

/** cycle-kernel.as.ts says what each does. */
interface Loops {
  findEdges(
    at: number,
    count: number,
    unit: number,
    clock: number,
    level: number,
    syncs: number,
    timed: number,
    edgeList: number,
    syncList: number,
  ): number;
  countCycles(
    at: number,
    unit: number,
    edges: number,
    cycles: number,
    period: number,
    room: number,
    counters: number,
  ): number;
  findCycle(
    at: number,
    unit: number,
    edges: number,
    cycle: number,
    period: number,
    hold: number,
    mask: number,
  ): number;
}

const KERNEL = new Kernel<Loops>(CYCLE_KERNEL);
/** A cycle has two samples at least. */
const MOST_CYCLES = {
  atOnce: SAMPLES_AT_ONCE / 2,
  inAll: (SAMPLE_BLOCK_TICKS + SAMPLES_AT_ONCE) / 2,
};
/** Sampling gives two lengths, and jitter may add one on either side. The likeliest come first. */
const FROM_SHORTER_PERIOD = [0, 1, -1, 2];
/** For each length: one for each vector of the longest cycle, in samples of four bytes. */
const COUNTERS = Math.ceil((MOST_SAMPLES_PER_CLOCK + 2) / 4);
const ALL_COUNTERS = COUNTERS * FROM_SHORTER_PERIOD.length;
const LIST_HEAD_BYTES = 4;

export class SampleCycles {
  private readonly loops: Loops;
  private readonly data: SelectedSamples;
  private readonly at: Record<
    'edges' | 'syncs' | 'room' | 'counters' | 'counts' | 'ticks' | 'words',
    number
  >;
  /** In a sample. */
  private readonly masks: Record<'clock' | 'syncs' | 'timed', number>;

  constructor(readonly samples: SelectedSamples) {
    const { buffer, selection } = samples;
    const { memory } = buffer;
    const maskOf = (pins: number): number => samples.maskOf(pins);
    this.masks = {
      clock: maskOf(PIN.dclk),
      syncs: maskOf(SYNC_PINS),
      timed: maskOf(DATA_PINS | SYNC_PINS),
    };
    this.loops = KERNEL.workingOn(memory);
    this.data = new SelectedSamples(
      buffer,
      selection.map((channel, bit) => ((DATA_PINS >> bit) & 1 ? channel : null)),
    );
    this.at = {
      edges: memory.reserve(2 * MOST_CYCLES.atOnce),
      syncs: memory.reserve(2 * SAMPLES_AT_ONCE),
      room: memory.reserve(VECTOR_BYTES * MOST_CYCLES.atOnce),
      counters: memory.reserve(ALL_COUNTERS * COUNTER_BYTES),
      counts: memory.reserve(ALL_COUNTERS * COUNTER_BYTES),
      ticks: memory.reserve(8 * MOST_CYCLES.inAll),
      words: memory.reserve(4 * MOST_CYCLES.inAll),
    };
  }

  /**
   * From the latching edge at `start` to the last one ahead of `endTick`. Null if they are not all as usual.
   * @param latchLevel DCLK's bit just after a latching edge
   */
  between(start: number, endTick: number, periodTicks: number, latchLevel: number): Cycles | null {
    const { loops, at } = this;
    const { clock, syncs, timed } = this.masks;
    const level = latchLevel && clock;
    const { buffer } = this.samples;
    const { memory, kernel, unit } = buffer;
    const periods = FROM_SHORTER_PERIOD.map((more) => Math.floor(periodTicks) + more);
    memory.bytes(at.counters, ALL_COUNTERS * COUNTER_BYTES).fill(0);
    memory.view.setFloat64(at.ticks, start, true);
    const syncTicks: number[] = [];
    let latched = 0;
    for (let tick = start, isLast = false; !isLast;) {
      const first = buffer.addressOf(tick);
      const count = Math.min(SAMPLES_AT_ONCE, endTick - tick);
      isLast = tick + count === endTick;
      if (!loops.findEdges(first, count, unit, clock, level, syncs, timed, at.edges, at.syncs))
        return null;
      const edges = this.listAt(at.edges);
      const cycles = edges.length - 1;
      let unusual = cycles;
      for (let n = 0; n < periods.length && unusual > 0; n++)
        unusual -= loops.countCycles(
          first,
          unit,
          edges.byteOffset,
          cycles,
          periods[n],
          at.room,
          at.counters + n * COUNTERS * COUNTER_BYTES,
        );
      if (unusual > 0 || (cycles === 0 && !isLast)) return null;

      const closing = edges.byteOffset + 2;
      kernel.writeTicks(closing, cycles, tick, at.ticks + 8 * (latched + 1));
      this.data.writeLevels(tick - 1, closing, cycles, at.words + 4 * latched);
      for (const index of this.listAt(at.syncs))
        if (index < edges[cycles]) syncTicks.push(tick + index);
      latched += cycles;
      tick += edges[cycles];
    }
    return {
      ticks: memory.float64(at.ticks + 8, latched),
      words: memory.int32(at.words, latched),
      syncTicks,
      cells: this.takeCells(periods),
    };
  }

  /** The starts of the first cycles in a cell that the last call gave. */
  placesOf({ period, hold, pins, count }: Cell): number[] {
    const { buffer } = this.samples;
    const { ticks } = this.at;
    const startOf = (cycle: number): number =>
      buffer.memory.view.getFloat64(ticks + 8 * cycle, true);
    const [first, mask] = [buffer.addressOf(startOf(0)), this.samples.maskOf(pins)];
    let cycle = -1;
    return upTo(Math.min(count, PLACES_KEPT)).map(() =>
      startOf(
        (cycle = this.loops.findCycle(first, buffer.unit, ticks, cycle + 1, period, hold, mask)),
      ),
    );
  }

  private listAt(address: number): Uint16Array {
    const { memory } = this.samples.buffer;
    return memory.uint16(address + LIST_HEAD_BYTES, memory.int32(address, 1)[0]);
  }

  private takeCells(periods: readonly number[]): Cell[] {
    const { selection, buffer } = this.samples;
    buffer.kernel.takeCounts(this.at.counters, ALL_COUNTERS, this.at.counts);
    const cells: Cell[] = [];
    for (let n = 0; n < periods.length; n++) {
      const period = periods[n];
      const counts = buffer.memory.int32(
        this.at.counts + n * COUNTERS * COUNTER_BYTES,
        COUNTERS * VECTOR_BITS,
      );
      // Every cycle starts with a change of DCLK, so that tells whether any had this length.
      if (counts[31 - Math.clz32(this.masks.clock)] === 0) continue;
      for (let bit = 0; bit < selection.length; bit++) {
        const channel = selection[bit];
        if (channel === null) continue;
        for (let hold = 1 << bit === PIN.dclk ? 1 : 0; hold < period; hold++) {
          const count = counts[hold * 8 * buffer.unit + channel];
          if (count > 0) cells.push({ period, hold, pins: 1 << bit, count });
        }
      }
    }
    return cells;
  }
}
