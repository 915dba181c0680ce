/** A host's timings for the terminal: a few in full, or many as a table. */
import type { TimingVerdict } from '../../../decoders/check-timing.ts';
import { formatLine } from '../../../decoders/hosts/source.ts';
import type { HostTiming } from '../../../decoders/hosts/timing/host-timing.ts';
import { summarizeTiming } from '../../../decoders/hosts/timing/summary.ts';
import type { Screen } from '../../terminal/screen.ts';
import { alignColumns, plain } from '../../terminal/text.ts';
import { explainedCauses, tallyOf } from '../wording/checks.ts';
import { describeSize, hostFacts } from '../wording/host.ts';
import { bullets, hanging, labelled, page, section, styleOf } from './layout.ts';
import { causeBlock, checkLines } from './summary.ts';

export interface ListedTiming {
  readonly timing: HostTiming<number | null>;
  readonly judged: TimingVerdict | null;
}

/** More than this many in full would not fit a screen. */
const MOST_IN_FULL = 4;

export function timingList(
  listed: readonly ListedTiming[],
  screen: Screen,
  verbose: boolean,
): string {
  if (listed.length > MOST_IN_FULL && !verbose) return table(listed, screen);
  return page([
    ...listed.flatMap(({ timing, judged }) => [
      inFull(timing, screen),
      ...(judged ? verdictBlocks(judged, screen, verbose) : []),
    ]),
    [screen.paint.dim('Back porches are without the sync, as hosts count them.')],
  ]);
}

function table(listed: readonly ListedTiming[], { paint }: Screen): string {
  const rows = listed.map(({ timing }) => {
    const lacking = timing.unresolved.map(({ name }) => name).join(', ');
    return [
      String(timing.line),
      timing.name,
      describeSize(summarizeTiming(timing)) + (lacking && `; needs ${lacking}`),
    ];
  });
  const [header, ...lines] = alignColumns([['Line', 'Name', 'Timing'], ...rows]).map((cells) =>
    cells.join('  '),
  );
  const hint = `Give ${listed[0].timing.file}:NAME for one in full, or --verbose for all.`;
  return page([[paint.dim(header), ...lines], [paint.dim(plain(hint))]]);
}

function inFull(timing: HostTiming<number | null>, screen: Screen): string[] {
  const summary = summarizeTiming(timing);
  const rows: [string, string][] = [
    ['Source', `${formatLine(timing)} (${timing.format})`],
    ...hostFacts(summary),
    ...timing.unresolved.map((each, i): [string, string] => [
      i === 0 ? 'Unknown' : '',
      `Line ${each.line}: ${each.reason}.`,
    ]),
    ...timing.notes.map((note, i): [string, string] => [i === 0 ? 'Note' : '', note]),
  ];
  return section(plain(`${timing.name}: ${describeSize(summary)}`), labelled(rows, screen), screen);
}

function verdictBlocks(judged: TimingVerdict, screen: Screen, verbose: boolean): string[][] {
  const { verdict, panel, mode, standard, checks, assumptions } = judged;
  const subject = `against ${panel.name} in ${mode}${standard ? `, ${standard.toUpperCase()}` : ''}`;
  const styles = { lead: styleOf(verdict, screen.paint), text: screen.paint.bold };
  return [
    [
      ...hanging(`${verdict.toUpperCase()}  `, subject, screen, styles),
      ...hanging(
        '',
        `Checks: ${tallyOf(checks)}. Setup, hold and the clock’s shape need a capture.`,
        screen,
      ),
    ],
    ...explainedCauses(judged).map((cause, i) => causeBlock(cause, i + 1, screen, verbose)),
    section('Assumed', bullets(assumptions, screen), screen),
    section('Checks', verbose ? checks.flatMap((check) => checkLines(check, screen)) : [], screen),
  ];
}
