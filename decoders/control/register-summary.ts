/** The registers after the last write, for the report. */
import { type RegisterState, stateAt } from '../model/timeline.ts';
import { inWords, meaningOf } from '../panels/meanings.ts';
import type { Panel } from '../panels/panel.ts';
import type { BitField } from '../panels/serial-port.ts';
import { programmedPoint } from '../panels/settings.ts';
import { packFields, registerAt } from '../panels/word.ts';
import type { RegisterSummary } from '../report/report.ts';
import type { RegisterLog } from './command-log.ts';

/** The panel's registers in order of address, then any others that were written. */
export function summarizeRegisters(
  panel: Panel | null,
  { timeline, written }: RegisterLog,
): RegisterSummary[] {
  const port = panel?.serial;
  if (!panel || !port) return [];
  const latest = stateAt(timeline, Infinity);

  const known = port.registers.map((register): RegisterSummary => {
    const fields = summarizeFields(panel, register.fields, latest);
    const write = written.get(register.address);
    return {
      register: register.name,
      value: write?.data ?? packFields(register, ({ name }) => latest.fields[name].value),
      default: packFields(register, (field) => field.default),
      basis:
        write?.basis ??
        register.fields.map(({ name }) => latest.fields[name].basis).at(0) ??
        'default',
      differsFromDefault:
        Object.values(fields).some((field) => field.differsFromDefault) ||
        ((write?.data ?? 0) & register.reservedMask) !== 0,
      fields,
    };
  });
  const unknown = [...written]
    .filter(([address]) => !registerAt(port, address))
    .sort(([a], [b]) => a - b)
    .map(([address, { data, basis }]): RegisterSummary => ({
      register: `R${address}`,
      value: data,
      default: null,
      basis,
      differsFromDefault: false,
      fields: {},
    }));
  return [...known, ...unknown];
}

/** Those that have a value. */
export function summarizeFields(
  panel: Panel,
  own: readonly BitField[],
  state: RegisterState,
): RegisterSummary['fields'] {
  const point = programmedPoint(panel, state);
  const fields: RegisterSummary['fields'] = {};
  for (const field of own) {
    const { value } = state.fields[field.name];
    if (value === null) continue;
    const meaning = inWords(meaningOf(field, point), value);
    fields[field.name] = { value, meaning, differsFromDefault: value !== (field.default ?? value) };
  }
  return fields;
}
