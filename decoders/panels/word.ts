/** Serial words: from a layout as a datasheet draws it, to addresses and data, and back. */
import type { BitField, Register, SerialPort, WordLayout } from './serial-port.ts';

export interface WordParts {
  readonly access: 'write' | 'read';
  readonly address: number;
  readonly data: number;
  /** A bit that the layout fixes has the other level. */
  readonly breaksFixedBit: boolean;
}

/** One piece of a layout: address bits, data bits, or a single read, write, any or fixed bit. */
export const LAYOUT_PIECE = /^(?:([AD])(\d\d?)(?:-\1(\d\d?))?|[RWX01])$/;

/** One name per bit, in the order clocked: `A2-A0 R` gives A2, A1, A0, R. */
export function bitNames(layout: string): string[] {
  return layout
    .trim()
    .split(/\s+/)
    .flatMap((piece) => {
      const [, letter, from, to = from] = (LAYOUT_PIECE.exec(piece) ?? []) as (
        string | undefined
      )[];
      if (letter === undefined) return [piece];
      const [first, last] = [Number(from), Number(to)];
      const step = Math.sign(last - first);
      return Array.from(
        { length: Math.abs(last - first) + 1 },
        (_, i) => `${letter}${first + i * step}`,
      );
    });
}

export function parseLayout(text: string): WordLayout {
  const names = bitNames(text).reverse();
  const positionsOf = (letter: string): number[] =>
    names.filter((name) => name.startsWith(letter)).map((_, i) => names.indexOf(`${letter}${i}`));
  const position = names.findIndex((name) => name === 'R' || name === 'W');
  return {
    text,
    length: names.length,
    address: positionsOf('A'),
    data: positionsOf('D'),
    direction: position < 0 ? null : { position, read: names[position] === 'R' ? 1 : 0 },
    fixed: names.flatMap((name, at) =>
      name === '0' || name === '1' ? [{ position: at, level: name === '1' ? 1 : 0 } as const] : [],
    ),
  };
}

export function splitWord(
  { address, data, direction, fixed }: WordLayout,
  word: number,
): WordParts {
  const bit = (position: number): number => (word >>> position) & 1;
  const gather = (positions: readonly number[]): number =>
    positions.reduce((sum, position, i) => sum + bit(position) * 2 ** i, 0);
  return {
    access: direction && bit(direction.position) === direction.read ? 'read' : 'write',
    address: gather(address),
    data: gather(data),
    breaksFixedBit: fixed.some(({ position, level }) => bit(position) !== level),
  };
}

/** The word that writes `data` to `address`. */
export function writeWord(layout: WordLayout, address: number, data: number): number {
  const scatter = (value: number, positions: readonly number[]): number =>
    positions.reduce((sum, position, i) => sum + ((value >>> i) & 1) * 2 ** position, 0);
  const { direction, fixed } = layout;
  return (
    scatter(address, layout.address) +
    scatter(data, layout.data) +
    (direction ? (1 - direction.read) * 2 ** direction.position : 0) +
    fixed.reduce((sum, { position, level }) => sum + level * 2 ** position, 0)
  );
}

export function fieldMask({ lowBit, width }: Pick<BitField, 'lowBit' | 'width'>): number {
  return (2 ** width - 1) * 2 ** lowBit;
}

export function fieldValue(field: BitField, data: number): number {
  return (data & fieldMask(field)) >>> field.lowBit;
}

/** A register's data from its fields' values; null if one of them is unknown. */
export function packFields(
  register: Register,
  valueOf: (field: BitField) => number | null,
): number | null {
  let data = 0;
  for (const field of register.fields) {
    const value = valueOf(field);
    if (value === null) return null;
    data += value * 2 ** field.lowBit;
  }
  return data;
}

export function registerAt(port: SerialPort, address: number): Register | undefined {
  return port.registers.find((register) => register.address === address);
}

/** `R13` is register 13, and so is `R0Dh`. Null for any other text. */
export function addressOf(name: string): number | null {
  if (/^R\d{1,5}$/i.test(name)) return Number(name.slice(1));
  return /^R[\dA-F]{1,4}h$/i.test(name) ? parseInt(name.slice(1), 16) : null;
}
