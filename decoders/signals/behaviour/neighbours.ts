/** Pairs of words that are neighbours in the picture, and how rough an order of lanes makes them. */
import { sum, upTo } from '../../measure/statistics.ts';
import { flipRates, lagAlong, lagDown, STRIDE } from './flips.ts';
import type { Words } from './words.ts';

/** One bus or three colours, each as the word's bits from the least significant up. */
export type Order = readonly (readonly number[])[];

interface Pair {
  readonly first: number;
  readonly second: number;
  readonly rarestFlip: number;
  count: number;
}

const MOST_PAIRS = 8192;
const MOST_VISITS = 200_000;

/** Bits that a bus takes in an arranged word. */
const FIELD_BITS = 10;
const FIELD = (1 << FIELD_BITS) - 1;

/** Beyond this, a step is an outline in the picture, and its size says nothing. */
const LARGEST_STEP = 24;
const STEP_COST = Float64Array.from(upTo(FIELD + 1), (step) =>
  Math.log2(1 + Math.min(step, LARGEST_STEP)),
);

/** The distinct pairs of unequal neighbours: along a line, and from line to line. */
export class Neighbours {
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** For each pair, the lane that flips least often of those that flip in it. */
  readonly rarestFlips: readonly number[];
  /** Repeats count for less than fresh pairs: a bar's edge recurs on every line. */
  readonly weights: Float64Array;

  /** For each lane, how often it differs between neighbours. */
  readonly rates: readonly number[];

  /** @param known how far apart neighbours are, if that need not be found */
  constructor(all: Words, lanes: readonly number[], known?: readonly number[]) {
    const mask = lanes.reduce((bits, lane) => bits | (1 << lane), 0);
    const words = { ...all, values: all.values.map((value) => value & mask) };
    const lags = known ?? [lagAlong(words), lagDown(words)].filter((lag) => lag !== null);
    const ratesByLag = lags.map((lag) => flipRates(words, lag));
    this.rates = upTo(words.width).map((lane) => sum(ratesByLag.map((rates) => rates[lane])));
    const pairs = gatherPairs(words.values, lags, this.rates);
    this.first = Int32Array.from(pairs, ({ first }) => first);
    this.second = Int32Array.from(pairs, ({ second }) => second);
    this.rarestFlips = pairs.map(({ rarestFlip }) => rarestFlip);
    this.weights = Float64Array.from(pairs, ({ count }) => Math.sqrt(count));
  }

  /** In the right order, most steps between neighbours are small. It counts no further than `bound`. */
  roughness(order: Order, bound = Infinity): number {
    const { first, second, weights } = this;
    const table = arrangement(order);
    let total = 0;
    for (let pair = 0; pair < weights.length && total < bound; pair++)
      total += costOf(table, first[pair], second[pair]) * weights[pair];
    return total;
  }

  /** By how many standard errors `best` is smoother than `rival`. */
  lead(best: Order, rival: Order): number {
    const [ours, theirs] = [this.costs(best), this.costs(rival)];
    let total = 0;
    let squares = 0;
    this.weights.forEach((weight, pair) => {
      const gain = theirs[pair] - ours[pair];
      total += weight * gain;
      squares += weight * gain * gain;
    });
    return squares === 0 ? 0 : total / Math.sqrt(squares);
  }

  /** How much `best` smooths some steps of `rival`, against how much it roughens others. */
  gainToLoss(best: Order, rival: Order): number {
    const [ours, theirs] = [this.costs(best), this.costs(rival)];
    const excess = (a: Float64Array, b: Float64Array): number =>
      this.weights.reduce((total, weight, at) => total + weight * Math.max(0, a[at] - b[at]), 0);
    return excess(theirs, ours) / excess(ours, theirs);
  }

  private costs(order: Order): Float64Array {
    const { first, second } = this;
    const table = arrangement(order);
    const costs = new Float64Array(first.length);
    for (let pair = 0; pair < costs.length; pair++)
      costs[pair] = costOf(table, first[pair], second[pair]);
    return costs;
  }
}

function costOf(table: Int32Array, first: number, second: number): number {
  const a = arrange(table, first);
  const b = arrange(table, second);
  return (
    stepCost(a, b) +
    stepCost(a >> FIELD_BITS, b >> FIELD_BITS) +
    stepCost(a >> (2 * FIELD_BITS), b >> (2 * FIELD_BITS))
  );
}

function stepCost(a: number, b: number): number {
  return STEP_COST[Math.abs((a & FIELD) - (b & FIELD))];
}

/** High bits seldom flip, so each pair is charged to its rarest flip and every lane has a quota. */
function gatherPairs(
  values: Int32Array,
  lags: readonly number[],
  rates: readonly number[],
): Pair[] {
  const rarestFirst = upTo(rates.length).sort((a, b) => rates[a] - rates[b]);
  const byLane = rates.map(() => new Map<number, Pair>());
  const span = values.length - Math.max(...lags);
  for (let visit = 0; visit < Math.min(span, MOST_VISITS); visit++) {
    const at = (visit * STRIDE) % span;
    for (const lag of lags) {
      const [first, second] = [values[at], values[at + lag]];
      if (first === second) continue;
      const rarestFlip = rarestFirst.find((lane) => ((first ^ second) >> lane) & 1) ?? 0;
      const pairs = byLane[rarestFlip];
      // Two pairs that share a hash merely count as one.
      const key = (Math.imul(first, 0x9e3779b1) + second) | 0;
      const pair = pairs.get(key);
      if (pair) pair.count++;
      else if (pairs.size < MOST_PAIRS / rates.length)
        pairs.set(key, { first, second, rarestFlip, count: 1 });
    }
  }
  return byLane.flatMap((pairs) => [...pairs.values()]);
}

/** For each byte of a word and each of its values, the bits that it sets once the lanes are in order. */
function arrangement(order: Order): Int32Array {
  const table = new Int32Array(4 * 256);
  const bits = new Array<number>(32).fill(0);
  order.forEach((bus, field) => {
    bus.forEach((lane, significance) => (bits[lane] = 1 << (field * FIELD_BITS + significance)));
  });
  const highest = bits.findLastIndex(Boolean);
  for (let lane = 0; lane <= (highest | 7); lane++) {
    // The values with this lane's bit follow from those below them.
    const [row, below] = [(lane >> 3) * 256, 1 << (lane & 7)];
    for (let at = row; at < row + below; at++) table[at + below] = table[at] | bits[lane];
  }
  return table;
}

function arrange(table: Int32Array, word: number): number {
  return (
    table[word & 0xff] |
    table[256 + ((word >> 8) & 0xff)] |
    table[512 + ((word >> 16) & 0xff)] |
    table[768 + (word >>> 24)]
  );
}
