/**
 * Where in the clock cycle a pin changes. Every sample has a known phase, and shows the level from
 * before a change or from after it; over many changes, those samples close in on it.
 *
 *     latching edge                earliest   latest        latching edge
 *           |  old  old  old  old  old |old new| new  new  new  new |
 *           |---------- hold ----------|       |------ setup -------|
 */
import { PHASE_BINS } from './bins.ts';
import type { Phase } from './phase.ts';

/** How near to the latching edge the changes come, on one side of it. In ticks. */
export interface Approach {
  /** Some change is nearer than this. */
  readonly nearest: number;
  /** No usual change is nearer than this, or the samples would have shown it. */
  readonly clear: number;
  /** For `sightingsOf`. Every segment keeps thousands, which as objects would outweigh all else in it. */
  readonly packedSightings: Float64Array;
}

export interface Sighting {
  readonly distance: number;
  readonly count: number;
  /** The first such sample. */
  readonly tick: number;
}

/** The samples that had the wrong level for that edge, nearest first, up to half a cycle off. */
export function sightingsOf({ packedSightings: packed }: Approach): Sighting[] {
  const sightings: Sighting[] = [];
  for (let at = 0; at < packed.length; at += 3)
    sightings.push({ distance: packed[at], count: packed[at + 1], tick: packed[at + 2] });
  return sightings.sort((a, b) => a.distance - b.distance);
}

/** A pin's changes in one direction. */
export interface Crossing {
  readonly count: number;
  /** In ticks after the latching edge, with how far the samples leave it free. */
  readonly mean: number;
  readonly meanError: number;
  readonly setup: Approach;
  readonly hold: Approach;
}

export interface Eye {
  readonly rising: Crossing | null;
  readonly falling: Crossing | null;
  /** Some changes that may have been near an edge could not be placed in the cycle. */
  readonly hasStrays: boolean;
}

/** What the recovered clock shows of a segment. Times are in ticks. */
export interface Sweep {
  readonly periodTicks: number;
  /** How long the clock was watched. */
  readonly ticks: number;
  /** How far the phase may be off: for any one edge, for most, and for most in the loosest fit. */
  readonly error: Readonly<Record<'worst' | 'usual' | 'loosest', number>>;
  /** What most hindered the fit, where anything did. */
  readonly obstacle: 'locked' | 'unsteady' | null;
  /** Each change is seen by the samples on both sides of it, and not only by what the word became. */
  readonly seesEachChange: boolean;
  /** Changes that kept well clear of the edge were only counted, in some of the capture. */
  readonly isPartial: boolean;
  /** By bit. */
  readonly eyes: readonly (Eye | null)[];
}

/** Samples by their phase, over the cycle and the one on either side. */
export class PhaseCounts {
  readonly counts = new Float64Array(3 * PHASE_BINS);
  readonly firstTicks = new Float64Array(3 * PHASE_BINS);

  /** The first and last index that has any. */
  low = Infinity;
  high = -Infinity;

  /** `bin` counts from the latching edge. */
  set(bin: number, count: number, tick: number): void {
    if (count === 0 || bin < -PHASE_BINS || bin >= 2 * PHASE_BINS) return;
    this.low = Math.min(this.low, PHASE_BINS + bin);
    this.high = Math.max(this.high, PHASE_BINS + bin);
    this.counts[PHASE_BINS + bin] = count;
    this.firstTicks[PHASE_BINS + bin] = tick;
  }
}

/** So large a share of the changes must be seen clear of a phase, for it to count as swept. */
const SWEPT_SHARE = 0.002;
/** Of the peak jitter, the share that counts against most edges. */
const USUAL_JITTER = 0.5;
const STANDARD_ERRORS = 3;

/** Sums up the errors of a segment's fits, weighted by their lengths. */
export class FitErrors {
  ticks = 0;
  private worst = 0;
  private widestSlack = 0;
  private slack = 0;
  private jitter = 0;

  add({ slack, jitter }: Pick<Phase, 'slack' | 'jitter'>, ticks: number): void {
    this.worst = Math.max(this.worst, slack + jitter);
    this.widestSlack = Math.max(this.widestSlack, slack);
    this.slack += slack * ticks;
    this.jitter += jitter * ticks;
    this.ticks += ticks;
  }

