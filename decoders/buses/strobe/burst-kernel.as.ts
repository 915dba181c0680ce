// Clocks in the words of a steady bus, up to the next odd transition. burst.ts drives it.
import { encode, LATCHED, LEVELS, nextOdd, RISES, ROOM, TIMES } from './burst-codes.as';
import { countCodeShapes } from './code-shapes.as';
import { countSampleShapes, END_OF_SAMPLES, SAMPLE_ROOM, splitPins } from './sample-shapes.as';
import { STRETCH_COUNT } from './shape-table.as';

export { start } from '../../../captures/blocks/set-bits.as';
export { CODES, LEVELS, ROOM, TIMES } from './burst-codes.as';
export { SAMPLE_ROOM, SAMPLES } from './sample-shapes.as';
export { SHAPE_COUNT, SHAPES, STRETCH_COUNT, STRETCHES } from './shape-table.as';

/** The `Shifter`: its f64 tick and period, and its i32 bits and count. */
export const WORD_TICKS: usize = END_OF_SAMPLES;
const PERIOD = WORD_TICKS + 8;
export const WORD_BITS: usize = WORD_TICKS + 16;
const BIT_COUNT = WORD_BITS + 4;
/** The words put out: their i32 count, i32 values, and f64 ticks of first and of last strobes. */
export const WORD_COUNT: usize = WORD_BITS + 8;
export const VALUES: usize = WORD_COUNT + 8;
export const FIRST_TICKS: usize = VALUES + 2 * ROOM;
export const LAST_TICKS: usize = FIRST_TICKS + 4 * ROOM;
export const END: usize = LAST_TICKS + 4 * ROOM;

const FIRST_LANE_BIT = 8;
const IS_DATA_BIT = 0x100;

/** The place in `RISES` that was last reached. */
let reached = 0;
/** Where the rises are places among samples, the tick of the first; otherwise negative. */
let firstSample: f64 = -1;

export function take(count: i32, inverted: i32, dataPins: i32, otherPins: i32): void {
  encode(count, inverted, dataPins, otherPins);
  reached = 0;
  firstSample = -1;
}

/**
 * Goes on from the rise at index `edge`, and returns the index of the last that it took. A word
 * ends here only if `isData`, and has a first bit of 1 where there are nine.
 */
export function run(edge: i32, dataPins: i32, strobes: i32, isData: bool, placed: i32): i32 {
  let first = reached;
  while (riseAt(first) < edge) first++;
  const odd = nextOdd(edge);
  const last =
    strobes == 1
      ? takeWideWords(first, isData ? odd : 0, dataPins)
      : takeSerialWords(first, odd, strobes, isData);
  reached = last;
  store<i32>(STRETCH_COUNT, 0);
  countCodeShapes(edge, riseAt(last), placed, strobes == 1);
  return riseAt(last);
}

/** The same for data on a 4-line bus, from samples that start with a rise at `tick`. */
export function stream(
  tick: f64,
  sampleCount: i32,
  unit: i32,
  clock: i32,
  data: i32,
  others: i32,
  reach: u32,
  placed: i32,
): i32 {
  firstSample = tick;
  store<i32>(STRETCH_COUNT, 0);
  countSampleShapes(splitPins(sampleCount, unit, clock, data, others), reach, placed);
  return riseAt(takeSerialWords(0, SAMPLE_ROOM, 8, true));
}

function takeWideWords(first: i32, odd: i32, dataPins: i32): i32 {
  let rise = first;
  for (; riseAt(rise + 1) < odd; rise++) {
    const value = (load<i32>(4 * riseAt(rise + 1), LEVELS) & dataPins) >> FIRST_LANE_BIT;
    putOut(rise - first, value, tickAt(rise + 1), tickAt(rise + 1));
  }
  store<i32>(WORD_COUNT, rise - first);
  return rise;
}

function takeSerialWords(first: i32, odd: i32, strobes: i32, isData: bool): i32 {
  const dataMark = strobes > 8 ? IS_DATA_BIT : 0;
  let rise = first;
  let words = 0;
  let bits = load<i32>(WORD_BITS);
  let count = load<i32>(BIT_COUNT);
  for (let end = rise + strobes - count; isData && riseAt(end) < odd; end += strobes) {
    const word = shiftedIn(bits, end - rise, end);
    if ((word & dataMark) != dataMark) break;
    putOut(words++, word & 0xff, count > 0 ? load<f64>(WORD_TICKS) : tickAt(rise + 1), tickAt(end));
    rise = end;
    count = 0;
  }
  if (words > 0) store<f64>(PERIOD, tickAt(rise) - tickAt(rise - 1));
  for (; count + 1 < strobes && riseAt(rise + 1) < odd; count++) {
    bits = shiftedIn(bits, 1, ++rise);
    if (count == 0) store<f64>(WORD_TICKS, tickAt(rise));
    else store<f64>(PERIOD, tickAt(rise) - tickAt(rise - 1));
  }
  store<i32>(WORD_BITS, bits);
  store<i32>(BIT_COUNT, count);
  store<i32>(WORD_COUNT, words);
  return rise;
}

/** With the bits of so many rises, up to `last`. */
function shiftedIn(bits: i32, count: i32, last: i32): i32 {
  const latched = v128.load(last, LATCHED - 15);
  const latestFirst = i8x16.swizzle(
    latched,
    i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0),
  );
  return (bits << count) | (i8x16.bitmask(latestFirst) & ((1 << count) - 1));
}

function putOut(word: i32, value: i32, firstTick: f64, lastTick: f64): void {
  store<i32>(4 * word, value, VALUES);
  store<f64>(8 * word, firstTick, FIRST_TICKS);
  store<f64>(8 * word, lastTick, LAST_TICKS);
}

function riseAt(rise: i32): i32 {
  return load<u16>(2 * rise, RISES);
}

function tickAt(rise: i32): f64 {
  return firstSample < 0 ? load<f64>(8 * riseAt(rise), TIMES) : firstSample + f64(riseAt(rise));
}
