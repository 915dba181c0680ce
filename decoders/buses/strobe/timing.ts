/** The times between a strobed bus's edges, in ticks. Nothing here knows a limit. */
import { PLACES_KEPT, type SetupAndHold, Tally } from '../../measure/tally.ts';

/** Duty is tallied in whole parts of this many, so that its doubt can be a tally's slack. */
export const DUTY_PARTS = 10_000;

/** Intervals of a busy bus are shorter than this, and are counted by a plain index. */
const SHORT_TICKS = 1024;

/** More cycles of one transfer do not move their median. */
const DUTY_CYCLES = 128;

export interface StrobeTiming {
  /** Of whichever data pin changes nearest to the edge. */
  readonly data: SetupAndHold;
  /** For each interval of `data`, the pins that it was measured on. */
  readonly dataPins: Record<keyof SetupAndHold, ReadonlyMap<number, number>>;
  /** Against the edge that ends a word. */
  readonly dc: SetupAndHold;
  readonly cs: Record<'setup' | 'hold' | 'high', Tally>;
  readonly strobe: Record<'high' | 'low' | 'period' | 'readPeriod', Tally>;
  /** Each transfer's median, which a pause between bytes does not move. */
  readonly duty: Tally;
}

/** A tally for the inner loop. An interval from an edge that was not seen is NaN, and is dropped. */
class Intervals {
  private readonly counts = new Float64Array(SHORT_TICKS);
  private readonly shortPins = new Int32Array(SHORT_TICKS);
  private readonly tally = new Tally();
  readonly pins = new Map<number, number>();

  /** Only a short one whose places are kept already may come more than once. */
  add(from: number, to: number, count = 1): void {
    const ticks = to - from;
    if (ticks < SHORT_TICKS) {
      if ((this.counts[ticks | 0] += count) <= PLACES_KEPT) this.tally.addMany(ticks, 0, from);
    } else if (ticks >= SHORT_TICKS) this.tally.add(ticks, from);
  }

  addOn(pins: number, from: number, to: number, count = 1): void {
    const ticks = to - from;
    if (ticks < SHORT_TICKS) this.shortPins[ticks | 0] |= pins;
    else if (ticks <= (this.tally.min ?? Infinity))
      this.pins.set(ticks, pins | (this.pins.get(ticks) ?? 0));
    this.add(from, to, count);
  }

  finish(): Tally {
    this.counts.forEach((count, ticks) => {
      if (count === 0) return;
      this.tally.addMany(ticks, count, null);
      this.pins.set(ticks, this.shortPins[ticks]);
    });
    return this.tally;
  }
}

/** Takes the cycles of one transfer after another. */
class DutyMeter {
  readonly tally = new Tally();
  private cycles: { high: number; period: number }[] = [];

  addCycle(high: number, period: number): void {
    if (this.cycles.length < DUTY_CYCLES) this.cycles.push({ high, period });
  }

  endTransfer(tick: number): void {
    const { cycles } = this;
    this.cycles = [];
    if (cycles.length < 3) return;
    cycles.sort((a, b) => a.high / a.period - b.high / b.period);
    const { high, period } = cycles[cycles.length >> 1];
    const parts = DUTY_PARTS / period;
    this.tally.add(Math.round(high * parts), tick, Math.ceil(parts));
  }
}

/** The tallies as the reader fills them. */
export class StrobeTimes {
  readonly dataSetup = new Intervals();
  readonly dataHold = new Intervals();
  readonly dcSetup = new Intervals();
  readonly dcHold = new Intervals();
  readonly csSetup = new Intervals();
  readonly csHold = new Intervals();
  readonly csHigh = new Intervals();
  readonly high = new Intervals();
  readonly low = new Intervals();
  readonly period = new Intervals();
  readonly readPeriod = new Intervals();
  readonly duty = new DutyMeter();

  /** `isInverted`: the reader's high is the pin's low. */
  finish(isInverted: boolean): StrobeTiming {
    const [high, low] = [this.high.finish(), this.low.finish()];
    return {
      data: { setup: this.dataSetup.finish(), hold: this.dataHold.finish() },
      dataPins: { setup: this.dataSetup.pins, hold: this.dataHold.pins },
      dc: { setup: this.dcSetup.finish(), hold: this.dcHold.finish() },
      cs: { setup: this.csSetup.finish(), hold: this.csHold.finish(), high: this.csHigh.finish() },
      strobe: {
        ...(isInverted ? { high: low, low: high } : { high, low }),
        period: this.period.finish(),
        readPeriod: this.readPeriod.finish(),
      },
      duty: this.duty.tally,
    };
  }
}