  /** In cycles. */
  get usual(): Pick<Phase, 'slack' | 'jitter'> {
    return { slack: this.slack / (this.ticks || 1), jitter: this.jitter / (this.ticks || 1) };
  }

  inTicks(periodTicks: number): Sweep['error'] {
    const bin = 1 / PHASE_BINS;
    const { slack, jitter } = this.usual;
    return {
      worst: periodTicks * (bin + this.worst),
      usual: periodTicks * (bin + slack + USUAL_JITTER * jitter),
      loosest: periodTicks * (bin + this.widestSlack + USUAL_JITTER * jitter),
    };
  }
}

/**
 * @param old the samples that showed the level from before a change
 * @param fresh those that showed the level from after it
 * @param repeatBins where only the two samples next to each change were counted: a sample's length
 */
export function crossingOf(
  old: PhaseCounts,
  fresh: PhaseCounts,
  count: number,
  periodTicks: number,
  repeatBins = 3 * PHASE_BINS,
): Crossing | null {
  const [latest, earliest] = [old.high, fresh.low];
  if (!Number.isFinite(latest - earliest)) return null;
  const [low, high] = [Math.min(old.low, earliest), Math.max(fresh.high, latest)];
  const [olds, freshes] = [old.counts.slice(), fresh.counts.slice()];
  // A level that one sample showed, those further from the change showed too.
  for (let bin = high - repeatBins; bin >= low; bin--) olds[bin] += olds[bin + repeatBins];
  for (let bin = low + repeatBins; bin <= high; bin++) freshes[bin] += freshes[bin - repeatBins];
  const enough = Math.max(1, SWEPT_SHARE * count);
  const afterEdge = (bin: number): number => ((bin + 0.5) / PHASE_BINS - 1) * periodTicks;
  const beforeEdge = (bin: number): number => periodTicks - afterEdge(bin);
  const sightings = (seen: PhaseCounts, distanceOf: typeof afterEdge): Float64Array => {
    const packed: number[] = [];
    for (let bin = seen.low; bin <= seen.high; bin++) {
      if (seen.counts[bin] > 0 && distanceOf(bin) < periodTicks / 2)
        packed.push(distanceOf(bin), seen.counts[bin], seen.firstTicks[bin]);
    }
    return new Float64Array(packed);
  };
  const [mean, meanError] = meanOf(olds, freshes, { first: old.low, earliest, latest, last: high });
  return {
    count,
    mean: afterEdge(mean),
    meanError: (meanError / PHASE_BINS) * periodTicks,
    setup: {
      nearest: beforeEdge(latest),
      clear: beforeEdge(binWhereEnough(freshes, latest, 1, enough)),
      packedSightings: sightings(old, beforeEdge),
    },
    hold: {
      nearest: afterEdge(earliest),
      clear: afterEdge(binWhereEnough(olds, earliest, -1, enough)),
      packedSightings: sightings(fresh, afterEdge),
    },
  };
}

function binWhereEnough(counts: Float64Array, from: number, way: 1 | -1, enough: number): number {
  let bin = from;
  for (let seen = 0; seen < enough && bin + way >= 0 && bin + way < counts.length;) {
    bin += way;
    seen += counts[bin];
  }
  return bin;
}

/**
 * The share of a phase's samples that are old is the share of changes yet to come, and its sum over
 * the phases is their mean, however unevenly the phases were met. Returns that and its error, in bins.
 */
function meanOf(
  olds: Float64Array,
  freshes: Float64Array,
  bins: Record<'first' | 'earliest' | 'latest' | 'last', number>,
): [number, number] {
  const { earliest, latest } = bins;
  let last = bins.first;
  let [mean, lastShare, unseen, variance] = [last, 1, 0, 0];
  for (let bin = last + 1; bin <= bins.last; bin++) {
    const samples = olds[bin] + freshes[bin];
    if (samples === 0) continue;
    const [share, gap] = [olds[bin] / samples, bin - last];
    mean += (gap * (share + lastShare)) / 2;
    unseen += ((gap - 1) * Math.abs(share - lastShare)) / 2;
    if (last >= earliest && bin <= latest) variance += gap ** 2 / (4 * samples);
    [last, lastShare] = [bin, share];
  }
  return [mean, unseen + STANDARD_ERRORS * Math.sqrt(variance)];
}
