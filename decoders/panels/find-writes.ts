/** Runs a setting's rules backwards, by trying the values of the fields that they read. */
import { isInRange, isReserved, meaningOf } from './meanings.ts';
import type { Panel, Parity, SettingName, SettingValues } from './panel.ts';
import type { Parameter } from './parameters.ts';
import { applyRules, fieldNamed, fieldsRead, rulesInPlay } from './rules.ts';
import type { Field, Register } from './serial-port.ts';
import { type Situation, videoHolds } from './situation.ts';
import { packFields } from './word.ts';

export interface Write {
  readonly register: Register;
  readonly data: number;
}

/** Enough for sixteen bits' worth of fields; the built-in panels need at most nine. */
const MAX_TRIALS = 2 ** 16;

/** A start that a register can set is still no cure if the porch it makes breaks a limit. */
const PORCHES: Partial<Record<SettingName, readonly [Parameter, Parity]>> = {
  hStart: ['h.back_porch', 'odd'],
  vStartOdd: ['v.back_porch', 'odd'],
  vStartEven: ['v.back_porch', 'even'],
};

/** Prefers a printed rule to an assumed one, then fewer registers, then fewer fields. */
export function findWrites<Name extends SettingName>(
  panel: Panel,
  name: Name,
  wanted: SettingValues[Name],
  now: Situation,
): Write[] {
  if (typeof wanted === 'number' && !porchAllows(panel, name, wanted, now)) return [];
  const names = new Set(rulesInPlay(panel, name, now).flatMap(fieldsRead));
  const fields = [...names].map((field) => fieldNamed(panel, field));
  let best = { cost: Infinity, writes: [] as Write[] };
  for (const values of combinations(fields)) {
    const trial = { ...now, valueOf: (field: string) => values.get(field) ?? now.valueOf(field) };
    const outcome = applyRules(panel, name, trial);
    if (!outcome || !satisfies(name, outcome.value, wanted)) continue;
    if (!fields.every((field) => isLegal(panel, field, trial))) continue;
    const changed = fields.filter((field) => values.get(field.name) !== now.valueOf(field.name));
    const writes = writesOf(panel, changed, values, now);
    const cost =
      (outcome.rule.assumption === null ? 0 : 1e4) + writes.length * 100 + changed.length;
    if (cost < best.cost) best = { cost, writes };
  }
  return best.writes;
}

function* combinations(fields: readonly Field[]): Generator<Map<string, number>> {
  const count = Math.min(MAX_TRIALS, 2 ** fields.reduce((bits, { width }) => bits + width, 0));
  for (let index = 0; index < count; index++) {
    const values = new Map<string, number>();
    let rest = index;
    for (const { name, width } of fields) {
      values.set(name, rest % 2 ** width);
      rest = Math.floor(rest / 2 ** width);
    }
    yield values;
  }
}

function satisfies(name: SettingName, value: unknown, wanted: unknown): boolean {
  if (name !== 'modes') return JSON.stringify(value) === JSON.stringify(wanted);
  return [wanted].flat().every((id) => [value].flat().includes(id));
}

function isLegal(panel: Panel, field: Field, situation: Situation): boolean {
  const value = situation.valueOf(field.name) ?? 0;
  const meaning = meaningOf(field, situation);
  const resets = panel.serial?.reset?.field === field.name && panel.serial.reset.value === value;
  return isInRange(meaning, value) && !isReserved(meaning, value) && !resets;
}

function porchAllows(panel: Panel, name: SettingName, start: number, now: Situation): boolean {
  const [parameter, parity] = PORCHES[name] ?? [];
  const porch = start + (parity === 'even' ? 0.5 : 0);
  return panel.limits
    .filter((row) => row.parameter === parameter && (row.parity ?? parity) === parity)
    .filter((row) => row.assumption === null && videoHolds(row.when, now.variants))
    .every(({ min, max }) => porch >= (min ?? 0) && start <= (max ?? Infinity));
}

/** Whole registers, in which the other fields stay as they are. */
function writesOf(
  panel: Panel,
  changed: readonly Field[],
  values: ReadonlyMap<string, number>,
  now: Situation,
): Write[] {
  const valueOf = (field: Field): number | null => {
    const kept = now.valueOf(field.name);
    return values.get(field.name) ?? (kept === field.default ? (field.advised ?? kept) : kept) ?? 0;
  };
  return (panel.serial?.registers ?? [])
    .filter((register) => register.fields.some((field) => changed.includes(field)))
    .map((register) => ({ register, data: packFields(register, valueOf) ?? 0 }));
}
