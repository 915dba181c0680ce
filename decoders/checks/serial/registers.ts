/** Holds what was written against the panel's register map. */
import type { Oddity, RegisterLog, Transaction } from '../../control/command-log.ts';
import { formatCount, formatList } from '../../measure/quantities.ts';
import type { SerialPort } from '../../panels/serial-port.ts';
import type { Analyzer } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { placesAt } from '../places.ts';
import type { Spec } from '../spec.ts';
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
  log: RegisterLog,
  vsyncTicks: readonly number[],
  { panel, analyzer }: Spec,
): Finding[] {
  if (!panel?.serial) return [];
  const { word, registers } = panel.serial;
  const writes = log.transactions.filter(({ written }) => written !== null);
  const oddities = (Object.keys(ODDITIES) as Oddity['check'][]).map((id) => ({
    ...checkOddity(id, writes, word.text, analyzer),
    source: registers.at(0)?.source ?? null,
  }));
  return [
    ...(writes.length > 0 ? oddities : []),
    ...(panel.serial.writeOnly ? checkNoReads(log, panel.serial, analyzer) : []),
    ...checkRanges(panel, writes, log, vsyncTicks, analyzer),
  ];
}

function checkNoReads(
  { transactions }: RegisterLog,
  port: SerialPort,
  analyzer: Analyzer,
): Finding[] {
  const reads = transactions.filter(({ command }) => command.accepted && command.access === 'read');
  if (reads.length === 0) return [];
  const finding = makeFinding({
    id: 'reg.reserved',
    title: 'Read bit',
    status: 'warn',
    message: `${formatCount(reads.length, 'word')} with the read bit set, which the datasheet forbids; taken to write nothing.`,
    headline: 'The host reads from a panel that only takes writes',
    count: reads.length,
    trials: transactions.length,
    source: port.source,
    places: placesAt(reads, analyzer, 'sda'),
    advice: [`Send only writes, and check the word’s layout (${port.word.text}).`],
  });
  return [finding];
}

function checkOddity(
  id: Oddity['check'],
  writes: readonly Transaction[],
  layout: string,
  analyzer: Analyzer,
): Finding {
  const { title, clean, found, advice } = ODDITIES[id];
  const subjectsOf = ({ oddities }: Transaction): string[] =>
    oddities.filter(({ check }) => check === id).map(({ subject }) => subject);
  const odd = writes.filter((transaction) => subjectsOf(transaction).length > 0);
  if (odd.length === 0)
    return makeFinding({ id, title, status: 'pass', message: clean, count: writes.length });
  const subjects = [...new Set(odd.flatMap(subjectsOf))];
  return makeFinding({
    id,
    title,
    status: 'warn',
    message: `${formatCount(odd.length, 'write')} ${found}: ${formatList(subjects, SUBJECTS_SHOWN)}.`,
    count: odd.length,
    trials: writes.length,
    places: placesAt(odd, analyzer, 'sda'),
    advice: [`${advice} (${layout}).`],
  });
}
