/** Where in a field the picture is: marked by DE or SAV, or seen as data that differs from blanking. */
import { MAYBE_EARLIER, MAYBE_LATER } from '../buses/pixel/doubts.ts';
import type { Extent, Field, Line } from '../buses/pixel/field.ts';
import { isDoubtful } from '../buses/pixel/latched.ts';
import { DATA_PINS } from '../buses/pixel/layout.ts';
import { Tally } from '../measure/tally.ts';
import { sizeOf } from './placement.ts';

/** The words of blanking, which alternate in YUV. */
type Blanking = readonly [number, number];

interface LineExtent extends Extent {
  readonly line: Line;
  readonly slack: number;
}

export interface PictureExtent {
  /**
   * `marks`: exact. `data`: the picture covers at least this. `blank`: there is none. `junk`: the
   * bus never rests, so it could be anywhere. `unprobed`: nothing that would tell is in the capture.
   */
  readonly evidence: 'marks' | 'data' | 'blank' | 'junk' | 'unprobed';
  readonly columns: Extent | null;
  readonly rows: Extent | null;
  /** The lines that hold picture and can be trusted to show where. */
  readonly lines: readonly LineExtent[];
  /** Null beside `data` where each line's blanking keeps a word of the picture. */
  readonly blanking: Blanking | null;
  /** The window may open a clock sooner, as the picture does not tell which word blanking keeps. */
  readonly mayStartSooner?: boolean;
  /** The usual length of a line. */
  readonly lineClocks: number | null;
}

/** A line or two that starts off the blanking level is a fault of those lines, not of the host. */
export const MOST_STRAY_LINES = 2;

export function wordsOf({ words, firstClock }: Field, { clock, clocks }: Line): Int32Array {
  return words.subarray(clock - firstClock, clock - firstClock + clocks);
}

/** From the first such line to the last. */
export function rowsWhere({ lines }: Field, test: (line: Line) => boolean): Extent | null {
  const start = lines.findIndex(test);
  return start < 0 ? null : { start, end: lines.findLastIndex(test) + 1 };
}

export function findPicture(field: Field, lanes: number): PictureExtent {
  const { format } = field;
  const lineClocks = usualOf(
    field.lines.map(({ period }) => period?.clocks).filter((clocks) => clocks !== 0),
  );
  const nothing = { columns: null, rows: null, lines: [], blanking: null, lineClocks };
  if (format.framing === 'embedded' || format.active.de) return { ...nothing, ...marked(field) };
  if (lanes === 0 || lineClocks === null) return { ...nothing, evidence: 'unprobed' };
  const blanking = blankingOf(field);
  const isGated = format.clock.kind === 'gated';
  if (!isGated && standsBetweenLines(field))
    return { ...nothing, blanking, ...seen(field, changingExtents(field), lineClocks) };
  // A clock that runs for pixels only shows no blanking within a line, but may between fields.
  const isLit = (line: Line): boolean => wordsOf(field, line).some((word) => word & DATA_PINS);
  const rows = !blanking && isGated ? rowsWhere(field, isLit) : null;
  if (!blanking) return { ...nothing, rows, evidence: 'junk' };
  const extents = field.lines.map((line) => extentOff(wordsOf(field, line), blanking));
  return { ...nothing, blanking, ...seen(field, extents, lineClocks) };
}

/** Where the data is one clock wider than the window, the lanes that are not blanking in its last. */
export function trailingLanes(
  field: Field & { readonly picture: PictureExtent },
  windowClocks: number | null,
): number {
  const { evidence, columns, lines } = field.picture;
  if (evidence !== 'data' || !columns || columns.end - columns.start - 1 !== windowClocks) return 0;
  return lines.reduce((lanes, { line, end }) => {
    const words = wordsOf(field, line);
    // Two clocks on, since blanking may alternate.
    return end === columns.end ? lanes | ((words[end - 1] ^ words[end + 1]) & DATA_PINS) : lanes;
  }, 0);
}

type Found = Pick<PictureExtent, 'evidence'> & Partial<PictureExtent>;

function marked(field: Field): Found {
  const { lines } = field;
  const rows = rowsWhere(field, ({ window }) => window !== null);
  if (!rows) return { evidence: 'blank' };
  const whole = lines.flatMap((line): LineExtent[] => {
    const { window } = line;
    return window?.slack == null ? [] : [{ line, ...window, slack: window.slack }];
  });
  const start = usualOf(whole.map((line) => line.start));
  const width = usualOf(whole.map((line) => line.end - line.start));
  return {
    evidence: 'marks',
    columns: start === null || width === null ? null : { start, end: start + width },
    rows,
    lines: whole,
  };
}

