/** The nearest timing that meets a set of limits. Limits share their counts, so all are met at once. */
import { type Axis, type AxisName, type Timing, totalOf } from '../../hosts/timing/timing.ts';
import { nsPer } from '../../measure/quantities.ts';
import { isTypicalOnly, statusOf } from '../../panels/limits.ts';
import type { Limit } from '../../panels/panel.ts';
import type { Range } from '../../report/report.ts';
import { measureOf, partDeciding } from './measures.ts';

/** A clock on its very limit would leave the next capture inconclusive. */
const CLOCK_MARGIN = 0.01;

export function meets(timing: Timing, limit: Limit): boolean {
  const value = measureOf(timing, limit);
  return (
    value === null ||
    isTypicalOnly(limit) ||
    statusOf({ low: value, high: value }, limit) === 'pass'
  );
}

/** Horizontal counts move in steps of `clocksPerStep`, so the result may still break a limit. */
export function corrected(timing: Timing, limits: readonly Limit[], clocksPerStep: number): Timing {
  const rows = limits.filter(
    (limit) => limit.parity !== 'even' && measureOf(timing, limit) !== null,
  );
  const h = correctedAxis(timing.h, 'h', rows, clocksPerStep);
  const v = correctedAxis(timing.v, 'v', rows, 1);
  return { ...timing, h, v, clockHz: correctedClock({ ...timing, h, v }, rows) };
}

function correctedAxis(now: Axis, axis: AxisName, limits: readonly Limit[], step: number): Axis {
  const rowsOf = (name: string): Limit[] =>
    limits.filter(
      ({ parameter, unit }) =>
        parameter === `${axis}.${name}` && unit === (axis === 'h' ? 'clocks' : 'lines'),
    );
  const rangeOf = (name: string, plus = 0, times = 1): Range => ({
    low: Math.max(0, ...rowsOf(name).map(({ min }) => min ?? 0)) * times + plus,
    high: Math.min(...rowsOf(name).map(({ max }) => max ?? Infinity)) * times + plus,
  });
  const typical = (name: string): number[] => rowsOf(name).flatMap(({ typ }) => typ);
  /** The value if it is legal, else the typical one, else the nearest. */
  const fit = (value: number, name: string, ...others: Range[]): number => {
    const { low, high } = overlapOf([rangeOf(name), ...others]);
    const nearest =
      value +
      step * (value < low ? Math.ceil((low - value) / step) : Math.floor((high - value) / step));
    const isLegal = (other: number): boolean =>
      other >= low && other <= high && (other - value) % step === 0;
    return [value, ...typical(name)].find(isLegal) ?? nearest;
  };

  const gap = overlapOf([rangeOf('after_sync'), rangeOf('sync_clearance')]);
  const active = fit(now.active, 'active');
  const periods = overlapOf([
    rangeOf('period'),
    rangeOf('blanking', active),
    rangeOf('frame', 0, 0.5),
  ]);
  // Many controllers cannot do without a front porch, so one that is there is not used up.
  const leastFront = Math.max(rangeOf('front_porch').low, Math.min(now.frontPorch, step));
  const start = fit(now.sync + now.backPorch, 'back_porch', {
    low: rangeOf('sync', gap.low).low,
    high: periods.high - active - leastFront,
  });
  const sync = fit(now.sync, 'sync', { low: start - gap.high, high: start - gap.low });
  // A period that is the typical one was surely meant, and the front porch gives way to it.
  const period = typical('period').includes(totalOf(now))
    ? totalOf(now)
    : start + active + now.frontPorch;
  const total = fit(period, 'period', periods, rangeOf('front_porch', start + active));
  return { sync, backPorch: start - sync, active, frontPorch: total - start - active };
}

function correctedClock(timing: Timing, limits: readonly Limit[]): number | null {
  const { clockHz } = timing;
  const rows = limits.filter(
    ({ parameter, unit }) => partDeciding(parameter) === 'clock' || nsPer(unit) !== null,
  );
  if (clockHz === null || rows.every((row) => meets(timing, row))) return clockHz;
  const clockFor = (row: Limit, value: number): number => {
    const ratio = value / (measureOf(timing, row) ?? value);
    return row.unit === 'MHz' ? clockHz * ratio : clockHz / ratio;
  };
  const typical = rows.flatMap((row) =>
    row.unit === 'MHz' ? row.typ.map((typ) => clockFor(row, typ)) : [],
  );
  const nearLimits = rows
    .flatMap((row) =>
      [(row.min ?? NaN) * (1 + CLOCK_MARGIN), (row.max ?? NaN) * (1 - CLOCK_MARGIN)].map((value) =>
        Number(clockFor(row, value).toPrecision(4)),
      ),
    )
    .filter(Number.isFinite)
    .sort((a, b) => Math.abs(a - clockHz) - Math.abs(b - clockHz));
  const isLegal = (hz: number): boolean =>
    rows.every((row) => meets({ ...timing, clockHz: hz }, row));
  return [...typical, ...nearLimits].find(isLegal) ?? clockHz;
}

function overlapOf(ranges: readonly Range[]): Range {
  return {
    low: Math.max(...ranges.map(({ low }) => low)),
    high: Math.min(...ranges.map(({ high }) => high)),
  };
}
