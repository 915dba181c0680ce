/** Once the words are known, any sample between two that differ shows the old one or the new. */
import { DATA_PINS, PIN } from '../layout.ts';
import { crossingOf, type Eye, PHASE_BINS, PhaseCounts } from '../timing/eye.ts';
import type { Fold } from './fold.ts';
import type { PhasedSamples } from './phased-samples.ts';
import { ZONE_BINS } from './stable-zones.ts';

const CLOCK_BIT = Math.log2(PIN.dclk);
/** This near to the latching edge, DCLK's level tells of that edge and not of the other. */
const EDGE_BINS = ZONE_BINS / 16;
const FINER_BITS = Math.clz32(ZONE_BINS) - Math.clz32(PHASE_BINS);
/** After so many, a sample in the middle of a lane's eye that shows what it should adds nothing. */
const ENOUGH_SAMPLES = 1 << 21;

export class FoldedEyes {
  /** By bit, the level changed to, the level shown, and phase. */
  private readonly counts = new Float64Array(128 * PHASE_BINS);
  private readonly firstTicks = new Float64Array(128 * PHASE_BINS);

  /** By bit and the level changed to: all changes, and those in the fold. */
  private readonly changes = new Float64Array(64);
  private readonly inFold = new Float64Array(64);
  /** For each clock of the fold, the pins that change on the way to the next. */
  private changing = new Int32Array(0);
  /** Those that it was worked out for. */
  private pins = 0;
  private samples = 0;

  /** @param latchLevel DCLK's bit just after the latching edge */
  constructor(private readonly latchLevel: number) {}

  /**
   * The samples of the period that starts with this clock.
   * @param wraps the period ends as it begins
   * @param isForetold the fold is as it was, and every sample in a stable zone agrees with it
   */
  add(
    samples: PhasedSamples,
    fold: Fold,
    firstClock: number,
    { pins, wraps, isForetold }: { pins: number; wraps: boolean; isForetold: boolean },
  ): void {
    const { levels, clocks, windows } = fold;
    const [first, end] = [firstClock, firstClock + clocks].map((clock) => samples.indexOf(clock));
    const isEnough = isForetold && this.samples > ENOUGH_SAMPLES;
    const wanted = windows.past.map((past, bin) => {
      const isMidCycle = bin >= EDGE_BINS && bin < ZONE_BINS - EDGE_BINS;
      const settled = isEnough ? (past | windows.coming[bin]) & DATA_PINS : 0;
      return (pins & ~settled) | (isMidCycle && !isEnough ? PIN.dclk : 0);
    });
    if (!isForetold || pins !== this.pins) this.findChanges(fold, pins, wraps);
    this.count(samples, first, end, firstClock, levels, wanted);
    this.samples += end - first;
    const share = ((end - first) * samples.clocksPerTick) / clocks;
    for (let row = 0; row < this.changes.length; row++)
      this.changes[row] += share * this.inFold[row];
  }

  /** By bit. */
  finish(periodTicks: number, busyPins: number, strayPins: number): (Eye | null)[] {
    return Array.from({ length: CLOCK_BIT + 1 }, (_, bit) => {
      const [falling, rising] = [0, 1].map((to) => {
        const [old, fresh] = [1 - to, to].map((shown) => this.rowOf(4 * bit + 2 * to + shown));
        return crossingOf(old, fresh, Math.ceil(this.changes[2 * bit + to]), periodTicks);
      });
      const hasStrays = (strayPins & (1 << bit)) !== 0;
      return (busyPins | PIN.dclk) & (1 << bit) ? { rising, falling, hasStrays } : null;
    });
  }

  private findChanges({ levels, seen, clocks }: Fold, pins: number, wraps: boolean): void {
    if (this.changing.length !== clocks) this.changing = new Int32Array(clocks);
    const { changing, inFold } = this;
    this.pins = pins;
    inFold.fill(0);
    for (let cell = 0; cell < clocks - Number(!wraps); cell++) {
      const next = cell + 1 === clocks ? 0 : cell + 1;
      const own = (levels[cell] ^ levels[next]) & seen[cell] & seen[next] & pins;
      changing[cell] = own | PIN.dclk;
      for (let rest = own; rest !== 0; rest &= rest - 1) {
        const bit = 31 - Math.clz32(rest & -rest);
        inFold[2 * bit + ((levels[next] >> bit) & 1)]++;
      }
    }
    inFold[2 * CLOCK_BIT + Number(this.latchLevel === 0)] = clocks;
  }

  /** @param wanted for each zone bin, the pins to count */
  private count(
    { clocks: phases, levels: shown, firstTick }: PhasedSamples,
    first: number,
    end: number,
    firstClock: number,
    levels: Int32Array,
    wanted: Int32Array,
  ): void {
    const { counts, firstTicks, changing, latchLevel } = this;
    for (let i = first; i < end; i++) {
      const clock = phases[i] - firstClock;
      const cell = clock | 0;
      const bin = ((clock - cell) * PHASE_BINS) | 0;
      for (let rest = changing[cell] & wanted[bin >> FINER_BITS]; rest !== 0; rest &= rest - 1) {
        const bit = 31 - Math.clz32(rest & -rest);
        const to = (~(levels[cell] | latchLevel) >> bit) & 1;
        const at = (4 * bit + 2 * to + ((shown[i] >> bit) & 1)) * PHASE_BINS + bin;
        if (counts[at]++ === 0) firstTicks[at] = firstTick + i;
      }
    }
  }

  private rowOf(row: number): PhaseCounts {
    const seen = new PhaseCounts();
    for (let bin = 0, cell = row * PHASE_BINS; bin < PHASE_BINS; bin++, cell++)
      seen.set(bin, this.counts[cell], this.firstTicks[cell]);
    return seen;
  }
}
