/** A panel as people look it up: what `panelscope panels` prints, and its JSON. */
import type { Standard } from '../model/video.ts';
import { countsInWords } from './commands.ts';
import type { Controller, ControllerCommand } from './controller.ts';
import { writeOf } from './init-step.ts';
import { ANY_VIDEO } from './limits.ts';
import { inWords, meaningOf } from './meanings.ts';
import { type Variant, variantsOf } from './operating-point.ts';
import type { Limit, LimitRow, Mode, Panel, Wait } from './panel.ts';
import { PARAMETERS } from './parameters.ts';
import { fieldsOf } from './register-state.ts';
import type { BitField, SerialPort } from './serial-port.ts';
import { writesInWords } from './settings.ts';
import { packFields } from './word.ts';

export interface PanelSheet {
  id: string;
  name: string;
  modes: readonly Mode[];
  tables: TableSheet[];
  serial: {
    word: string;
    length: number;
    keeps: SerialPort['keeps'];
    takesEffect: 'vsync' | 'at-once';
  } | null;
  registers: { register: string; default: number | null; fields: FieldSheet[] }[];
  controller: ControllerSheet | null;
  /** The recommended writes in order; `modes` is null for all. */
  init: { name: string; modes: readonly string[] | null; write: string; source: string }[];
  /** Everything in the profile that its datasheet does not print. */
  assumptions: string[];
  notChecked: readonly string[];
}

export interface ControllerSheet extends Pick<Controller, 'buses' | 'memory'> {
  commands: (Pick<ControllerCommand, 'name' | 'about' | 'opcode' | 'bank' | 'default'> & {
    /** How many it takes: `4`, `0 to 1` or `any`. */
    parameters: string;
    fields: FieldSheet[];
  })[];
  waits: readonly Wait[];
}

export interface TableSheet {
  /** Its name in the profile, by which another profile overrides it. */
  name: string;
  /** Null for all. */
  modes: readonly string[] | null;
  standard: Standard | null;
  rows: (Limit & Pick<LimitRow, 'buses'> & { check: string })[];
}

interface FieldSheet {
  name: string;
  about: string;
  /** `7` or `5-3`; in a command, after its bytes: `1-2: 15-0`. */
  bits: string;
  default: number | null;
  /** What the values stand for, where no mode or other field changes that. */
  values: string;
}

export function sheetOf(panel: Panel): PanelSheet {
  const { id, name, modes, serial, notChecked } = panel;
  return {
    id,
    name,
    modes,
    tables: tablesOf(panel),
    serial: serial && {
      word: serial.word.text,
      length: serial.word.length,
      keeps: serial.keeps,
      takesEffect: serial.waitsForVsync ? 'vsync' : 'at-once',
    },
    registers: (serial?.registers ?? []).map((register) => ({
      register: register.name,
      default: packFields(register, (field) => field.default),
      fields: register.fields.map((field) => fieldSheetOf(field, variantsOf(modes, ANY_VIDEO))),
    })),
    controller: controllerSheetOf(panel),
    init: serial
      ? panel.init.map((step) => ({
          name: step.name,
          modes: step.when.modes,
          write: writesInWords([writeOf(step, serial)]),
          source: step.assumption === null ? step.source : 'assumed',
        }))
      : [],
    assumptions: assumptionsOf(panel),
    notChecked,
  };
}

function controllerSheetOf({ controller, waits, modes }: Panel): ControllerSheet | null {
  if (!controller) return null;
  const commands = controller.commands.map((command) => ({
    name: command.name,
    about: command.about,
    opcode: command.opcode,
    bank: command.bank,
    default: command.default,
    parameters: countsInWords(command),
    fields: command.fields.map((field) => {
      const sheet = fieldSheetOf(field, variantsOf(modes, ANY_VIDEO));
      const bytes = [...new Set([field.firstByte + 1, field.lastByte + 1])].join('-');
      return { ...sheet, bits: `${bytes}: ${sheet.bits}` };
    }),
  }));
  commands.sort((a, b) => (a.bank ?? '').localeCompare(b.bank ?? ''));
  return { buses: controller.buses, memory: controller.memory, commands, waits };
}

/** Those for all modes first, then in the order of the modes. */
function tablesOf({ limits, modes }: Panel): TableSheet[] {
  const tables = new Map<string, TableSheet>();
  for (const { table: name, when, ...limit } of limits) {
    const table = tables.get(name) ?? {
      name,
      modes: when.modes,
      standard: when.standard,
      rows: [],
    };
    table.rows.push({ ...limit, check: PARAMETERS[limit.parameter].check });
    tables.set(name, table);
  }
  const rank = (table: TableSheet): number =>
    table.modes ? modes.findIndex(({ id }) => table.modes?.includes(id)) : -1;
  const breadth = (table: TableSheet): number => table.modes?.length ?? 0;
  return [...tables.values()].sort((a, b) => rank(a) - rank(b) || breadth(b) - breadth(a));
}

function fieldSheetOf(field: BitField, variants: readonly Variant[]): FieldSheet {
  const { name, about, lowBit, width, meanings } = field;
  const general = meanings[meanings.length - 1];
  const entry = (value: number): string => {
    const valueOf = (other: string): number | null => (other === name ? value : null);
    return `${value}: ${inWords(meaningOf(field, { variants, valueOf }), value)}`;
  };
  // A case that depends on the field's own value starts a new run of amounts.
  const seams = meanings
    .flatMap(({ when }) => when.fields.filter((part) => part.field === name))
    .flatMap(({ ranges }) => ranges.flatMap(([low, high]) => [low, high + 1]))
    .filter((value) => value > general.min && value <= general.max);
  const starts = [general.min, ...new Set(seams.sort((a, b) => a - b))];
  const entries = general.values
    ? Object.keys(general.values).map(Number).map(entry)
    : starts.map((low, i) => `${entry(low)} … ${entry((starts.at(i + 1) ?? general.max + 1) - 1)}`);
  const bits = width > 1 ? `${lowBit + width - 1}-${lowBit}` : String(lowBit);
  return { name, about, bits, default: field.default, values: entries.join('; ') };
}

function assumptionsOf(panel: Panel): string[] {
  const fields = fieldsOf(panel);
  const rules = Object.values(panel.settings).flat();
  const marked = [
    ...rules,
    ...panel.limits,
    ...panel.init,
    ...panel.waits,
    ...(panel.controller?.commands ?? []),
    ...fields,
    ...fields.flatMap(({ meanings }) => meanings),
  ];
  return [
    ...new Set([
      ...marked.flatMap(({ assumption }) => assumption ?? []),
      ...Object.values(panel.serial?.assumptions ?? {}),
    ]),
  ];
}
