/**
 * Tells a dump that counts steps from one that tells time. A Verilator bench often dumps at a count
 * of its loop, under the default of 1 ps; Icarus without `timescale calls each step a second.
 */
import { digitOf } from './changes.ts';
import type { Identifiers } from './identifiers.ts';

/** Half a period of 5 GHz, which nothing beside a panel's bus reaches. */
const SHORTEST_REAL_PULSE_NS = 0.1;
/** Fewer may be a burst of glitches in a gate-level simulation. */
const LEAST_TOGGLES = 32;
const UNSET_TIMESCALE_NS = 1e9;

/** Follows the lowest bit of every variable, to find the fastest clock. */
export class FastestToggle {
  readonly #levels: Uint8Array;
  readonly #toggles: Uint32Array;
  readonly #firstTimes: Float64Array;
  readonly #lastTimes: Float64Array;
  readonly #latest = new Map<number, number>();

  constructor({ size }: Identifiers) {
    this.#levels = new Uint8Array(size).fill(2);
    this.#toggles = new Uint32Array(size);
    this.#firstTimes = new Float64Array(size);
    this.#lastTimes = new Float64Array(size);
  }

  changed(identifier: number, digits: Buffer, start: number, end: number): void {
    this.#latest.set(identifier, digitOf(digits, start, end, 0));
  }

  settled(time: number): void {
    for (const [identifier, level] of this.#latest) {
      if ((level ^ this.#levels[identifier]) === 1) {
        if (this.#toggles[identifier]++ === 0) this.#firstTimes[identifier] = time;
        this.#lastTimes[identifier] = time;
      }
      this.#levels[identifier] = level;
    }
    this.#latest.clear();
  }

  /** Its mean pulse, in the dump's units; infinite if nothing toggles often enough to tell. */
  get pulse(): number {
    return this.#toggles.reduce<number>((least, toggles, i) => {
      const span = this.#lastTimes[i] - this.#firstTimes[i];
      return toggles < LEAST_TOGGLES ? least : Math.min(least, span / (toggles - 1));
    }, Infinity);
  }
}

/** Why the dump's timescale cannot be meant, or null if it can. */
export function whyItCountsSteps(unitNs: number, fastestPulse: number): string | null {
  if (unitNs === UNSET_TIMESCALE_NS) return 'its timescale is 1 s, a simulator’s default';
  const pulseNs = fastestPulse * unitNs;
  if (pulseNs > SHORTEST_REAL_PULSE_NS) return null;
  return `by its timescale a clock would run at ${Number((0.5 / pulseNs).toPrecision(3))} GHz`;
}
