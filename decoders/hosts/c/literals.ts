/** The values of C's number, character and string literals. */

export interface CNumber {
  readonly value: number;
  /** Decides how it divides. */
  readonly isInteger: boolean;
}

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)[ul]{0,3}$/i;
const REAL = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)[fl]?$/i;
const STRING_PART = /\\x([\da-f]+)|\\([0-7]{1,3})|\\([^])|([^])/giu;
const ESCAPES: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** Null if it is no number in C, such as `08` or `9MHz`. */
export function numberOf(text: string): CNumber | null {
  const plain = text.replaceAll("'", '');
  const digits = INTEGER.exec(plain)?.[1];
  if (digits !== undefined)
    return { value: Number(digits.replace(/^0(?=\d)/, '0o')), isInteger: true };
  const real = REAL.exec(plain);
  return real && { value: Number(real[1]), isInteger: false };
}

/** The bytes between the quotes of a string or character token. */
export function bytesOf(text: string): number[] {
  return [...text.slice(1, -1).matchAll(STRING_PART)].flatMap((part) => {
    const [, hex, octal, escaped, plain] = part as (string | undefined)[];
    if (hex) return parseInt(hex.slice(-2), 16);
    if (octal) return parseInt(octal, 8) & 0xff;
    if (escaped === '\n') return [];
    return (escaped && ESCAPES[escaped]) || [...new TextEncoder().encode(escaped ?? plain)];
  });
}
