/** What a field's value stands for: in words, as an amount, and whether it is allowed. */
import { holds, type OperatingPoint } from './operating-point.ts';
import type { BitField, Meaning } from './serial-port.ts';

/** A meaning that only may hold is passed over for a more general one. */
export function meaningOf({ meanings }: BitField, point: OperatingPoint): Meaning {
  return meanings.find(({ when }) => holds(when, point)) ?? meanings[meanings.length - 1];
}

export function amountOf({ scale, offset }: Meaning, value: number): number {
  return value * scale + offset;
}

export function isReserved({ values }: Meaning, value: number): boolean {
  return values !== null && values[value] === undefined;
}

export function isInRange({ min, max }: Meaning, value: number): boolean {
  return value >= min && value <= max;
}

export function inWords(meaning: Meaning, value: number): string {
  if (isReserved(meaning, value)) return 'reserved';
  const amount = amountOf(meaning, value);
  const digits = amount.toFixed(meaning.decimals);
  const text = meaning.text.replace(/\{\+?\}/g, (slot) =>
    slot === '{}' ? (meaning.values?.[value] ?? digits) : `${amount > 0 ? '+' : ''}${digits}`,
  );
  return text.replace(/^([+-]?1 (?:clock|line|step|field))s\b/, '$1');
}
