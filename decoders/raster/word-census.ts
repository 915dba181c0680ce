/** A sample of the picture's words: the evidence on stuck, tied and crossed lanes. */
import { isDoubtful } from '../buses/pixel/latched.ts';
import { DATA_PINS } from '../buses/pixel/layout.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { wordsOf } from '../pictures/picture-extent.ts';
import { pixelGroup } from '../pictures/pixels.ts';
import { lagAlong, STRIDE } from '../signals/behaviour/flips.ts';

const MOST_FIELDS = 8;
const LINE_STEP = 7;
/** Enough for the top lane of a smooth picture to flip some dozen times. */
const MOST_PAIRS = 6000;
const VISITS_A_FIELD = 8000;
/** Dot orders repeat after two lines. */
const LINES_DOWN = 2;

export class WordCensus {
  /** Words that differ from a neighbour of their colour, and those neighbours. */
  readonly pairs = { first: [] as number[], second: [] as number[] };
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
    const lag = this.pairs.first.length < MOST_PAIRS ? levelLag(field) : null;
    if (lag !== null) this.addPairs(field, lag);
  }

  /** For byte 0, 1 or 2 of the word. */
  valuesOf(byte: number): number[] {
    return [...this.seen.subarray(256 * byte, 256 * (byte + 1)).entries()].flatMap(
      ([value, seen]) => (seen ? value : []),
    );
  }

  private addPairs({ picture: { lines }, words, firstClock }: DecodedField, lag: number): void {
    const { first, second } = this.pairs;
    const rows = lines.length - LINES_DOWN;
    for (let visit = 0; visit < VISITS_A_FIELD && rows > 0 && first.length < MOST_PAIRS; visit++) {
      const scattered = (this.fields * VISITS_A_FIELD + visit) * STRIDE;
      const row = visit % rows;
      const { line, start, end } = lines[row];
      if (end - start <= lag) continue;
      const at = line.clock - firstClock + start + (scattered % (end - start - lag));
      for (const other of [at + lag, at + lines[row + LINES_DOWN].line.clock - line.clock]) {
        const differs = ((words[at] ^ words[other]) & DATA_PINS) !== 0;
        if (!differs || isDoubtful(words, at) || isDoubtful(words, other)) continue;
        first.push(words[at] & DATA_PINS);
        second.push(words[other] & DATA_PINS);
      }
    }
  }
}

/** The clocks to the next word of the same colour; null where a byte may be no single level. */
function levelLag(field: DecodedField): number | null {
  const { encoding, candidate, seen, format, picture } = field;
  if (format.clock.kind === 'absent' || encoding.startsWith('mono')) return null;
  if (seen.hasColourBus) return 1;
  if (encoding.startsWith('rgb565')) return null;
  if (candidate || format.framing === 'embedded') return pixelGroup({ encoding, lanes: 0xff })[0];
  // Crossed lanes spoil a guess of the encoding, but not the count of flips.
  const { line, start, end } = picture.lines[picture.lines.length >> 1];
  const values = wordsOf(field, line).subarray(start, end);
  const lag = lagAlong({ values, width: 8, perLine: null });
  // An even one may be RGB565 in two bytes.
  return lag % 2 === 1 ? lag : null;
}
