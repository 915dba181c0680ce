/** The short forms that profiles use: `5-3`, `v.sync clocks odd`, and conditions. */
import type { Unit } from '../../measure/quantities.ts';
import type { Parity } from '../../model/video.ts';
import type { Condition, ValueRange } from '../condition.ts';
import { type Parameter, PARAMETERS } from '../parameters.ts';
import type { BitField } from '../serial-port.ts';
import type { ConditionEntry } from './schema.ts';

/** `3`, `3-5` or `5-3`. */
export function rangeOf(span: number | string): ValueRange {
  const ends = String(span).split('-').map(Number);
  return [Math.min(...ends), Math.max(...ends)];
}

export function bitsOf(span: number | string): Pick<BitField, 'lowBit' | 'width'> {
  const [low, high] = rangeOf(span);
  return { lowBit: low, width: high - low + 1 };
}

/** Where a command's field lies: its bytes from 0, and its bits within them. */
export function bytesOf({ byte, bits }: { byte: number | string; bits?: number | string }): {
  firstByte: number;
  lastByte: number;
  bits: number | string;
} {
  const [first, last] = rangeOf(byte);
  return { firstByte: first - 1, lastByte: last - 1, bits: bits ?? `${8 * (last - first) + 7}-0` };
}

export function conditionOf(entry: ConditionEntry): Condition {
  const { mode, standard, ...fields } = entry ?? {};
  return {
    modes: mode === undefined ? null : [mode].flat(),
    standard: standard ?? null,
    fields: Object.entries(fields).map(([field, values]) => ({
      field,
      ranges: [values].flat().map(rangeOf),
    })),
  };
}

interface RowName {
  readonly parameter: Parameter;
  readonly unit: Unit;
  readonly parity: Parity | null;
}

export function isParameter(name: string): name is Parameter {
  return Object.hasOwn(PARAMETERS, name);
}

/** Reads a name that `rowNameFault` has passed. */
export function rowNameOf(name: string): RowName {
  const [parameter, ...words] = name.split(' ') as [Parameter, ...string[]];
  const { units } = PARAMETERS[parameter];
  return {
    parameter,
    unit: units.find((unit) => words.includes(unit)) ?? units[0],
    parity: words.find((word) => word === 'odd' || word === 'even') ?? null,
  };
}

export function rowNameFault(name: string): string | null {
  const [parameter, ...words] = name.split(' ');
  if (!isParameter(parameter)) {
    const all = Object.keys(PARAMETERS);
    const kin = all.filter((known) => known.split('.')[0] === parameter.split('.')[0]);
    return `unknown parameter; expected one of ${(kin.length > 0 ? kin : all).join(', ')}`;
  }
  const { unit, parity } = rowNameOf(name);
  const parities = parameter.startsWith('v.') ? ['odd', 'even'] : [];
  const allowed = [...PARAMETERS[parameter].units, ...parities];
  const stray = words.find((word) => !allowed.includes(word) || (word !== unit && word !== parity));
  return stray === undefined
    ? null
    : `"${stray}" cannot follow ${parameter}; expected ${allowed.join(' or ')}`;
}
