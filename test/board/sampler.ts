/** The analyzer's front end: edges in nanoseconds go in, and blocks of transitions in ticks come out. */
import type { TransitionBlock } from '../../captures/capture.ts';
import type { Analyzer } from './board.ts';
import { maskOf } from './pins.ts';
import { seededRandom } from './random.ts';

export const EXACT_TICK_NS = 0.001;
export const USUAL_RATE_HZ = 250e6;

/** A prime, so that the pattern of jitter does not repeat with the lines. */
const JITTER_TABLE_LENGTH = 16381;
const EDGES_A_BATCH = 1 << 10;

export class Sampler {
  /** Edges are sampled in batches, which keeps `flip` small enough to be inlined. */
  private readonly edgesNs = new Float64Array(EDGES_A_BATCH);
  private readonly edgeMasks = new Int32Array(EDGES_A_BATCH);
  private readonly edgeTicks = new Float64Array(EDGES_A_BATCH);
  private edges = 0;
  private ticks = new Float64Array(1 << 12);
  private flips = new Int32Array(1 << 12);
  private changes = 0;
  private outTicks = new Float64Array(0);
  private outLevels = new Int32Array(0);
  private startTick = 0;
  private readonly ticksPerNs: number;
  private readonly phase: number;
  private readonly jitterNs: number;
  private readonly jitter: Float64Array;
  private jitterAt = 0;
  private readonly spikes: { tick: number; mask: number }[];

  constructor(
    analyzer: Omit<Analyzer, 'probes'>,
    private levels: number,
  ) {
    const { sampleRateHz = USUAL_RATE_HZ, phase = 0.37, driftPpm = 0, jitterNs = 0 } = analyzer;
    const isExact = sampleRateHz === 'exact';
    this.ticksPerNs = isExact ? 1 / EXACT_TICK_NS : (sampleRateHz / 1e9) * (1 + driftPpm / 1e6);
    this.phase = isExact ? 0.4999 : phase;
    this.jitterNs = jitterNs;
    this.jitter = jitterOf(analyzer.seed ?? 1);
    this.spikes = (analyzer.spikes ?? []).map(({ pin, atNs }) => ({
      tick: this.tickOf(atNs),
      mask: maskOf(pin),
    }));
  }

  /** About how many changes wait to be taken. */
  get count(): number {
    return this.changes + this.edges;
  }

  /** Inverts some pins. */
  flip(ns: number, mask: number): void {
    this.edgesNs[this.edges] = ns;
    this.edgeMasks[this.edges] = mask;
    if (++this.edges === EDGES_A_BATCH) this.sample();
  }

  /** Everything before this time. Changes that cancelled out are still listed. */
  take(untilNs: number): TransitionBlock {
    this.sample();
    const { startTick } = this;
    const endTick = Math.max(startTick, this.tickOf(untilNs));
    for (const { tick, mask } of this.spikes) {
      if (tick < startTick || tick >= endTick) continue;
      this.reserve(2);
      for (const at of [tick, tick + 1])
        this.changes = insert(this.ticks, this.flips, this.changes, at, mask);
    }
    const { ticks, flips, changes } = this;
    let first = 0;
    while (first < changes && ticks[first] <= 0) this.levels ^= flips[first++];
    let end = changes;
    while (end > first && ticks[end - 1] >= endTick) end--;
    if (this.outTicks.length < ticks.length) {
      this.outTicks = new Float64Array(ticks.length);
      this.outLevels = new Int32Array(ticks.length);
    }
    const { outTicks, outLevels, levels: before } = this;
    outTicks.set(ticks.subarray(first, end));
    this.levels = accumulate(flips.subarray(first, end), before, outLevels);
    ticks.copyWithin(0, end, changes);
    flips.copyWithin(0, end, changes);
    this.changes -= end;
    this.startTick = endTick;
    return {
      before,
      count: end - first,
      ticks: outTicks,
      levels: outLevels,
      startTick,
      endTick,
      afterGap: false,
    };
  }

  /** The first sample taken at or after this time. */
  private tickOf(ns: number): number {
    return Math.ceil(ns * this.ticksPerNs - this.phase);
  }

  private sample(): void {
    this.reserve(this.edges);
    const { edgesNs, edgeMasks, edgeTicks, edges, ticks, flips, jitter, jitterNs } = this;
    let { changes, jitterAt } = this;
    // In a loop of its own, the arithmetic does not wait on the sort's branches.
    for (let edge = 0; edge < edges; edge++) {
      if (++jitterAt === JITTER_TABLE_LENGTH) jitterAt = 0;
      edgeTicks[edge] = this.tickOf(edgesNs[edge] + jitter[jitterAt] * jitterNs);
    }
    for (let edge = 0; edge < edges; edge++)
      changes = insert(ticks, flips, changes, edgeTicks[edge], edgeMasks[edge]);
    this.changes = changes;
    this.jitterAt = jitterAt;
    this.edges = 0;
  }

  private reserve(more: number): void {
    const { ticks, flips } = this;
    if (this.changes + more <= ticks.length) return;
    (this.ticks = new Float64Array(ticks.length * 4)).set(ticks);
    (this.flips = new Int32Array(flips.length * 4)).set(flips);
  }
}

/**
 * Changes come nearly in order of time, which insertion sorts fastest. Those within one sample
 * merge, and may cancel out. Returns the new count.
 */
function insert(
  ticks: Float64Array,
  flips: Int32Array,
  count: number,
  tick: number,
  mask: number,
): number {
  let at = count;
  while (at > 0 && ticks[at - 1] > tick) at--;
  if (at > 0 && ticks[at - 1] === tick) {
    flips[at - 1] ^= mask;
    return count;
  }
  for (let later = count; later > at; later--) {
    ticks[later] = ticks[later - 1];
    flips[later] = flips[later - 1];
  }
  ticks[at] = tick;
  flips[at] = mask;
  return count + 1;
}

/** Fills in the levels that the flips leave, and returns the last. */
function accumulate(flips: Int32Array, before: number, levels: Int32Array): number {
  let level = before | 0;
  for (let at = 0; at < flips.length; at++) levels[at] = level ^= flips[at];
  return level;
}

let drawn: { seed: number; jitter: Float64Array } | undefined;

/** From -1 to 1. Most boards share a seed, so the last table is kept. */
function jitterOf(seed: number): Float64Array {
  if (drawn?.seed !== seed) {
    const [random, jitter] = [seededRandom(seed), new Float64Array(JITTER_TABLE_LENGTH)];
    for (let at = 0; at < jitter.length; at++) jitter[at] = random() - random();
    drawn = { seed, jitter };
  }
  return drawn.jitter;
}
