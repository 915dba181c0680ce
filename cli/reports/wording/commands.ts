/** Serial transfers in the words that every report uses. */
import {
  formatBytes,
  formatCount,
  formatHex,
  formatTime,
} from '../../../decoders/measure/quantities.ts';
import type {
  Command,
  FieldValue,
  RegisterSummary,
  Report,
} from '../../../decoders/report/report.ts';

/** A transfer, or how many were left out at this point. */
export type LogEntry = Command | number;

/** At most `limit` transfers in their order: the odd ones, the last few, then the earliest. */
export function abridge(commands: readonly Command[], limit: number): LogEntry[] {
  if (commands.length <= limit) return [...commands];
  const odd = commands.filter(({ accepted, notes }) => !accepted || notes.length > 0);
  const kept = new Set([...odd.slice(0, limit >> 1), ...commands.slice(-Math.ceil(limit / 8))]);
  for (let i = 0; kept.size < limit; i++) kept.add(commands[i]);

  const entries: LogEntry[] = [];
  for (const command of commands) {
    const last = entries.at(-1);
    if (kept.has(command)) entries.push(command);
    else if (typeof last === 'number') entries[entries.length - 1] = last + 1;
    else entries.push(1);
  }
  return entries;
}

export function describeGap(count: number): string {
  return `… ${formatCount(count, 'more transfer')}`;
}

export function timeOf({ timeNs }: Command): string {
  return timeNs === null ? '' : formatTime(timeNs, 6);
}

/** As many bytes as fit the column of words. */
const BYTES_IN_COLUMN = 4;

/** `0x055F`, or how a long transfer begins: `B0 10 00 FF …`. */
export function wordOf({ word, bits, bytes, opcode }: Command): string {
  if (opcode !== undefined) return formatHex(opcode, 8);
  if (word !== null) return formatHex(word, bits);
  return bytes ? `${formatBytes(bytes.slice(0, BYTES_IN_COLUMN))} …` : 'unknown';
}

/** The first bytes of a long transfer or of a command's parameters, and how many more there are. */
export function bytesOf({ parameters = [], bytes = parameters }: Command, most: number): string {
  const rest = bytes.length - most;
  const more = rest > 0 ? ` and ${formatCount(rest, 'more byte')}` : '';
  return formatBytes(bytes.slice(0, most)) + more;
}

export function valueOf(value: number | null): string {
  return value === null ? 'unknown' : formatHex(value, 8);
}

/** `R5 = 0x5F`, or what the transfer was if not a write. */
export function actionOf(command: Command): string {
  const { accepted, access, register, value, bits, opcode, pixels } = command;
  if (pixels !== undefined) return `${register ?? ''}, ${formatCount(pixels, 'pixel')}`;
  if (opcode !== undefined && access === 'write') return register ?? 'command';
  if (register === null) return formatCount(bits, 'bit');
  if (access === 'read') return `read ${register}`;
  return accepted && value !== null ? `${register} = ${valueOf(value)}` : register;
}

/** A register's value, or a command's parameters. */
export function contentOf({ value, parameters }: RegisterSummary): string {
  return parameters && value === null ? formatBytes(parameters) : valueOf(value);
}

/** What the list of `commands` is a list of. */
export function logTitle({
  panel,
  commandBus,
}: Report): 'Commands' | 'Register writes' | 'Serial words' {
  if (commandBus) return 'Commands';
  return panel ? 'Register writes' : 'Serial words';
}

/** `VCOM_DC = 0.70 V` */
export function describeField([name, { value, meaning }]: [string, FieldValue]): string {
  return `${name} = ${meaning || value}`;
}

/** The notes, led by the plain fact that the panel dropped the transfer. */
export function remarksOf({ accepted, notes }: Command): string[] {
  return accepted || notes.some((note) => /ignor/i.test(note)) ? notes : ['Ignored.', ...notes];
}
