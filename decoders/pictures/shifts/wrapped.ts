/**
 * What one picture shows of a host that reads its memory out of step. The picture's true edge then
 * runs through it, and the end of each row runs on into the start of the next. No drawn picture,
 * however diagonal, joins up like that unless it is a repeating pattern.
 */
import { median, shareOf, upTo } from '../../measure/statistics.ts';
import { contrast, type Grid, rowOf } from './grid.ts';

const ROWS_SAMPLED = 48;
/** In cells a row. A stride that is further out leaves nothing to see but streaks. */
const STEEPEST_LEAN = 64;
/** So many sampled rows must show one lean, and so many times more than show any other, or none. */
const [FEWEST_VOTES, MAJORITY] = [5, 2];
/** A match leaves no more than this share of the contrast that there is without it. */
const MATCH = { row: 0.7, ends: 0.3, pattern: 0.3 };
/** A seam stands out so many times over every other column. */
const SEAM_RATIO = 4;
/** So many edges of horizontal bands must break at the seam, and this share of all. */
const [FEWEST_BANDS, MOST_BANDS] = [3, 0.75];
/** The contrast of a row that surely holds an outline. */
const OUTLINE = 64;
/** An outline comes back within so many rows of where it left. */
const CROSSING_ROWS = 3;
/** Of the height: far enough to be other content, and no simple fraction that bands repeat at. */
const FAR_SHARE = 0.38;
/** Fewer cells either way make no picture to judge. */
const SMALLEST = 32;

/** By how many cells each row lies to the right of the one above; null if the picture stands upright. */
export function leanOf(picture: Grid): number | null {
  const { width, height } = picture;
  if (Math.min(width, height) < SMALLEST || standsUpright(picture)) return null;
  const leans = upTo(Math.min(STEEPEST_LEAN, width >> 2)).flatMap((n) => [n + 1, -n - 1]);
  const joined = leans.filter(joinsAt(picture));
  if (joined.length === 0) return null;
  const crosses = (lean: number): boolean => crossesEdges(picture, lean);
  const slant = joined.some(crosses) ? slantOfOutlines(picture, leans) : null;
  if (slant !== null && joined.includes(slant) && crosses(slant)) return slant;
  const bandEdges = splitRows(picture);
  return joined.find((lean) => hasSeamFromCorner(picture, lean, bandEdges)) ?? null;
}

/** Outlines run straight down, or bands straight across, as none of a leaning picture do. */
function standsUpright(picture: Grid): boolean {
  const pairAt = (y: number): Int32Array[] => [rowOf(picture, y - 1), rowOf(picture, y)];
  const down = sampledRows(picture.height)
    .map(pairAt)
    .filter(([above, row]) => mismatch(row, above, 0, 0) === 0)
    .filter(([, row]) => mismatch(row, row, 1, OUTLINE) > OUTLINE);
  const edges = upTo(picture.height - 1)
    .map((y) => pairAt(y + 1))
    .filter(([above, row]) => contrast(above[0], row[0]) > 0);
  const across = edges.filter((rows) => rows.every((row) => mismatch(row, row, 1, 0) === 0));
  return down.length >= FEWEST_VOTES || areMostBands(across.length, edges.length);
}

function areMostBands(count: number, all: number): boolean {
  return count >= Math.max(FEWEST_BANDS, MOST_BANDS * all);
}

/** A plain picture shows its lean only in its own left edge, which sets out from the corner. */
function hasSeamFromCorner(picture: Grid, lean: number, bandEdges: readonly number[]): boolean {
  const { width } = picture;
  const onSeam = bandEdges.filter(
    (y) => (lean * y) % width !== 0 && stepAt(picture, lean * y, y) === stepAt(picture, 0, y),
  );
  if (areMostBands(onSeam.length, bandEdges.length)) return true;
  return contrast(usualStep(picture, 0, lean), 0) > 0 && loneOutline(picture, lean) === 0;
}

/** The rows that are one colour up to some column, and another from there on. */
function splitRows(picture: Grid): number[] {
  return upTo(picture.height).filter((y) => {
    const [row, ends] = [rowOf(picture, y), contrast(stepAt(picture, 0, y), 0)];
    return ends > 0 && mismatch(row, row, 1, ends) === ends;
  });
}

/** The lean that most outlines have, unless they are those of a pattern. */
function slantOfOutlines(picture: Grid, leans: readonly number[]): number | null {
  const votes = sampledRows(picture.height).flatMap((y) => {
    const [above, row] = [rowOf(picture, y - 1), rowOf(picture, y)];
    const upright = mismatch(row, above, 0, Infinity);
    // A row with no outline, or along a horizontal one, matches alike at every lean.
    const aside = Math.min(...[1, -1].map((by) => mismatch(row, above, by, Infinity)));
    let [best, least] = [0, MATCH.row * upright];
    for (const lean of upright > 0 ? leans : []) {
      const own = mismatch(row, above, lean, least);
      if (own < least) [best, least] = [lean, own];
    }
    return best !== 0 || upright < MATCH.row * aside ? { lean: best, row, upright } : [];
  });
  const [winners, rivals] = [0, ...leans]
    .map((lean) => votes.filter((vote) => vote.lean === lean))
    .sort((a, b) => b.length - a.length);
  if (winners.length < Math.max(FEWEST_VOTES, MAJORITY * rivals.length)) return null;
  const [{ lean }] = winners;
  if (lean === 0) return null;
  return shareOf(winners, ({ row, upright }) => repeats(row, upright)) > 0.5 ? null : lean;
}

