/** Holds readings against a limit, and words the result. */
import {
  formatCount,
  formatQuantity,
  formatReading,
  tidy,
  type Unit,
} from '../measure/quantities.ts';
import { groupBy, leastBy } from '../measure/statistics.ts';
import { isTypicalOnly, statusOf } from '../panels/limits.ts';
import type { Limit } from '../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../panels/parameters.ts';
import { bySeverity } from '../report/ranking.ts';
import type { Status } from '../report/report.ts';
import { fixFor, howToSettle } from './advice.ts';
import type { Analyzer } from './analyzer.ts';
import { type About, type Finding, makeFinding } from './finding.ts';
import { pinsNamed } from './phrases.ts';
import { placesOf } from './places.ts';
import { type Reading, total, usualOf } from './readings.ts';

/**
 * One check for each status that some signal ends with, worst first.
 * Breaking an assumed limit, or differing from a merely typical value, only warns.
 */
export function judge(limit: Limit, readings: readonly Reading[], analyzer: Analyzer): Finding[] {
  const bySignal = [...groupBy(readings, ({ signal }) => signal).values()];
  const byStatus = groupBy(
    bySignal,
    (own) => own.map((reading) => statusOf(reading, limit)).sort(bySeverity)[0],
  );
  return [...byStatus]
    .sort(([a], [b]) => bySeverity(a, b))
    .map(([status, own]) => describe(limit, status, own.flat(), analyzer));
}

/** For a limit that the capture cannot speak to. `reason` continues "… was not checked: ". */
export function skipLimit(limit: Limit, reason: string): Finding {
  const message = `${titleOf(limit)} was not checked: ${reason}.`;
  return makeFinding({ ...citing(limit), status: 'skipped', message });
}

/** For a quantity that has no limit: its usual value, or with `pick` another, is only shown. */
export function showUnjudged(
  parameter: Parameter,
  unit: Unit,
  readings: readonly Reading[],
  pick: 'usual' | 'least' = 'usual',
): Finding[] {
  if (readings.length === 0) return [];
  const { check: id, title } = PARAMETERS[parameter];
  const shown = pick === 'usual' ? usualOf(readings) : leastBy(readings, ({ value }) => value);
  return [
    makeFinding({
      id,
      title,
      status: 'skipped',
      message: `${title} is ${phrase(shown, unit)}; there is no limit to hold it against.`,
      signals: signalsOf(readings),
      trials: total(readings),
      unit,
      worst: worstOf(shown),
    }),
  ];
}

/** The fields of a check that come from its limit alone. */
export function citing(limit: Limit): About {
  const { parameter, symbol, source, unit, min, max } = limit;
  return {
    id: PARAMETERS[parameter].check,
    title: titleOf(limit),
    row: limit,
    symbol,
    source,
    unit,
    limit: { min, typ: limit.typ.at(0) ?? null, max, assumed: limit.assumption !== null },
  };
}

function describe(limit: Limit, status: Status, readings: Reading[], analyzer: Analyzer): Finding {
  const having = readings.filter((reading) => statusOf(reading, limit) === status);
  having.sort((a, b) => marginOf(a, limit) - marginOf(b, limit));
  const [worst] = having;
  const [count, trials] = [total(having), total(readings)];
  const signals = signalsOf(readings);
  const where =
    signals.length > 0 && limit.parameter.startsWith('data.') ? ` on ${pinsNamed(signals)}` : '';
  const share = status !== 'pass' && trials > 1 ? ` (${timesOf(count, trials)})` : '';
  const demand = demandOf(limit, worst, status);
  const excuse = status === 'warn' && limit.exceeded ? ` ${limit.exceeded}` : '';
  const lane = where && signals.length > 1 ? `, on ${worst.signal?.toUpperCase() ?? ''}` : '';
  const atWorst = having.some(({ value }) => value !== worst.value) ? ` at worst${lane}` : '';
  return makeFinding({
    ...citing(limit),
    status,
    message: `${titleOf(limit)}${where} is ${phrase(worst, limit.unit)}${atWorst}${share}; ${demand}.${excuse}`,
    signals,
    count,
    trials,
    worst: worstOf(worst),
    margin: isTypicalOnly(limit) ? null : tidy(marginOf(worst, limit)),
    places: status === 'pass' ? [] : placesOf(having, analyzer),
    advice:
      status === 'pass'
        ? []
        : [
            status === 'inconclusive'
              ? howToSettle(limit, worst, readings, analyzer)
              : fixFor(limit, worst, readings),
          ],
  });
}

function demandOf(limit: Limit, { value }: Reading, status: Status): string {
  const { min, max, typ, unit } = limit;
  if (isTypicalOnly(limit)) {
    return `the datasheet gives only a typical ${typ.map((t) => formatQuantity(t, unit)).join(' or ')}`;
  }
  const isMin = value - (min ?? -Infinity) <= (max ?? Infinity) - value;
  const name = min === max ? 'value' : isMin ? 'minimum' : 'maximum';
  const bound = `the ${limit.assumption === null ? '' : 'assumed '}${name}`;
  const amount = formatQuantity((isMin ? min : max) ?? value, unit);
  if (status === 'inconclusive') return `that may or may not meet ${bound} of ${amount}`;
  return min === max ? `it should be ${amount}` : `${bound} is ${amount}`;
}

function phrase(reading: Reading, unit: Unit): string {
  return formatReading(reading, unit, 5e-4);
}

function timesOf(count: number, trials: number): string {
  return count === trials
    ? `all ${formatCount(trials)} times`
    : `${formatCount(count)} of ${formatCount(trials)} times`;
}

function marginOf({ value }: Reading, limit: Limit): number {
  if (isTypicalOnly(limit)) return -Math.min(...limit.typ.map((typ) => Math.abs(value - typ)));
  return Math.min(value - (limit.min ?? -Infinity), (limit.max ?? Infinity) - value);
}

function titleOf({ parameter, parity }: Limit): string {
  return PARAMETERS[parameter].title + (parity ? ` (${parity} field)` : '');
}

function worstOf({ value, low, high }: Reading): Finding['worst'] {
  // Rounding hides the sliver by which a sampled range is closed.
  const bound = (end: number): number => (end === value ? tidy(end) : Number(end.toFixed(3)));
  return {
    value: tidy(value),
    low: Math.min(bound(low), tidy(value)),
    high: Math.max(bound(high), tidy(value)),
  };
}

function signalsOf(readings: readonly Reading[]): string[] {
  return [...new Set(readings.flatMap(({ signal }) => signal ?? []))];
}
