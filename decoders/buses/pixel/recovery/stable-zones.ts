/**
 * Finds the part of the cycle in which each pin is stable. Two samples of the same clock, in the
 * same line or in one like it, disagree more often if the pin changes between their phases.
 */
import { MAYBE_EARLIER, MAYBE_LATER } from '../doubts.ts';
import { DATA_PINS } from '../layout.ts';
import { ZONE_BINS } from '../timing/bins.ts';
import type { PhasedSamples } from './phased-samples.ts';

/** In bins after the latching edge. It runs on into the next cycle. */
export interface Zone {
  readonly start: number;
  readonly length: number;
}

interface FoundZone extends Zone {
  /** The pairs that disagree, within it and not. */
  readonly within: number;
  readonly without: number;
}

/** By bit. `quiet`: too few pairs disagree to show a zone. `restless`: they disagree all over the cycle. */
export type FoundZones = readonly (FoundZone | 'quiet' | 'restless')[];

/** Samples further apart than this share of a clock seldom lie in one zone. */
const WIDEST_PAIR = 0.75;
const MOST_SAMPLES = 1 << 19;
/** Each distance between the two of a pair is used for so many samples in turn. */
const STRIPE = 1 << 13;
/** Lines this far apart have the same dot order, and likely the same picture. */
const LINES_APART = [2, 4, 6, 8, 10, 12, 14, 16];
/** A zone ends where this share of the usual disagreement begins. */
const ONSET = 1 / 16;
/**
 * A zone is believed on so many pairs that disagree, if no more than this share of them lie in it,
 * it holds this share of all pairs, and it is so long.
 */
const BELIEVED = { pairs: 60, within: 0.02, held: 0.05, bins: ZONE_BINS / 6 };
/** A zone around the latching edge is preferred to a better one, if it is this good by comparison. */
const AROUND_THE_EDGE = 0.2;
/** A pin that borrows another's zone leaves so many bins of it at each end, or if restless takes so many. */
const BORROWED = { guard: 3, restless: ZONE_BINS / 2 };
/** Failing all else, pins are stable around the latching edge, as the panel needs them to be. */
const LAST_RESORT = { start: 0.8 * ZONE_BINS, length: 0.4 * ZONE_BINS };

/** The distances in clocks at which to compare samples, where fields are not known to repeat. */
export function lagsWithinField({ clocksPerTick }: PhasedSamples, lineClocks: number): number[] {
  return clocksPerTick < WIDEST_PAIR ? [0] : LINES_APART.map((lines) => lines * lineClocks);
}

export function findZones(
  samples: PhasedSamples,
  lags: readonly number[],
  pins: number,
): FoundZones {
  const { levels, clocks, count, clocksPerTick } = samples;
  const size = ZONE_BINS * ZONE_BINS;
  // By the bin of the later phase, and how many bins before that the earlier one is.
  const [pairs, disagreeing] = [new Int32Array(size), new Int32Array(32 * size)];
  const add = (from: number, to: number, differing: number): void => {
    if (to <= from || to - from >= WIDEST_PAIR) return;
    const cycle = Math.floor(from);
    const first = ((from - cycle) * ZONE_BINS) | 0;
    const last = ((to - cycle) * ZONE_BINS) | 0;
    const cell = (last % ZONE_BINS) * ZONE_BINS + last - first;
    pairs[cell]++;
    for (let rest = differing & pins; rest !== 0; rest &= rest - 1)
      disagreeing[(31 - Math.clz32(rest & -rest)) * size + cell]++;
  };
  for (let first = 0; first < Math.min(count, MOST_SAMPLES); first += STRIPE) {
    const lag = lags[(first / STRIPE) % lags.length];
    let j = samples.indexOf(clocks[first] + lag + clocksPerTick * 1e-6);
    for (let i = first; i < first + STRIPE && i < count; i++) {
      while (j < count && clocks[j] - lag <= clocks[i]) j++;
      if (j >= count) break;
      add(clocks[i], clocks[j] - lag, levels[i] ^ levels[j]);
      add(clocks[j - 1] - lag, clocks[i], levels[i] ^ levels[j - 1]);
    }
  }
  return Array.from({ length: 32 }, (_, bit) =>
    zoneOf(pairs, disagreeing.subarray(bit * size, (bit + 1) * size)),
  );
}

function zoneOf(pairs: Int32Array, disagreeing: Int32Array): FoundZones[number] {
  const [all, bad] = [pairs, disagreeing].map((cells) => cells.reduce((sum, n) => sum + n, 0));
  if (bad < BELIEVED.pairs) return 'quiet';
  const [anywhere, around] = bestArcs(pairs, disagreeing, (ONSET * bad) / all);
  const { start, length, within, held } =
    around.gain >= AROUND_THE_EDGE * anywhere.gain ? around : anywhere;
  const isBelieved =
    length >= BELIEVED.bins && held >= BELIEVED.held * all && within <= BELIEVED.within * bad;
  return isBelieved ? { start, length, within, without: bad - within } : 'restless';
}

type Arc = Zone & { readonly held: number; readonly within: number; readonly gain: number };

