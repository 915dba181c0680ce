/** How the foot of a picture moved along its rows since the field before, word for word. */
import { upTo } from '../../measure/statistics.ts';
import type { Grid } from './grid.ts';

export interface Movement {
  /** To the right, and on into the next row. */
  readonly clocks: number;
  /** The first row that is seen to move; all below it moved too, or are too plain to show it. */
  readonly row: number;
  /** Some row above it stood still. */
  readonly isPartial: boolean;
  /** What left a row came back in the next, as it does in no scrolling. */
  readonly wraps: boolean;
}

/** A host that falls further behind has lost the frame. */
const FARTHEST_ROWS = 8;
/** A row moved if no more than this share of the words that changed are unexplained. */
const MOST_UNEXPLAINED = 0.1;
/** Of the changed rows; a cursor or a clock may change the others. */
const LEAST_MOVED_SHARE = 0.75;
const FEWEST_ROWS = 4;
/** Rows that propose a distance, and how many each may propose. */
const [PROBES, MOST_PROPOSALS] = [3, 4];

export function movementOf(before: Grid, after: Grid, changed: readonly number[]): Movement | null {
  if (changed.length < FEWEST_ROWS) return null;
  const probes = upTo(PROBES).map(
    (n) => changed[Math.floor((changed.length * (n + 1)) / (PROBES + 1))],
  );
  const distances = new Set(probes.flatMap((y) => distancesOf(before, after, y)));
  let best: (Movement & { readonly rows: number }) | null = null;
  for (const clocks of [...distances].sort((a, b) => Math.abs(a) - Math.abs(b))) {
    const found = movedBy(clocks, before, after, changed);
    if (found && found.rows > (best?.rows ?? 0)) best = found;
  }
  return best;
}

/** The nearest places in the field before from which this row may have come. */
function distancesOf(before: Grid, after: Grid, y: number): number[] {
  const { width, cells } = after;
  const outlines: number[] = [];
  for (let at = y * width + 1; at < (y + 1) * width; at++)
    if (cells[at] !== cells[at - 1] && cells[at] !== before.cells[at]) outlines.push(at);
  const anchor = outlines.at(outlines.length >> 1);
  const found: number[] = [];
  if (anchor === undefined) return found;
  for (let size = 1; size < FARTHEST_ROWS * width && found.length < MOST_PROPOSALS; size++) {
    // Whole rows are how a picture scrolls.
    if (size % width === 0) continue;
    for (const clocks of [size, -size]) {
      const isAnchored =
        cells[anchor] === before.cells[anchor - clocks] &&
        cells[anchor - 1] === before.cells[anchor - 1 - clocks];
      if (isAnchored && hasMoved(clocks, before, after, y)) found.push(clocks);
    }
  }
  return found;
}

function movedBy(
  clocks: number,
  before: Grid,
  after: Grid,
  changed: readonly number[],
): (Movement & { readonly rows: number }) | null {
  const { width, height } = after;
  const isChanged = new Set(changed);
  const [from, to] = keptColumns(clocks, width);
  const stoodStill = (y: number): boolean =>
    !isChanged.has(y) && misses(clocks, before, after, y * width + from, y * width + to, 0) > 0;
  const lastStill = upTo(height).findLast(stoodStill) ?? -1;
  const below = changed.filter((y) => y > lastStill);
  const moved = below.filter((y) => hasMoved(clocks, before, after, y));
  if (moved.length < Math.max(FEWEST_ROWS, LEAST_MOVED_SHARE * below.length)) return null;
  const wraps = below.some((y) => y > moved[0] && wrapsInto(y, clocks, before, after));
  return { clocks, row: moved[0], isPartial: lastStill >= 0, wraps, rows: moved.length };
}

/** Those of a row that come from a single row: the larger part. */
function keptColumns(clocks: number, width: number): [from: number, to: number] {
  const seam = ((clocks % width) + width) % width;
  return seam < width / 2 ? [seam, width] : [0, seam];
}

function hasMoved(clocks: number, before: Grid, after: Grid, y: number): boolean {
  const [from, to] = keptColumns(clocks, after.width).map((x) => y * after.width + x);
  const roughly = MOST_UNEXPLAINED * (to - from);
  const unexplained = misses(clocks, before, after, from, to, roughly);
  if (unexplained > roughly) return false;
  return unexplained <= MOST_UNEXPLAINED * misses(0, before, after, from, to, Infinity);
}

/** Whether the row's smaller part is from the next row in memory, and not from its own, or a fill. */
function wrapsInto(y: number, clocks: number, before: Grid, after: Grid): boolean {
  const { width, cells } = after;
  const [kept, keptEnd] = keptColumns(clocks, width);
  const [from, to] = (kept > 0 ? [0, kept] : [keptEnd, width]).map((x) => y * width + x);
  const withinRow = kept > 0 ? clocks - width : clocks + width;
  const edge = cells[kept > 0 ? to : from - 1];
  return (
    [from - clocks, to - 1 - clocks, from - withinRow].every(
      (at) => at >= 0 && at < cells.length,
    ) &&
    misses(clocks, before, after, from, to, 0) === 0 &&
    misses(withinRow, before, after, from, to, 0) > 0 &&
    misses(0, before, after, from, to, 0) > 0 &&
    cells.subarray(from, to).some((word) => word !== edge)
  );
}

/** Counts the words that did not come from so many clocks earlier, up to one more than `most`. */
function misses(
  clocks: number,
  before: Grid,
  after: Grid,
  from: number,
  to: number,
  most: number,
): number {
  const [old, now] = [before.cells, after.cells];
  const end = Math.min(to, old.length + clocks);
  let count = 0;
  for (let at = Math.max(from, clocks); at < end && count <= most; at++)
    if (now[at] !== old[at - clocks]) count++;
  return count;
}
