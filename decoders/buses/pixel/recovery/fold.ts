/**
 * The words of one period of the raster, gathered from the samples of as many periods as it takes.
 * What marks the raster must repeat for good; the picture is begun afresh wherever it differs.
 */
import { DATA_PINS, keepPins, SYNC_PINS } from '../layout.ts';
import { ZONE_BINS } from '../timing/bins.ts';
import type { PhasedSamples } from './phased-samples.ts';
import type { Windows } from './stable-zones.ts';

/** Those that it keeps in the kernel's memory, by clock and by column. */
const LISTS = { byClock: 6, byColumn: 2 };

export class Fold {
  /** For each clock of the period: each pin's latest level, and the pins that have had one. */
  readonly levels: Int32Array;
  readonly everSeen: Int32Array;
  /** The pins seen since the picture last changed. */
  readonly seen: Int32Array;
  /** Those whose samples of one clock have disagreed. */
  strayPins = 0;
  /** For each clock, the pins that change on the way to the next. `FoldedEyes` keeps it up. */
  readonly changing: Int32Array;
  /** One period's samples, with a clock to spare at each end. */
  private readonly newLevels: Int32Array;
  private readonly newSeen: Int32Array;
  /** For each column of a line: the pins that mark the raster there, and those of the picture. */
  private readonly rasterPins: Int32Array;
  private readonly picturePins: Int32Array;

  /** It takes the place of any earlier fold of these samples. */
  constructor(
    private readonly samples: PhasedSamples,
    readonly clocks: number,
    readonly windows: Windows,
    rasterPins: Int32Array,
  ) {
    const { kernel } = samples;
    const [room, columns] = [clocks + 2, rasterPins.length];
    const size = LISTS.byClock * room + LISTS.byColumn * columns;
    let rest = kernel.memory.int32(kernel.memory.borrow(4 * size), size).fill(0);
    const take = (length: number): Int32Array => {
      const list = rest.subarray(0, length);
      rest = rest.subarray(length);
      return list;
    };
    // `foretells` uses the cell after the last level.
    const byClock = (): Int32Array => take(room).subarray(0, clocks);
    [this.levels, this.everSeen] = [byClock(), byClock()];
    [this.seen, this.changing] = [byClock(), byClock()];
    [this.newLevels, this.newSeen] = [take(room), take(room)];
    [this.rasterPins, this.picturePins] = [take(columns), take(columns).fill(DATA_PINS)];
    this.rasterPins.set(rasterPins);
    kernel.setPinsByZone('PAST', windows.past);
    kernel.setPinsByZone('COMING', windows.coming);
  }

  /** Sorts the samples of the period that starts with this clock, and says how they differ from the fold. */
  gather(firstClock: number, samples = this.samples): { raster: number; picture: number } {
    const { loops } = samples.kernel;
    const { newLevels, newSeen, clocks } = this;
    this.strayPins |= loops.sort(
      ...samples.rangeOf(firstClock - 1, clocks + 1),
      (samples.clocksPerTick * ZONE_BINS) / 2,
      newLevels.fill(0).byteOffset,
      newSeen.fill(0).byteOffset,
    );
    const differing = (known: Int32Array, masks: Int32Array): number =>
      loops.differing(
        this.levels.byteOffset,
        known.byteOffset,
        ...this.gathered,
        clocks,
        masks.byteOffset,
        masks.length,
      );
    return {
      raster: differing(this.everSeen, this.rasterPins),
      picture: differing(this.seen, this.picturePins),
    };
  }

  /** Whether a fold that is whole shows every sample of that period. It is quicker than gathering them. */
  foretells(firstClock: number): boolean {
    const { samples, levels, clocks } = this;
    samples.kernel.memory.view.setInt32(levels.byteOffset + 4 * clocks, levels[0], true);
    return (
      samples.kernel.loops.belied(...samples.rangeOf(firstClock, clocks), levels.byteOffset) === 0
    );
  }

  /** Adds what was gathered. Returns whether all these pins have now been seen on every clock. */
  merge(pins: number): boolean {
    const { levels, seen, everSeen, clocks } = this;
    const always = this.samples.kernel.loops.merge(
      levels.byteOffset,
      seen.byteOffset,
      everSeen.byteOffset,
      ...this.gathered,
      clocks,
    );
    return (always & pins) === pins;
  }

  forgetPicture(): void {
    keepPins(this.everSeen, SYNC_PINS, this.seen);
  }

  forgetAll(): void {
    for (const cells of [this.levels, this.everSeen, this.seen]) cells.fill(0);
  }

  /** The addresses of the new levels, and of the pins seen, for clock 0. */
  private get gathered(): [number, number] {
    return [this.newLevels.byteOffset + 4, this.newSeen.byteOffset + 4];
  }
}
