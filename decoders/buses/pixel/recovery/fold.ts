/**
 * The words of one period of the raster, gathered from the samples of as many periods as it takes.
 * What marks the raster must repeat for good; the picture is begun afresh wherever it differs.
 */
import { MAYBE_LATER } from '../latched.ts';
import { DATA_PINS, SYNC_PINS } from '../layout.ts';
import type { PhasedSamples } from './phased-samples.ts';
import { type Windows, ZONE_BINS, ZONE_BITS } from './stable-zones.ts';

export class Fold {
  /** For each clock of the period: each pin's latest level, and the pins that have had one. */
  readonly levels: Int32Array;
  readonly everSeen: Int32Array;
  /** The pins seen since the picture last changed. */
  readonly seen: Int32Array;
  /** Those whose samples of one clock have disagreed. */
  strayPins = 0;
  /** One period's samples, with a clock to spare at each end. */
  private readonly newLevels: Int32Array;
  private readonly newSeen: Int32Array;

  /** @param rasterPins for each column of a line, the pins that mark the raster there */
  constructor(
    readonly clocks: number,
    readonly windows: Windows,
    private readonly rasterPins: Int32Array,
  ) {
    [this.levels, this.everSeen, this.seen] = [0, 1, 2].map(() => new Int32Array(clocks));
    [this.newLevels, this.newSeen] = [0, 1].map(() => new Int32Array(clocks + 2));
  }

  /** Sorts the samples of the period that starts with this clock, and says how they differ from the fold. */
  gather(samples: PhasedSamples, firstClock: number): { raster: number; picture: number } {
    const { newLevels, newSeen, rasterPins, levels, everSeen, seen, clocks } = this;
    this.sort(samples, firstClock);
    let [raster, picture] = [0, 0];
    for (let cell = 0, column = 0; cell < clocks; cell++) {
      const differing = (newLevels[cell + 1] ^ levels[cell]) & newSeen[cell + 1];
      raster |= differing & everSeen[cell] & rasterPins[column];
      picture |= differing & seen[cell];
      if (++column === rasterPins.length) column = 0;
    }
    return { raster, picture: picture & DATA_PINS };
  }

  /** Whether a fold that is whole shows every sample of that period. It is quicker than gathering them. */
  foretells(samples: PhasedSamples, firstClock: number): boolean {
    const { levels, clocks } = this;
    const { past, coming } = this.windows;
    const { clocks: phases, levels: shown } = samples;
    const end = samples.indexOf(firstClock + clocks);
    let differing = 0;
    for (let i = samples.indexOf(firstClock); i < end; i++) {
      const fine = ((phases[i] - firstClock) * ZONE_BINS) | 0;
      const cell = fine >> ZONE_BITS;
      const bin = fine & (ZONE_BINS - 1);
      const next = cell + 1 === clocks ? 0 : cell + 1;
      differing |=
        ((shown[i] ^ levels[cell]) & past[bin]) | ((shown[i] ^ levels[next]) & coming[bin]);
    }
    return differing === 0;
  }

  /** Adds what was gathered. Returns whether all these pins have now been seen on every clock. */
  merge(pins: number): boolean {
    const { levels, everSeen, seen, newLevels, newSeen } = this;
    let always = pins;
    for (let cell = 0; cell < this.clocks; cell++) {
      const own = newSeen[cell + 1];
      levels[cell] = (levels[cell] & ~own & ~MAYBE_LATER) | newLevels[cell + 1];
      everSeen[cell] |= own;
      always &= seen[cell] |= own;
    }
    return always === pins;
  }

  forgetPicture(): void {
    for (let cell = 0; cell < this.clocks; cell++)
      this.seen[cell] = this.everSeen[cell] & SYNC_PINS;
  }

  forgetAll(): void {
    for (const cells of [this.levels, this.everSeen, this.seen]) cells.fill(0);
  }

  /** Of two samples that disagree, the one nearer to the latching edge is kept. */
  private sort(samples: PhasedSamples, firstClock: number): void {
    const { newLevels, newSeen } = this;
    const { past, coming } = this.windows;
    const { clocks: phases, levels: shown } = samples;
    const halfSample = (samples.clocksPerTick * ZONE_BINS) / 2;
    newSeen.fill(0);
    newLevels.fill(0);
    const end = samples.indexOf(firstClock + this.clocks);
    for (let i = samples.indexOf(firstClock - 1); i < end; i++) {
      const fine = ((phases[i] - firstClock + 1) * ZONE_BINS) | 0;
      for (let side = 0; side < 2; side++) {
        const cell = (fine >> ZONE_BITS) + side;
        const pins = (side === 0 ? past : coming)[fine & (ZONE_BINS - 1)];
        const strays = (newLevels[cell] ^ shown[i]) & newSeen[cell] & pins;
        const isNearer = side === 1 || (fine & (ZONE_BINS - 1)) < halfSample;
        const taken = isNearer ? pins : pins & ~strays;
        newLevels[cell] = (newLevels[cell] & ~taken) | (shown[i] & taken);
        newSeen[cell] |= pins;
        if (strays === 0) continue;
        this.strayPins |= strays;
        newLevels[cell] |= MAYBE_LATER;
      }
    }
  }
}
