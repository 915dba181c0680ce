/** The register log as CSV, one row for each transfer. */
import type { Command, Report } from '../../decoders/report/report.ts';
import { plain } from '../terminal/text.ts';
import { bytesOf, describeField, valueOf, wordOf } from './wording/commands.ts';

type Cell = string | number | boolean | null;

const COLUMNS: Readonly<Record<string, (command: Command) => Cell>> = {
  time_ns: ({ timeNs }) => timeNs,
  bits: ({ bits }) => bits,
  word: (command) => (command.word === null ? null : wordOf(command)),
  accepted: ({ accepted }) => accepted,
  access: ({ access }) => access,
  register: ({ register }) => register,
  value: ({ value }) => (value === null ? null : valueOf(value)),
  fields: ({ fields }) => Object.entries(fields).map(describeField).join('; '),
  changed: ({ changed }) => changed.join(' '),
  notes: ({ notes }) => notes.join(' '),
  bytes: (command) => bytesOf(command, Infinity),
};

export function renderCsv({ commands, commandBus }: Report): string {
  const columns = commandBus
    ? { ...COLUMNS, pixels: ({ pixels }: Command) => pixels ?? null }
    : COLUMNS;
  const readers = Object.values(columns);
  const rows = commands.map((command) => readers.map((read) => cell(read(command))));
  return [Object.keys(columns), ...rows].map((row) => `${row.join(',')}\n`).join('');
}

function cell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet runs a cell that starts like a formula, and some start a cell at a semicolon.
  const inert = plain(value).replace(/(?<=^\s*|;\s*)[=+\-@]/g, "'$&");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
