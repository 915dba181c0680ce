/** Where a window of known size can start, given the picture seen in it. One rule for both axes. */
import type { Extent } from '../buses/pixel/field.ts';
import type { Range } from '../report/report.ts';

/** The starts that keep the picture inside a window of `size`; null if it is too large for one. */
function possibleStarts({ start, end }: Extent, size: number): Range | null {
  return end - start > size ? null : { low: Math.max(0, end - size), high: start };
}

/** The start to draw from: the preferred one, moved no more than it takes to show all the picture. */
export function bestStart(seen: Extent | null, size: number, preferred: number | null): number {
  if (!seen) return preferred ?? 0;
  // A picture too large for the window is cropped instead, as near to the preferred start as can be.
  const { low, high } = possibleStarts(seen, size) ?? { low: seen.start, high: seen.end - size };
  return Math.min(high, Math.max(low, preferred ?? seen.start));
}

export function union(a: Extent | null, b: Extent | null): Extent | null {
  return a && b ? { start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) } : (a ?? b);
}

/** By one clock or line. */
export function widened<Widened extends Extent>(extent: Widened, side: keyof Extent): Widened {
  return { ...extent, [side]: extent[side] + (side === 'start' ? -1 : 1) };
}

export function sizeOf(extent: Extent | null): number | null {
  return extent && extent.end - extent.start;
}
