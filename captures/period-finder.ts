/** Infers the sample period from timestamps. */

/** Enough timestamps that a wrong period cannot fit them all by chance. */
const KEPT_TIMES = 1024;
/** Nine decimals are usual, and to them every file fits a grid of 1 ns. So that proves nothing. */
const FINEST_PERIOD_NS = 2;
export const FLOAT_SLACK_NS = 0.01;

/** Periods of three significant digits, and those of such rates, the longest first. */
function likelyPeriods(): Float64Array {
  const periods: number[] = [];
  for (let scale = 0.01; scale < 1e7; scale *= 10) {
    for (let digits = 100; digits < 1000; digits++)
      periods.push(digits * scale, 1e9 / (digits * scale));
  }
  return Float64Array.from(periods.filter((ns) => ns >= FINEST_PERIOD_NS))
    .sort()
    .reverse();
}

/**
 * Finds the longest period that all timestamps fit. The true period may be a fraction of it, but
 * never more, so what is measured with it errs towards "inconclusive".
 */
export class PeriodFinder {
  readonly #periods = likelyPeriods();
  #candidate = 0;
  /** The first timestamps, and each one that ruled out a period. */
  readonly #kept: number[] = [];
  /** How far before and after a grid point the timestamps have been. */
  #early = 0;
  #late = 0;

  constructor(private readonly resolutionNs: number) {}

  /** Undefined once no period fits. */
  get periodNs(): number | undefined {
    const period = this.#periods.at(this.#candidate);
    return period && Number(period.toPrecision(15));
  }

  /** @param ns from any one timestamp that is on the grid */
  add(ns: number): void {
    const last = this.#periods.length;
    if (this.#candidate === last) return;
    const fits = this.#fits(ns);
    if (!fits || this.#kept.length < KEPT_TIMES) this.#kept.push(ns);
    if (fits) return;
    do {
      this.#candidate++;
      this.#early = this.#late = 0;
    } while (this.#candidate < last && !this.#kept.every((kept) => this.#fits(kept)));
  }

  #fits(ns: number): boolean {
    const period = this.#periods[this.#candidate];
    const error = ns - Math.floor(ns / period + 0.5) * period;
    if (error < this.#early) this.#early = error;
    if (error > this.#late) this.#late = error;
    // Rounding scatters timestamps over one unit of their resolution. Near the period, all would fit.
    return this.#late - this.#early <= Math.min(this.resolutionNs, period / 2.5) + FLOAT_SLACK_NS;
  }
}
