/** Two reports' differences, for the terminal. */
import { formatCount } from '../../../decoders/measure/quantities.ts';
import type { Screen } from '../../terminal/screen.ts';
import type { Comparison, Difference, Topic } from '../diff/comparison.ts';
import { bullets, hanging, page, section, styleOf } from './layout.ts';

const TITLES: Readonly<Record<Topic, string>> = {
  findings: 'Findings',
  timing: 'Timing',
  registers: 'Registers at the end',
  writes: 'Order of writes',
  pictures: 'Pictures',
};

const BRIEF_DIFFERENCES = 12;

export function comparisonText(comparison: Comparison, screen: Screen, verbose: boolean): string {
  const { differences, notCompared } = comparison;
  const { paint } = screen;
  const sides = ({ a, b }: Pick<Difference, 'a' | 'b'>, indent: string): string[] => [
    ...hanging(`${indent}A  `, a, screen, { lead: paint.blue }),
    ...hanging(`${indent}B  `, b, screen, { lead: paint.magenta }),
  ];
  const same = differences.length === 0;
  const headline = hanging(
    same ? 'SAME  ' : 'DIFFERENT  ',
    same
      ? `no difference ${notCompared.length > 0 ? 'in what could be compared' : 'beyond measurement noise'}`
      : formatCount(differences.length, 'difference'),
    screen,
    { lead: styleOf(same ? 'pass' : 'fail', paint) },
  );
  const topics = Object.entries(TITLES).map(([topic, title]) => {
    const own = differences.filter((difference) => difference.topic === topic);
    const shown = verbose ? own : own.slice(0, BRIEF_DIFFERENCES);
    const lines = shown.flatMap((d) => [...hanging('  ', d.what, screen), ...sides(d, '    ')]);
    const rest = own.length - shown.length;
    if (rest > 0) lines.push(paint.dim(`  … ${formatCount(rest)} more under --verbose`));
    return section(title, lines, screen);
  });
  return page([
    [...headline, ...sides(comparison, '  ')],
    ...topics,
    section('Not compared', bullets(notCompared, screen), screen),
  ]);
}
