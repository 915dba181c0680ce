/** Porches and the size of the picture, against the registers and the datasheet's tables. */
import type { Parity } from '../../model/video.ts';
import { followsMarks } from '../../modes/windows.ts';
import { isFirm } from '../../panels/expectation.ts';
import { isInterlaced } from '../../raster/stretch.ts';
import type { Range } from '../../report/report.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { judge } from '../judge.ts';
import { MAY_HAVE_BORDER, NO_FIELD } from '../phrases.ts';
import { countReadings, rangeReading, type Reading, shifted } from '../readings.ts';
import { type Measure, type Measured, orElse } from '../spec.ts';
import { fieldPeriods, vsyncWidth } from './periods.ts';
import {
  paritiesOf,
  type StretchCase,
  ticksPerClock,
  ticksPerLine,
  whyUncounted,
} from './stretch-case.ts';
import { checkWindow, type Direction } from './window.ts';

const NO_PICTURE = 'nothing shows where the picture is';

export function checkColumns(given: StretchCase): Finding[] {
  const { stretch, spec } = given;
  const { format } = stretch;
  const direction: Direction = {
    name: 'hStart',
    title: 'First clock of the picture',
    axis: stretch.columns,
    size: stretch.active.clocks,
    ticksEach: ticksPerClock(stretch),
    blind:
      whyUncounted(stretch) ?? (format.framing === 'de' ? 'HSYNC is not in the capture' : null),
  };
  const periods = countReadings(stretch.lineClocks, direction.ticksEach, null);
  const afterSync: Measure = () => {
    const start = panelStart(direction, given);
    const syncs = countReadings(stretch.hsyncClocks, direction.ticksEach, 'hsync');
    return direction.blind ?? (start ? subtracted(start, syncs) : NO_PICTURE);
  };
  return [
    ...againstRegisters(direction, given),
    ...spec.judgeOrShow('h.back_porch', () => backPorch(direction, given)),
    ...spec.judge('h.after_sync', afterSync),
    ...spec.judge('h.sync_clearance', afterSync),
    ...spec.judgeOrShow('h.front_porch', () => frontPorch(direction, periods, given)),
    ...checkSize('h', () => whyUncounted(stretch) ?? size(direction, given), given),
  ];
}

export function checkRows(given: StretchCase): Finding[] {
  const { stretch, spec } = given;
  const { framing } = stretch.format;
  const interlaced = isInterlaced(stretch);
  const directionOf = (parity: Parity): Direction => ({
    name: parity === 'odd' ? 'vStartOdd' : 'vStartEven',
    title: `First line of the picture${interlaced ? ` (${parity} field)` : ''}`,
    axis: stretch.byParity[parity].picture,
    size: stretch.active.lines,
    ticksEach: ticksPerLine(stretch),
    blind:
      stretch.fields === 0 ? NO_FIELD : framing === 'de' ? 'VSYNC is not in the capture' : null,
  });
  const seen = paritiesOf(null).filter(
    (p) => stretch.byParity[p].period.count + stretch.byParity[p].picture.starts.count > 0,
  );
  const present: Parity[] = seen.length > 0 ? seen : ['odd'];
  // An even field's VSYNC comes half a line ahead of its line 0. BT.656 has whole lines only.
  const lead = (parity: Parity): number =>
    parity === 'odd' ? 0 : framing === 'embedded' ? -0.5 : 0.5;
  const perField =
    (measure: (parity: Parity) => Measured): Measure =>
    (_, parity) => {
      const results = present.filter((p) => (parity ?? p) === p).map(measure);
      const readings = results.filter((result) => typeof result !== 'string').flat();
      return readings.length > 0
        ? readings
        : (results.find((result) => typeof result === 'string') ?? []);
    };
  const back = perField((parity) => {
    const readings = backPorch(directionOf(parity), given);
    return typeof readings === 'string' ? readings : shifted(readings, lead(parity));
  });
  const front = perField((parity) =>
    frontPorch(directionOf(parity), shifted(fieldPeriods(given, parity), -lead(parity)), given),
  );
  const afterSync = perField((parity) => {
    const direction = directionOf(parity);
    const start = panelStart(direction, given);
    const syncs = vsyncWidth(given, false);
    if (direction.blind !== null || !start) return direction.blind ?? NO_PICTURE;
    return typeof syncs === 'string' ? syncs : shifted(subtracted(start, syncs), lead(parity));
  });
  const counted = framing === 'embedded' ? present.filter((parity) => parity === 'odd') : present;
  return [
    ...counted.flatMap((parity) => againstRegisters(directionOf(parity), given)),
    ...spec.judgeOrShow('v.back_porch', back),
    ...spec.judge('v.after_sync', afterSync),
    ...(followsMarks(stretch) ? spec.judge('v.sync_to_de', back) : []),
    ...spec.judgeOrShow('v.front_porch', front),
    ...checkSize(
      'v',
      perField((parity) => (stretch.fields > 0 ? size(directionOf(parity), given) : NO_FIELD)),
      given,
    ),
  ];
}

