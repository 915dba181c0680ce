/** One board as it was built: what its seed made of the untidiness that it is allowed. */
import type { Blanking, Board, Direction, Sweep, Untidiness } from './board.ts';
import { seededRandom } from './random.ts';

/** A board that states no blanking draws one of these. The default seed draws the second. */
export const BLANKINGS: readonly Blanking[] = ['last-word', 'rest', 'next-word'];

/** Two unrelated rates, so that the wander does not repeat within a capture. */
export const WANDER: readonly Sweep[] = [
  { ppm: 3, hz: 7 },
  { ppm: 1, hz: 53 },
];

const USUAL = { delayNs: 3, riseFallNs: 1, jitterNs: 0.15, sweeps: WANDER };

export const TIDY: Untidiness = {
  delayNs: 0,
  riseFallNs: 0,
  jitterNs: 0,
  sweeps: [],
  blanking: 'rest',
};

interface PhasedSweep {
  readonly cyclesPerNs: number;
  readonly phase: number;
  readonly peakNs: number;
}

export class Specimen {
  readonly seed: number;
  readonly jitterNs: number;
  readonly blanking: Blanking;
  /** The most by which a clock period is off, as a share of it. */
  readonly periodError: number;
  private readonly delaysNs: Record<Direction, number>[];
  private readonly sweeps: PhasedSweep[];
  private readonly leadAtStartNs: number;

  constructor({ seed = 1, untidiness }: Board) {
    const random = seededRandom(seed);
    const usualBlanking = BLANKINGS[Math.floor(random() * BLANKINGS.length)];
    const allowed = { ...USUAL, blanking: usualBlanking, ...untidiness };
    this.seed = seed;
    this.jitterNs = allowed.jitterNs;
    this.blanking = allowed.blanking;
    this.periodError = allowed.sweeps.reduce((sum, { ppm }) => sum + ppm / 1e6, 0);
    this.delaysNs = Array.from({ length: 32 }, () => {
      const [mean, half] = [random() * allowed.delayNs, (random() - 0.5) * allowed.riseFallNs];
      return { rising: mean + half, falling: mean - half };
    });
    this.sweeps = allowed.sweeps.map(({ ppm, hz }) => ({
      cyclesPerNs: hz / 1e9,
      phase: random(),
      peakNs: (ppm / 1e6) * (1e9 / hz / 8),
    }));
    this.leadAtStartNs = this.leadNs(0);
  }

  delayNs(bit: number, direction: Direction): number {
    return this.delaysNs[bit][direction];
  }

  /** When the host's clock really reaches what a perfect one would at this time. */
  trueNs(idealNs: number): number {
    return idealNs - (this.leadNs(idealNs) - this.leadAtStartNs);
  }

  /** The same for evenly spaced times. */
  fillTrueNs(timesNs: Float64Array, count: number, firstNs: number, stepNs: number): void {
    timesNs.fill(0, 0, count);
    for (const sweep of this.sweeps)
      for (let at = 0; at < count; at++) timesNs[at] += leadOf(sweep, firstNs + at * stepNs);
    for (let at = 0; at < count; at++)
      timesNs[at] = firstNs + at * stepNs - (timesNs[at] - this.leadAtStartNs);
  }

  private leadNs(ns: number): number {
    return this.sweeps.reduce((leadNs, sweep) => leadNs + leadOf(sweep, ns), 0);
  }
}

/** A frequency that sweeps in a triangle leads and lags in arcs of a parabola. */
function leadOf({ cyclesPerNs, phase, peakNs }: PhasedSweep, ns: number): number {
  const cycles = ns * cyclesPerNs + phase;
  const x = 2 * (cycles - Math.floor(cycles)) - 1;
  return 4 * x * (1 - Math.abs(x)) * peakNs;
}
