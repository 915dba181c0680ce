/** The latching edges ahead of a block, for a clock that takes longer than a block to show every phase. */

/** At 100 MS/s, a clock that is 6 ppm from lock slides through a sample three times in so many. */
const MOST_EDGES = 1 << 17;
/** One that slides through a sample this often in them shows every phase within the shortest block. */
const ENOUGH_SLIDES = 64;

/** Near a whole or half number of samples a cycle, which leaves a quarter of a sample or more unseen. */
export function isNearlyLocked(periodTicks: number): boolean {
  return Math.abs(periodTicks - Math.round(2 * periodTicks) / 2) * MOST_EDGES < ENOUGH_SLIDES;
}

export class RecentEdges {
  /** The latest come last. */
  private readonly ticks = new Float64Array(MOST_EDGES).fill(-Infinity);

  add(edges: Float64Array): void {
    const own = edges.subarray(-MOST_EDGES);
    this.ticks.copyWithin(0, own.length).set(own, MOST_EDGES - own.length);
  }

  /** These edges, after all that lead up to them in cycles of the period. */
  leadingUpTo(edges: Float64Array, period: number, leeway: number): Float64Array {
    const { ticks } = this;
    let [first, next] = [MOST_EDGES, edges[0]];
    while (first > 0 && Math.abs(next - ticks[first - 1] - period) <= leeway) next = ticks[--first];
    const all = new Float64Array(MOST_EDGES - first + edges.length);
    all.set(ticks.subarray(first));
    all.set(edges, MOST_EDGES - first);
    return all;
  }
}
