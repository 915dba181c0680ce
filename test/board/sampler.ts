/** The analyzer's front end: edges in nanoseconds go in, and blocks of transitions in ticks come out. */
import type { TransitionBlock } from '../../captures/capture.ts';
import type { Analyzer } from './board.ts';
import { maskOf } from './pins.ts';
import { seededRandom } from './random.ts';

export const EXACT_TICK_NS = 0.001;
export const USUAL_RATE_HZ = 250e6;

/** A prime, so that the pattern of jitter does not repeat with the lines. */
const JITTER_TABLE_LENGTH = 16381;

export class Sampler {
  private ticks = new Float64Array(1 << 12);
  private flips = new Int32Array(1 << 12);
  private outTicks = new Float64Array(0);
  private outLevels = new Int32Array(0);
  private startTick = 0;
  private readonly ticksPerNs: number;
  private readonly phase: number;
  private readonly jitterNs: Float64Array;
  private jitterAt = 0;
  private readonly routes: Int32Array;
  private levels: number;
  private readonly spikes: { tick: number; mask: number }[];
  /** How many changes wait to be taken. */
  count = 0;

  /** @param masks the host's pin on each bit of the output, or 0 */
  constructor(analyzer: Omit<Analyzer, 'probes'>, masks: readonly number[], idleLevels: number) {
    const { sampleRateHz = USUAL_RATE_HZ, phase = 0.37, driftPpm = 0, jitterNs = 0 } = analyzer;
    const isExact = sampleRateHz === 'exact';
    this.ticksPerNs = isExact ? 1 / EXACT_TICK_NS : (sampleRateHz / 1e9) * (1 + driftPpm / 1e6);
    this.phase = isExact ? 0.4999 : phase;
    const random = seededRandom(analyzer.seed ?? 1);
    this.jitterNs = new Float64Array(jitterNs ? JITTER_TABLE_LENGTH : 1).map(
      () => (random() - random()) * jitterNs,
    );
    this.spikes = (analyzer.spikes ?? []).map(({ pin, atNs }) => ({
      tick: this.tickOf(atNs),
      mask: maskOf(pin),
    }));
    this.routes = routesOf(masks);
    this.levels = this.route(idleLevels);
  }

  /** The first sample taken at or after this time. */
  tickOf(ns: number): number {
    return Math.ceil(ns * this.ticksPerNs - this.phase);
  }

  /** Inverts some pins. */
  flip(ns: number, mask: number): void {
    if (++this.jitterAt === this.jitterNs.length) this.jitterAt = 0;
    this.insert(this.tickOf(ns + this.jitterNs[this.jitterAt]), mask);
  }

  /**
   * Changes come nearly in order of time, which insertion sorts fastest. Those within one sample
   * merge, and may cancel out.
   */
  private insert(tick: number, mask: number): void {
    if (this.count === this.ticks.length) this.grow();
    const { ticks, flips } = this;
    let at = this.count;
    while (at > 0 && ticks[at - 1] > tick) at--;
    if (at > 0 && ticks[at - 1] === tick) {
      flips[at - 1] ^= mask;
      return;
    }
    for (let later = this.count++; later > at; later--) {
      ticks[later] = ticks[later - 1];
      flips[later] = flips[later - 1];
    }
    ticks[at] = tick;
    flips[at] = mask;
  }

  /** Everything before this time. */
  take(untilNs: number): TransitionBlock {
    const endTick = Math.max(this.startTick, this.tickOf(untilNs));
    for (const { tick, mask } of this.spikes) {
      if (tick < this.startTick || tick >= endTick) continue;
      this.insert(tick, mask);
      this.insert(tick + 1, mask);
    }
    if (this.outTicks.length < this.ticks.length) {
      this.outTicks = new Float64Array(this.ticks.length);
      this.outLevels = new Int32Array(this.ticks.length);
    }
    const { ticks, flips, outTicks, outLevels, startTick } = this;
    let taken = 0;
    while (taken < this.count && ticks[taken] <= 0) this.levels ^= this.route(flips[taken++]);
    const before = this.levels;
    let levels = before;
    let count = 0;
    while (taken < this.count && ticks[taken] < endTick) {
      const tick = ticks[taken];
      const flipped = this.route(flips[taken++]);
      if (flipped === 0) continue;
      outTicks[count] = tick;
      outLevels[count++] = levels ^= flipped;
    }
    ticks.copyWithin(0, taken, this.count);
    flips.copyWithin(0, taken, this.count);
    this.count -= taken;
    this.levels = levels;
    this.startTick = endTick;
    return {
      before,
      count,
      ticks: outTicks,
      levels: outLevels,
      startTick,
      endTick,
      afterGap: false,
    };
  }

  private route(pins: number): number {
    const { routes } = this;
    return (
      routes[pins & 0xff] |
      routes[256 + ((pins >> 8) & 0xff)] |
      routes[512 + ((pins >> 16) & 0xff)] |
      routes[768 + (pins >>> 24)]
    );
  }

  private grow(): void {
    const { ticks, flips } = this;
    (this.ticks = new Float64Array(ticks.length * 2)).set(ticks);
    (this.flips = new Int32Array(flips.length * 2)).set(flips);
  }
}

/** For each byte of the host's word and each of its values, the output bits that it sets. */
function routesOf(masks: readonly number[]): Int32Array {
  return new Int32Array(4 * 256).map((_, index) => {
    const pins = (index & 0xff) << (8 * (index >> 8));
    return masks.reduce((bits, mask, bit) => (pins & mask ? bits | (1 << bit) : bits), 0);
  });
}
