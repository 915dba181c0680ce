/** Orders lanes by significance: the right order is the one that makes the picture smoothest. */
import { leastBy, upTo } from '../../measure/statistics.ts';
import { groupByCarries } from './colour-groups.ts';
import type { Neighbours, Order } from './neighbours.ts';

export interface Ordering {
  readonly order: Order;
  /** The lanes whose place the picture does not settle. */
  readonly unsure: readonly number[];
}

/** In standard errors: a smaller lead may be chance. */
const CLEAR_LEAD = 2.5;

/** A picture with fewer distinct steps, such as colour bars, can be made smooth in many orders. */
const FEWEST_PAIRS = 64;

/** Where the quietest lane flips this often against the busiest, there is no picture to go by. */
const NOISE = 0.85;

/** Searches all orders of one bus, or of three. */
export function orderLanes(pairs: Neighbours, lanes: readonly number[], buses: 1 | 3): Ordering {
  const busiestFirst = lanes.toSorted((a, b) => pairs.rates[b] - pairs.rates[a]);
  const best = descend(pairs, buses === 1 ? [busiestFirst] : groupByCarries(pairs, lanes));
  const sizes = best.map(({ length }) => length);
  const asProbed = [cut(lanes, sizes), cut(lanes.toReversed(), sizes)];
  const rates = busiestFirst.map((lane) => pairs.rates[lane]);
  const isNoise = rates[rates.length - 1] > NOISE * rates[0];
  if (isNoise || pairs.weights.length < FEWEST_PAIRS) return { order: asProbed[0], unsure: lanes };
  // People clip probes on in order, so that wins unless the picture says otherwise.
  const order = asProbed.find((usual) => pairs.lead(best, usual) < CLEAR_LEAD) ?? best;
  return { order, unsure: unsureLanes(pairs, order, swapsOf(order)) };
}

/** Chooses among the only orders that are possible. */
export function chooseOrder(pairs: Neighbours, possible: readonly Order[]): Ordering {
  const order = smoothestOf(pairs, possible);
  return { order, unsure: unsureLanes(pairs, order, possible) };
}

export function smoothestOf(pairs: Neighbours, orders: readonly Order[]): Order {
  return leastBy(orders, (order) => pairs.roughness(order));
}

function unsureLanes(pairs: Neighbours, order: Order, rivals: readonly Order[]): number[] {
  const close = rivals
    .filter((rival) => pairs.weights.length < FEWEST_PAIRS || pairs.lead(order, rival) < CLEAR_LEAD)
    .map((rival) => rival.flat());
  return order.flat().filter((lane, place) => close.some((rival) => rival[place] !== lane));
}

/** Takes any change that smooths the picture, until none does. */
export function descend(pairs: Neighbours, start: Order): Order {
  let order = start;
  let least = pairs.roughness(order);
  const sizes = start.map(({ length }) => length);
  const changes = changesOf(sizes);
  for (
    let tried = 0, next = 0;
    tried < changes.length;
    tried++, next = (next + 1) % changes.length
  ) {
    const changed = cut(changes[next](order.flat()), sizes);
    const roughness = pairs.roughness(changed, least);
    if (roughness < least) [order, least, tried] = [changed, roughness, 0];
  }
  return order;
}

type Change = (lanes: readonly number[]) => number[];

/** Swapping two lanes, moving one to another place, or trading the high ends of two colours. */
function changesOf(sizes: readonly number[]): Change[] {
  const places = sizes.flatMap((size, bus) =>
    upTo(size).map((bit) => ({ bus, above: size - bit })),
  );
  return places.flatMap((from, a) =>
    places.flatMap((to, b): Change[] => {
      const changes: Change[] = a < b ? [(lanes) => swapped(lanes, a, b, 1)] : [];
      if (from.bus === to.bus && Math.abs(a - b) > 1) {
        changes.push((lanes) => lanes.toSpliced(a, 1).toSpliced(b, 0, lanes[a]));
      }
      if (from.bus < to.bus && from.above === to.above) {
        changes.push((lanes) => swapped(lanes, a, b, from.above));
      }
      return changes;
    }),
  );
}

export function swapsOf(order: Order): Order[] {
  const lanes = order.flat();
  const sizes = order.map(({ length }) => length);
  return upTo(lanes.length).flatMap((b) => upTo(b).map((a) => cut(swapped(lanes, a, b, 1), sizes)));
}

function swapped(lanes: readonly number[], a: number, b: number, count: number): number[] {
  return lanes
    .toSpliced(a, count, ...lanes.slice(b, b + count))
    .toSpliced(b, count, ...lanes.slice(a, a + count));
}

function cut(lanes: readonly number[], sizes: readonly number[]): Order {
  const rest = [...lanes];
  return sizes.map((size) => rest.splice(0, size));
}
