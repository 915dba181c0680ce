/** Runs a setting's rules forwards: from register fields and the video to a value. */
import { amountOf } from './meanings.ts';
import { fieldHolds, holds, type OperatingPoint, videoHolds } from './operating-point.ts';
import type { Panel, Rule, SettingName, SettingValues } from './panel.ts';
import { fieldsOf } from './register-state.ts';
import type { BitField } from './serial-port.ts';

export interface Ruling<Name extends SettingName> {
  readonly rule: Rule<Name>;
  readonly value: SettingValues[Name];
  /** The fields that the rule reads. */
  readonly deciding: readonly string[];
  /** The fields that ruled out an earlier rule. */
  readonly excluding: readonly string[];
}

/** Null if no rule holds, or if it is unknown whether the first candidate does. */
export function applyRules<Name extends SettingName>(
  panel: Panel,
  name: Name,
  point: OperatingPoint,
): Ruling<Name> | null {
  const excluding: string[] = [];
  for (const rule of rulesInPlay(panel, name, point)) {
    const broken = rule.when.fields.find((part) => fieldHolds(part, point) === false);
    if (broken) {
      excluding.push(broken.field);
      continue;
    }
    const value = holds(rule.when, point) ? valueOf(panel, rule, point) : null;
    return value === null ? null : { rule, value, deciding: fieldsRead(rule), excluding };
  }
  return null;
}

/** Those that the mode and the standard do not rule out. */
export function rulesInPlay<Name extends SettingName>(
  panel: Panel,
  name: Name,
  { variants }: OperatingPoint,
): Rule<Name>[] {
  const rules: readonly Rule<Name>[] = panel.settings[name] ?? [];
  return rules.filter(({ when }) => videoHolds(when, variants) !== false);
}

export function fieldsRead({ when, plus }: Rule): string[] {
  return [...new Set([...when.fields, ...plus].map(({ field }) => field))];
}

/** Of the fields that flip a flag, all but the first: they adapt it to the glass, and few hosts write them. */
export function trimsOf({ value, plus }: Rule): string[] {
  return typeof value === 'boolean' ? plus.slice(1).map(({ field }) => field) : [];
}

export function fieldNamed(panel: Panel, name: string): BitField {
  for (const field of fieldsOf(panel)) if (field.name === name) return field;
  throw new Error(`${panel.id} has no field ${name}`);
}

function valueOf<Name extends SettingName>(
  panel: Panel,
  { value, plus }: Rule<Name>,
  point: OperatingPoint,
): SettingValues[Name] | null {
  if (plus.length === 0) return value;
  let sum = Number(value);
  for (const { field, by } of plus) {
    const term = termOf(fieldNamed(panel, field), by, point);
    if (term === null) return null;
    sum += term;
  }
  return (typeof value === 'boolean' ? sum % 2 === 1 : sum) as SettingValues[Name];
}

function termOf(
  field: BitField,
  by: number | readonly number[],
  point: OperatingPoint,
): number | null {
  const value = point.valueOf(field.name);
  if (value === null) return null;
  if (typeof by !== 'number') return by[value];
  // Every meaning that may hold, up to the first that does, has to give the same amount.
  const amounts = new Set<number>();
  for (const meaning of field.meanings) {
    const truth = holds(meaning.when, point);
    if (truth !== false) amounts.add(amountOf(meaning, value));
    if (truth) break;
  }
  return amounts.size === 1 ? by * [...amounts][0] : null;
}
