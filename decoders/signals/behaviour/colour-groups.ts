/** Sorts the lanes of a wide bus into three colours, by the carries between them. */
import { sum, upTo } from '../../measure/statistics.ts';
import type { Neighbours } from './neighbours.ts';

/** Each group has its busiest lane first. The second is the widest, as green is. */
export function groupByCarries(pairs: Neighbours, lanes: readonly number[]): number[][] {
  const carries = carriesOf(pairs);
  const busiestFirst = lanes.toSorted((a, b) => pairs.rates[b] - pairs.rates[a]);
  const groupOf = upTo(lanes.length).map((place) => (place + 1) % 3);
  const cohesion = (): number =>
    sum(
      busiestFirst.flatMap((high, a) =>
        busiestFirst.map((low, b) => (groupOf[a] === groupOf[b] ? carries[high][low] : 0)),
      ),
    );
  const trade = (a: number, b: number): void => {
    [groupOf[a], groupOf[b]] = [groupOf[b], groupOf[a]];
  };

  const trades = upTo(lanes.length).flatMap((b) => upTo(b).map((a) => [a, b] as const));
  for (let best = cohesion(); ;) {
    const results = trades.map(([a, b]) => {
      trade(a, b);
      const result = cohesion();
      trade(a, b);
      return result;
    });
    if (Math.max(...results) <= best + 1e-9) break;
    best = Math.max(...results);
    trade(...trades[results.indexOf(best)]);
  }
  return upTo(3).map((group) => busiestFirst.filter((_, place) => groupOf[place] === group));
}

/**
 * When a carry flips a bit one way, the lower bits of its colour flip the other way, and other
 * lanes either way. `[high][low]` is 1 where that always happens, and near 0 where it is chance.
 */
function carriesOf({ first, second, weights, rarestFlips, rates }: Neighbours): number[][] {
  const votes = rates.map(() => rates.map(() => 0));
  weights.forEach((weight, pair) => {
    const stepOf = (lane: number): number =>
      ((second[pair] >> lane) & 1) - ((first[pair] >> lane) & 1);
    const high = rarestFlips[pair];
    for (const low of rates.keys()) votes[high][low] -= weight * stepOf(high) * stepOf(low);
  });
  return votes.map((row, high) => row.map((vote) => vote / (-row[high] || 1)));
}
