/** Parses the cell of a wire or a bus into one level for each bit. */

export const UNKNOWN = 2;

const SPACE = 32;
const NOT_A_DIGIT = 0xff;
const DIGITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const digit = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(digit) ? NOT_A_DIGIT : digit;
});
const WORDS: Record<string, string | undefined> = { true: '1', false: '0', h: '1', l: '0' };
const PREFIXES: Record<number, string> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };

/** Writes `width` levels from `bits[first]` on. Returns false if the cell is no such value. */
export function parseValue(
  bytes: Buffer,
  start: number,
  end: number,
  radix: number,
  bits: Uint8Array,
  first: number,
  width: number,
): boolean {
  while (end > start && bytes[end - 1] === SPACE) end--;
  let value = 0;
  let i = start;
  for (let digit; i < end && (digit = DIGITS[bytes[i]]) < radix; i++) value = value * radix + digit;
  if (i < end || i === start || width > 32) {
    return parseRareValue(
      bytes.toString('latin1', start, end).toLowerCase(),
      radix,
      bits.subarray(first, first + width),
    );
  }
  for (let bit = first, rest = value | 0; bit < first + width; bit++, rest >>= 1)
    bits[bit] = rest & 1;
  return value <= -1 >>> (32 - width);
}

/** Unknown digits, signs, prefixes, very wide buses, and what a spreadsheet makes of 0 and 1. */
function parseRareValue(cell: string, radix: number, bits: Uint8Array): boolean {
  const word = bits.length === 1 && Object.hasOwn(WORDS, cell) ? WORDS[cell] : undefined;
  const text =
    word ??
    cell
      .replace(/([.,]0+)?(e\+0+)?$/, '')
      .replace(radix === 16 ? /^0x(?=[\da-f]+$)/ : /^0b/, '')
      .replaceAll(' ', '');
  if (!/^-?[\da-fxz]+$/.test(text) || text.length > bits.length + 20) return false;
  if (/[xz]/.test(text)) {
    markUnknownDigits(text, radix, bits);
    return true;
  }
  let value: bigint;
  try {
    value = BigInt(PREFIXES[radix] + text);
  } catch {
    return false;
  }
  bits.forEach((_, bit) => (bits[bit] = Number((value >> BigInt(bit)) & 1n)));
  return (
    (value < 0 ? BigInt.asIntN(bits.length, value) : BigInt.asUintN(bits.length, value)) === value
  );
}

/** An unknown decimal digit leaves every bit unknown, and so does a lone X. */
function markUnknownDigits(text: string, radix: number, bits: Uint8Array): void {
  const bitsPerDigit = Math.log2(radix);
  bits.forEach((_, bit) => {
    const character =
      text.at(-1 - Math.floor(bit / bitsPerDigit)) ?? (/^[xz]/.test(text) ? 'x' : '0');
    const digit = radix === 10 ? NaN : parseInt(character, radix);
    bits[bit] = Number.isNaN(digit) ? UNKNOWN : (digit >> (bit % bitsPerDigit)) & 1;
  });
}
