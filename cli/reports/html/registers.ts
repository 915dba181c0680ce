/** The serial transfers in their order, and the state that they leave. */
import { formatCount } from '../../../decoders/measure/quantities.ts';
import type { FieldValue, RegisterSummary, Report } from '../../../decoders/report/report.ts';
import { type Markup, markup, type Part } from '../markup.ts';
import {
  abridge,
  actionOf,
  bytesOf,
  contentOf,
  describeGap,
  type LogEntry,
  remarksOf,
  timeOf,
  valueOf,
  wordOf,
} from '../wording/commands.ts';
import { bounded, KB, type Section } from './parts.ts';

const MOST_TRANSFERS = 400;
const MOST_BYTES = 256;
const BASIS = { seen: 'seen', supplied: 'from --init', default: 'assumed' };

export function registersSection({
  commands,
  registers,
  panel,
  commandBus,
}: Report): Section | null {
  const known = registers.some(({ basis }) => basis !== 'default');
  if (commands.length === 0 && !known) return null;
  const body = markup`${commands.length > 0 && timeline(abridge(commands, MOST_TRANSFERS), !panel && !commandBus?.protocol)}
    ${registers.length > 0 && finalState(registers)}`;
  return {
    id: 'registers',
    title: commandBus ? 'Commands' : panel ? 'Registers' : 'Serial words',
    body,
  };
}

function timeline(entries: readonly LogEntry[], raw: boolean): Markup {
  const { shown, note } = bounded(entries, 450 * KB, 'row', transferRow);
  const help = raw
    ? markup`With <code>--panel</code>, each word is decoded into its register and fields.`
    : markup`Every transfer, in order. <span class="field changed">Marked</span> fields are those that the write changed.`;
  return markup`<p class="aside">${help}</p>
    <div class="card"><table class="log">
    <thead><tr><th class="number">Time</th><th>Word</th><th>Transfer</th><th>${raw ? 'Bytes and notes' : 'Fields'}</th></tr></thead>
    <tbody>${shown}</tbody></table></div>${note}`;
}

function transferRow(entry: LogEntry): Markup {
  if (typeof entry === 'number') {
    return markup`<tr><td class="aside" colspan="4">${describeGap(entry)}, left out here;
      <code>--csv</code> lists them all</td></tr>\n`;
  }
  return markup`<tr class="${!entry.accepted && 'problem warn'}">
    <td class="number">${timeOf(entry)}</td><td><code>${wordOf(entry)}</code></td>
    <th scope="row">${actionOf(entry)}</th>
    <td>${bytesOf(entry, 1) !== '' && markup`<div><code>${bytesOf(entry, MOST_BYTES)}</code></div>`}
    ${fieldList(entry.fields, (name) => entry.changed.includes(name))}
    ${remarksOf(entry).map((remark) => markup`<p>${remark}</p>`)}</td></tr>\n`;
}

function finalState(registers: readonly RegisterSummary[]): Markup {
  const changed = registers.filter(({ differsFromDefault }) => differsFromDefault);
  const rows = [...changed, ...registers.filter((register) => !changed.includes(register))];
  const { shown, note } = bounded(rows, 120 * KB, 'register', ({ fields, ...register }) => {
    const byDefault = register.default === null ? '' : valueOf(register.default);
    return markup`<tr><td>${BASIS[register.basis]}</td><td><code>${byDefault}</code></td>
      <th scope="row">${register.register} = ${contentOf({ ...register, fields })}</th>
      <td>${fieldList(fields, (name) => fields[name].differsFromDefault)}</td></tr>\n`;
  });
  return markup`<details class="card">
    <summary>State at the end: ${changed.length} of ${formatCount(registers.length, 'register')} not at the default</summary>
    <table class="log"><thead><tr><th>Basis</th><th>Default</th><th>Register</th>
    <th>Fields, marked if not the default</th></tr></thead>
    <tbody>${shown}</tbody></table>${note}</details>`;
}

function fieldList(fields: Record<string, FieldValue>, isMarked: (name: string) => boolean): Part {
  return Object.entries(fields).map(
    ([name, { value, meaning }]) =>
      markup`<span class="field${isMarked(name) && ' changed'}" title="${name} = ${value}"><b>${name}</b> ${meaning || value}</span> `,
  );
}
