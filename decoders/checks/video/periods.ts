/** The raster's periods and sync widths. */
import { formatCount, formatQuantity } from '../../measure/quantities.ts';
import type { Tally } from '../../measure/tally.ts';
import type { Parity } from '../../model/video.ts';
import { isInterlaced } from '../../raster/stretch.ts';
import { UPSET_SHARE } from '../advice.ts';
import { untimedReason, withinOneChannel } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { NO_FIELD } from '../phrases.ts';
import { placesOf } from '../places.ts';
import {
  countReadings,
  type Reading,
  scaled,
  shifted,
  timeReadings,
  total,
  usualOf,
} from '../readings.ts';
import { type Measure, type Measured, orElse } from '../spec.ts';
import {
  paritiesOf,
  type StretchCase,
  ticksPerClock,
  ticksPerLine,
  whyLineUncounted,
  whyUncounted,
} from './stretch-case.ts';

export function checkLines(given: StretchCase): Finding[] {
  const { stretch, spec } = given;
  const { format } = stretch;
  const role = format.framing === 'embedded' ? null : format.framing === 'de' ? 'de' : 'hsync';
  const clocksOf = (tally: Tally): Reading[] => countReadings(tally, ticksPerClock(stretch), role);
  const uncounted = whyLineUncounted(stretch);
  const period: Measure = (unit) => {
    if (unit === 'clocks') return uncounted ?? clocksOf(stretch.lineClocks);
    const readings = timeReadings(stretch.lineTicks, unit, role, withinOneChannel(spec.analyzer));
    return orElse(readings, untimedReason(spec.analyzer) ?? 'no whole line is in the capture');
  };
  const periods = spec.judgeOrShow('h.period', period).map(withStrayLines);
  return [
    ...periods,
    ...(whyUncounted(stretch)
      ? []
      : checkOutliers('h', clocksOf(stretch.lineClocks), periods, given)),
    ...spec.judge(
      'h.blanking',
      () => uncounted ?? blankingOf(clocksOf(stretch.lineClocks), stretch.active.clocks),
    ),
    ...spec.judgeOrShow(
      'h.sync',
      () => uncounted ?? orElse(clocksOf(stretch.hsyncClocks), 'HSYNC is not in the capture'),
    ),
  ];
}

function blankingOf(periods: readonly Reading[], active: number | null): Measured {
  return active === null ? 'the size of the picture is not known' : shifted(periods, -active);
}

/** A stray or lost HSYNC also miscounts the lines of its field. */
function withStrayLines(check: Finding): Finding {
  const isRare = check.status === 'fail' && check.count < UPSET_SHARE * check.trials;
  return isRare
    ? { ...check, explains: ['h.', 'v.active', 'v.back_porch', 'v.front_porch', 'v.period'] }
    : check;
}

export function checkFields(given: StretchCase): Finding[] {
  const { stretch, spec } = given;
  const role = stretch.format.framing === 'sync' ? 'vsync' : null;
  const period: Measure = (_, parity) =>
    parity === 'even' && !isInterlaced(stretch)
      ? []
      : orElse(fieldPeriods(given, parity), NO_FIELD);
  const periods = spec.judgeOrShow('v.period', period);
  const blanking: Measure = () => {
    const fields = fieldPeriods(given, null);
    return fields.length > 0 ? blankingOf(fields, stretch.active.lines) : NO_FIELD;
  };
  return [
    ...periods,
    ...checkOutliers('v', fieldPeriods(given, null), periods, given),
    ...spec.judge('v.frame', () => countReadings(stretch.frameLines, ticksPerLine(stretch), role)),
    ...spec.judge('v.blanking', blanking),
    ...spec.judgeOrShow('v.sync', (unit) => vsyncWidth(given, unit === 'clocks')),
  ];
}

export function fieldPeriods({ stretch }: StretchCase, parity: Parity | null): Reading[] {
  const role = stretch.format.framing === 'sync' ? 'vsync' : null;
  return paritiesOf(parity).flatMap((p) =>
    countReadings(stretch.byParity[p].period, ticksPerLine(stretch), role),
  );
}

export function vsyncWidth({ stretch }: StretchCase, inClocks: boolean): Measured {
  if (stretch.vsyncClocks.count === 0) return 'no whole VSYNC pulse is in the capture';
  const isCounted = !whyLineUncounted(stretch);
  const clocks = countReadings(stretch.vsyncClocks, ticksPerClock(stretch), 'vsync');
  if (inClocks) return isCounted ? clocks : 'DCLK does not run through the pulse';
  if (isCounted) return scaled(clocks, 1 / (stretch.lineClocks.usual ?? 1));
  const lineTicks = stretch.lineTicks.mean();
  if (lineTicks === null) return 'HSYNC is not in the capture';
  const ticks = countReadings(stretch.vsyncTicks, 1, 'vsync').map((r) => ({
    ...r,
    low: r.low - 1,
    high: r.high + 1,
  }));
  return scaled(ticks, 1 / lineTicks);
}

/** Lines or fields of an unusual length are worth a warning even where every length is legal. */
function checkOutliers(
  axis: 'h' | 'v',
  readings: Reading[],
  judged: Finding[],
  { spec, stretch }: StretchCase,
): Finding[] {
  if (readings.length === 0 || judged.some(({ status }) => status === 'fail')) return [];
  const usual = usualOf(readings).value;
  // Many hosts alternate between 262 and 263 lines in place of interlacing.
  const leeway = axis === 'v' ? 1 : 0;
  const odd = readings.filter(({ low, high }) => high < usual - leeway || low > usual + leeway);
  if (odd.length === 0) return [];
  odd.sort((a, b) => Math.abs(b.value - usual) - Math.abs(a.value - usual));
  const [noun, unit] = axis === 'h' ? (['line', 'clocks'] as const) : (['field', 'lines'] as const);
  const [count, trials] = [total(odd), total(readings)];
  return [
    makeFinding({
      id: `${axis}.period`,
      title: `Irregular ${noun}s`,
      // BT.656 fixes the length of a line.
      status: axis === 'h' && stretch.format.framing === 'embedded' ? 'fail' : 'warn',
      message: `${formatCount(count)} of ${formatCount(trials, noun)} ${count === 1 ? 'differs' : 'differ'} from the usual ${formatQuantity(usual, unit)}; the furthest off has ${odd[0].value}.`,
      signals: odd[0].signal === null ? [] : [odd[0].signal],
      count,
      trials,
      unit,
      worst: { value: odd[0].value, low: odd[0].low, high: odd[0].high },
      places: placesOf(odd, spec.analyzer),
      advice: [
        `Find what disturbs the host's timing generator there: an underrun, a change of mode, or noise on the syncs.`,
      ],
    }),
  ];
}
