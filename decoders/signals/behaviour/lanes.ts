/** Decides which latched channels carry the picture, as what kind of bus, and in what order. */
import { upTo } from '../../measure/statistics.ts';
import type { Encoding } from '../../model/video.ts';
import { BUS_WIDTHS } from '../data-buses.ts';
import { chooseOrder, type Ordering, orderLanes } from './bit-order.ts';
import { findEmbeddedCodes } from './embedded-codes.ts';
import { flipRates, lagAlong, lagDown } from './flips.ts';
import { Neighbours } from './neighbours.ts';
import { orderPackedLanes } from './packed-order.ts';
import type { Words } from './words.ts';

/** Ten-bit BT.656 is the widest bus that is not three colours. */
const WIDEST_SINGLE_BUS = 10;

export interface LaneHints {
  readonly encoding: Encoding | undefined;
  /** A sync or DE was found, so that there is video even without BT.656 codes. */
  readonly framed: boolean;
}

/** Null if no channel in the words shows a picture. */
export function findLanes(words: Words, hints: LaneHints): Ordering | null {
  const { values, width } = words;
  const codes = findEmbeddedCodes(values, width);
  // Beside syncs, only valid codes tell BT.656 from a white pixel followed by black.
  if (codes && (codes.orders.length > 0 || !hints.framed)) {
    const { lanes, orders, clocksPerLine } = codes;
    const pairs = new Neighbours({ ...words, perLine: clocksPerLine }, lanes);
    return orders.length > 0 ? chooseOrder(pairs, orders) : orderLanes(pairs, lanes, 1);
  }
  if (!hints.framed) return null;

  const lanes = BUS_WIDTHS.includes(width) ? upTo(width) : lanesInStepWithLines(words);
  if (lanes.length === 0) return null;
  if (lanes.length === 3 && !hints.encoding?.match(/grey|mono/) && lagAlong(words) === 1) {
    return { order: lanes.map((lane) => [lane]), unsure: [] };
  }
  if (isPacked(words, lanes, hints.encoding)) {
    const { order, unsure } = orderPackedLanes(words, lanes);
    return { order: hints.encoding === 'mono-lsb' ? [order[0].toReversed()] : order, unsure };
  }
  return orderLanes(new Neighbours(words, lanes), lanes, lanes.length > WIDEST_SINGLE_BUS ? 3 : 1);
}

/** A lane resembles itself a line or so later more than half a line later. Other signals do not. */
function lanesInStepWithLines(words: Words): number[] {
  const lag = lagDown(words);
  if (!lag || !words.perLine) return [];
  const inStep = flipRates(words, lag);
  const outOfStep = flipRates(words, (words.perLine >> 1) | 1);
  return upTo(words.width).filter((lane) => inStep[lane] < 0.9 * outOfStep[lane]);
}

/** The bits of a number flip at very different rates; pixels side by side flip alike. */
function isPacked(words: Words, lanes: readonly number[], encoding: Encoding | undefined): boolean {
  if (lanes.length < 2 || lanes.length > 8) return false;
  if (encoding) return encoding.startsWith('mono');
  const rates = flipRates(words, lagDown(words) ?? 1);
  const ours = lanes.map((lane) => rates[lane]);
  return lanes.length === 4 && Math.max(...ours) < 1.5 * Math.min(...ours);
}
