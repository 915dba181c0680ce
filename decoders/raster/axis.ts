/** Where the picture starts and ends along one direction of the raster, over many lines or fields. */
import type { Extent } from '../buses/pixel/field.ts';
import { Tally } from '../measure/tally.ts';
import type { Range } from '../report/report.ts';

export class Axis {
  /** One entry for each line, or for each field. */
  readonly starts = new Tally();
  readonly ends = new Tally();
  /** Of marked windows, or of each field's whole picture. */
  readonly sizes = new Tally();
  /** The starts that are certain: marked, or of a picture that fills its window. */
  readonly exact = new Tally();
  /** A window of unknown size may open a clock ahead of the picture that was seen. */
  mayStartSooner = false;

  addMarked({ start, end }: Extent, tick: number, slack: number): void {
    this.starts.add(start, tick, slack);
    this.ends.add(end, tick, slack);
    this.sizes.add(end - start, tick, slack);
    this.exact.add(start, tick, slack);
  }

  addSeen({ start, end }: Extent, tick: number): void {
    this.starts.add(start, tick);
    this.ends.add(end, tick);
  }

  addPicture({ start, end }: Extent, tick: number, windowSize: number | null): void {
    this.sizes.add(end - start, tick);
    if (end - start === windowSize) this.exact.add(start, tick);
  }

  /** All that the picture has covered. */
  get span(): number | null {
    const [start, end] = [this.starts.min, this.ends.max];
    return start === null || end === null ? null : end - start;
  }

  /** Where the host's window may start; null if no picture was seen, or it fits no such window. */
  startRange(windowSize: number | null): Range | null {
    const usual = this.exact.buckets().filter(({ value }) => value === this.exact.usual);
    if (usual.length > 0) {
      const slack = Math.min(...usual.map((bucket) => bucket.slack));
      return { low: usual[0].value - slack, high: usual[0].value + slack };
    }
    const [high, end] = [this.starts.min, this.ends.max];
    if (high === null || end === null) return null;
    // A window of unknown size is taken to be what the picture covers.
    const low =
      windowSize === null ? high - Number(this.mayStartSooner) : Math.max(0, end - windowSize);
    return low <= high ? { low, high } : null;
  }
}
