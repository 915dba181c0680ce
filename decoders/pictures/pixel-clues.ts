/** What a sample of a field's words gives away about their encoding. */
import type { Field } from '../buses/pixel/field.ts';
import { DATA_PINS } from '../buses/pixel/layout.ts';
import { sum } from '../measure/statistics.ts';
import type { Encoding } from '../model/video.ts';
import { type PictureExtent, wordsOf } from './picture-extent.ts';

const LINES_SAMPLED = 8;
const YUV_BLANK_LUMA = 0x10;
export const YUV_BLANK_CHROMA = 0x80;

export interface PixelClues {
  /** The encodings that the words look like, likeliest first; empty if they could be anything. */
  readonly likely: readonly Encoding[];
  /** Lanes beyond the first eight are in use. */
  readonly isWide: boolean;
  /** Counted from the line's clock 0, modulo 4. */
  readonly dummyClock: number | null;
  /** Modulo 2. */
  readonly lumaClock: number | null;
}

export const NO_CLUES: PixelClues = {
  likely: [],
  isWide: false,
  dummyClock: null,
  lumaClock: null,
};

/** Sums of the differences between words a few clocks apart, by the clock's place in a group of 4. */
class Differences {
  count = 0;
  anyBits = 0;
  readonly lag2 = [0, 0, 0, 0];
  readonly lag3 = [0, 0, 0, 0];
  readonly lag4 = [0, 0, 0, 0];
  readonly level = [0, 0, 0, 0];
  /** Against the word below, and against the one below and a clock earlier. */
  below = 0;
  belowRotated = 0;

  add(words: Int32Array, next: Int32Array, from: number, to: number): void {
    const end = Math.min(to, words.length, next.length) - 4;
    for (let i = Math.max(1, from); i < end; i++) {
      const word = words[i] & 0xff;
      this.anyBits |= (words[i] ^ words[0]) & DATA_PINS;
      this.lag2[i & 3] += Math.abs(word - (words[i + 2] & 0xff));
      this.lag3[i & 3] += Math.abs(word - (words[i + 3] & 0xff));
      this.lag4[i & 3] += Math.abs(word - (words[i + 4] & 0xff));
      this.level[i & 3] += word;
      this.below += Math.abs(word - (next[i] & 0xff));
      this.belowRotated += Math.min(
        Math.abs(word - (next[i - 1] & 0xff)),
        Math.abs(word - (next[i + 1] & 0xff)),
      );
      this.count++;
    }
  }
}

export function cluesOf(field: Field, picture: PictureExtent, lanes: number): PixelClues {
  const { blanking, lineClocks } = picture;
  const columns = picture.columns ?? { start: 0, end: lineClocks ?? 0 };
  const rows = picture.rows ?? {
    start: 0,
    end: picture.evidence === 'junk' ? field.lines.length : 0,
  };
  const d = new Differences();
  const step = Math.ceil((rows.end - rows.start) / LINES_SAMPLED);
  for (let row = rows.start + (step >> 1); row + 1 < rows.end; row += step) {
    d.add(
      wordsOf(field, field.lines[row]),
      wordsOf(field, field.lines[row + 1]),
      columns.start,
      columns.end,
    );
  }
  if (d.anyBits > 0xff) return { ...NO_CLUES, likely: ['rgb24'], isWide: true };

  const lumaClock = lumaClockOf(d);
  const yuvBlanking = [YUV_BLANK_LUMA & lanes, YUV_BLANK_CHROMA & lanes];
  const blanksLikeYuv =
    blanking?.[0] !== blanking?.[1] && yuvBlanking.every((w) => blanking?.includes(w));
  if (blanksLikeYuv) return { ...NO_CLUES, likely: ['yuv422'], lumaClock };
  if (d.count === 0) return NO_CLUES;

  const still = [0, 1, 2, 3].filter((clock) => d.lag4[clock] === 0);
  const isPadding = (clock: number): boolean =>
    d.level[clock] === 0 || Math.round((4 * d.level[clock]) / d.count) === (lanes & 0xff);
  if (still.length === 1 && isPadding(still[0])) {
    return { ...NO_CLUES, likely: ['rgb-dummy'], dummyClock: still[0] };
  }
  // A difference of one level a word is noise, not a pattern.
  if (sum(d.lag4) > 2 * sum(d.lag3) + d.count) {
    const isDelta = d.below > 2 * d.belowRotated + d.count;
    return {
      ...NO_CLUES,
      likely: isDelta ? ['delta-rgb', 'serial-rgb'] : ['serial-rgb', 'delta-rgb'],
    };
  }
  if (sum(d.lag3) <= 2 * sum(d.lag4) + d.count) return NO_CLUES;
  const isYuv = lumaClock !== null && !still.some(isPadding);
  return {
    ...NO_CLUES,
    likely: isYuv ? ['yuv422', 'rgb-dummy'] : ['rgb-dummy', 'yuv422'],
    lumaClock,
  };
}

/** Luma is like its neighbour two clocks on; chroma only like the one four on, or it stays at 128. */
function lumaClockOf({ lag2, lag4, level, count }: Differences): number | null {
  const isChroma = [0, 1].map((p) => {
    const [near, far] = [lag2[p] + lag2[p + 2], lag4[p] + lag4[p + 2]];
    const isGrey =
      near === 0 && Math.round((2 * (level[p] + level[p + 2])) / count) === YUV_BLANK_CHROMA;
    return isGrey || near > 2 * far + count;
  });
  return isChroma[0] === isChroma[1] ? null : Number(isChroma[0]);
}
