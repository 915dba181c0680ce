/** What a field's value stands for: in words, as an amount, and whether it is allowed. */
import type { Field, Meaning } from './serial-port.ts';
import { holds, type Situation } from './situation.ts';

/** A meaning that only may hold is passed over for a more general one. */
export function meaningOf({ meanings }: Field, situation: Situation): Meaning {
  return meanings.find(({ when }) => holds(when, situation)) ?? meanings[meanings.length - 1];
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
