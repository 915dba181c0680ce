/**
 * The reader's inner loop, for the steady clock of a serial bus that is sending data. It counts each
 * cycle once, by its shape, and hands any cycle that is new or odd back to the reader.
 */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import { STROBE_PIN as PIN } from './pins.ts';
import type { StrobeTimes } from './timing.ts';
import type { Words } from './words.ts';

/** A shape is three times from the last rising edge: to the next, to the fall, and to a change or 0. */
const TIME_BITS = 6;
const LONGEST = (1 << TIME_BITS) - 1;
/** Added with each change of the data pin, so that a second one shows. */
const A_CHANGE = 1 << 16;

const STROBE = PIN.strobe;
const STROBE_BIT = 31 - Math.clz32(STROBE);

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
  readonly dataBit: number;
  readonly strobes: number;
}

export class Burst {
  private readonly shapes = new Float64Array(1 << (3 * TIME_BITS));

  constructor(private readonly wire: Wire) {}

  /**
   * Goes on from the rising edge at index `edge`, and returns the index of the last that it took.
   * A word may end here only if `isData`, and has a first bit of 1 where there are nine.
   */
  run(
    { count, ticks, levels }: TransitionBlock,
    edge: number,
    word: Shifter,
    isData: boolean,
    words: Words,
  ): number {
    const { shapes } = this;
    const { pins, inverted, dataBit, strobes } = this.wire;
    const others = pins & ~STROBE & ~(1 << dataBit);
    const notAtRise = others | (1 << dataBit);
    const dataMark = strobes > 8 ? 0x100 : 0;
    let { bits, count: inWord } = word;
    let first = -1;
    let level = levels[edge];
    for (;;) {
      const riseTick = ticks[edge];
      let next = edge + 1;
      let high = 0;
      let change = 0;
      let changed = 0;
      let stray = 0;
      let before = level;
      for (; next < count; next++) {
        const now = levels[next];
        changed = now ^ before;
        if (changed & (now ^ inverted) & STROBE) break;
        const since = (ticks[next] - riseTick) | 0;
        high |= since & -((changed >> STROBE_BIT) & 1);
        change += (since + A_CHANGE) & -((changed >> dataBit) & 1);
        stray |= changed;
        before = now;
      }
      if (next >= count) break;
      const period = ticks[next] - riseTick;
      if (period > LONGEST || change >= 2 * A_CHANGE || (stray & others) | (changed & notAtRise))
        break;
      const shifted = (bits << 1) | ((before >> dataBit) & 1);
      const ends = inWord === strobes - 1;
      if (ends && !(isData && (shifted & dataMark) === dataMark)) break;
      // The first few of each shape go to the reader, which keeps their places.
      if (
        shapes[(((period << TIME_BITS) | high) << TIME_BITS) | (change & LONGEST)]++ < PLACES_KEPT
      )
        break;
      if (inWord++ === 0) first = next;
      if (ends) {
        words.add(shifted & 0xff, first < 0 ? word.tick : ticks[first], ticks[next]);
        inWord = 0;
      }
      bits = shifted;
      edge = next;
      level = before ^ changed;
    }
    word.bits = bits;
    word.count = inWord;
    word.riseTick = ticks[edge];
    if (first >= 0) word.tick = ticks[first];
    return edge;
  }

  /** Adds the cycles that it took to the reader's tallies. */
  flush(times: StrobeTimes): void {
    const { shapes } = this;
    for (let shape = 0; shape < shapes.length; shape++) {
      const count = shapes[shape] - PLACES_KEPT;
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
}
