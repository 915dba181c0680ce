/** Infers the sample period from timestamps. */

/** Enough timestamps that a wrong period cannot fit them all by chance. */
const KEPT_TIMES = 1024;
/** Nine decimals are usual, and to them every file fits a grid of 1 ns. So that proves nothing. */
const FINEST_PERIOD_NS = 2;
export const FLOAT_SLACK_NS = 0.01;

interface Candidate {
  readonly periodNs: number;
  /** Its multiples may not be whole nanoseconds, so its timestamps may have been rounded. */
  readonly isRounded: boolean;
}

/**
 * The longest first. Analyzers divide a round clock, which gives either a rate made of twos, threes
 * and fives, or a round period. Were every rate allowed, sparse data would fit one by chance.
 */
function likelyPeriods(): Candidate[] {
  const candidates: Candidate[] = [];
  for (let twos = 1; twos < 1e9; twos *= 2) {
    for (let fives = 1; fives < 1e9; fives *= 5) {
      for (const threes of [1, 3, 9, 27]) {
        const hz = twos * threes * fives;
        if (/^\d{1,5}0*$/.test(String(hz)))
          candidates.push({ periodNs: 1e9 / hz, isRounded: true });
      }
    }
  }
  for (let scale = 1; scale < 1e7; scale *= 10) {
    for (let digits = scale === 1 ? 1 : 100; digits < 1000; digits++) {
      candidates.push({ periodNs: digits * scale, isRounded: false });
    }
  }
  return candidates
    .filter(({ periodNs }) => periodNs >= FINEST_PERIOD_NS)
    .sort((a, b) => b.periodNs - a.periodNs);
}

let likely: Candidate[] | undefined;

/**
 * Finds the longest period that all timestamps fit. The true period may be a fraction of it, but
 * never more, so what is measured with it errs towards "inconclusive".
 */
export class PeriodFinder {
  readonly #candidates = (likely ??= likelyPeriods());
  #index = 0;
  /** The first timestamps, and each one that ruled out a period. */
  readonly #kept: number[] = [];
  /** How far before and after a grid point the timestamps have been. */
  #early = 0;
  #late = 0;

  constructor(private readonly resolutionNs: number) {}

  /** Undefined once no period fits. */
  get periodNs(): number | undefined {
    return this.#candidates.at(this.#index)?.periodNs;
  }

  /** @param ns from any one timestamp that is on the grid */
  add(ns: number): void {
    const last = this.#candidates.length;
    if (this.#index === last) return;
    const fits = this.#fits(ns);
    if (!fits || this.#kept.length < KEPT_TIMES) this.#kept.push(ns);
    if (fits) return;
    do {
      this.#index++;
      this.#early = this.#late = 0;
    } while (this.#index < last && !this.#kept.every((kept) => this.#fits(kept)));
  }

  #fits(ns: number): boolean {
    const { periodNs, isRounded } = this.#candidates[this.#index];
    const error = ns - Math.floor(ns / periodNs + 0.5) * periodNs;
    if (error < this.#early) this.#early = error;
    if (error > this.#late) this.#late = error;
    // Rounding scatters timestamps over one unit of their resolution. Near the period, all would fit.
    const scatter = isRounded ? Math.min(this.resolutionNs, periodNs / 2.5) : 0;
    return this.#late - this.#early <= scatter + FLOAT_SLACK_NS;
  }
}
