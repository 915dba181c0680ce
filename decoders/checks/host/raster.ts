/** Syncs, porches and the picture's size against those that the host was asked for. */
import { formatLine } from '../../hosts/source.ts';
import { describeLine, remarksOnStart } from '../../hosts/timing/clock-remarks.ts';
import { describeEdits } from '../../hosts/timing/edits.ts';
import {
  type Axis,
  type AxisName,
  axisOf,
  PARTS,
  TITLES,
  totalOf,
} from '../../hosts/timing/timing.ts';
import { formatCount, formatNumber, formatQuantity } from '../../measure/quantities.ts';
import { isInterlaced } from '../../raster/stretch.ts';
import { bySeverity } from '../../report/ranking.ts';
import type { Range } from '../../report/report.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { captureFix } from '../fix.ts';
import { capitalized } from '../phrases.ts';
import { placesOf } from '../places.ts';
import { type Reading, total, usualOf } from '../readings.ts';
import type { Measured } from '../spec.ts';
import { type Counts, countsOf } from './counts.ts';
import { allowedRange, checkItRuns, citeQuantity, type HostCase } from './host-case.ts';
import { editsToSend, stepOf } from './host-fixes.ts';
import { recognizeSlip } from './slips.ts';

type CountName = keyof Counts;

const ID = 'host.timing';
const TOTAL_TITLES = { h: 'line period', v: 'field period' };
const EFFECT = 'A panel that counts from the syncs shows the picture shifted or cropped.';

export function checkHostAxis(axis: AxisName, given: HostCase): Finding[] {
  const counts = countsOf(axis, given);
  const findings = checkCounts(axis, counts, given);
  const failed = findings.filter(({ status }) => status === 'fail');
  if (failed.length === 0) return findings;
  const rounding = axis === 'h' && checkUnrounded(given);
  if (rounding) return [...rounding, ...findings.filter(({ status }) => status === 'pass')];
  return [
    asOneFault(axis, failed, counts, given),
    ...findings.filter((each) => !failed.includes(each)),
  ];
}

export function checkHostInterlace({ asked: { host }, stretch }: HostCase): Finding[] {
  if (stretch.fields === 0 || isInterlaced(stretch) === host.interlaced) return [];
  const [sent, wanted] = host.interlaced
    ? ['progressive', 'interlaced']
    : ['interlaced', 'progressive'];
  const message = `The video is ${sent}, but ${host.file} asks for ${wanted} video.`;
  return [
    makeFinding({
      id: ID,
      title: 'Interlace',
      status: 'fail',
      headline: `The video is ${sent}`,
      message,
      advice: [checkItRuns(host)],
      explains: [ID],
    }),
  ];
}

/** What is usually sent, and what was asked wherever the capture allows that. */
export function sentAxis(axis: AxisName, given: HostCase, counts = countsOf(axis, given)): Axis {
  const asked = given.asked.wire[axis];
  const sent = axisOf((part) => {
    const readings = counts[part];
    if (typeof readings === 'string') return asked[part];
    const { low, high } = usualOf(readings);
    return Math.min(high, Math.max(low, asked[part]));
  });
  if (typeof counts.total === 'string') return sent;
  return { ...sent, frontPorch: sent.frontPorch + usualOf(counts.total).value - totalOf(sent) };
}

/**
 * An export in pixels cannot say the line that it was made from, but its comment does. Null unless
 * the wire is that line.
 */
function checkUnrounded(given: HostCase): Finding[] | null {
  const { host, wire } = given.asked;
  const line = host.unroundedLine;
  if (!line) return null;
  const exact = { ...given, asked: { ...given.asked, wire: { ...wire, h: line } } };
  const findings = checkCounts('h', countsOf('h', exact), exact);
  if (findings.some(({ status }) => status === 'fail')) return null;
  const warning = makeFinding({
    id: ID,
    title: 'The line against the host’s',
    status: 'warn',
    headline: `${host.file} rounds this line to whole pixels`,
    message: [
      `The wire agrees with the clocks in the comment of ${host.file}: ${describeLine(line)}.`,
      `A host that follows its values sends ${describeLine(wire.h)}.`,
      ...remarksOnStart(line, wire.h),
    ].join(' '),
    source: formatLine(host),
    advice: ['Before a host uses these values, check them with "panelscope timing" and --panel.'],
  });
  return [warning, ...findings.filter(({ status }) => status !== 'pass')];
}

function checkCounts(axis: AxisName, counts: Counts, given: HostCase): Finding[] {
  // The four parts make the period, unless one of them is unsure.
  const names: CountName[] = isExact(counts.frontPorch) ? [...PARTS] : [...PARTS, 'total'];
  return names.map((name) => checkCount(axis, name, counts, given));
}

function isExact(readings: Measured): boolean {
  return typeof readings !== 'string' && readings.every(({ low, high }) => low === high);
}

