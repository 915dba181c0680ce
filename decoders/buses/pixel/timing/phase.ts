/** The pixel clock's phase at every tick. */
import type { Span } from '../../../../captures/capture.ts';

/** A part of it that runs straight: so many cycles at `tick`, and `slope` more with each tick. */
export interface Straight extends Span {
  readonly cycles: number;
  readonly slope: number;
}

/** In cycles, with the fitted edges at the whole numbers. It runs straight between its knots. */
export class Phase {
  /** How far the samples leave it free: half a sample where the two clocks are locked. */
  slack = 0;
  /** How far single edges stray from it. */
  jitter = 0;
  private knot = 0;
  private readonly slopes: readonly number[];

  constructor(
    private readonly ticks: readonly number[],
    private readonly cycles: readonly number[],
  ) {
    this.slopes = ticks.slice(1).map((tick, k) => (cycles[k + 1] - cycles[k]) / (tick - ticks[k]));
  }

  get error(): number {
    return this.slack + this.jitter;
  }

  get cyclesPerTick(): number {
    const { ticks, cycles } = this;
    const last = ticks.length - 1;
    return (cycles[last] - cycles[0]) / (ticks[last] - ticks[0]);
  }

  /** Up to its next knot. */
  straightFrom(tick: number): Straight {
    const cycles = this.at(tick);
    const { knot, ticks, slopes } = this;
    return {
      tick,
      endTick: knot + 2 < ticks.length ? ticks[knot + 1] : Infinity,
      cycles,
      slope: slopes[knot],
    };
  }

  /** Quickest for ticks that rise. */
  at(tick: number): number {
    const { ticks, cycles } = this;
    let k = tick < ticks[this.knot] ? 0 : this.knot;
    while (k + 2 < ticks.length && tick >= ticks[k + 1]) k++;
    this.knot = k;
    return cycles[k] + (tick - ticks[k]) * this.slopes[k];
  }
}
