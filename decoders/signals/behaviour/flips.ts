/** How often lanes differ between words, and at what distance a word is most like another. */
import { leastBy, sum, upTo } from '../../measure/statistics.ts';
import type { Words } from './words.ts';

const VISITS = 50_000;

/** A prime stride scatters the visits over the whole survey. */
export const STRIDE = 1_000_003;

/** For each lane, how often it differs between words this far apart. */
export function flipRates({ values, width }: Words, lag: number): number[] {
  const flips = upTo(width).fill(0);
  const span = values.length - lag;
  const visits = Math.min(span, VISITS);
  for (let visit = 0; visit < visits; visit++) {
    const at = (visit * STRIDE) % span;
    for (let bits = values[at] ^ values[at + lag]; bits !== 0; bits &= bits - 1) {
      flips[31 - Math.clz32(bits & -bits)]++;
    }
  }
  return flips.map((count) => count / Math.max(1, visits));
}

/** The distance to the next word of the same colour, which no encoding puts beyond four clocks. */
export function lagAlong(words: Words): number {
  return mostAlike(words, [1, 2, 3, 4]);
}

/** The distance to the most similar line: dot orders repeat after two, and dithering after four. */
export function lagDown(words: Words): number | null {
  const { perLine, values } = words;
  if (!perLine || values.length < 8 * perLine) return null;
  return mostAlike(words, [perLine, 2 * perLine, 4 * perLine]);
}

function mostAlike(words: Words, lags: readonly number[]): number {
  return leastBy(lags, (lag) => sum(flipRates(words, lag)));
}
