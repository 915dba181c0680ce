/** Holds the length of each transfer against the panel's word. */
import type { RegisterLog, Transaction } from '../../control/command-log.ts';
import type { Fit } from '../../control/reception.ts';
import { formatCount } from '../../measure/quantities.ts';
import type { Status } from '../../report/report.ts';
import { fasterRate } from '../advice.ts';
import { type Finding, makeFinding } from '../finding.ts';
import type { Advice } from '../fix.ts';
import { placesAt } from '../places.ts';
import type { Spec } from '../spec.ts';

const LENGTH = { id: 'spi.length', title: 'Transfer length', signals: ['cs', 'scl'] };

export function checkLengths({ transactions }: RegisterLog, { panel, analyzer }: Spec): Finding[] {
  const port = panel?.serial;
  if (!port) return [];
  const whole = transactions.filter(({ fit }) => fit !== 'cut');
  if (whole.length === 0) {
    const message = 'Transfer length was not checked: the capture has no whole transfer.';
    return [makeFinding({ ...LENGTH, status: 'skipped', message })];
  }

  const { length } = port.word;
  const kept =
    port.keeps === 'none' ? 'ignores such a transfer' : `keeps the ${port.keeps} ${length}`;
  const perWord = `Send exactly ${length} clocks while CS is low`;
  const verdicts: [Fit, Status, string, Advice][] = [
    [
      'short',
      'fail',
      `the panel ignores any with fewer than ${length}`,
      `${perWord}: look at the word size, and at whether CS rises between bytes or before the last bit is out.`,
    ],
    [
      'long',
      port.keeps === 'none' ? 'fail' : 'warn',
      `the panel ${kept}`,
      `${perWord}, and raise CS between words.`,
    ],
    [
      'empty',
      'warn',
      'the panel ignores that',
      'Look for a glitch on CS, and see that the SCL probe makes contact.',
    ],
    [
      'unsure',
      'inconclusive',
      `SCL is sampled too coarsely to tell whether there were ${length}`,
      { kind: 'capture', needs: 'rate', rateHz: fasterRate(analyzer) },
    ],
    ['exact', 'pass', 'that is the panel’s word', ''],
  ];
  return verdicts.flatMap(([fit, status, consequence, advice]) => {
    const own = whole.filter((transaction) => transaction.fit === fit);
    if (own.length === 0 || (fit === 'exact' && own.length < whole.length)) return [];
    const share = `${formatCount(own.length)} of ${formatCount(whole.length, 'transfer')}`;
    return makeFinding({
      ...LENGTH,
      status,
      message: `${share} ${own.length === 1 ? 'has' : 'have'} ${clocksOf(own)}; ${consequence}.`,
      count: own.length,
      trials: whole.length,
      source: port.source,
      unit: 'clocks',
      limit: { min: length, typ: null, max: length, assumed: false },
      ...worstOf(own, length),
      ...(status === 'pass' ? {} : { places: placesAt(own, analyzer, 'cs'), advice: [advice] }),
    });
  });
}

function extremesOf(transactions: readonly Transaction[]): [least: number, most: number] {
  const lengths = transactions.map(({ command }) => command.bits).sort((a, b) => a - b);
  return [lengths[0], lengths[lengths.length - 1]];
}

function clocksOf(transactions: readonly Transaction[]): string {
  const [least, most] = extremesOf(transactions);
  return `${least === most ? '' : `${formatCount(least)} to `}${formatCount(most, 'clock')}`;
}

function worstOf(transactions: readonly Transaction[], length: number): Partial<Finding> {
  if (transactions[0].fit === 'unsure') return {};
  const [least, most] = extremesOf(transactions);
  const value = least < length ? least : most;
  return { worst: { value, low: value, high: value }, margin: 0 - Math.abs(value - length) };
}
