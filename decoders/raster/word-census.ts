/** Which byte values each bus carries, from a sample of lines: the evidence on stuck and tied lanes. */
import type { DecodedField } from '../modes/mode-detector.ts';
import { wordsOf } from '../pictures/picture-extent.ts';

const MOST_FIELDS = 8;
const LINE_STEP = 7;

export class WordCensus {
  private readonly seen = new Uint8Array(3 * 256);
  private fields = 0;

  add(field: DecodedField): void {
    const { picture } = field;
    if (picture.lines.length === 0 || this.fields++ >= MOST_FIELDS) return;
    for (let n = 0; n < picture.lines.length; n += LINE_STEP) {
      const { line, start, end } = picture.lines[n];
      const words = wordsOf(field, line).subarray(start, end);
      for (let i = 0; i < words.length; i++) {
        this.seen[words[i] & 0xff] = 1;
        this.seen[256 + ((words[i] >> 8) & 0xff)] = 1;
        this.seen[512 + ((words[i] >> 16) & 0xff)] = 1;
      }
    }
  }

  /** For byte 0, 1 or 2 of the word. */
  valuesOf(byte: number): number[] {
    return [...this.seen.subarray(256 * byte, 256 * (byte + 1)).entries()].flatMap(
      ([value, seen]) => (seen ? value : []),
    );
  }
}
