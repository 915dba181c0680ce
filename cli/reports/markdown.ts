/** The report as Markdown that fits a comment on GitHub, GitLab or Jira. */
import { formatCount } from '../../decoders/measure/quantities.ts';
import type { Check, Report } from '../../decoders/report/report.ts';
import { plain } from '../terminal/text.ts';
import { clip, fit } from './budget.ts';
import {
  citationOf,
  detailsOf,
  type ExplainedCause,
  explainedCauses,
  isProblem,
  limitsOf,
  marginOf,
  measuredOf,
  nameOf,
  statusWord,
  waiversOf,
} from './wording/checks.ts';
import {
  abridge,
  actionOf,
  bytesOf,
  describeField,
  describeGap,
  type LogEntry,
  logTitle,
  remarksOf,
  timeOf,
  wordOf,
} from './wording/commands.ts';
import { commandLineOf, type Fact, factsOf, notesOf, provenanceOf } from './wording/facts.ts';
import { subjectOf } from './wording/host.ts';

const MOST_CHARACTERS = 60_000;
const MOST_TRANSFERS = 80;
const MOST_BYTES = 32;

/** For a section's heading, its table's head and its note of what was left out. */
const SECTION_OVERHEAD = 300;

interface Section {
  readonly title: string;
  readonly head?: string;
  readonly items: readonly string[];
  /** The most of the whole that it may take. */
  readonly share: number;
}

export function renderMarkdown(report: Report): string {
  const blocks = sectionsOf(report)
    .filter(({ items }) => items.length > 0)
    .map(({ title, head, items, share }) => {
      const { pieces, leftOut } = fit(items, share * MOST_CHARACTERS - SECTION_OVERHEAD, String);
      const note = `_Left out for length: ${formatCount(leftOut)} more. The JSON report has all._`;
      const body = [head ?? [], pieces].flat().join('\n').trimEnd();
      return [title && `### ${title}`, body, leftOut > 0 && note].filter(Boolean).join('\n\n');
    });
  return `${blocks.join('\n\n')}\n`;
}

function sectionsOf(report: Report): Section[] {
  const { verdict, panel, summary, checks, commands } = report;
  const subject = text(subjectOf(report));
  const measured = checks.filter((check) => statusWord(check) !== 'skipped');
  const unchecked = checks.filter((check) => !measured.includes(check));
  return [
    { title: '', share: 0.08, items: [`## ${verdict.toUpperCase()}: ${subject}\n`, text(summary)] },
    { title: 'What is wrong', share: 0.25, items: explainedCauses(report).map(causeBlock) },
    { title: 'What was seen', share: 0.05, items: factsOf(report).map(fact) },
    { title: 'Waived', share: 0.03, items: waiversOf(report).map(bullet) },
    { title: 'Notes', share: 0.04, items: notesOf(report).map(bullet) },
    {
      title: 'Checks',
      share: 0.2,
      head: tableHead(['Status', 'Check', 'Worst', 'Min', 'Typ', 'Max', 'Margin', 'Source']),
      items: measured
        .toSorted((a, b) => Number(isProblem(b.status)) - Number(isProblem(a.status)))
        .map(checkRow),
    },
    { title: 'Not checked', share: 0.04, items: unchecked.map(({ message }) => bullet(message)) },
    {
      title: logTitle(report) + (panel ? ' (changes in bold)' : ''),
      share: 0.2,
      head: tableHead(['Time', 'Word', 'Transfer', 'Fields']),
      items: abridge(commands, MOST_TRANSFERS).map(transferRow),
    },
    { title: 'Assumed', share: 0.05, items: report.assumptions.map(bullet) },
    {
      title: 'Provenance',
      share: 0.06,
      items: [...provenanceOf(report).map(fact), `\n${codeBlock(commandLineOf(report))}`],
    },
  ];
}

function causeBlock(cause: ExplainedCause, index: number): string {
  const { status, title, id, message } = cause;
  const heading = `**${index + 1}. ${status.toUpperCase()}: ${text(title)}** (${text(id)})`;
  const details = detailsOf(cause).map((detail) => fact([detail[0] || 'And', detail[1]]));
  return `${[heading, text(message), details.join('\n')].filter(Boolean).join('\n\n')}\n`;
}

function checkRow(check: Check): string {
  const status = statusWord(check);
  const worst = measuredOf(check) || check.message;
  const cells = [nameOf(check), worst, ...limitsOf(check), marginOf(check), citationOf(check)];
  return row([isProblem(check.status) ? `**${status}**` : status, ...cells.map(text)]);
}

function transferRow(entry: LogEntry): string {
  if (typeof entry === 'number') return row(['', '', '', `_${describeGap(entry)}, left out_`]);
  const fields = Object.entries(entry.fields).map((field) => {
    const words = text(describeField(field));
    return entry.changed.includes(field[0]) ? `**${words}**` : words;
  });
  const cells = [timeOf(entry), wordOf(entry), actionOf(entry)].map(text);
  const bytes = [bytesOf(entry, MOST_BYTES)].filter(Boolean);
  return row([...cells, [...bytes, ...fields, ...remarksOf(entry).map(text)].join('; ')]);
}

function fact([label, words]: Fact): string {
  return `- **${label}:** ${text(words)}`;
}

function bullet(words: string): string {
  return `- ${text(words)}`;
}

function row(cells: readonly string[]): string {
  return `| ${cells.join(' | ')} |`;
}

function tableHead(titles: readonly string[]): string {
  return `${row(titles)}\n${row(titles.map(() => '---'))}`;
}

function codeBlock(code: string): string {
  const longestRun = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}sh\n${plain(clip(code))}\n${fence}`;
}

/** Words that stay words: no formatting, tag, link, mention or new block. */
function text(words: string): string {
  return (
    plain(clip(words))
      .trim()
      // An underscore inside a word, as in VCOM_DC, formats nothing.
      .replace(/[\\`*[\]|~$#{}]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\./gi, '\\$&')
      .replace(/^[-+=/](?!\d)|(?<=^\d+)[.)](?= |$)/, '\\$&')
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replaceAll('>', '&gt;')
      .replaceAll('@', '@&#8203;')
  );
}
