/** Parses the value changes of a VCD (IEEE 1364-2005, 18.2.1) straight from its bytes. */

import { type Identifiers, UNDECLARED } from './identifiers.ts';

export interface Listener {
  /** A variable's new value; `digitOf` reads it. */
  changed(identifier: number, digits: Buffer, start: number, end: number): void;
  /** Every change at this time has been told. */
  settled(time: number): void;
  /** From this time on, nothing was dumped. */
  paused(time: number): void;
}

/** What a token's first byte announces. Low (0), high (1) and unknown are also a digit's meaning. */
const [UNKNOWN, TIME, VECTOR, KEYWORD, INVALID] = [2, 3, 4, 5, 7];
const KINDS = new Uint8Array(256).fill(INVALID);
['0lL', '1hH', 'xXzZuUwW-', '#', 'bB', '$', 'rRsS'].forEach((characters, kind) => {
  for (const byte of Buffer.from(characters)) KINDS[byte] = kind;
});

const [LINE_FEED, SPACE, HASH, ZERO, NINE] = Buffer.from('\n #09');
/** What one token leaves the next to be. */
const [ANYTHING, IDENTIFIER, END_OF_BLOCK] = [0, 1, 2];
const DUMP_KEYWORDS = new Set(['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$end']);

/** One bit of a value: 0, 1, or 2 where it is unknown. */
export function digitOf(digits: Buffer, start: number, end: number, significance: number): number {
  const at = end - 1 - significance;
  // A short value is extended with zeros, unless it starts with an unknown.
  return at >= start ? KINDS[digits[at]] : KINDS[digits[start]] & UNKNOWN;
}

export class ChangeParser {
  /** The last timestamp, or -1 before the first. */
  time = -1;
  /** Whether any value came after it. */
  hasChanges = false;
  /** Why parsing stopped, at `line`. */
  problem: string | null = null;

  #isPaused = false;
  #expected = ANYTHING;
  /** The digits of a vector, until its identifier is known. They may lie in an earlier piece. */
  #digits: Buffer = Buffer.alloc(0);
  #digitsStart = 0;
  #digitsEnd = 0;

  constructor(
    private readonly identifiers: Identifiers,
    private readonly listener: Listener,
    public line: number,
  ) {}

  get isInsideToken(): boolean {
    return this.#expected !== ANYTHING;
  }

  /** Returns false once it has met a problem. */
  parse(bytes: Buffer): boolean {
    const { length } = bytes;
    let { line } = this;
    for (let start = 0; start < length; start++) {
      let byte = bytes[start];
      if (KINDS[byte] <= UNKNOWN && this.#takesShortChange(bytes, start)) {
        byte = bytes[(start += 2)];
      } else if (byte > SPACE) {
        let end = start;
        // Nearly all the bytes of a dump are timestamps, so those are read as they are passed.
        let number = 0;
        if (byte === HASH)
          while ((byte = bytes[++end]) >= ZERO && byte <= NINE)
            number = number * 10 + (byte - ZERO);
        if (byte > SPACE || end === start + 1) number = NaN;
        while (byte > SPACE) byte = bytes[++end];
        const problem = this.#token(bytes, start, end, number);
        if (problem !== null) {
          this.line = line;
          this.problem = `"${bytes.toString('latin1', start, Math.min(end, start + 40))}" ${problem}`;
          return false;
        }
        start = end;
      }
      if (byte === LINE_FEED) line++;
    }
    this.line = line;
    if (this.#expected === IDENTIFIER && this.#digits === bytes) this.#digits = Buffer.from(bytes);
    return true;
  }

  /** Tells the listener of the state at the last timestamp. */
  settle(): void {
    if (this.#isPaused) this.listener.paused(this.time);
    else this.listener.settled(this.time);
  }

  /** A digit and an identifier of one character are all the changes that an analyzer writes. */
  #takesShortChange(bytes: Buffer, start: number): boolean {
    if (bytes[start + 1] <= SPACE || bytes[start + 2] > SPACE || this.#expected !== ANYTHING)
      return false;
    return (
      this.#assign(this.identifiers.findByte(bytes[start + 1]), bytes, start, start + 1) === null
    );
  }

  /** Returns what is wrong with the token, if anything. */
  #token(bytes: Buffer, start: number, end: number, number: number): string | null {
    if (this.#expected === IDENTIFIER) {
      this.#expected = ANYTHING;
      return this.#assign(
        this.identifiers.find(bytes, start, end),
        this.#digits,
        this.#digitsStart,
        this.#digitsEnd,
      );
    }
    if (this.#expected === END_OF_BLOCK) {
      if (end - start === 4 && bytes.toString('latin1', start, end) === '$end')
        this.#expected = ANYTHING;
      return null;
    }
    const kind = KINDS[bytes[start]];
    if (kind <= UNKNOWN && end - start > 1) {
      return this.#assign(this.identifiers.find(bytes, start + 1, end), bytes, start, start + 1);
    }
    if (kind === TIME)
      return this.#timestamp(Number.isNaN(number) ? fractionIn(bytes, start + 1, end) : number);
    if (kind === KEYWORD) return this.#keyword(bytes.toString('latin1', start, end).toLowerCase());
    if (kind === INVALID) return 'is neither a time nor a value';
    return this.#value(kind, bytes, start, end);
  }

  /** A value whose identifier is the next token. */
  #value(kind: number, bytes: Buffer, start: number, end: number): string | null {
    this.#expected = IDENTIFIER;
    this.#digits = bytes;
    this.#digitsStart = kind === VECTOR ? start + 1 : start;
    this.#digitsEnd = end;
    if (kind !== VECTOR) return null;
    for (let i = start + 1; i < end; i++)
      if (KINDS[bytes[i]] > UNKNOWN) return 'is not a binary value';
    return null;
  }

  #assign(identifier: number, digits: Buffer, start: number, end: number): string | null {
    if (identifier === UNDECLARED) return 'names no declared variable';
    this.hasChanges = true;
    this.listener.changed(identifier, digits, start, end);
    return null;
  }

  #timestamp(time: number): string | null {
    if (!(time < 1e30)) return 'is not a time';
    // Values ahead of the first timestamp are those of time 0.
    if (this.time < 0 && this.hasChanges) this.time = 0;
    if (time < this.time) return `is earlier than the time before it, #${this.time}`;
    if (time === this.time) return null;
    if (this.time >= 0) this.settle();
    this.hasChanges = false;
    this.time = time;
    return null;
  }

  #keyword(keyword: string): null {
    if (!DUMP_KEYWORDS.has(keyword)) this.#expected = END_OF_BLOCK;
    if (keyword === '$dumpoff' || keyword === '$dumpon') this.#isPaused = keyword === '$dumpoff';
    return null;
  }
}

/** Migen writes times with fractions. NaN if the text is no number. */
function fractionIn(bytes: Buffer, start: number, end: number): number {
  const text = bytes.toString('latin1', start, end);
  return /^\d+\.\d*$/.test(text) ? Number(text) : NaN;
}
