/** Holds a host's timing against a panel's datasheet, with no capture. */
import { clocksPerPixelOf } from '../../hosts/timing/bus-formats.ts';
import { readFlag } from '../../hosts/timing/dialect.ts';
import type { HostTiming } from '../../hosts/timing/host-timing.ts';
import { type AskedTiming, onTheWire } from '../../hosts/timing/on-the-wire.ts';
import {
  AXES,
  type AxisName,
  POLARITIES,
  type Polarity,
  TITLES,
} from '../../hosts/timing/timing.ts';
import { sum } from '../../measure/statistics.ts';
import type { Candidate } from '../../modes/mode-scores.ts';
import { stateAfter } from '../../panels/commands.ts';
import { type Expectation, expectationOf, isKnown } from '../../panels/expectation.ts';
import type { RegisterWrite } from '../../panels/find-writes.ts';
import { limitsFor } from '../../panels/limits.ts';
import type { Limit, Panel, VideoContext } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import { defaultState } from '../../panels/register-state.ts';
import { writesFor } from '../../panels/settings.ts';
import { pixelGroup } from '../../pictures/pixels.ts';
import { NO_CAPTURE } from '../analyzer.ts';
import { type Finding, makeFinding, statusAgainst } from '../finding.ts';
import { settingInWords, shiftOf } from '../fix-wording.ts';
import { judge, skipLimit } from '../judge.ts';
import { capitalized } from '../phrases.ts';
import { estimateReading } from '../readings.ts';
import { exactly, inHostTerms } from './host-fixes.ts';
import { measureOf, partDeciding } from './measures.ts';

/** A timing as it would be sent in one of the panel's modes. */
export interface ModeCase {
  readonly candidate: Candidate;
  readonly asked: AskedTiming;
  readonly expectation: Expectation;
  /** What must be written for the panel to be in that mode, and perhaps to take so many lines. */
  readonly setUp: {
    readonly writes: readonly RegisterWrite[];
    readonly lines: number | null;
  } | null;
}

/** A wrong size rules a mode out far more surely than an unusual period does. */
const SIZE_WEIGHT = 10;

/** The rows that a timing decides. */
export function timingLimits(panel: Panel, context: VideoContext): Limit[] {
  const parameters = (Object.keys(PARAMETERS) as Parameter[]).filter(partDeciding);
  return parameters.flatMap((parameter) => limitsFor(panel, parameter, context));
}

/** Each mode, counted in pixels and in clocks: the likeliest first, and equals in the profile's order. */
export function modeCases(host: HostTiming, candidates: readonly Candidate[]): ModeCase[] {
  const cases = candidates.flatMap((candidate) => {
    const { panel, mode, standard } = candidate;
    const atReset = expectationOf(panel, defaultState(panel), { mode: mode.id, standard });
    const setUp = setUpFor(host, mode.id, atReset);
    const commands = setUp?.writes.filter((write) => 'command' in write) ?? [];
    const expectation = expectationOf(panel, stateAfter(atReset.state, commands), atReset.context);
    const [clocks, pixels] = pixelGroup({ encoding: mode.encoding, lanes: 0xff });
    const readings = new Set(host.busFormat ? [clocksPerPixelOf(host)] : [1, clocks / pixels]);
    return [...readings].map((each) => ({
      candidate,
      expectation,
      setUp,
      asked: onTheWire(host, each),
    }));
  });
  return cases.sort((a, b) => distanceOf(a) - distanceOf(b));
}

/** A controller without memory is told the height of its glass. */
function setUpFor(host: HostTiming, mode: string, atReset: Expectation): ModeCase['setUp'] {
  const lines = onTheWire(host, 1).wire.v.active;
  const isTold = atReset.panel.controller?.memory === null;
  const withLines = isTold && writesFor({ modes: [mode], activeLines: lines }, atReset);
  if (withLines) return { writes: withLines, lines };
  const writes = writesFor({ modes: [mode] }, atReset);
  return writes && { writes, lines: null };
}

function distanceOf({
  candidate: { mode, activeLines, limits },
  asked: { wire },
}: ModeCase): number {
  const ratio = (a: number | null, b: number | null | undefined): number =>
    a && b ? Math.abs(Math.log(a / b)) : 0;
  const typical = [limits.clockMHz, limits.fieldLines].flatMap((rows) =>
    rows
      .slice(0, 1)
      .map((row) =>
        row.parameter === 'v.period' && !mode.standards.length
          ? 0
          : ratio(measureOf(wire, row), row.typ.at(0)),
      ),
  );
  return (
    SIZE_WEIGHT * (ratio(wire.h.active, mode.activeClocks) + ratio(wire.v.active, activeLines)) +
    sum(typical)
  );
}