/**
 * The arcs whose pairs fall short of a rate of disagreement by the most: of all, and of those that
 * hold the latching edge. A pin that rises and falls at different times is stable in two.
 */
function bestArcs(pairs: Int32Array, disagreeing: Int32Array, rate: number): Arc[] {
  const best: Arc[] = [0, 1].map(() => ({ start: 0, length: 0, held: 0, within: 0, gain: 0 }));
  for (let start = 0; start < ZONE_BINS; start++) {
    let [all, within] = [0, 0];
    for (let length = 1; length < ZONE_BINS; length++) {
      const row = ((start + length - 1) % ZONE_BINS) * ZONE_BINS;
      for (let cell = row; cell < row + length; cell++) {
        all += pairs[cell];
        within += disagreeing[cell];
      }
      const gain = rate * all - within;
      for (let kind = 0; kind <= Number(start + length > ZONE_BINS); kind++) {
        if (gain > best[kind].gain || (gain === best[kind].gain && length < best[kind].length))
          best[kind] = { start, length, held: all, within, gain };
      }
    }
  }
  return best;
}

export function isFound(zone: FoundZones[number]): zone is FoundZone {
  return typeof zone === 'object';
}

/** Where in the cycle a pin changes, in bins: opposite the middle of its zone. */
export function changeBinOf({ start, length }: Zone): number {
  return (start + (length + ZONE_BINS) / 2) % ZONE_BINS;
}

/** In cycles: how far to keep from the ends of a zone, and how far the probes' delays may differ. */
export type Margin = Readonly<Record<'lanes' | 'syncs' | 'skew', number>>;

/** For a sample at each phase, which pins show which clock's word. */
export class Windows {
  /** The word that the last edge latched, and the one that the next will. */
  readonly past = new Int32Array(ZONE_BINS);
  readonly coming = new Int32Array(ZONE_BINS);
  /** The least share of the cycle in which any pin can be read. */
  readonly narrowest: number;

  /** The lanes that change all the time, but never show where in the cycle. */
  readonly guessedLanes: number;
  /** The pins that change within the skew of the latching edge: after it, and ahead of it. */
  private readonly nearEdge = { after: 0, ahead: 0 };

  constructor(found: FoundZones, pins: number, margin: Margin) {
    this.guessedLanes =
      DATA_PINS &
      found.reduce((own: number, zone, bit) => (zone === 'restless' ? own | (1 << bit) : own), 0);
    let narrowest = ZONE_BINS;
    for (let bit = 0; bit < 32; bit++) {
      if (!(pins & (1 << bit))) continue;
      const guard =
        1 + Math.ceil((DATA_PINS & (1 << bit) ? margin.lanes : margin.syncs) * ZONE_BINS);
      const own = found[bit];
      const zone = isFound(own) ? own : borrowedZone(found, bit);
      const length = Math.max(zone.length - 2 * guard, Math.min(zone.length, BELIEVED.bins));
      const first = Math.round(zone.start + (zone.length - length) / 2);
      for (let n = 0; n < Math.floor(length); n++) {
        const bin = (first + n) % ZONE_BINS;
        (bin < changeBinOf(zone) ? this.past : this.coming)[bin] |= 1 << bit;
      }
      narrowest = Math.min(narrowest, Math.floor(length));
      const change = changeBinOf(zone) / ZONE_BINS;
      if (change < margin.skew) this.nearEdge.after |= 1 << bit;
      if (1 - change < margin.skew) this.nearEdge.ahead |= 1 << bit;
    }
    this.narrowest = narrowest / ZONE_BINS;
  }

  /** To which other clock a change of these pins may belong. */
  doubtOf(pins: number): number {
    const { after, ahead } = this.nearEdge;
    return (pins & after ? MAYBE_EARLIER : 0) | (pins & ahead ? MAYBE_LATER : 0);
  }

  /** The clock whose word a sample shows on all these pins; NaN if there is none. */
  wordOf(clock: number, pins: number): number {
    const cycle = Math.floor(clock);
    const bin = ((clock - cycle) * ZONE_BINS) | 0;
    if ((this.past[bin] & pins) === pins) return cycle;
    return (this.coming[bin] & pins) === pins ? cycle + 1 : NaN;
  }
}

/** From the busiest pin of its own kind, or else of any. */
export function borrowedZone(found: FoundZones, bit: number): Zone {
  const isLane = (DATA_PINS & (1 << bit)) !== 0;
  const busiest = (pins: number): FoundZone | undefined =>
    found
      .filter((_, other) => pins & (1 << other))
      .filter(isFound)
      .sort((a, b) => b.without - a.without)
      .at(0);
  const zone = busiest(isLane ? DATA_PINS : ~DATA_PINS) ?? busiest(~0);
  if (!zone) return LAST_RESORT;
  const most = isLane && found[bit] === 'restless' ? BORROWED.restless : Infinity;
  const length = Math.min(most, Math.max(BELIEVED.bins, zone.length - 2 * BORROWED.guard));
  return { start: zone.start + (zone.length - length) / 2, length };
}
