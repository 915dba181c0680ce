/** What a block shows of the pixel clock: its period, its pauses, and where the data is stable. */
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { PAUSE_PERIODS } from '../../../measure/pulses.ts';
import { sum } from '../../../measure/statistics.ts';
import { type Bucket, Tally } from '../../../measure/tally.ts';
import type { ClockEdge } from '../../../model/video.ts';
import { edgeTicks } from '../edge-ticks.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import { leewayOf } from '../wire-format.ts';

const [DCLK, TIMED] = [PIN.dclk, DATA_PINS | SYNC_PINS];
const LEAST_CYCLES = 16;
/** A lane that changes twice in a cycle this often, and in this share of its changes, is no glitch. */
const OUTPACED = { times: 50, share: 0.2 };
/** Where this share of the cycles is regular, the rest are glitches and stay out of the mean. */
const MOSTLY = 0.9;

export interface ClockSurvey {
  readonly periodTicks: number;
  /** Every cycle that is no pause is of the usual length. */
  readonly isRegular: boolean;
  readonly pauses: number;
  readonly cycles: number;
  /** The mean distance in ticks from a change of the other pins to each edge; null with no changes. */
  readonly clearance: Readonly<Record<ClockEdge, number>> | null;
  /** The share of those changes that share their tick with each edge. */
  readonly coinciding: Readonly<Record<ClockEdge, number>>;
  /** Lanes often change twice in a cycle, which no bus does that runs on this clock. */
  readonly outpaced: boolean;
}

/** Null where the clock does not run. */
export function surveyClock(block: TransitionBlock): ClockSurvey | null {
  const periods = periodsOf(edgeTicks(block, PIN.dclk, 1)).buckets();
  const all = totalOf(periods).count;
  if (all < LEAST_CYCLES) return null;
  let shorter = 0;
  const usual = periods.find(({ count }) => (shorter += count) > all / 2)?.value ?? 0;
  const leeway = leewayOf(usual);
  const cycles = totalOf(periods.filter(({ value }) => value <= PAUSE_PERIODS * usual));
  const regular = totalOf(periods.filter(({ value }) => Math.abs(value - usual) <= leeway));
  const timed = regular.count >= MOSTLY * cycles.count ? regular : cycles;
  const periodTicks = timed.ticks / timed.count;
  const changes = new Changes(periodTicks);
  changes.add(block);
  const isRegular = regular.count >= cycles.count;
  return {
    periodTicks,
    isRegular,
    pauses: all - cycles.count,
    cycles: cycles.count,
    ...changes.summary(),
  };
}

function periodsOf(edges: Float64Array): Tally {
  const periods = new Tally();
  // A steady clock has two lengths of cycle, which are counted here as that is quicker.
  const shorter = Math.floor((edges[edges.length - 1] - edges[0]) / (edges.length - 1));
  const counts = new Int32Array(2);
  countPeriods(edges, shorter, counts, periods);
  counts.forEach((count, more) => {
    if (count > 0) periods.addMany(shorter + more, count, null);
  });
  return periods;
}

function countPeriods(
  edges: Float64Array,
  shorter: number,
  counts: Int32Array,
  others: Tally,
): void {
  for (let i = 1; i < edges.length; i++) {
    const more = edges[i] - edges[i - 1] - shorter;
    if (more >= 0 && more <= 1) counts[more | 0]++;
    else others.addMany(shorter + more, 1, null);
  }
}

function totalOf(periods: readonly Bucket[]): { count: number; ticks: number } {
  return {
    count: sum(periods.map(({ count }) => count)),
    ticks: sum(periods.map(({ count, value }) => count * value)),
  };
}

/** Where the other pins change, relative to the last clock edge of each direction. */
class Changes {
  private count = 0;
  private ofData = 0;
  private repeats = 0;
  /** For the rising edge and the falling. */
  private readonly distance = new Float64Array(2);
  private readonly onEdge = new Float64Array(2);

  constructor(private readonly period: number) {}

  add({ before, count, ticks, levels }: TransitionBlock): void {
    const { period, distance, onEdge } = this;
    let rise = -Infinity;
    let fall = -Infinity;
    /** The lanes that have changed since the last rising edge. */
    let inCycle = 0;
    for (let i = 0, previous = before; i < count; previous = levels[i++]) {
      const changed = levels[i] ^ previous;
      if (changed & levels[i] & DCLK) {
        rise = ticks[i];
        inCycle = 0;
      } else if (changed & DCLK) fall = ticks[i];
      if ((changed & TIMED) === 0) continue;
      const sinceRise = ticks[i] - rise;
      const sinceFall = ticks[i] - fall;
      if (sinceRise > period + 1 || sinceFall > period + 1) continue;
      this.count++;
      distance[0] += Math.min(sinceRise, Math.abs(period - sinceRise));
      distance[1] += Math.min(sinceFall, Math.abs(period - sinceFall));
      onEdge[0] += +(sinceRise === 0);
      onEdge[1] += +(sinceFall === 0);
      // A change in the edge's own sample may belong to either cycle.
      const lanes = sinceRise === 0 ? 0 : changed & DATA_PINS;
      this.ofData += +(lanes !== 0);
      this.repeats += +((lanes & inCycle) !== 0);
      inCycle |= lanes;
    }
  }

  summary(): Pick<ClockSurvey, 'clearance' | 'coinciding' | 'outpaced'> {
    const { count, repeats } = this;
    const meanOf = (sums: Float64Array): Record<ClockEdge, number> => ({
      rising: sums[0] / (count || 1),
      falling: sums[1] / (count || 1),
    });
    return {
      clearance: count > 0 ? meanOf(this.distance) : null,
      coinciding: meanOf(this.onEdge),
      outpaced: repeats >= OUTPACED.times && repeats > OUTPACED.share * this.ofData,
    };
  }
}
