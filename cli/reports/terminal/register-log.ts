/** Serial transfers for the terminal, each write with its named fields. */
import type { Command } from '../../../decoders/report/report.ts';
import type { Screen } from '../../terminal/screen.ts';
import { alignColumns, plain, wrap } from '../../terminal/text.ts';
import {
  abridge,
  actionOf,
  bytesOf,
  describeField,
  describeGap,
  remarksOf,
  timeOf,
  wordOf,
} from '../wording/commands.ts';

const BRIEF_TRANSFERS = 12;
const BRIEF_BYTES = 16;
const LEAST_FIELD_COLUMNS = 36;

/** Briefly, a write that changed fields shows only those. Verbosely, all show, marked if changed. */
export function registerLog(
  commands: readonly Command[],
  screen: Screen,
  { verbose = false }: { verbose?: boolean } = {},
): string[] {
  const { paint, width } = screen;
  const entries = abridge(commands, verbose ? Infinity : BRIEF_TRANSFERS);
  const heads = alignColumns(
    entries.map((e) => (typeof e === 'number' ? [] : [timeOf(e), wordOf(e), actionOf(e), ''])),
  );
  return entries.flatMap((entry, i) => {
    if (typeof entry === 'number') return paint.dim(`  ${describeGap(entry)} under --verbose`);
    const [time, word, action] = heads[i];
    const head = `  ${time && `${time}  `}${word}  ${action}`;
    const beside = width - head.length - 2 >= LEAST_FIELD_COLUMNS;
    const indent = beside ? head.length + 2 : 6;
    const stress = entry.accepted ? paint.italic : paint.yellow;
    const details = [
      ...(bytesOf(entry, 1)
        ? wrap(bytesOf(entry, verbose ? Infinity : BRIEF_BYTES), width - indent)
        : []),
      ...pack(fieldsOf(entry, verbose), width - indent),
      ...remarksOf(entry)
        .flatMap((note) => wrap(note, width - indent))
        .map((line) => stress(line)),
    ].map((line) => ' '.repeat(indent) + line);
    if (!beside || details.length === 0) return [head.trimEnd(), ...details];
    return [head + details[0].slice(head.length), ...details.slice(1)];
  });
}

function fieldsOf({ fields, changed }: Command, verbose: boolean): string[] {
  const all = Object.entries(fields);
  if (verbose) return all.map((f) => (changed.includes(f[0]) ? '*' : '') + describeField(f));
  return all.filter(([name]) => changed.length === 0 || changed.includes(name)).map(describeField);
}

/** As many whole fields to a line as fit. */
function pack(fields: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const field of fields.map(plain)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 2 + field.length <= width) lines[last] += `; ${field}`;
    else lines.push(...wrap(field, width));
  }
  return lines;
}
