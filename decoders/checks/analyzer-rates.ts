/** The sample rates that analyzers offer, and how each suits a pixel clock. */

/** In each decade. */
const USUAL_RATES = [1, 2, 2.5, 4, 5, 10];
/** In MS/s: the common ones at which it is worth looking at video. */
const VIDEO_RATES = [12, 16, 20, 24, 25, 40, 50, 80, 100, 125, 200, 250, 400, 500];
/** Samples that meet so many points of the cycle time it finely, even if neither clock drifts. */
const ENOUGH_PHASES = 48;
/** Two crystals are within this share of each other, and may be right on. */
const CRYSTALS_DIFFER = 50e-6;

/** The lowest usual sample rate of at least `hz`. */
export function usualRateAbove(hz: number): number {
  const decade = 10 ** Math.floor(Math.log10(hz));
  return (USUAL_RATES.find((rate) => rate * decade >= hz * 0.999) ?? 10) * decade;
}

/** How many points of the clock's cycle the samples are sure to meet, up to enough. */
export function phasesMet(clockHz: number, rateHz: number): number {
  let phases = 1;
  for (; phases < ENOUGH_PHASES; phases++) {
    const cycles = (phases * clockHz) / rateHz;
    if (Math.abs(cycles - Math.round(cycles)) <= CRYSTALS_DIFFER * cycles) break;
  }
  return phases;
}

/**
 * Where the edges keep to a few points of a sample for longer than so many clocks: how many points,
 * and in how many clocks they slide over the gaps between them.
 */
export function beatOf(
  periodTicks: number,
  leastClocks: number,
): { phases: number; clocks: number } | null {
  for (let phases = 1; phases < ENOUGH_PHASES; phases++) {
    const clocks = 1 / Math.abs(phases * periodTicks - Math.round(phases * periodTicks));
    if (clocks > leastClocks) return { phases, clocks };
  }
  return null;
}

/** Of the rates that lock to this clock the least, the nearest to a given one. */
export function unlockedRate(
  clockHz: number,
  nearHz: number,
  offered = VIDEO_RATES.map((rate) => rate * 1e6).filter((hz) => hz > nearHz / 2),
): number {
  const distance = (hz: number): number => Math.abs(Math.log(hz / nearHz));
  const ranked = offered.toSorted(
    (a, b) => phasesMet(clockHz, b) - phasesMet(clockHz, a) || distance(a) - distance(b),
  );
  return ranked.at(0) ?? nearHz * 1.25;
}
