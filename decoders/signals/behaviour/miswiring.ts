/** Whether a picture proves that lanes are not in the order that their names give. */
import { descend, smoothestOf, swapsOf } from './bit-order.ts';
import type { Neighbours, Order } from './neighbours.ts';

/** In standard errors. Hundreds of orders are tried, and a name is better evidence than a guess. */
const PROVING_LEAD = 5;
/** Mending a bus smooths most steps that it alters. Regrouping a pattern roughens as many. */
const LEAST_GAIN_TO_LOSS = 2.5;
/** Of the steps in which a lane is the highest to flip. Chance gives a sixteenth. */
const LEAST_CARRIES = 0.15;
/** A lane that flips so much more often than a lower one is out of place. */
const BUSIER = 1.15;
/** Short of a reversal, no slip of the wiring misplaces more lanes. */
const MOST_MOVED = 8;
/** Grain or dither may flip so many of the lowest lanes at random. */
const GRAINY_LANES = 4;

/** The order that mends the picture, as near to the named one as can be; null if none is needed. */
export function mendedOrder(pairs: Neighbours, named: Order): Order | null {
  const suspects = suspectLanes(pairs, named);
  if (suspects.length === 0) return null;
  const beats = (order: Order, rival: Order): boolean =>
    pairs.lead(order, rival) >= PROVING_LEAD &&
    pairs.gainToLoss(order, rival) >= LEAST_GAIN_TO_LOSS;
  const reversals: Order[] = [
    named.map((bus) => bus.toReversed()),
    ...named.map((bus, index) => named.with(index, bus.toReversed())),
  ];
  const swaps = swapsOf(named).filter((order) =>
    movedLanes(order, named).some((lane) => suspects.includes(lane)),
  );
  const likeliest = smoothestOf(pairs, [...reversals, ...swaps]);
  if (pairs.lead(likeliest, named) < PROVING_LEAD) return null;

  const best = descend(pairs, likeliest);
  // Grain hides the order of the lowest lanes, so the simplest account that fits is taken.
  let order = [...reversals, likeliest].find((simple) => !beats(best, simple)) ?? best;
  while (!reversals.includes(order)) {
    const { length } = movedLanes(order, named);
    const simpler = swapsOf(order).find(
      (other) => movedLanes(other, named).length < length && !beats(best, other),
    );
    if (!simpler) break;
    order = simpler;
  }
  const moved = movedLanes(order, named);
  const isPlausible = reversals.includes(order) || moved.length <= MOST_MOVED;
  return isPlausible && beats(order, named) && areBits(pairs, order, moved) ? order : null;
}

export function movedLanes(order: Order, named: Order): number[] {
  const places = order.flat();
  return named.flat().filter((lane, place) => places[place] !== lane);
}

/** Of two crossed lanes, one is too busy for its place or lacks carries. */
function suspectLanes(pairs: Neighbours, named: Order): number[] {
  return named.flatMap((bus) =>
    bus.filter(
      (lane, place) =>
        bus.slice(0, place).some((lower) => pairs.rates[lane] > BUSIER * pairs.rates[lower]) ||
        (place >= GRAINY_LANES && !carries(pairs, bus, place)),
    ),
  );
}

/** Packed colours and patterns can be made smoother by another order too, but are no numbers then. */
function areBits(pairs: Neighbours, order: Order, lanes: readonly number[]): boolean {
  const moved = order.flatMap((bus) =>
    bus.flatMap((lane, place) => (lanes.includes(lane) ? { bus, place } : [])),
  );
  const high = moved.filter(({ place }) => place >= GRAINY_LANES);
  if (high.length === 0 && moved.length > 2) return false;
  return (high.length > 0 ? high : moved).every(({ bus, place }) => {
    // The top bit may flip only at outlines.
    const isQuietTop =
      place === bus.length - 1 && bus.every((lane) => pairs.rates[lane] >= pairs.rates[bus[place]]);
    return isQuietTop || carries(pairs, bus, place);
  });
}

/** A bit of a level flips by a carry, in a step far smaller than its weight. */
function carries(
  { first, second, weights }: Neighbours,
  bus: Order[number],
  place: number,
): boolean {
  const levelOf = (word: number): number =>
    bus.reduce((level, lane, bit) => level | (((word >> lane) & 1) << bit), 0);
  const above = bus.slice(place).reduce((mask, lane) => mask | (1 << lane), 0);
  let [flips, small] = [0, 0];
  weights.forEach((weight, pair) => {
    if (((first[pair] ^ second[pair]) & above) !== 1 << bus[place]) return;
    flips += weight;
    if (Math.abs(levelOf(first[pair]) - levelOf(second[pair])) <= Math.max(2, 2 ** place / 4))
      small += weight;
  });
  return small >= LEAST_CARRIES * flips;
}
