/** How many places are kept for each value. */
export const PLACES_KEPT = 8;

/** Past this many distinct values, new ones are rounded so that memory stays flat. */
const EXACT_VALUES = 2048;
const ROUNDED_DIGITS = 3;

export interface Bucket {
  readonly value: number;
  /** The true value may be this much more or less, because a latched bit was doubtful. */
  readonly slack: number;
  count: number;
  /** Where the first few began. */
  readonly ticks: number[];
}

/** Counts how often each value of one quantity occurred, so that any limit can be applied later. */
export class Tally {
  count = 0;
  private lowest = Infinity;
  private highest = -Infinity;
  private readonly bySlack: Map<number, Bucket>[] = [];
  private latest: Bucket | undefined;

  add(value: number, tick: number, slack = 0): void {
    const bucket = this.bucketFor(value, slack);
    if (bucket.ticks.length < PLACES_KEPT) bucket.ticks.push(tick);
    bucket.count++;
    this.count++;
  }

  /** Counting and placing apart: with no tick it only counts, and with a count of 0 it only places. */
  addMany(value: number, count: number, tick: number | null): void {
    const bucket = this.bucketFor(value, 0);
    if (tick !== null && bucket.ticks.length < PLACES_KEPT) bucket.ticks.push(tick);
    bucket.count += count;
    this.count += count;
  }

  /** Whether all the places that are kept for this value are known. */
  isPlaced(value: number): boolean {
    return this.bySlack.at(0)?.get(value)?.ticks.length === PLACES_KEPT;
  }

  /** In rising order of value. */
  buckets(): Bucket[] {
    return this.bySlack.flatMap((map) => [...map.values()]).sort((a, b) => a.value - b.value);
  }

  countOf(value: number): number {
    return this.bySlack.reduce((sum, map) => sum + (map.get(value)?.count ?? 0), 0);
  }

  get min(): number | null {
    return this.count > 0 ? this.lowest : null;
  }

  get max(): number | null {
    return this.count > 0 ? this.highest : null;
  }

  /** The most frequent value; of equals the largest, as a stray pulse only makes shorter ones. */
  get usual(): number | null {
    const values = this.buckets().map(({ value }) => value);
    if (values.length === 0) return null;
    return values.reduce((best, value) =>
      this.countOf(value) >= this.countOf(best) ? value : best,
    );
  }

  /** The mean of the values from `low` to `high`. */
  mean(low = -Infinity, high = Infinity): number | null {
    const within = this.buckets().filter(({ value }) => value >= low && value <= high);
    const count = within.reduce((sum, bucket) => sum + bucket.count, 0);
    return count > 0 ? within.reduce((sum, b) => sum + b.value * b.count, 0) / count : null;
  }

  private bucketFor(value: number, slack: number): Bucket {
    if (this.latest?.value === value && this.latest.slack === slack) return this.latest;
    const buckets = (this.bySlack[slack] ??= new Map());
    let key = value;
    if (buckets.size >= EXACT_VALUES && !buckets.has(value)) key = this.rounded(value);
    let bucket = buckets.get(key);
    if (!bucket) buckets.set(key, (bucket = { value: key, slack, count: 0, ticks: [] }));
    this.lowest = Math.min(this.lowest, key);
    this.highest = Math.max(this.highest, key);
    return (this.latest = bucket);
  }

  /** The extremes decide every verdict, so they stay exact and nothing is rounded past them. */
  private rounded(value: number): number {
    if (value < this.lowest || value > this.highest) return value;
    const step = 10 ** Math.max(0, Math.floor(Math.log10(Math.abs(value))) + 1 - ROUNDED_DIGITS);
    return Math.min(this.highest, Math.max(this.lowest, step * Math.round(value / step)));
  }
}

/** How near to the latching edge a pin changes, in ticks. */
export interface SetupAndHold {
  /** From a change to the next edge. */
  readonly setup: Tally;
  /** From the last edge to a change. A change in the edge's own tick is here alone, as 0. */
  readonly hold: Tally;
}
