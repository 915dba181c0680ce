/** Where in a field the picture is: marked by DE or SAV, or seen as data leaving the blanking level. */
import type { Extent, Field, Line } from '../buses/pixel/field.ts';
import { isDoubtful, MAYBE_EARLIER, MAYBE_LATER } from '../buses/pixel/latched.ts';
import { DATA_PINS } from '../buses/pixel/layout.ts';
import { Tally } from '../measure/tally.ts';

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
  readonly blanking: Blanking | null;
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
  // A clock that runs for pixels only shows no blanking within a line, but may between fields.
  const isLit = (line: Line): boolean => wordsOf(field, line).some((word) => word & DATA_PINS);
  const rows = !blanking && format.clock.kind === 'gated' ? rowsWhere(field, isLit) : null;
  if (!blanking) return { ...nothing, rows, evidence: 'junk' };
  return { ...nothing, blanking, ...seen(field, blanking, lineClocks) };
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

function seen(field: Field, blanking: Blanking, lineClocks: number): Found {
  const lines: LineExtent[] = [];
  const rows = { start: Infinity, end: 0 };
  const columns = { start: Infinity, end: 0 };
  field.lines.forEach((line, row) => {
    const extent = dataExtent(wordsOf(field, line), blanking);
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

/** From the first to the last word that is surely not blanking. */
function dataExtent(words: Int32Array, blanking: Blanking): Extent | null {
  const isSwapped = (words[0] & DATA_PINS) === blanking[1];
  const even = blanking[isSwapped ? 1 : 0];
  const odd = blanking[isSwapped ? 0 : 1];
  let start = 0;
  let last = words.length - 1;
  while (
    start <= last &&
    ((words[start] & DATA_PINS) === (start & 1 ? odd : even) || isDoubtful(words, start))
  )
    start++;
  if (start > last) return null;
  while ((words[last] & DATA_PINS) === (last & 1 ? odd : even) || isDoubtful(words, last)) last--;
  return { start, end: last + 1 };
}

/** What the first two clocks of nearly every line hold; null if they hold all sorts. */
function blankingOf({ lines, words, firstClock }: Field): Blanking | null {
  const starts = lines.filter(({ clocks }) => clocks >= 2).map(({ clock }) => clock - firstClock);
  const isAlike = (a: number, b: number): boolean =>
    (((words[a] ^ words[b]) | (words[a + 1] ^ words[b + 1])) & DATA_PINS) === 0 ||
    (((words[a] ^ words[b + 1]) | (words[a + 1] ^ words[b])) & DATA_PINS) === 0;
  // So few lines may stray that one of the first few must be a usual one.
  const allowed = Math.min(MOST_STRAY_LINES, (starts.length - 1) >> 1);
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
