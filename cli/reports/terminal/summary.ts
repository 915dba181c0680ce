/** The report for the terminal: the verdict, what was seen, what is wrong and what to do. */
import { formatCount, formatTime } from '../../../decoders/measure/quantities.ts';
import type { Check, Report } from '../../../decoders/report/report.ts';
import type { Screen } from '../../terminal/screen.ts';
import { plain, shellQuote } from '../../terminal/text.ts';
import {
  citationOf,
  describePlace,
  detailsOf,
  type ExplainedCause,
  explainedCauses,
  marginOf,
  meanOf,
  statusWord,
  waiversOf,
} from '../wording/checks.ts';
import { contentOf, describeField, logTitle, valueOf } from '../wording/commands.ts';
import { commandLineOf, factsOf, notesOf, stretchFacts } from '../wording/facts.ts';
import { subjectOf } from '../wording/host.ts';
import { bullets, hanging, labelled, page, section, styleOf } from './layout.ts';
import { registerLog } from './register-log.ts';

const BRIEF = { causes: 6, consequences: 3, assumptions: 3 };

export function summaryOf(report: Report, screen: Screen, verbose: boolean): string {
  const causes = explainedCauses(report);
  const shown = verbose ? causes : causes.slice(0, BRIEF.causes);
  const writes = registerLog(report.commands, screen, { verbose });
  const writesTitle = logTitle(report) + (verbose && report.panel ? ' (* changed)' : '');
  return page([
    headline(report, screen),
    labelled(factsOf(report), screen),
    ...shown.map((cause, i) => causeBlock(cause, i + 1, screen, verbose)),
    section(
      'More findings, in full under --verbose',
      causes.slice(shown.length).flatMap(briefly(screen)),
      screen,
    ),
    section(writesTitle, writes, screen),
    section('Waived', bullets(waiversOf(report), screen), screen),
    section('Notes', bullets(notesOf(report), screen), screen),
    section('Assumed', bullets(assumptionsOf(report, verbose), screen), screen),
    mapBlock(report, screen, verbose),
    ...(verbose ? verboseBlocks(report, screen) : []),
  ]);
}

function headline(report: Report, screen: Screen): string[] {
  const { verdict, summary } = report;
  const subject = subjectOf(report);
  const styles = { lead: styleOf(verdict, screen.paint), text: screen.paint.bold };
  return [
    ...hanging(`${verdict.toUpperCase()}  `, subject, screen, styles),
    ...hanging('', summary, screen),
  ];
}

export function causeBlock(
  cause: ExplainedCause,
  rank: number,
  screen: Screen,
  verbose: boolean,
): string[] {
  const { status, id, title, message, consequences } = cause;
  const kept = verbose ? consequences : consequences.slice(0, BRIEF.consequences);
  const details = detailsOf({ ...cause, consequences: kept });
  const rest = consequences.slice(kept.length).map((check) => check.id);
  if (rest.length > 0) details.push(['', `And ${[...new Set(rest)].join(', ')}.`]);
  const styles = { lead: styleOf(status, screen.paint), text: screen.paint.bold };
  return [
    ...hanging(`${rank}. ${status.toUpperCase()}  `, `${title} [${id}]`, screen, styles),
    ...hanging('   ', message, screen),
    ...labelled(details, screen, 3),
  ];
}

function briefly(screen: Screen): (cause: ExplainedCause) => string[] {
  return ({ status, id, title }) =>
    hanging(`  ${status.toUpperCase()}  `, `${title} [${id}]`, screen, {
      lead: styleOf(status, screen.paint),
    });
}

function assumptionsOf({ assumptions }: Report, verbose: boolean): readonly string[] {
  if (verbose || assumptions.length <= BRIEF.assumptions) return assumptions;
  const kept = assumptions.slice(0, BRIEF.assumptions - 1);
  return [...kept, `${formatCount(assumptions.length - kept.length)} more under --verbose.`];
}

function mapBlock({ map }: Report, screen: Screen, verbose: boolean): string[] {
  if (map.text === '' || !(map.detected || verbose)) return [];
  const title = map.detected ? 'Signals, found by their behaviour' : 'Signals';
  // Never wrapped, so that it can be copied.
  return section(title, [`  ${plain(shellQuote(['--map', map.text]))}`], screen);
}

function verboseBlocks(report: Report, screen: Screen): string[][] {
  const stretches = report.video.length > 1 ? report.video : [];
  const registers = report.registers
    .filter(({ differsFromDefault }) => differsFromDefault)
    .flatMap((summary) => {
      const { register, value, parameters = [], fields } = summary;
      const isLong = value === null && parameters.length > 0;
      const lead = `  ${plain(register)}${isLong ? '' : ` = ${valueOf(value)}`}`;
      const text = [
        ...(isLong ? [contentOf(summary)] : []),
        ...Object.entries(fields).map(describeField),
      ].join('; ');
      return hanging(`${lead.padEnd(13)}  `, text, screen);
    });
  return [
    ...stretches.map((stretch, i) => {
      const from = stretch.startNs === null ? '' : ` from ${formatTime(stretch.startNs)}`;
      const title = `Stretch ${i + 1}${from}, ${formatCount(stretch.fields, 'field')}`;
      return section(title, labelled(stretchFacts(stretch), screen), screen);
    }),
    section('Registers that end away from their default', registers, screen),
    section(
      'Checks',
      report.checks.flatMap((check) => checkLines(check, screen)),
      screen,
    ),
    section('To repeat', [`  ${plain(commandLineOf(report))}`], screen),
  ];
}

export function checkLines(check: Check, screen: Screen): string[] {
  const word = statusWord(check);
  const lead = `  ${word.padEnd(12)}  `;
  const [mean, margin] = [meanOf(check), marginOf(check)];
  const figures = [mean && `mean ${mean}`, margin && `margin ${margin}`, citationOf(check)];
  const asides = [
    figures.filter(Boolean).join('; '),
    ...check.places.map((place) => `- ${describePlace(place)}`),
  ].filter(Boolean);
  const indent = ' '.repeat(lead.length);
  return [
    ...hanging(lead, `${check.id}: ${check.message}`, screen, {
      lead: styleOf(word, screen.paint),
    }),
    ...asides.flatMap((aside) => hanging(indent, aside, screen, { text: screen.paint.dim })),
  ];
}
