/** Counts changes by the phase of the sample that first shows them. Each came within the sample before. */
import { type Crossing, crossingOf, PHASE_BINS, PhaseCounts } from './eye.ts';

/** A narrower gap among the phases may be chance, or lie between the few that the samples meet. */
const LEAST_GAP_BINS = 0.04 * PHASE_BINS;

export class ChangePhases {
  /** By bit, the level changed to, and phase. */
  private readonly counts = new Float64Array(64 * PHASE_BINS);
  private readonly firstTicks = new Float64Array(64 * PHASE_BINS);

  add(pins: number, levels: number, bin: number, tick: number): void {
    for (let rest = pins; rest !== 0; rest &= rest - 1) {
      const bit = 31 - Math.clz32(rest & -rest);
      const cell = (2 * bit + ((levels >> bit) & 1)) * PHASE_BINS + bin;
      if (this.counts[cell]++ === 0) this.firstTicks[cell] = tick;
    }
  }

  hasAtLeast(bit: number, wanted: number): boolean {
    let count = 0;
    for (let cell = 2 * bit * PHASE_BINS; cell < 2 * (bit + 1) * PHASE_BINS; cell++)
      count += this.counts[cell];
    return count >= wanted;
  }

  crossingOf(bit: number, level: number, periodTicks: number): Crossing | null {
    const row = (2 * bit + level) * PHASE_BINS;
    const counts = this.counts.subarray(row, row + PHASE_BINS);
    const count = total(counts);
    if (count === 0) return null;
    const step = Math.max(1, Math.round(PHASE_BINS / periodTicks));
    const first = firstBinOf(counts, step);
    const [old, fresh] = [new PhaseCounts(), new PhaseCounts()];
    for (let bin = first; bin < first + PHASE_BINS; bin++) {
      const cell = row + ((bin + PHASE_BINS) % PHASE_BINS);
      fresh.set(bin, this.counts[cell], this.firstTicks[cell]);
      old.set(bin - step, this.counts[cell], this.firstTicks[cell] - 1);
    }
    return crossingOf(old, fresh, count, periodTicks, step);
  }
}

function total(counts: Float64Array): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/**
 * Where the circle of phases is cut. A change first seen less than a sample after the edge was late
 * for that edge or early for the next; it is taken to be on the side of the changes that it adjoins.
 */
function firstBinOf(counts: Float64Array, step: number): number {
  const seen = [...counts.keys()].filter((bin) => counts[bin] > 0);
  const gaps = seen.map((to, k) => {
    const from = k > 0 ? seen[k - 1] : seen[seen.length - 1] - PHASE_BINS;
    return { from, to, isAtEdge: from <= step && to - from >= LEAST_GAP_BINS };
  });
  const atEdge = gaps.filter(({ isAtEdge }) => isAtEdge);
  const { to } = (atEdge.length > 0 ? atEdge : gaps).reduce((widest, gap) =>
    gap.to - gap.from > widest.to - widest.from ? gap : widest,
  );
  // Changes on both sides of the edge belong to the cycle that holds their mean.
  const sum = seen.reduce((own, bin) => own + counts[bin] * (bin < to ? bin + PHASE_BINS : bin), 0);
  const mean = sum / total(counts) - step / 2;
  return to - PHASE_BINS * Math.floor(mean / PHASE_BINS);
}
