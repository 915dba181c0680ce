// The loop that sees every transition: it latches a word at each clock edge, and counts each cycle
// and each change in the cells that edge-timing.ts describes. flip-flops.ts does all that is rare.
import { MAYBE_EARLIER, MAYBE_LATER } from './doubts';

export const PIECE = 1 << 14;
export const MOST_CHANGES = 256;
/** A row of cells has 256 patterns of changed pins for each of the four bytes of a word. */
const ROW = 4 * 256;

/** Three f64: the open cycle's start, its other edge and its end. */
export const EDGES: usize = 0;
/** Five i32: its changes, how often its rarest cell was seen, the words latched, the pins that changed, and those that did so near an edge. */
export const COUNTS = EDGES + 8 * 4;
/** The open cycle's changes: their ticks, their pins, and the levels after them. */
export const CHANGE_TICKS = COUNTS + 4 * 8;
export const CHANGE_PINS = CHANGE_TICKS + 8 * MOST_CHANGES;
export const CHANGE_LEVELS = CHANGE_PINS + 4 * MOST_CHANGES;
/** A piece of the transitions, and what was latched from it. */
export const TICKS = CHANGE_LEVELS + 4 * MOST_CHANGES;
export const LEVELS = TICKS + 8 * PIECE;
export const WORD_TICKS = LEVELS + 4 * PIECE;
export const WORDS = WORD_TICKS + 8 * PIECE;
/** A row of i32 for each period and each offset in it. Its first cell, for no pins, counts cycles by their other edge. */
export const CELLS = WORDS + 4 * PIECE;

/** Rows follow each other as in a triangle. */
export function rowOf(period: i32, offset: i32): i32 {
  return ((period * (period - 1)) / 2 + offset) * ROW;
}

/** The first cell from `cell` on that is not 0, or `end`. */
export function nextCell(cell: i32, end: i32): i32 {
  while (cell < end && load<i32>(4 * cell, CELLS) == 0) cell++;
  return cell;
}

/** Returns how often it had been seen. */
function countIn(cell: i32): i32 {
  const seen = load<i32>(4 * cell, CELLS);
  store<i32>(4 * cell, seen + 1, CELLS);
  return seen;
}

/**
 * Runs from transition `i` up to `count`, and returns where it stopped. It stops early when the
 * cycle's changes fill their room, and at the edge that ends a cycle which is longer than `longest`,
 * holds a change of a timed pin that is not data, or has a cell that was seen fewer than `enough` times.
 */
export function run(
  i: i32,
  count: i32,
  previous: i32,
  latchLevel: i32,
  enough: i32,
  longest: f64,
  doubt: f64,
  near: f64,
  clock: i32,
  data: i32,
  timed: i32,
): i32 {
  let start = load<f64>(EDGES);
  let waiting = load<i32>(COUNTS);
  let latched = load<i32>(COUNTS, 8);
  for (; i < count; i++) {
    const level = load<i32>(4 * i, LEVELS);
    const tick = load<f64>(8 * i, TICKS);
    const changed = level ^ previous;
    if (changed & clock && (level & clock) != latchLevel) store<f64>(EDGES, tick, 8);
    else if (changed & clock) {
      const isCounted = tick - start <= longest;
      const firstRow = isCounted ? rowOf(i32(tick - start), 0) : 0;
      let least = isCounted ? countIn(firstRow + ROW * i32(load<f64>(EDGES, 8) - start)) : -1;
      let word = previous & data;
      let changedPins = 0;
      let nearPins = 0;
      for (let k = 0; k < waiting; k++) {
        let pins = load<i32>(4 * k, CHANGE_PINS);
        const hold = load<f64>(8 * k, CHANGE_TICKS) - start;
        const setup = tick - load<f64>(8 * k, CHANGE_TICKS);
        changedPins |= pins;
        nearPins |= pins & -(i32(hold < near) | i32(setup < near));
        if (pins & data)
          word |= (MAYBE_EARLIER * i32(hold <= doubt)) | (MAYBE_LATER * i32(setup <= doubt));
        if (!isCounted) continue;
        for (let cell = firstRow + ROW * i32(hold); pins != 0; pins >>>= 8, cell += 256)
          if (pins & 0xff) least = min(least, countIn(cell + (pins & 0xff)));
      }
      store<i32>(COUNTS, load<i32>(COUNTS, 12) | changedPins, 12);
      store<i32>(COUNTS, load<i32>(COUNTS, 16) | nearPins, 16);
      store<i32>(4 * latched, word, WORDS);
      store<f64>(8 * latched++, tick, WORD_TICKS);
      if (least < enough || changedPins & ~data) {
        store<f64>(EDGES, tick, 16);
        store<i32>(COUNTS, least, 4);
        break;
      }
      start = tick;
      waiting = 0;
    }
    // A change of a timed pin waits for the end of its cycle.
    store<f64>(8 * waiting, tick, CHANGE_TICKS);
    store<i32>(4 * waiting, changed & timed, CHANGE_PINS);
    store<i32>(4 * waiting, level, CHANGE_LEVELS);
    waiting += i32((changed & timed) != 0);
    if (waiting == MOST_CHANGES) break;
    previous = level;
  }
  store<f64>(EDGES, start);
  store<i32>(COUNTS, waiting);
  store<i32>(COUNTS, latched, 8);
  return i;
}
