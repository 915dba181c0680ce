/** Spells out a valid profile's short forms and defaults. */
import type { LimitRow, Panel, Rule } from '../panel.ts';
import type { Register, SerialPort } from '../serial-port.ts';
import { addressOf, fieldMask, parseLayout } from '../word.ts';
import { commandSectionFor, controllerOf, waitsOf } from './build-controller.ts';
import { fieldOf } from './build-field.ts';
import type { Cite } from './layers.ts';
import { bitsOf, conditionOf, rowNameOf } from './notation.ts';
import type { Profile, RuleEntry } from './schema.ts';

export function buildPanel(id: string, profile: Profile, cite: Cite): Panel {
  const settings = Object.entries<Record<string, RuleEntry>>(profile.settings).map(
    ([setting, rules]) => [
      setting,
      Object.entries(rules).map(([name, rule]) => {
        const path = ['settings', setting, name];
        const section =
          rule.section ?? profile.serial?.registerSection ?? commandSectionFor(path, profile, cite);
        return ruleOf(name, rule, cite(path, section));
      }),
    ],
  );
  return {
    id,
    name: profile.name,
    modes: Object.entries(profile.modes).map(([name, mode]) => ({
      id: name,
      ...mode,
      framing: [mode.framing].flat(),
    })),
    limits: limitsOf(profile, cite),
    settings: Object.fromEntries(settings) as Panel['settings'],
    serial: portOf(profile, cite),
    controller: controllerOf(profile, cite),
    waits: waitsOf(profile, cite),
    init: Object.entries(profile.init).map(([name, { when, set, section, assumption }]) => ({
      name,
      when: conditionOf(when),
      set,
      source: cite(['init', name], section),
      assumption: assumption ?? null,
    })),
    resetPin: profile.resetPin,
    notChecked: Object.values(profile.notChecked),
  };
}

function limitsOf({ limits, symbols }: Profile, cite: Cite): LimitRow[] {
  const symbolOf = new Map(Object.entries(symbols));
  return Object.entries(limits).flatMap(([table, { section, when, bus, rows }]) =>
    Object.entries(rows).map(([name, row]) => ({
      ...rowNameOf(name),
      min: row.min ?? null,
      typ: [row.typ ?? []].flat(),
      max: row.max ?? null,
      symbol: row.symbol ?? symbolOf.get(rowNameOf(name).parameter) ?? null,
      source: cite(['limits', table, 'rows', name], row.section ?? section),
      assumption: row.assumption ?? null,
      ...(row.exceeded !== undefined && { exceeded: row.exceeded }),
      ...(row.floor !== undefined && { floor: row.floor }),
      ...(bus !== undefined && { buses: [bus].flat().map((one) => (one === 8080 ? '8080' : one)) }),
      table,
      when: conditionOf(when),
    })),
  );
}

function ruleOf(
  name: string,
  { when, value, plus = {}, flippedBy = [], assumption }: RuleEntry,
  source: string,
): Rule {
  return {
    name,
    when: conditionOf(when),
    value: value as Rule['value'],
    plus: [
      ...Object.entries(plus).map(([field, by]) => ({ field, by })),
      ...flippedBy.map((field) => ({ field, by: [0, 1] })),
    ],
    source,
    assumption: assumption ?? null,
  };
}

function portOf({ serial, registers }: Profile, cite: Cite): SerialPort | null {
  if (!serial) return null;
  const word = parseLayout(serial.word);
  const built = Object.entries(registers).map(([name, entry]): Register => {
    const fields = Object.entries(entry.fields).map(([field, rest]) => fieldOf(field, rest));
    const free = entry.dontCare === undefined ? fields : [...fields, bitsOf(entry.dontCare)];
    return {
      name,
      address: addressOf(name) ?? 0,
      fields: fields.sort((a, b) => b.lowBit - a.lowBit),
      reservedMask: free.reduce((mask, bits) => mask & ~fieldMask(bits), 2 ** word.data.length - 1),
      source: cite(['registers', name], serial.registerSection),
    };
  });
  return {
    word,
    keeps: serial.keeps,
    waitsForVsync: serial.takesEffect === 'vsync',
    writeOnly: serial.writeOnly,
    reset: serial.reset ?? null,
    registers: built.sort((a, b) => a.address - b.address),
    source: cite(['serial'], serial.section),
    assumptions: serial.assumptions,
  };
}
