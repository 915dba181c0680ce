/**
 * Drives the reader's inner loop, for the steady strobe of a bus that is sending data. The kernel
 * clocks in words and counts cycles by their shape; here each shape is turned into intervals.
 */
import type { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import { countBefore } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { type Constant, Kernel, KernelMemory } from '../../../captures/webassembly.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import { BURST_KERNEL } from './burst-kernel.generated.ts';
import { STROBE_PIN as PIN } from './pins.ts';
import { type Cycles, cyclesOfSamples, timeCycles } from './shapes.ts';
import type { StrobeTimes } from './timing.ts';
import type { Words } from './words.ts';

/** As the kernel's sources have them, which also say what its memory holds at each place. */
const ENTRY = { bytes: 64, codes: 8, notesAt: 16 };
const LONGEST_TICKS = 2 ** 31;
/** More cycles in a shape of samples would make too many shapes. */
const CYCLES_OF_A_SHAPE = 4;
/** Fewer are copied faster one by one. */
const MANY_WORDS = 32;

// prettier-ignore
type Named = 'ROOM' | 'LEVELS' | 'TIMES' | 'CODES' | 'SHAPE_COUNT' | 'SHAPES' | 'STRETCH_COUNT' | 'STRETCHES'
  | 'WORD_TICKS' | 'WORD_BITS' | 'WORD_COUNT' | 'VALUES' | 'FIRST_TICKS' | 'LAST_TICKS' | 'SAMPLE_ROOM' | 'SAMPLES' | 'END';

interface Loops extends Record<Named, Constant> {
  start(): void;
  take(count: number, inverted: number, dataPins: number, otherPins: number): void;
  run(edge: number, dataPins: number, strobes: number, isData: number, placed: number): number;
  stream(
    tick: number,
    count: number,
    unit: number,
    clock: number,
    data: number,
    others: number,
    reach: number,
    placed: number,
  ): number;
}

const KERNEL = new Kernel<Loops>(BURST_KERNEL);

/** The word being clocked in, which the reader and this loop take turns at. */
export interface Shifter {
  /** The latest bits, and how many of them are this word's. */
  bits: number;
  count: number;
  /** Of its first edge, and of the latest. */
  tick: number;
  riseTick: number;
  /** The last one that lay within a word, and so held no pause. */
  period: number;
}

interface Wire {
  readonly pins: number;
  readonly inverted: number;
  readonly dataPins: number;
  readonly strobes: number;
}

export class Burst {
  private readonly memory = new KernelMemory();
  private readonly kernel = KERNEL.workingOn(this.memory);
  private readonly room = this.kernel.ROOM.value;
  private readonly sampleRoom = this.kernel.SAMPLE_ROOM.value;
  private readonly shapesAt = this.kernel.SHAPES.value;
  private readonly held;
  /** The indexes of the block's transitions that the kernel has. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly wire: Wire,
    private readonly times: StrobeTimes,
  ) {
    const { memory, kernel, room } = this;
    memory.reserve(kernel.END.value);
    kernel.start();
    this.held = {
      levels: memory.int32(kernel.LEVELS.value, room),
      ticks: memory.float64(kernel.TIMES.value, room),
      samples: memory.bytes(kernel.SAMPLES.value, 4 * kernel.SAMPLE_ROOM.value),
      codes: memory.bytes(kernel.CODES.value, room),
      stretchCount: memory.int32(kernel.STRETCH_COUNT.value, 1),
      stretches: memory.int32(kernel.STRETCHES.value, 2 * room),
      wordTicks: memory.float64(kernel.WORD_TICKS.value, 2),
      wordBits: memory.int32(kernel.WORD_BITS.value, 2),
      wordCount: memory.int32(kernel.WORD_COUNT.value, 1),
      values: memory.int32(kernel.VALUES.value, room / 2),
      firstTicks: memory.float64(kernel.FIRST_TICKS.value, room / 2),
      lastTicks: memory.float64(kernel.LAST_TICKS.value, room / 2),
    };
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
    const { from } = this;
    const { dataPins, strobes } = this.wire;
    this.lend(word);
    const last =
      from + this.kernel.run(edge - from, dataPins, strobes, isData ? 1 : 0, PLACES_KEPT);
    this.takeBack(word, block.ticks[last], words);
    if (this.held.stretchCount[0] > 0) this.timeStretches();
    return last;
  }

  /** Goes on from the word's latest rise through the buffer's block, for data on a 4-line bus. */
  stream(samples: SelectedSamples, word: Shifter, words: Words): void {
    const { buffer } = samples;
    const { unit, endTick } = buffer;
    const { pins, dataPins } = this.wire;
    const repeater = (2 ** 32 - 1) / (2 ** (8 * unit) - 1);
    const [clock, data, others] = [PIN.strobe, dataPins, pins & ~PIN.strobe & ~dataPins].map(
      (bits) => Math.imul(samples.maskOf(bits), repeater),
    );
    const reach = 2 ** Math.min(32, CYCLES_OF_A_SHAPE * word.period + 2) - 1;
    for (let last = Infinity; last > this.sampleRoom / 2;) {
      const tick = word.riseTick;
      const count = Math.min(this.sampleRoom, endTick - tick);
      this.held.samples.set(buffer.memory.bytes(buffer.addressOf(tick), count * unit));
      this.lend(word);
      last = this.kernel.stream(tick, count, unit, clock, data, others, reach, PLACES_KEPT);
      this.takeBack(word, tick + last, words);
      const { stretchCount, stretches } = this.held;
      for (let at = 0; at < 2 * stretchCount[0]; at += 2)
        timeCycles(this.times, this.cyclesAt(stretches[at + 1]), tick + stretches[at], 1);
    }
  }

  /** Adds the cycles that were only counted to the reader's tallies. */
  flush(): void {
    const { view } = this.memory;
    const shapes = view.getInt32(this.kernel.SHAPE_COUNT.value, true);
    for (let entry = ENTRY.bytes; entry <= shapes * ENTRY.bytes; entry += ENTRY.bytes) {
      const count =
        Number(view.getBigUint64(this.shapesAt + entry + ENTRY.codes, true)) - PLACES_KEPT;
      if (count > 0) timeCycles(this.times, this.cyclesAt(entry), 0, count);
    }
  }

  private cyclesAt(entry: number): Cycles {
    const { memory, wire } = this;
    const at = this.shapesAt + entry;
    const high = memory.view.getInt32(at + 4, true);
    if (high >= 0) return cyclesOfSamples(high, memory.view.getInt32(at, true), wire.dataPins);
    const pins = memory.int32(at + ENTRY.notesAt, ENTRY.codes);
    return { codes: memory.bytes(at, ENTRY.codes), pinsAt: (code) => pins[code] & wire.pins };
  }

  private load(block: TransitionBlock, from: number): void {
    const { pins, inverted, dataPins } = this.wire;
    const { ticks, levels } = block;
    this.from = from;
    this.to = Math.min(from + this.room, countBefore(block, ticks[from] + LONGEST_TICKS));
    this.held.ticks.set(ticks.subarray(from, this.to));
    this.held.levels.set(levels.subarray(from, this.to));
    this.kernel.take(this.to - from, inverted, dataPins, pins & ~PIN.strobe & ~dataPins);
  }

  private lend(word: Shifter): void {
    const { wordTicks, wordBits } = this.held;
    wordTicks[0] = word.tick;
    wordTicks[1] = word.period;
    wordBits[0] = word.bits;
    wordBits[1] = word.count;
  }

  private takeBack(word: Shifter, riseTick: number, words: Words): void {
    const { wordTicks, wordBits, wordCount, values, firstTicks, lastTicks } = this.held;
    word.tick = wordTicks[0];
    word.period = wordTicks[1];
    word.bits = wordBits[0];
    word.count = wordBits[1];
    word.riseTick = riseTick;
    const count = wordCount[0];
    if (count < MANY_WORDS) {
      for (let at = 0; at < count; at++) words.add(values[at], firstTicks[at], lastTicks[at]);
      return;
    }
    words.values.set(values.subarray(0, count), words.count);
    words.ticks.set(firstTicks.subarray(0, count), words.count);
    words.endTicks.set(lastTicks.subarray(0, count), words.count);
    words.count += count;
  }

  /** The first cycles of each shape are timed where they lie, so that the tallies get their places. */
  private timeStretches(): void {
    const { levels, ticks, codes, stretchCount, stretches } = this.held;
    for (let stretch = 0; stretch < stretchCount[0]; stretch++) {
      const [edge, last] = [stretches[2 * stretch], stretches[2 * stretch + 1]];
      const pinsAt = (code: number): number =>
        (levels[edge + code] ^ levels[edge + code + 1]) & this.wire.pins;
      timeCycles(this.times, { codes: codes.subarray(edge + 1, last + 1), pinsAt }, ticks[edge], 1);
    }
  }
}