function seen(field: Field, extents: readonly (Extent | null)[], lineClocks: number): Found {
  const lines: LineExtent[] = [];
  const rows = { start: Infinity, end: 0 };
  const columns = { start: Infinity, end: 0 };
  field.lines.forEach((line, row) => {
    const extent = extents[row];
    if (!extent) return;
    rows.start = Math.min(rows.start, row);
    rows.end = row + 1;
    // A line of another length has a fault of its own, which says nothing of the porch.
    if (!line.period || Math.abs(line.clocks - lineClocks) > line.period.slack) return;
    const start = extent.start + Math.sign(line.doubt & MAYBE_EARLIER);
    const end = extent.end - Math.sign(line.doubt & MAYBE_LATER);
    lines.push({ line, start, end, slack: 0 });
    columns.start = Math.min(columns.start, start);
    columns.end = Math.max(columns.end, end);
  });
  if (lines.length === 0) return { evidence: 'blank' };
  return { evidence: 'data', columns, rows, lines };
}

function extentOff(words: Int32Array, blanking: Blanking): Extent | null {
  const level: Blanking =
    (words[0] & DATA_PINS) === blanking[1] ? [blanking[1], blanking[0]] : blanking;
  return extentBetween(words, level, level);
}

/**
 * From each line's first change to its last, which is picture whether the bus rests at a level,
 * keeps its last word or shows its next one early.
 */
function changingExtents(field: Field): (Extent | null)[] {
  const extents = field.lines.map((line) => {
    const words = wordsOf(field, line);
    const [ahead, behind] = [words[0] & DATA_PINS, words[words.length - 1] & DATA_PINS];
    return extentBetween(words, [ahead, ahead], [behind, behind]);
  });
  // One change ahead of the picture or behind it may be the host fetching a word, or dropping one.
  for (const row of [extents.findIndex(Boolean), extents.findLastIndex(Boolean)]) {
    if (row >= 0 && sizeOf(extents[row]) === 0) extents[row] = null;
  }
  return extents;
}

/** From the first word that is surely not the blanking ahead, to the last that is not that behind. */
function extentBetween(words: Int32Array, ahead: Blanking, behind: Blanking): Extent | null {
  const start = firstOff(words, 0, 1, ahead[0], ahead[1]);
  if (start === words.length) return null;
  const end = words.length - 1;
  const last = firstOff(words, end, -1, behind[end & 1], behind[~end & 1]);
  return last + 1 < start ? null : { start, end: last + 1 };
}

/** Going one way, the first word that is surely not these two in turn, or the first index outside. */
function firstOff(
  words: Int32Array,
  from: number,
  way: number,
  own: number,
  other: number,
): number {
  const toggle = own ^ other;
  let at = from;
  // Blanking is nearly half of all words, so most of it is passed four at a time.
  for (let end = at + 3 * way; end >= 0 && end < words.length; at += 4 * way, end += 4 * way) {
    if (
      (words[at] ^ own) |
      (words[at + way] ^ other) |
      (words[end - way] ^ own) |
      (words[end] ^ other)
    )
      break;
  }
  for (let level = own; at >= 0 && at < words.length; at += way, level ^= toggle)
    if ((words[at] & DATA_PINS) !== level && !isDoubtful(words, at)) break;
  return at;
}

/** Whether one word stays on the bus from the end of nearly every line into the next. */
function standsBetweenLines({ lines, words, firstClock }: Field): boolean {
  const starts = lines.flatMap(({ clock, clocks }, row) =>
    row > 0 && clocks >= 2 ? clock - firstClock : [],
  );
  const moving = starts.filter(
    (at) => ((words[at] ^ words[at - 1]) | (words[at] ^ words[at + 1])) & DATA_PINS,
  );
  return moving.length <= straysAllowed(starts.length);
}

function straysAllowed(lines: number): number {
  return Math.min(MOST_STRAY_LINES, (lines - 1) >> 1);
}

/** What the first two clocks of nearly every line hold; null if they hold all sorts. */
function blankingOf({ lines, words, firstClock }: Field): Blanking | null {
  const starts = lines.filter(({ clocks }) => clocks >= 2).map(({ clock }) => clock - firstClock);
  const isAlike = (a: number, b: number): boolean =>
    (((words[a] ^ words[b]) | (words[a + 1] ^ words[b + 1])) & DATA_PINS) === 0 ||
    (((words[a] ^ words[b + 1]) | (words[a + 1] ^ words[b])) & DATA_PINS) === 0;
  // So few lines may stray that one of the first few must be a usual one.
  const allowed = straysAllowed(starts.length);
  const usual = starts
    .slice(0, allowed + 1)
    .find((start) => starts.filter((other) => !isAlike(start, other)).length <= allowed);
  return usual === undefined ? null : [words[usual] & DATA_PINS, words[usual + 1] & DATA_PINS];
}

function usualOf(values: readonly (number | undefined)[]): number | null {
  const tally = new Tally();
  for (const value of values) if (value !== undefined) tally.addMany(value, 1, null);
  return tally.usual;
}