function allowedFor(axis: AxisName, name: CountName, given: HostCase): Range {
  const { host, wire } = given.asked;
  const ranges = (name === 'total' ? PARTS : [name]).map((part) =>
    allowedRange(given.asked, `${axis}.${part}`, host[axis][part], wire[axis][part]),
  );
  // How a frame's odd lines are shared between its two fields is the host's affair.
  const leeway = axis === 'v' && host.interlaced && name !== 'total' ? 0.5 : 0;
  return ranges.reduce((a, b) => ({ low: a.low + b.low, high: a.high + b.high }), {
    low: -leeway,
    high: leeway,
  });
}

function checkCount(axis: AxisName, name: CountName, counts: Counts, given: HostCase): Finding {
  const { host, wire } = given.asked;
  const [unit, readings] = [axis === 'h' ? ('clocks' as const) : ('lines' as const), counts[name]];
  const noun = name === 'total' ? TOTAL_TITLES[axis] : TITLES[`${axis}.${name}`];
  const typ = name === 'total' ? totalOf(wire[axis]) : wire[axis][name];
  const { low: min, high: max } = allowedFor(axis, name, given);
  const about = {
    id: ID,
    title: `${capitalized(noun)} against the host’s`,
    ...(name === 'total' ? { source: host.file } : citeQuantity(host, `${axis}.${name}`)),
    unit,
    limit: { min, typ, max, assumed: false },
  };
  if (typeof readings === 'string') {
    return makeFinding({
      ...about,
      status: 'skipped',
      message: `The ${noun} was not held against ${host.file}: ${readings}.`,
    });
  }

  const isWholeLines = axis === 'v' && name === 'sync';
  const statusOf = ({ low, high }: Reading): 'pass' | 'inconclusive' | 'fail' =>
    high < min || low > max
      ? 'fail'
      : isWholeLines || (low >= min && high <= max)
        ? 'pass'
        : 'inconclusive';
  const [status] = readings.map(statusOf).sort(bySeverity);
  const having = readings
    .filter((reading) => statusOf(reading) === status)
    .sort((a, b) => b.count - a.count);
  const [{ value, low, high }] = having;
  const [count, trials] = [total(having), total(readings)];
  const amount =
    low === high || isWholeLines
      ? formatQuantity(value, unit)
      : `${formatNumber(Math.max(0, low))} to ${formatQuantity(high, unit)}`;
  const share = count < trials ? ` (${formatCount(count)} of ${formatCount(trials)} times)` : '';
  const limits = Object.keys(host.bounds).length > 0 && min < max ? ` (${min} to ${max})` : '';
  const stated = name === 'total' ? totalOf(host[axis]) : host[axis][name];
  const inPixels = axis === 'h' && stated !== typ ? `, as ${formatCount(stated, 'pixel')}` : '';
  const aside = name === 'backPorch' ? ', without the sync,' : '';
  return makeFinding({
    ...about,
    status,
    message: `The ${noun}${aside} is ${amount}${share}; ${host.file} asks for ${typ}${limits}${inPixels}.`,
    signals: having[0].signal === null ? [] : [having[0].signal],
    count,
    trials,
    worst: { value, low, high },
    margin: isWholeLines && status === 'pass' ? null : Math.min(value - min, max - value),
    places: status === 'pass' ? [] : placesOf(having, given.analyzer),
    ...(status === 'fail' && { headline: `The ${noun} is ${amount}, not the ${typ} asked for` }),
    ...(status === 'inconclusive' && {
      advice: [
        captureFix(having[0].spans.length > 0 && given.stretch.hasMarks ? 'sync-order' : 'picture'),
      ],
    }),
  });
}

/** One wrong count moves the others, so they make one finding. */
function asOneFault(
  axis: AxisName,
  failed: readonly Finding[],
  counts: Counts,
  given: HostCase,
): Finding {
  const { asked } = given;
  const { wire, host } = asked;
  const sent = sentAxis(axis, given, counts);
  const isRare = PARTS.every((part) => sent[part] === wire[axis][part]);
  const slip =
    isExact(counts.backPorch) && !isRare
      ? recognizeSlip(wire[axis], sent, axis === 'h' ? stepOf(asked) : 1)
      : null;
  const edits = slip && editsToSend({ ...wire, [axis]: slip.ask }, { asked, sent: wire });
  const advice = isRare
    ? [
        'It is nearly always right: find what disturbs the host at the listed places, such as an underrun, or noise on a sync.',
      ]
    : slip
      ? [
          'Correct how the driver passes these counts to the controller.',
          ...(edits?.length ? [`Make up for it in ${describeEdits(edits)}.`] : []),
        ]
      : [
          checkItRuns(host),
          'Check that the controller can count that far and that finely; drivers round without a word.',
        ];
  const sentences = [
    ...failed.map(({ message }) => message),
    ...(slip ? [`It is as if ${slip.story}.`] : []),
  ];
  return { ...failed[0], message: sentences.join(' '), effect: EFFECT, advice };
}
