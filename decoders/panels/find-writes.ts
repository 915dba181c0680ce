/** Runs a setting's rules backwards, by trying the values of the fields that they read. */
import type { Parity } from '../model/video.ts';
import { type CommandWrite, commandsSetting } from './commands.ts';
import { isInRange, isReserved, meaningOf } from './meanings.ts';
import { type OperatingPoint, videoHolds } from './operating-point.ts';
import type { LimitRow, Panel, SettingName, SettingValues } from './panel.ts';
import type { Parameter } from './parameters.ts';
import { fieldsOf } from './register-state.ts';
import { applyRules, fieldNamed, fieldsRead, rulesInPlay, trimsOf } from './rules.ts';
import type { BitField, Register, WordLayout } from './serial-port.ts';
import { packFields } from './word.ts';

export interface WordWrite {
  readonly layout: WordLayout;
  readonly register: Register;
  readonly data: number;
}

export type RegisterWrite = WordWrite | CommandWrite;

/** Enough for sixteen bits' worth of fields; the built-in panels need at most nine. */
const MAX_TRIALS = 2 ** 16;

/** A start that a register can set is still no cure if the porch it makes breaks a limit. */
const PORCHES: Partial<Record<SettingName, readonly [Parameter, Parity]>> = {
  hStart: ['h.back_porch', 'odd'],
  vStartOdd: ['v.back_porch', 'odd'],
  vStartEven: ['v.back_porch', 'even'],
};

type Wish = readonly [SettingName, unknown];
type Values = ReadonlyMap<string, number>;

/** Null unless every wanted value can be had at once. Empty if they all hold already. */
export function findWrites(
  panel: Panel,
  wanted: Partial<SettingValues>,
  now: OperatingPoint,
): RegisterWrite[] | null {
  const wishes = Object.entries(wanted) as Wish[];
  let values: Values = new Map();
  for (const [i, wish] of wishes.entries()) {
    const found = findValues(panel, wish, wishes.slice(0, i), having(now, values));
    if (!found) return null;
    values = new Map([...values, ...found]);
  }
  return writesOf(panel, values.size > 0 ? withAdvised(panel, values, now) : values, now);
}

/** A write may put another field in force whose default is unfit: that one is written too. */
function withAdvised(panel: Panel, values: Values, now: OperatingPoint): Values {
  const then = having(now, values);
  const mended = fieldsOf(panel).flatMap((field) =>
    field.advised === null || isInRange(meaningOf(field, then), then.valueOf(field.name) ?? 0)
      ? []
      : [[field.name, field.advised] as const],
  );
  return new Map([...mended, ...values]);
}

/** Keeps what was granted. Prefers a printed rule to an assumed one, then the least change, then an advised value. */
function findValues(
  panel: Panel,
  wish: Wish,
  granted: readonly Wish[],
  now: OperatingPoint,
): Values | null {
  const [name, wanted] = wish;
  if (isMet(panel, wish, now)) return new Map();
  if (typeof wanted === 'number' && porchBrokenBy(panel, name, wanted, now)) return null;
  const rules = rulesInPlay(panel, name, now);
  const names = new Set(rules.flatMap(fieldsRead));
  const trims = rules.flatMap(trimsOf);
  const fields = [...names]
    .filter((field) => !trims.includes(field))
    .map((field) => fieldNamed(panel, field));
  let best: { cost: number; values: Values | null } = { cost: Infinity, values: null };
  for (const values of combinations(fields)) {
    const trial = having(now, values);
    if (![wish, ...granted].every((each) => isMet(panel, each, trial))) continue;
    if (!fields.every((field) => isLegal(panel, field, trial))) continue;
    const changed = [...values].filter(([field, value]) => value !== now.valueOf(field));
    const outcome = applyRules(panel, name, trial);
    const isAssumed =
      outcome?.rule.assumption !== null &&
      changed.some(([field]) => outcome?.deciding.includes(field));
    const advised = changed.filter(([field, value]) => value === fieldNamed(panel, field).advised);
    const writes = writesOf(panel, values, now).length;
    const cost = (isAssumed ? 1e4 : 0) + writes * 100 + changed.length - advised.length / 100;
    if (cost < best.cost) best = { cost, values };
  }
  return best.values;
}

function having(now: OperatingPoint, values: Values): OperatingPoint {
  return { ...now, valueOf: (field) => values.get(field) ?? now.valueOf(field) };
}

function* combinations(fields: readonly BitField[]): Generator<Map<string, number>> {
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

function isMet(panel: Panel, [name, wanted]: Wish, point: OperatingPoint): boolean {
  const value: unknown = applyRules(panel, name, point)?.value;
  if (name !== 'modes') return JSON.stringify(value) === JSON.stringify(wanted);
  return [wanted].flat().every((id) => [value].flat().includes(id));
}

function isLegal(panel: Panel, field: BitField, point: OperatingPoint): boolean {
  const value = point.valueOf(field.name) ?? 0;
  const meaning = meaningOf(field, point);
  const resets = panel.serial?.reset?.field === field.name && panel.serial.reset.value === value;
  return isInRange(meaning, value) && !isReserved(meaning, value) && !resets;
}

/** The printed row, if any, that a picture breaks by starting there. */
export function porchBrokenBy(
  panel: Panel,
  name: SettingName,
  start: number,
  now: OperatingPoint,
): LimitRow | undefined {
  const [parameter, parity] = PORCHES[name] ?? [];
  const porch = start + (parity === 'even' ? 0.5 : 0);
  return panel.limits
    .filter((row) => row.parameter === parameter && (row.parity ?? parity) === parity)
    .filter((row) => row.assumption === null && videoHolds(row.when, now.variants))
    .find(({ min, max }) => porch < (min ?? 0) || start > (max ?? Infinity));
}

/** Whole registers or commands, in which the other fields stay as they are. */
function writesOf(panel: Panel, values: Values, now: OperatingPoint): RegisterWrite[] {
  const changes = ({ name }: BitField): boolean =>
    values.has(name) && values.get(name) !== now.valueOf(name);
  const valueOf = (field: BitField): number | null => {
    const kept = now.valueOf(field.name);
    return values.get(field.name) ?? (kept === field.default ? (field.advised ?? kept) : kept) ?? 0;
  };
  if (panel.controller) {
    const changed = [...values].filter(([name, value]) => value !== now.valueOf(name));
    return commandsSetting(panel.controller, Object.fromEntries(changed), valueOf);
  }
  if (!panel.serial) return [];
  const { word: layout, registers } = panel.serial;
  return registers
    .filter((register) => register.fields.some(changes))
    .map((register) => ({ layout, register, data: packFields(register, valueOf) ?? 0 }));
}
