/** The timing reference codes of ITU-R BT.656: FF 00 00, then 1 F V H and four protection bits. */

export const CODE_WORDS = 4;

export interface TimingCode {
  readonly secondField: boolean;
  readonly verticalBlanking: boolean;
  /** EAV rather than SAV. */
  readonly endsActive: boolean;
  /** 0 for a clean code and 1 for a corrected one. From 2 up, the flags are a guess. */
  readonly wrongBits: number;
}

const VALID_CODES = Array.from({ length: 8 }, (_, fvh) => {
  const [f, v, h] = [fvh >> 2, (fvh >> 1) & 1, fvh & 1];
  return 0x80 | (fvh << 4) | ((v ^ h) << 3) | ((f ^ h) << 2) | ((f ^ v) << 1) | (f ^ v ^ h);
});

function bitCount(bits: number): number {
  return bits === 0 ? 0 : 1 + bitCount(bits & (bits - 1));
}

/** The nearest valid code, judged on the `lanes` that were probed. */
export function readCode(word: number, lanes: number): TimingCode {
  const distances = VALID_CODES.map((code) => bitCount((code ^ word) & lanes));
  const nearest = Math.min(...distances);
  const fvh = distances.indexOf(nearest);
  const isTie = distances.lastIndexOf(nearest) !== fvh;
  return {
    secondField: (fvh & 4) !== 0,
    verticalBlanking: (fvh & 2) !== 0,
    endsActive: (fvh & 1) !== 0,
    wrongBits: isTie ? Math.max(2, nearest) : nearest,
  };
}

/** The index of the next FF 00 00 from `from` on that has its fourth word, or -1. */
export function findPreamble(words: Int32Array, from: number, lanes: number): number {
  // One of any two neighbours inside a preamble is a zero, so every second word is enough.
  for (let i = from + 2; i < words.length; i += 2) {
    if ((words[i] & lanes) !== 0) continue;
    const start = (words[i - 1] & lanes) === 0 ? i - 2 : i - 1;
    if (start + CODE_WORDS > words.length) return -1;
    if ((words[start] & lanes) === lanes && ((words[start + 1] | words[start + 2]) & lanes) === 0) {
      return start;
    }
  }
  return -1;
}

/** None where the lanes that were probed could not show a code. */
export function preamblesIn(words: Int32Array, lanes: number): number[] {
  if ((lanes & 0xf0) !== 0xf0 || lanes > 0xff) return [];
  const found: number[] = [];
  for (let at = findPreamble(words, 0, lanes); at >= 0; at = findPreamble(words, at + 1, lanes))
    found.push(at);
  return found;
}

/** Whether the words hold a stream of codes: EAV and SAV in turns, once a line. */
export function carriesCodes(words: Int32Array, lanes: number): boolean {
  const found = preamblesIn(words, lanes);
  const codes = found.map((at) => readCode(words[at + 3], lanes));
  // A picture can hold the pattern too, the more easily the fewer lanes there are, but not in step.
  const isInStep = (n: number): boolean =>
    n < 3 ? lanes === 0xff : found[n] - found[n - 2] === found[n - 1] - found[n - 3];
  const sound = codes.filter(
    ({ wrongBits, endsActive }, n) =>
      n > 0 && wrongBits <= 1 && endsActive !== codes[n - 1].endsActive && isInStep(n),
  );
  return (
    sound.length >= 2 && sound.length >= 0.5 * found.length && found.length <= words.length / 16
  );
}
