/** A crossing from changes that were counted by the phase of the sample that first shows them. */
import { sum } from '../../../measure/statistics.ts';
import { PHASE_BINS } from './bins.ts';
import { type Crossing, crossingOf, PhaseCounts } from './eye.ts';

/** A narrower gap among the phases may be chance, or lie between the few that the samples meet. */
const LEAST_GAP_BINS = 0.04 * PHASE_BINS;

/** Each change came within the sample before. Both lists are by phase. */
export function crossingAmong(
  counts: Float64Array,
  firstTicks: Float64Array,
  periodTicks: number,
): Crossing | null {
  const seen: number[] = [];
  for (let bin = 0; bin < PHASE_BINS; bin++) if (counts[bin] > 0) seen.push(bin);
  const count = sum(seen.map((bin) => counts[bin]));
  const step = Math.max(1, Math.round(PHASE_BINS / periodTicks));
  const first = firstBinOf(counts, seen, step);
  const [old, fresh] = [new PhaseCounts(), new PhaseCounts()];
  for (const own of seen) {
    const bin = first + ((own - first + PHASE_BINS) % PHASE_BINS);
    fresh.set(bin, counts[own], firstTicks[own]);
    old.set(bin - step, counts[own], firstTicks[own] - 1);
  }
  return crossingOf(old, fresh, count, periodTicks, step);
}

/**
 * Where the circle of phases is cut. A change first seen less than a sample after the edge was late
 * for that edge or early for the next; it is taken to be on the side of the changes that it adjoins.
 */
function firstBinOf(counts: Float64Array, seen: readonly number[], step: number): number {
  const gaps = seen.map((to, k) => {
    const from = k > 0 ? seen[k - 1] : seen[seen.length - 1] - PHASE_BINS;
    return { from, to, isAtEdge: from <= step && to - from >= LEAST_GAP_BINS };
  });
  const atEdge = gaps.filter(({ isAtEdge }) => isAtEdge);
  const { to } = (atEdge.length > 0 ? atEdge : gaps).reduce((widest, gap) =>
    gap.to - gap.from > widest.to - widest.from ? gap : widest,
  );
  // Changes on both sides of the edge belong to the cycle that holds their mean.
  const moment = sum(seen.map((bin) => counts[bin] * (bin < to ? bin + PHASE_BINS : bin)));
  const mean = moment / sum(seen.map((bin) => counts[bin])) - step / 2;
  return to - PHASE_BINS * Math.floor(mean / PHASE_BINS);
}