function againstRegisters(direction: Direction, given: StretchCase): Finding[] {
  const { name, title, axis, size: windowSize, blind } = direction;
  const { stretch, expected, whyNoExpectation } = given;
  const setting = stretch.expectation?.settings[name];
  // Encoders may open V early, and then the codes alone say where the picture is.
  const isCoded = stretch.format.framing === 'embedded';
  const isCounted = isCoded ? axis.sizes.usual === windowSize : !followsMarks(stretch);
  if (!setting || windowSize === null || !isCounted) return [];
  const unprobed = stretch.isUnprobed ? 'neither the data bus nor DE is in the capture' : null;
  const reason = blind ?? unprobed ?? (expected ? null : whyNoExpectation);
  if (reason === null) return [checkWindow({ ...direction, ...given, size: windowSize, setting })];
  const message = `${title} was not held against the panel's window: ${reason}.`;
  const id = name === 'hStart' ? 'h.back_porch' : 'v.back_porch';
  return [makeFinding({ id, title, status: 'skipped', message })];
}

/** A picture larger than the window loses its edge, whatever the tables call the window's size. */
function checkSize(axis: 'h' | 'v', measure: Measure, given: StretchCase): Finding[] {
  const { spec, stretch } = given;
  const parameter = `${axis}.active` as const;
  const max = axis === 'h' ? stretch.active.clocks : stretch.active.lines;
  const judged = spec.judgeOrShow(parameter, measure);
  const row = spec.limits(parameter).at(0);
  const isCoded = stretch.format.framing === 'embedded';
  // A controller's lines are held against its registers.
  const isSet = axis === 'v' && spec.panel?.controller != null;
  if (!spec.panel || max === null || row?.max != null || isCoded || isSet) return judged;
  const unit = axis === 'h' ? 'clocks' : 'lines';
  const bare = { min: null, typ: [], parity: null, symbol: null, assumption: null };
  const limit = { parameter, unit, source: spec.panel.name, ...bare, ...row, max } as const;
  const readings = measure(unit, null);
  const cropped = typeof readings === 'string' ? [] : judge(limit, readings, spec.analyzer);
  return cropped.at(0)?.status === 'fail' ? cropped : judged;
}

/** Where the panel's window starts: by its registers where they are sure, or else by the wire. */
function panelStart(
  { name, axis, size: windowSize }: Direction,
  { expected, stretch }: StretchCase,
): Range | null {
  const wire = windowSize === null && !stretch.hasMarks ? null : axis.startRange(windowSize);
  const setting = followsMarks(stretch) ? null : expected?.settings[name];
  if (!setting) return wire;
  const agrees = !wire || (wire.low <= setting.value && setting.value <= wire.high);
  return agrees || isFirm(setting) ? { low: setting.value, high: setting.value } : wire;
}

function backPorch(direction: Direction, given: StretchCase): Measured {
  const { axis, size: windowSize, ticksEach, blind, name } = direction;
  if (blind !== null) return blind;
  if (axis.exact.count > 0) return countReadings(axis.exact, ticksEach, null);
  const range = axis.startRange(windowSize);
  if (!range || (windowSize === null && given.spec.panel)) return NO_PICTURE;
  const expected = given.expected?.settings[name]?.value ?? NaN;
  if (range.low < range.high && range.low <= expected && expected <= range.high)
    return 'the picture does not fill the window';
  return [rangeReading(range)];
}

function frontPorch(
  direction: Direction,
  periods: readonly Reading[],
  given: StretchCase,
): Measured {
  const start = panelStart(direction, given);
  const windowSize = followsMarks(given.stretch) ? direction.axis.sizes.usual : direction.size;
  if (direction.blind !== null || !start || windowSize === null)
    return direction.blind ?? NO_PICTURE;
  const left = periods.map((r) => ({
    ...r,
    value: r.value - start.high,
    low: r.low - start.high,
    high: r.high - start.low,
  }));
  return orElse(shifted(left, -windowSize), NO_FIELD);
}

/** Marks give the size exactly. Data proves only that the picture is at least as large as it. */
function size(
  { axis, size: windowSize, ticksEach }: Direction,
  { stretch }: StretchCase,
): Measured {
  const readings = countReadings(axis.sizes, ticksEach, stretch.format.active.de && 'de');
  if (stretch.hasMarks) return orElse(readings, NO_PICTURE);
  if (readings.length === 0 || windowSize === null) return NO_PICTURE;
  return orElse(
    readings.filter(({ value }) => value >= windowSize),
    MAY_HAVE_BORDER,
  );
}

function subtracted(from: Range, readings: readonly Reading[]): Reading[] {
  return readings.map((r) => ({
    ...r,
    value: from.high - r.value,
    low: from.low - r.high,
    high: from.high - r.low,
  }));
}
