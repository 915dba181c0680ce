/** Follows the active-low reset pin: times its pulses and resets the registers. */
import { Tally } from '../measure/tally.ts';
import type { RegisterHistory } from './register-history.ts';

export class ResetPin {
  /** The widths of whole pulses, in ticks. */
  pulses = new Tally();
  lastResetTick = -Infinity;
  private fellAt = NaN;

  /** A pulse of fewer than `shortestTicks` is taken to reset nothing. */
  constructor(
    private readonly history: RegisterHistory,
    private readonly shortestTicks: number,
  ) {}

  /** The capture begins or resumes at this level, which is no edge. */
  resume(tick: number, isLow: boolean): void {
    this.fellAt = NaN;
    this.history.setResetPin(tick, isLow);
  }

  fell(tick: number): void {
    this.fellAt = tick;
    this.history.setResetPin(tick, true);
  }

  rose(tick: number): void {
    const width = tick - this.fellAt;
    if (!Number.isNaN(width)) this.pulses.add(width, this.fellAt);
    if (width < this.shortestTicks) this.history.setResetPin(tick, false);
    else this.history.resetByPin((this.lastResetTick = tick));
  }
}
