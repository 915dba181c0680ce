/** Once the words are known, any sample between two that differ shows the old one or the new. */
import { DATA_PINS, PIN } from '../layout.ts';
import { CROSSINGS, PHASE_BINS, ZONE_BINS } from '../timing/bins.ts';
import { crossingOf, type Eye, PhaseCounts } from '../timing/eye.ts';
import type { Fold } from './fold.ts';
import type { PhasedSamples } from './phased-samples.ts';

const ROWS = 2 * CROSSINGS;
const CLOCK_BIT = Math.log2(PIN.dclk);
/** This near to the latching edge, DCLK's level tells of that edge and not of the other. */
const EDGE_BINS = ZONE_BINS / 16;
/** After so many, a sample in the middle of a lane's eye that shows what it should adds nothing. */
const ENOUGH_SAMPLES = 1 << 21;

export class FoldedEyes {
  /** By bit, the level changed to, the level shown, and phase. */
  private readonly at: Record<'counts' | 'firstTicks', number>;
  /** By bit and the level changed to: all changes, and those in the fold. */
  private readonly changes = new Float64Array(CROSSINGS);
  private readonly inFold = new Float64Array(CROSSINGS);
  /** Those that the fold's changes were worked out for. */
  private pins = 0;
  private counted = 0;

  /** @param latchLevel DCLK's bit just after the latching edge */
  constructor(
    private readonly samples: PhasedSamples,
    private readonly latchLevel: number,
  ) {
    const { memory } = samples.kernel;
    this.at = {
      counts: memory.reserve(8 * ROWS * PHASE_BINS),
      firstTicks: memory.reserve(8 * ROWS * PHASE_BINS),
    };
  }

  /**
   * The samples of the period that starts with this clock.
   * @param wraps the period ends as it begins
   * @param isForetold the fold is as it was, and every sample in a stable zone agrees with it
   */
  add(
    fold: Fold,
    firstClock: number,
    { pins, wraps, isForetold }: { pins: number; wraps: boolean; isForetold: boolean },
  ): void {
    const { samples, at } = this;
    const { levels, changing, clocks, windows } = fold;
    const range = samples.rangeOf(firstClock, clocks);
    const [, , first, end] = range;
    const isEnough = isForetold && this.counted > ENOUGH_SAMPLES;
    const wanted = windows.past.map((past, bin) => {
      const isMidCycle = bin >= EDGE_BINS && bin < ZONE_BINS - EDGE_BINS;
      const settled = isEnough ? (past | windows.coming[bin]) & DATA_PINS : 0;
      return (pins & ~settled) | (isMidCycle && !isEnough ? PIN.dclk : 0);
    });
    if (!isForetold || pins !== this.pins) this.findChanges(fold, pins, wraps);
    samples.kernel.setPinsByZone('WANTED', wanted);
    samples.kernel.loops.countShown(
      ...range,
      samples.firstTick,
      levels.byteOffset,
      changing.byteOffset,
      this.latchLevel,
      at.counts,
      at.firstTicks,
    );
    this.counted += end - first;
    const share = ((end - first) * samples.clocksPerTick) / clocks;
    for (let row = 0; row < this.changes.length; row++)
      this.changes[row] += share * this.inFold[row];
  }

  /** By bit. */
  finish(periodTicks: number, busyPins: number, strayPins: number): (Eye | null)[] {
    return Array.from({ length: CLOCK_BIT + 1 }, (_, bit) => {
      if (!((busyPins | PIN.dclk) & (1 << bit))) return null;
      const [falling, rising] = [0, 1].map((to) => {
        const [old, fresh] = [1 - to, to].map((shown) => this.rowOf(4 * bit + 2 * to + shown));
        return crossingOf(old, fresh, Math.ceil(this.changes[2 * bit + to]), periodTicks);
      });
      const hasStrays = (strayPins & (1 << bit)) !== 0;
      return { rising, falling, hasStrays };
    });
  }

  private findChanges(
    { levels, seen, changing, clocks }: Fold,
    pins: number,
    wraps: boolean,
  ): void {
    const { inFold } = this;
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

  private rowOf(row: number): PhaseCounts {
    const [counts, firstTicks] = [this.at.counts, this.at.firstTicks].map((list) =>
      this.samples.kernel.memory.float64(list + 8 * row * PHASE_BINS, PHASE_BINS),
    );
    const seen = new PhaseCounts();
    for (let bin = 0; bin < PHASE_BINS; bin++) seen.set(bin, counts[bin], firstTicks[bin]);
    return seen;
  }
}
