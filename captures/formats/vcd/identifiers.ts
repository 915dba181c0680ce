/** Numbers a VCD's identifier codes, and finds them again from bytes without making a string. */

export const UNDECLARED = -1;
/** Codes are printable ASCII, so three fit in 21 bits; and nearly every file needs no more. */
const SHORT_BYTES = 3;

export class Identifiers {
  /** A code's number plus one, by its bytes. */
  readonly #short = new Int32Array(1 << (7 * SHORT_BYTES));
  readonly #all = new Map<string, number>();

  get size(): number {
    return this.#all.size;
  }

  /** Aliases share a code, and so a number. */
  add(code: string): number {
    const number = this.#all.get(code) ?? this.#all.size;
    this.#all.set(code, number);
    const key = shortKey(Buffer.from(code, 'latin1'), 0, code.length);
    if (key >= 0) this.#short[key] = number + 1;
    return number;
  }

  findByte(byte: number): number {
    return byte > 0x7f ? UNDECLARED : this.#short[byte] - 1;
  }

  find(bytes: Buffer, start: number, end: number): number {
    const key = shortKey(bytes, start, end);
    return key >= 0
      ? this.#short[key] - 1
      : (this.#all.get(bytes.toString('latin1', start, end)) ?? UNDECLARED);
  }
}

function shortKey(bytes: Buffer, start: number, end: number): number {
  if (end - start > SHORT_BYTES) return -1;
  let key = 0;
  for (let i = start; i < end; i++) {
    if (bytes[i] > 0x7f) return -1;
    key = (key << 7) | bytes[i];
  }
  return key;
}
