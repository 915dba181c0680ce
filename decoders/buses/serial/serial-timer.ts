/** Times the edges of CS, SCL and SDA against each other. It knows no limits. */
import { type SetupAndHold, Tally } from '../../measure/tally.ts';
import type { ClockEdge } from '../../model/video.ts';

/** Duty is tallied in whole parts of this many, so that its doubt can be a tally's slack. */
export const DUTY_PARTS = 10_000;

/** Longer than any word: what is held back for one transfer stays small. */
const HELD_BACK = 128;

interface SdaInterval {
  readonly tally: Tally;
  readonly tick: number;
  readonly ticks: number;
  /** The bit, from 0, whose latching edge it was measured against. */
  readonly bit: number;
}

/** Intervals are in ticks. */
export class SerialTiming {
  readonly sda: SetupAndHold = { setup: new Tally(), hold: new Tally() };
  readonly cs = { setup: new Tally(), hold: new Tally(), high: new Tally() };
  readonly scl = { high: new Tally(), low: new Tally(), period: new Tally() };
  /** Each transfer's median, which a pause between bytes does not move. */
  readonly duty = new Tally();
}

/** SCL “rises” at its latching edge. A NaN tick marks an edge that was not seen, and times nothing. */
export class SerialTimer {
  timing = new SerialTiming();

  /** The shortest SCL pulse of the current transfer. */
  narrowest = Infinity;

  private csTick = NaN;
  private riseTick = NaN;
  private fallTick = NaN;
  private sdaTick = NaN;
  private holding: Pick<SdaInterval, 'tick' | 'bit'> | null = null;
  private sdaIntervals: SdaInterval[] = [];
  private cycles: { high: number; period: number }[] = [];

  constructor(private readonly latchEdge: ClockEdge) {}

  csFell(tick: number): void {
    measure(this.timing.cs.high, this.csTick, tick);
    this.csTick = tick;
  }

  sclRose(tick: number, bit: number): void {
    if (Number.isNaN(this.riseTick)) measure(this.timing.cs.setup, this.csTick, tick);
    measure(this.timing.scl.period, this.riseTick, tick);
    this.pulse(this.latchEdge === 'rising' ? 'low' : 'high', this.fallTick, tick);
    if (this.fallTick > this.riseTick && this.cycles.length < HELD_BACK) {
      const high =
        this.latchEdge === 'rising' ? this.fallTick - this.riseTick : tick - this.fallTick;
      this.cycles.push({ high, period: tick - this.riseTick });
    }
    if (!Number.isNaN(this.sdaTick)) {
      const tally = this.sdaTick === tick ? this.timing.sda.hold : this.timing.sda.setup;
      this.holdBack({ tally, tick: this.sdaTick, ticks: tick - this.sdaTick, bit });
    }
    this.sdaTick = NaN;
    this.riseTick = tick;
    this.holding = { tick, bit };
  }

  sclFell(tick: number): void {
    this.pulse(this.latchEdge === 'rising' ? 'high' : 'low', this.riseTick, tick);
    this.fallTick = tick;
  }

  /** Call it ahead of `sclRose` for the same tick. */
  sdaChanged(tick: number, selected: boolean): void {
    if (this.holding) {
      const tally = this.timing.sda.hold;
      const ticks = tick - this.holding.tick;
      if (selected) this.holdBack({ ...this.holding, tally, ticks });
      else tally.add(ticks, this.holding.tick);
    }
    this.holding = null;
    this.sdaTick = tick;
  }

  /** After its first `hostBits`, a read is driven by the panel, which no host limit binds. */
  csRose(tick: number, hostBits: number): void {
    measure(this.timing.cs.hold, this.riseTick, tick);
    this.endTransfer(hostBits);
    this.csTick = tick;
  }

  /** The capture ends or breaks off: no interval reaches across. */
  interrupt(): void {
    this.endTransfer(Infinity);
    this.csTick = this.sdaTick = NaN;
    this.holding = null;
  }

  private endTransfer(hostBits: number): void {
    this.release(hostBits);
    if (this.holding && this.holding.bit >= hostBits) this.holding = null;
    const median = this.cycles
      .sort((a, b) => a.high / a.period - b.high / b.period)
      .at(this.cycles.length / 2);
    if (median && this.cycles.length >= 3) {
      const parts = DUTY_PARTS / median.period;
      this.timing.duty.add(Math.round(median.high * parts), this.riseTick, Math.ceil(parts));
    }
    this.cycles = [];
    this.riseTick = this.fallTick = NaN;
    this.narrowest = Infinity;
  }

  private pulse(name: 'high' | 'low', from: number, to: number): void {
    measure(this.timing.scl[name], from, to);
    if (to - from < this.narrowest) this.narrowest = to - from;
  }

  /** Whether the host drove a bit is known only once the transfer is decoded. */
  private holdBack(interval: SdaInterval): void {
    if (this.sdaIntervals.push(interval) > HELD_BACK) this.release(Infinity);
  }

  private release(hostBits: number): void {
    for (const { tally, ticks, tick, bit } of this.sdaIntervals) {
      if (bit < hostBits) tally.add(ticks, tick);
    }
    this.sdaIntervals = [];
  }
}

function measure(tally: Tally, from: number, to: number): void {
  if (!Number.isNaN(from)) tally.add(to - from, from);
}
