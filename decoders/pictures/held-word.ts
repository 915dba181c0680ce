/**
 * A bus that keeps a word through blanking hides one clock of each line: its last, or the first of
 * the next. The two look alike but for which end of the picture that word continues.
 *
 *     last word kept    z z z z a b c … x y z z z z
 *     next word early   a a a a a b c … x y z a a a
 */
import type { Extent, Field } from '../buses/pixel/field.ts';
import { upTo } from '../measure/statistics.ts';
import { type PictureExtent, wordsOf } from './picture-extent.ts';
import { widened } from './placement.ts';

/** A word is foreign to an end where its mean step is so many times any other near either end… */
const FOREIGN_RATIO = 1.5;
/** …and so many levels more, which the rounding of a gradient does not reach. */
const FOREIGN_LEVELS = 1;
/** Fewer lines than this could agree by chance. */
const FEWEST_LINES = 8;

/** The picture with its hidden clock, where it would then fill the window and shows which it is. */
export function withHeldWord(
  field: Field,
  picture: PictureExtent,
  groupClocks: number,
  windowClocks: number | undefined,
): PictureExtent {
  const { evidence, columns, blanking, lines } = picture;
  const { kind } = field.format.clock;
  if (evidence !== 'data' || !columns || kind === 'gated' || kind === 'absent') return picture;
  // Black is what a bus rests at, and one that alternates keeps no word.
  if (blanking && (blanking[0] === 0 || blanking[0] !== blanking[1])) return picture;
  const lacking = windowClocks === undefined ? 1 : windowClocks - (columns.end - columns.start);
  if (lacking > 1 || (blanking && lacking < 1)) return picture;

  const told = continuedSide(field, picture, columns, groupClocks);
  const mayStartSooner = !told && !blanking && windowClocks === undefined;
  const side = mayStartSooner ? 'end' : told;
  if (!side) return picture;
  return {
    ...picture,
    columns: widened(columns, side),
    lines: lines.map((line) => widened(line, side)),
    mayStartSooner,
  };
}

/** @param lag the clocks from a word to the next of its colour */
function continuedSide(
  field: Field,
  { lines }: PictureExtent,
  { start, end }: Extent,
  lag: number,
): keyof Extent | null {
  if (lines.length < FEWEST_LINES || end - start < 2 * lag) return null;
  const rows = lines.map(({ line }) => wordsOf(field, line));
  const meanStep = (from: number, to: number): number =>
    rows.reduce((total, words) => total + stepBetween(words[from], words[to]), 0) / rows.length;
  // For each end, the held word's step inwards, and then those of a pixel's worth of picture.
  const [ahead, ...left] = upTo(lag + 1).map((n) => meanStep(start - 1 + n, start - 1 + n + lag));
  const [behind, ...right] = upTo(lag + 1).map((n) => meanStep(end - n, end - n - lag));
  const isForeign = (step: number, other: number): boolean =>
    step > FOREIGN_RATIO * Math.max(other, ...left, ...right) + FOREIGN_LEVELS;
  if (isForeign(ahead, behind)) return 'end';
  return isForeign(behind, ahead) ? 'start' : null;
}

/** The levels from one word to another, over the three bytes that a colour bus has. */
function stepBetween(a: number, b: number): number {
  let levels = 0;
  for (let shift = 0; shift < 24; shift += 8)
    levels += Math.abs(((a >> shift) & 0xff) - ((b >> shift) & 0xff));
  return levels;
}