export function checkDatasheet(given: ModeCase): Finding[] {
  const { asked, expectation } = given;
  const { wire } = asked;
  const rows = timingLimits(expectation.panel, expectation.context);
  const limits = [...rows, ...AXES.flatMap((axis) => sizeRows(axis, rows, given))];
  const judged = limits.flatMap((limit) => {
    const value = measureOf(wire, limit);
    if (value !== null) return judge(limit, [estimateReading(value, 0, null)], NO_CAPTURE);
    return measureOf({ ...wire, clockHz: 1 }, limit) === null
      ? []
      : skipLimit(limit, 'the file gives no clock');
  });
  const starts = given.candidate.mode.framing.includes('sync')
    ? AXES.flatMap((axis) => checkStart(axis, given))
    : [];
  const kept = starts.flatMap(({ status, row }) => (status === 'pass' && row ? row : []));
  const findings = [...judged, ...starts, ...checkPolarities(given)];
  return inHostTerms(findings, { asked, sent: wire, limits: [...limits, ...kept] });
}

/** A picture larger than the window loses its edge, whatever the tables call the window's size. */
function sizeRows(
  axis: AxisName,
  rows: readonly Limit[],
  { candidate, asked, setUp }: ModeCase,
): Limit[] {
  const size = axis === 'h' ? candidate.mode.activeClocks : (setUp?.lines ?? candidate.activeLines);
  const own = rows.filter(({ parameter }) => parameter === `${axis}.active`);
  if (size === null || own.some(({ max }) => max !== null)) return [];
  const row = { ...exactly(`${axis}.active`, size, candidate.panel.name), min: null, typ: [size] };
  if (asked.wire[axis].active > size) return [row];
  return own.length > 0 ? [] : [{ ...row, max: null }];
}

function defaultOf({ because }: { because: string }): string {
  return because === '' ? '' : ` (${because}, its default)`;
}

function checkStart(axis: AxisName, { asked: { wire }, expectation }: ModeCase): Finding[] {
  const name = axis === 'h' ? 'hStart' : 'vStartOdd';
  const setting = expectation.settings[name];
  if (!setting) return [];
  const [start, noun] = [wire[axis].sync + wire[axis].backPorch, axis === 'h' ? 'clock' : 'line'];
  const row = exactly(`${axis}.back_porch`, setting.value);
  const from = { low: start, high: start };
  const isRight = start === setting.value;
  const finding = makeFinding({
    id: row.parameter,
    title: `First ${noun} of the picture`,
    status: isRight ? 'pass' : statusAgainst(setting),
    message: `The picture would start on ${noun} ${start}, ${isRight ? 'and' : 'but'} the panel takes it from ${noun} ${setting.value}${defaultOf(setting)}.`,
    row,
    source: setting.source,
    unit: row.unit,
    limit: { min: row.min, typ: null, max: row.max, assumed: !isKnown(setting) },
    worst: { value: start, ...from },
  });
  if (isRight) return [finding];
  const fix = {
    kind: 'start',
    setting: name,
    from,
    to: setting.value,
    writes: writesFor({ [name]: start }, expectation),
  } as const;
  const { amount, isLate } = shiftOf(fix);
  return [
    {
      ...finding,
      headline: `The picture would be ${amount} ${isLate ? 'late' : 'early'}`,
      advice: [fix],
    },
  ];
}

function checkPolarities({ asked: { host, wire }, expectation, candidate }: ModeCase): Finding[] {
  const { framing, needsSyncs = false } = candidate.mode;
  const isUsed = {
    hsyncActive: needsSyncs || framing.includes('sync'),
    vsyncActive: needsSyncs || framing.includes('sync'),
    deActive: framing.includes('de'),
    latchEdge: true,
  };
  const nameOf = (flag: Polarity): Exclude<Polarity, 'latchEdge'> | 'clockEdge' =>
    flag === 'latchEdge' ? 'clockEdge' : flag;
  // They share registers, so a write that corrected one alone would undo the write for another.
  const sent = POLARITIES.filter((flag) => isUsed[flag] && wire[flag] !== null).map(
    (flag) => [nameOf(flag), wire[flag]] as const,
  );
  const together = writesFor(Object.fromEntries(sent), expectation);
  return POLARITIES.flatMap((flag) => {
    const name = nameOf(flag);
    const [setting, stated] = [expectation.settings[name], wire[flag]];
    if (!setting || !isUsed[flag]) return [];
    const about = { id: 'sync.polarity', title: capitalized(TITLES[flag]), source: setting.source };
    const expects = `the panel expects ${settingInWords(name, setting.value)}${defaultOf(setting)}`;
    if (stated === null)
      return makeFinding({
        ...about,
        status: 'skipped',
        message: `The file gives no ${TITLES[flag]}; ${expects}.`,
      });
    const sends = `The host would send ${settingInWords(name, stated)}`;
    if (stated === setting.value)
      return makeFinding({ ...about, status: 'pass', message: `${sends}, and ${expects}.` });
    return makeFinding({
      ...about,
      status: readFlag(host.dialect, host.settings, flag)?.state.doubt
        ? 'warn'
        : statusAgainst(setting),
      headline: `The ${TITLES[flag]} is not the panel’s`,
      message: `${sends}, but ${expects}.`,
      advice: [
        {
          kind: 'settings',
          to: { [name]: setting.value },
          writes: together ?? writesFor({ [name]: stated }, expectation),
        },
      ],
    });
  });
}
