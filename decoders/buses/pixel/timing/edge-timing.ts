/** The shape of the clock, and how near to its latching edge each pin changes. */
import { type SetupAndHold, Tally } from '../../../measure/tally.ts';
import type { Cell, Cycle } from '../latch-kernel.ts';
import { PIN } from '../layout.ts';

/**
 * A bus makes tens of millions of changes a second, but few kinds of them. So the latch counts a
 * change with one increment, in the cell for its period, its offset and the pins that changed.
 * Only a cell's first few are given a place, and the cells go into the tallies at the end.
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

  /** @param placesOf the starts of a cell's first cycles, where `place` has not been shown them */
  addCells(cells: readonly Cell[], placesOf?: (cell: Cell) => number[]): void {
    const places = cells.flatMap((cell) =>
      placesOf && !this.isPlaced(cell) ? placesOf(cell).map((start) => ({ cell, start })) : [],
    );
    for (const { cell, start } of places.sort((a, b) => a.start - b.start))
      this.addCell(cell, 0, start);
    for (const cell of cells) this.addCell(cell, cell.count, null);
  }

  /** Whether the tallies that a cell of one pin counts in have all the places that they keep. */
  private isPlaced({ period, hold, pins }: Cell): boolean {
    if (pins === PIN.dclk)
      return (
        this.period.isPlaced(period) &&
        this.firstHalf.isPlaced(hold) &&
        this.secondHalf.isPlaced(period - hold)
      );
    const pin = this.pins[31 - Math.clz32(pins)];
    return pin.hold.isPlaced(hold) && pin.setup.isPlaced(period - hold);
  }

  private addCell({ period, hold, pins }: Cell, count: number, start: number | null): void {
    if (pins === PIN.dclk) this.addCycle(period, hold, count, start);
    else this.addChange(period, hold, pins, count, start);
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
