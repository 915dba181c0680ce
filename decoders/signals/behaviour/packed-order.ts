/** Orders the lanes of a packed mono bus, on which each lane is a pixel. */
import { permutationsOf, sum, upTo } from '../../measure/statistics.ts';
import type { Ordering } from './bit-order.ts';
import { lagDown } from './flips.ts';
import type { Words } from './words.ts';

/** A rival order within this share of the best is as likely. */
const CLOSE = 0.02;

/**
 * An outline that crosses a pixel most often crosses the one beside it too. The last lane's
 * neighbour is the first lane of the next word, which tells left from right.
 * The order has the leftmost pixel as its highest bit.
 */
export function orderPackedLanes(words: Words, lanes: readonly number[]): Ordering {
  const { values } = words;
  const lag = lagDown(words) ?? 0;
  const outline = values.subarray(lag).map((word, at) => (lag ? word ^ values[at] : word));
  const apart = (shift: number): number[][] => {
    const counts = lanes.map(() => lanes.map(() => 0));
    for (let at = shift; at < outline.length; at++) {
      const [left, right] = [outline[at - shift], outline[at]];
      if ((left | right) === 0) continue;
      lanes.forEach((a, row) => {
        lanes.forEach((b, column) => (counts[row][column] += ((left >> a) ^ (right >> b)) & 1));
      });
    }
    return counts;
  };
  const [within, across] = [apart(0), apart(1)];
  const ranked = permutationsOf(upTo(lanes.length))
    .map((order) => ({
      order: order.map((index) => lanes[index]),
      breaks:
        sum(order.slice(1).map((left, at) => within[left][order[at]])) +
        across[order[0]][order[order.length - 1]],
    }))
    .sort((a, b) => a.breaks - b.breaks);
  const [{ order, breaks }] = ranked;
  const close = ranked.filter((rival) => rival.breaks <= breaks * (1 + CLOSE));
  return {
    order: [order],
    unsure: order.filter((lane, place) => close.some((rival) => rival.order[place] !== lane)),
  };
}
