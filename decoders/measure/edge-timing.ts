/** The shape of the clock, and how near to its latching edge each pin changes. */
import { PLACES_KEPT, Tally } from './tally.ts';

/** Clock periods shorter than this many ticks are counted in flat tables. */
export const SHORT_PERIOD = 64;

const PERIOD_BITS = 6;
/** A row has 256 change patterns for each of the four bytes of a word. */
const ROW_BITS = 10;

export interface PinTallies {
  /** Ticks from a change to the next latching edge. Changes on an edge are only in `hold`. */
  readonly setup: Tally;
  /** Ticks from the last latching edge to a change. */
  readonly hold: Tally;
}

/**
 * A bus makes tens of millions of changes a second, but few kinds of them. So a change costs one
 * increment, in the cell for its period, its offset and the pattern of lanes that changed. Only a
 * cell's first few go to the per-pin tallies at once, with their places; `settle` adds the rest.
 */
export class EdgeTiming {
  readonly period = new Tally();
  /** From the latching edge to the other edge, and from there to the next latching edge. */
  readonly firstHalf = new Tally();
  readonly secondHalf = new Tally();
  /** By bit. */
  readonly pins: readonly PinTallies[] = Array.from({ length: 32 }, () => ({
    setup: new Tally(),
    hold: new Tally(),
  }));

  private readonly cycles = new Uint32Array(SHORT_PERIOD << PERIOD_BITS);
  private readonly changes = new Uint32Array(SHORT_PERIOD << (PERIOD_BITS + ROW_BITS));
  private readonly usedChangeCells = new Set<number>();

  /** A cycle that began at `start`, with a `period` below `SHORT_PERIOD`. */
  countShortCycle(start: number, period: number, firstHalf: number): void {
    if (this.cycles[(period << PERIOD_BITS) | firstHalf]++ < PLACES_KEPT) {
      this.placeCycle(start, period, firstHalf);
    }
  }

  /** The pins of `changed`, `hold` ticks into such a cycle. */
  countShortChange(start: number, period: number, hold: number, changed: number): void {
    let row = ((period << PERIOD_BITS) | hold) << ROW_BITS;
    for (let rest = changed; rest !== 0; rest >>>= 8, row += 256) {
      const cell = row | (rest & 0xff);
      if (this.changes[cell]++ < PLACES_KEPT) {
        this.usedChangeCells.add(cell);
        this.placeChange(start, period, hold, pinsOfCell(cell));
      }
    }
  }

  placeCycle(start: number, period: number, firstHalf: number): void {
    this.period.add(period, start);
    this.firstHalf.add(firstHalf, start);
    this.secondHalf.add(period - firstHalf, start + firstHalf);
  }

  placeChange(start: number, period: number, hold: number, changed: number): void {
    for (let rest = changed; rest !== 0; rest &= rest - 1) {
      const pin = this.pins[31 - Math.clz32(rest & -rest)];
      pin.hold.add(hold, start);
      if (hold > 0) pin.setup.add(period - hold, start + hold);
    }
  }

  /** Moves the counts from the tables into the tallies. Call it once, at the end. */
  settle(): void {
    this.cycles.forEach((count, cell) => {
      if (count <= PLACES_KEPT) return;
      const [period, firstHalf] = [cell >> PERIOD_BITS, cell % SHORT_PERIOD];
      this.period.addUnplaced(period, count - PLACES_KEPT);
      this.firstHalf.addUnplaced(firstHalf, count - PLACES_KEPT);
      this.secondHalf.addUnplaced(period - firstHalf, count - PLACES_KEPT);
    });
    for (const cell of this.usedChangeCells) {
      const count = this.changes[cell] - PLACES_KEPT;
      if (count <= 0) continue;
      const [period, hold] = [cell >> (PERIOD_BITS + ROW_BITS), (cell >> ROW_BITS) % SHORT_PERIOD];
      for (let rest = pinsOfCell(cell); rest !== 0; rest &= rest - 1) {
        const pin = this.pins[31 - Math.clz32(rest & -rest)];
        pin.hold.addUnplaced(hold, count);
        if (hold > 0) pin.setup.addUnplaced(period - hold, count);
      }
    }
  }
}

function pinsOfCell(cell: number): number {
  return (cell & 0xff) << (8 * ((cell >> 8) & 3));
}
