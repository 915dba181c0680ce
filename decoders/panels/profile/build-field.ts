/** Spells out a bit field, of a register or of a command. */
import type { BitField, Meaning } from '../serial-port.ts';
import { bitsOf, conditionOf } from './notation.ts';
import type { FieldEntry } from './schema.ts';

export function fieldOf(name: string, entry: FieldEntry): BitField {
  const { lowBit, width } = bitsOf(entry.bits);
  const meanings = [...Object.values(entry.cases), {}].map(
    (own: FieldEntry['cases'][string]): Meaning => {
      const { text, values, scale, offset, decimals, min, max } = { ...entry, ...own };
      const names = Object.entries(values ?? {}).map(
        ([value, label]) => [value, String(label)] as const,
      );
      return {
        when: conditionOf(own.when),
        text: text ?? '{}',
        values: values ? Object.fromEntries(names) : null,
        scale: scale ?? 1,
        offset: offset ?? 0,
        decimals: decimals ?? 0,
        min: min ?? 0,
        max: max ?? 2 ** width - 1,
        assumption: own.assumption ?? null,
      };
    },
  );
  return {
    name,
    about: entry.about ?? '',
    lowBit,
    width,
    default: entry.default ?? null,
    advised: entry.advised ?? null,
    atOnce: entry.atOnce,
    meanings,
    assumption: entry.assumption ?? null,
  };
}
