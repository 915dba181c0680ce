/**
 * Drives the reader's inner loop, for the steady strobe of a bus that is sending data. The kernel
 * clocks in words and counts cycles by their shape; here each shape is turned into intervals.
 */
import { countBefore } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { type Constant, Kernel, KernelMemory } from '../../../captures/webassembly.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import { BURST_KERNEL } from './burst-kernel.generated.ts';
import { STROBE_PIN as PIN } from './pins.ts';
import type { StrobeTimes } from './timing.ts';
import type { Words } from './words.ts';

/** As the kernel's sources have them, which also say what its memory holds at each place. */
const CODE = { rise: 0x80, fall: 0x40, data: 0x20, ticks: 0x1f };
const SHAPE = { bytes: 64, codes: 8, countAt: 8, pinsAt: 16 };
const LONGEST_TICKS = 2 ** 31;
/** Fewer are copied faster one by one. */
const MANY_WORDS = 32;

// prettier-ignore
type Named = 'ROOM' | 'LEVELS' | 'TIMES' | 'CODES' | 'SHAPE_COUNT' | 'SHAPES' | 'STRETCH_COUNT' | 'STRETCHES'
  | 'WORD_TICKS' | 'WORD_BITS' | 'WORD_COUNT' | 'VALUES' | 'FIRST_TICKS' | 'LAST_TICKS' | 'END';

interface Loops extends Record<Named, Constant> {
  start(): void;
  take(count: number, inverted: number, dataPins: number, otherPins: number): void;
  run(edge: number, dataPins: number, strobes: number, isData: number, placed: number): number;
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
      codes: memory.bytes(kernel.CODES.value, room),
      stretchCount: memory.int32(kernel.STRETCH_COUNT.value, 1),
      stretches: memory.int32(kernel.STRETCHES.value, room),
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
    const { wordTicks, wordBits, stretchCount } = this.held;
    const { dataPins, strobes } = this.wire;
    wordTicks[0] = word.tick;
    wordTicks[1] = word.period;
    wordBits[0] = word.bits;
    wordBits[1] = word.count;
    const last =
      from + this.kernel.run(edge - from, dataPins, strobes, isData ? 1 : 0, PLACES_KEPT);
    word.tick = wordTicks[0];
    word.period = wordTicks[1];
    word.bits = wordBits[0];
    word.count = wordBits[1];
    word.riseTick = block.ticks[last];
    this.putOut(words);
    if (stretchCount[0] > 0) this.timeStretches();
    return last;
  }

  /** Adds the cycles that were only counted to the reader's tallies. */
  flush(): void {
    const { memory, kernel } = this;
    const [shapes] = memory.int32(kernel.SHAPE_COUNT.value, 1);
    for (let number = 1; number <= shapes; number++) {
      const entry = kernel.SHAPES.value + number * SHAPE.bytes;
      const [low, high] = memory.int32(entry + SHAPE.countAt, 2);
      const count = (low >>> 0) + 2 ** 32 * high - PLACES_KEPT;
      if (count <= 0) continue;
      const pins = memory.int32(entry + SHAPE.pinsAt, SHAPE.codes);
      this.time(memory.bytes(entry, SHAPE.codes), (code) => pins[code], 0, count);
    }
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

  private putOut(words: Words): void {
    const { wordCount, values, firstTicks, lastTicks } = this.held;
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
      const pinsAt = (code: number): number => levels[edge + code] ^ levels[edge + code + 1];
      this.time(codes.subarray(edge + 1, last + 1), pinsAt, ticks[edge], 1);
    }
  }

  /** Whole cycles that follow a rise at `start`, so many times over. */
  private time(
    codes: Uint8Array,
    pinsAt: (code: number) => number,
    start: number,
    count: number,
  ): void {
    const { times } = this;
    let [tick, rise, fall, change, changed] = [start, start, NaN, NaN, 0];
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at];
      tick += code & CODE.ticks;
      if (code & CODE.data) {
        changed = pinsAt(at) & this.wire.pins;
        if (!(change > rise)) times.dataHold.addOn(changed, rise, tick, count);
        change = tick;
      }
      if (code & CODE.fall) times.high.add(rise, (fall = tick), count);
      if (!(code & CODE.rise)) continue;
      times.low.add(fall, tick, count);
      times.period.add(rise, tick, count);
      if (change > rise) times.dataSetup.addOn(changed, change, tick, count);
      rise = tick;
    }
  }
}
