/** The shape of the clock, and how near to its latching edge each pin changes. */
import { type SetupAndHold, Tally } from '../../../measure/tally.ts';
import { type Cycle, type LatchKernel, PERIOD_BITS, ROW_BITS } from '../latch-kernel.ts';
import { PIN } from '../layout.ts';
import type { Cell } from '../sample-cycles.ts';

/**
 * A bus makes tens of millions of changes a second, but few kinds of them. So the latch counts a
 * change with one increment, in the cell for its period, its offset and the pins that changed.
 * Only a cell's first few are given a place, and `settle` turns the cells into tallies.
 */
export class EdgeTiming {
  readonly period = new Tally();
  readonly firstHalf = new Tally();
  readonly secondHalf = new Tally();
  /** By bit. */
  readonly pins: readonly SetupAndHold[] = Array.from({ length: 32 }, () => ({
    setup: new Tally(),
    hold: new Tally(),
  }));

  /** Keeps the places of a cycle. `count` is 0 where the cells have counted it already. */
  place({ start, release, end, changes, changeTicks, changePins }: Cycle, count: 0 | 1): void {
    this.addCycle(end - start, release - start, count, start);
    for (let k = 0; k < changes; k++) {
      this.addChange(end - start, changeTicks[k] - start, changePins[k], count, start);
    }
  }

  /** Whether the tallies that it counts in have all the places that they keep. */
  isPlaced({ period, hold, pin }: Cell): boolean {
    if (pin === PIN.dclk)
      return (
        hold === 0 ||
        (this.period.isPlaced(period) &&
          this.firstHalf.isPlaced(hold) &&
          this.secondHalf.isPlaced(period - hold))
      );
    const own = this.pins[31 - Math.clz32(pin)];
    return own.hold.isPlaced(hold) && own.setup.isPlaced(period - hold);
  }

  /** DCLK changes twice in a cycle, which is counted at the second. */
  addCell({ period, hold, pin, count }: Cell): void {
    if (pin !== PIN.dclk) this.addChange(period, hold, pin, count, null);
    else if (hold > 0) this.addCycle(period, hold, count, null);
  }

  /** Empties the cells into the tallies. */
  settle({ cycleCells, changeCells }: LatchKernel): void {
    for (let cell = 0; cell < cycleCells.length; cell++) {
      if (cycleCells[cell] === 0) continue;
      this.addCycle(cell >> PERIOD_BITS, cell % (1 << PERIOD_BITS), cycleCells[cell], null);
    }
    cycleCells.fill(0);
    for (const { value: period } of this.period.buckets()) {
      for (let hold = 0; hold < period && period < 1 << PERIOD_BITS; hold++) {
        const row = changeCells.subarray(((period << PERIOD_BITS) | hold) << ROW_BITS);
        for (let cell = 0; cell < 1 << ROW_BITS; cell++) {
          const pins = (cell & 0xff) << (8 * (cell >> 8));
          if (row[cell] > 0) this.addChange(period, hold, pins, row[cell], null);
        }
        row.fill(0, 0, 1 << ROW_BITS);
      }
    }
  }

  private addCycle(period: number, firstHalf: number, count: number, start: number | null): void {
    this.period.addMany(period, count, start);
    this.firstHalf.addMany(firstHalf, count, start);
    this.secondHalf.addMany(period - firstHalf, count, start === null ? null : start + firstHalf);
  }

  private addChange(
    period: number,
    hold: number,
    pins: number,
    count: number,
    start: number | null,
  ): void {
    for (let rest = pins; rest !== 0; rest &= rest - 1) {
      const pin = this.pins[31 - Math.clz32(rest & -rest)];
      pin.hold.addMany(hold, count, start);
      if (hold > 0) pin.setup.addMany(period - hold, count, start === null ? null : start + hold);
    }
  }
}
