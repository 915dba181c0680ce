/**
 * Drives the reader's inner loop, for the steady clock of a serial bus that is sending data. It counts each
 * cycle once, by its shape, and hands any cycle that is new or odd back to the reader.
 */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { compileKernel } from '../../../captures/webassembly.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import { BURST_KERNEL } from './burst-kernel.generated.ts';
import { STROBE_PIN as PIN } from './pins.ts';
import type { StrobeTimes } from './timing.ts';
import type { Words } from './words.ts';

/** A shape is three times from the last rising edge: to the next, to the fall, and to a change or 0. */
const TIME_BITS = 6;
const LONGEST = (1 << TIME_BITS) - 1;
const SHAPES = 1 << (3 * TIME_BITS);

/** The transitions that the kernel holds at a time. */
const ROOM = 1 << 16;
/** Addresses in its memory. */
const AT = {
  shapes: 16,
  ticks: 16 + 8 * SHAPES,
  levels: 16 + 8 * SHAPES + 8 * ROOM,
  out: 16 + 8 * SHAPES + 12 * ROOM,
};
/** No word has this bit, so none ends in the kernel. */
const NO_WORD = 0x200;

const instantiate = compileKernel(BURST_KERNEL);

/** The word being clocked in, which the reader and this loop take turns at. */
export interface Shifter {
  /** The latest bits, and how many of them are this word's. */
  bits: number;
  count: number;
  /** Of its first edge, and of the latest. */
  tick: number;
  riseTick: number;
}

interface Wire {
  readonly pins: number;
  readonly inverted: number;
  readonly data: number;
  readonly strobes: number;
}

export class Burst {
  private readonly kernel: { run(...addressesAndPins: number[]): number };
  private readonly ints: Int32Array;
  private readonly ticks: Float64Array;
  /** The indexes of the block's transitions that the kernel has. */
  private from = 0;
  private to = 0;

  constructor(private readonly wire: Wire) {
    const { exports, memory } = instantiate(AT.out + ROOM);
    this.kernel = exports as Burst['kernel'];
    this.ints = new Int32Array(memory);
    this.ticks = new Float64Array(memory, AT.ticks, ROOM);
  }

  startBlock(): void {
    this.to = 0;
  }

  /**
   * Goes on from the rising edge at index `edge`, and returns the index of the last that it took.
   * A word may end here only if `isData`, and has a first bit of 1 where there are nine.
   */
  run(block: TransitionBlock, edge: number, word: Shifter, isData: boolean, words: Words): number {
    if (edge >= this.to) this.load(block, edge);
    const { ints, ticks, from } = this;
    const { pins, inverted, data, strobes } = this.wire;
    const others = pins & ~PIN.strobe & ~data;
    const dataMark = isData ? (1 << (strobes - 1)) & 0x100 : NO_WORD;
    ints[0] = word.bits;
    ints[1] = word.count;
    // prettier-ignore
    const last = this.kernel.run(
      edge - from, this.to - from, AT.ticks, AT.levels, AT.shapes, AT.out, inverted, data, others, strobes, dataMark, PLACES_KEPT,
    );
    for (let at = AT.out / 4, end = at + 3 * ints[3]; at < end; at += 3)
      words.add(ints[at], ints[at + 1] < 0 ? word.tick : ticks[ints[at + 1]], ticks[ints[at + 2]]);
    word.bits = ints[0];
    word.count = ints[1];
    word.riseTick = ticks[last];
    if (ints[2] >= 0) word.tick = ticks[ints[2]];
    return from + last;
  }

  /** Adds the cycles that it took to the reader's tallies. */
  flush(times: StrobeTimes): void {
    const halves = new Uint32Array(this.ints.buffer, AT.shapes, 2 * SHAPES);
    for (let shape = 0; shape < SHAPES; shape++) {
      const count = halves[2 * shape] + 2 ** 32 * halves[2 * shape + 1] - PLACES_KEPT;
      if (count <= 0) continue;
      const [period, high, change] = [2, 1, 0].map((at) => (shape >> (at * TIME_BITS)) & LONGEST);
      times.period.addMany(period, count);
      times.high.addMany(high, count);
      times.low.addMany(period - high, count);
      if (change === 0) continue;
      times.dataHold.addMany(change, count);
      times.dataSetup.addMany(period - change, count);
    }
  }

  private load({ count, ticks, levels }: TransitionBlock, from: number): void {
    this.from = from;
    this.to = Math.min(count, from + ROOM);
    this.ticks.set(ticks.subarray(from, this.to));
    this.ints.set(levels.subarray(from, this.to), AT.levels / 4);
  }
}