/** The column at which the picture's own left edge stands, if that is not the first. */
export function seamOf(picture: Grid): number | null {
  if (Math.min(picture.width, picture.height) < SMALLEST || !joinsAt(picture)(0)) return null;
  const seam = stepInBands(picture) ?? loneOutline(picture, 0);
  return seam === 0 ? null : seam;
}

/** Bands that should run from side to side all drop by one row left of the seam. */
function stepInBands(picture: Grid): number | null {
  const last = picture.width - 1;
  const columns = upTo(picture.height - 2).flatMap((y) => {
    const [above, row, below] = [y, y + 1, y + 2].map((own) => rowOf(picture, own));
    if (contrast(above[last], row[last]) === 0) return [];
    const drops = row[0] === above[last] && below[0] === row[last];
    return drops ? row.indexOf(row[last]) : 0;
  });
  const seam = median(columns);
  const agreeing = columns.filter((column) => column === seam).length;
  return seam > 0 && areMostBands(agreeing, columns.length) ? seam : null;
}

/** Anything drawn on a background has two sides; a seam is a single step. */
function loneOutline(picture: Grid, lean: number): number | null {
  const steps = upTo(picture.width).map((x) => usualStep(picture, x, lean));
  const seam = steps.indexOf(Math.max(...steps));
  const others = Math.max(...steps.toSpliced(seam, 1));
  return contrast(steps[seam], 0) > 0 && steps[seam] > SEAM_RATIO * others ? seam : null;
}

/** Across the line that sets out from column `x` of the first row. */
function usualStep(picture: Grid, x: number, lean: number): number {
  return median(sampledRows(picture.height).map((y) => stepAt(picture, x + lean * y, y)));
}

/** Into a cell from the one on its left, with the row taken as a ring. */
function stepAt({ cells, width }: Grid, x: number, y: number): number {
  const cell = (column: number): number => cells[y * width + (((column % width) + width) % width)];
  return Math.abs(cell(x) - cell(x - 1));
}

function sampledRows(height: number): number[] {
  return upTo(ROWS_SAMPLED).map((n) => 1 + Math.floor(((n + 0.5) * (height - 1)) / ROWS_SAMPLED));
}

/** Whether, at a lean, one side of the picture is far more like the other, a row up, than a long way up. */
function joinsAt({ cells, width, height }: Grid): (lean: number) => boolean {
  const across = (x: number, otherX: number, rowsUp: number): number => {
    let total = 0;
    for (let y = 1; y < height; y++)
      total += contrast(
        cells[y * width + x],
        cells[((y + height - rowsUp) % height) * width + otherX],
      );
    return total;
  };
  const most = MATCH.ends * across(0, width - 1, Math.round(FAR_SHARE * height));
  // Rows that are drawn too long or short follow on; a wrong stride turns each round by the lean.
  const followsOn = across(0, width - 1, 1) < most;
  const turned = (lean: number): number =>
    lean < 0 ? across(width - 1, -lean - 1, 1) : across(0, width - lean, 1);
  return (lean) => followsOn || (lean !== 0 && turned(lean) < most);
}

/** Whether a slanting outline leaves by one side and comes back by the other. */
function crossesEdges({ cells, width, height }: Grid, lean: number): boolean {
  const reach = Math.abs(lean);
  // An outline changes the edge from row to row, where the row itself is not flat.
  const crossings = (x: number, inwards: number): number[] =>
    upTo(height - 1).filter((y) => {
      const [at, below] = [y * width + x, (y + 1) * width + x];
      const slants = [at, below].some((own) => contrast(cells[own], cells[own + inwards]) > 0);
      return slants && contrast(cells[at], cells[below]) > 0;
    });
  const [left, right] = [crossings(0, reach), crossings(width - 1, -reach)];
  const comesBack = (y: number): boolean =>
    right.some((other) => Math.abs(other - y) <= CROSSING_ROWS);
  return shareOf(left, comesBack) >= 0.5;
}

function repeats(row: Int32Array, upright: number): boolean {
  const most = MATCH.pattern * upright;
  const periods = upTo(row.length >> 1).map((n) => n + 1);
  const unlike = periods.findIndex((period) => mismatch(row, row, period, most) > most);
  const holds = (period: number): boolean => mismatch(row, row, period, most) <= most;
  return unlike >= 0 && periods.slice(unlike).some(holds);
}

/** The contrast between a row and another that is moved right, counted until it exceeds `most`. */
function mismatch(row: Int32Array, other: Int32Array, by: number, most: number): number {
  const end = row.length + Math.min(0, by);
  let total = 0;
  for (let x = Math.max(0, by); x < end && total <= most; x++)
    total += contrast(row[x], other[x - by]);
  return total;
}
