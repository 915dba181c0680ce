/** Holds what was written against the panel's register map. */
import { formatCount } from '../../measure/quantities.ts';
import type { Panel } from '../../panels/panel.ts';
import type { Check } from '../../report/report.ts';
import type { Entry, Oddity } from '../../serial/command-log.ts';
import type { RegisterHistory } from '../../serial/register-history.ts';
import type { Bench } from '../bench.ts';
import { makeCheck } from '../check.ts';
import { placesOfEntries } from './length.ts';
import { checkRanges } from './register-range.ts';

const SUBJECTS_SHOWN = 6;

/** Working firmware does both of these, so they only ever warn. */
const ODDITIES = {
  'reg.unknown': {
    title: 'Unknown registers',
    clean: 'Every write goes to a register that the datasheet lists.',
    found: 'to a register that the datasheet does not list',
    advice:
      'If the write comes from the maker’s own init code, keep it. If not, check the address and the word’s layout',
  },
  'reg.reserved': {
    title: 'Reserved bits',
    clean: 'No write sets a reserved bit or value.',
    found: 'with a reserved bit or value',
    advice:
      'If the write comes from the maker’s own init code, keep it. If not, clear those bits and check the word’s layout',
  },
} as const;

export function checkRegisters(
  panel: Panel | null,
  entries: readonly Entry[],
  history: RegisterHistory,
  vsyncTicks: readonly number[],
  bench: Bench,
): Check[] {
  if (!panel?.serial) return [];
  const { word, registers } = panel.serial;
  const writes = entries.filter(({ written }) => written !== null);
  const oddities = (Object.keys(ODDITIES) as Oddity['check'][]).map((id) => ({
    ...checkOddity(id, writes, word.text, bench),
    source: registers.at(0)?.source ?? null,
  }));
  return [
    ...(writes.length > 0 ? oddities : []),
    ...checkRanges(panel, writes, history, vsyncTicks, bench),
  ];
}

function checkOddity(
  id: Oddity['check'],
  writes: readonly Entry[],
  layout: string,
  bench: Bench,
): Check {
  const { title, clean, found, advice } = ODDITIES[id];
  const subjectsOf = ({ oddities }: Entry): string[] =>
    oddities.filter(({ check }) => check === id).map(({ subject }) => subject);
  const odd = writes.filter((entry) => subjectsOf(entry).length > 0);
  if (odd.length === 0)
    return makeCheck({ id, title, status: 'pass', message: clean, count: writes.length });
  const subjects = [...new Set(odd.flatMap(subjectsOf))];
  const more =
    subjects.length > SUBJECTS_SHOWN ? ` and ${subjects.length - SUBJECTS_SHOWN} more` : '';
  return makeCheck({
    id,
    title,
    status: 'warn',
    message: `${formatCount(odd.length, 'write')} ${found}: ${subjects.slice(0, SUBJECTS_SHOWN).join(', ')}${more}.`,
    count: odd.length,
    trials: writes.length,
    places: placesOfEntries(odd, 'sda', bench),
    advice: [`${advice} (${layout}).`],
  });
}
