/** The picture on the wire against the window that the panel will use, along one axis. */
import { formatQuantity } from '../../measure/quantities.ts';
import type { Tally } from '../../measure/tally.ts';
import type { Encoding } from '../../model/video.ts';
import { type Expectation, isKnown } from '../../panels/expectation.ts';
import type { Setting } from '../../panels/panel.ts';
import { writesForAll } from '../../panels/settings.ts';
import type { Axis } from '../../raster/axis.ts';
import type { Range } from '../../report/report.ts';
import type { Acquisition } from '../acquisition.ts';
import { makeCheck } from '../check.ts';
import { eitherEnd, type Finding, GIVE_INIT } from '../finding.ts';
import { placesOf, total } from '../judge.ts';
import type { Reading } from '../readings.ts';
import { shiftEffect } from './shift-effect.ts';
import { basisOf, statusAgainst } from './stretch-case.ts';

export type StartName = 'hStart' | 'vStartOdd' | 'vStartEven';

export interface WindowCase {
  readonly name: StartName;
  readonly title: string;
  readonly axis: Axis;
  readonly size: number;
  readonly setting: Setting<StartName>;
  readonly expectation: Expectation;
  readonly encoding: Encoding;
  /** Where the other field's picture starts, which a write must suit as well. */
  readonly otherStart: Partial<Record<StartName, number>>;
  readonly hasJunk: boolean;
  readonly readingsOf: (tally: Tally) => Reading[];
  readonly acquisition: Acquisition;
}

const FULL_PICTURE =
  'Send a picture that is not black at any edge, such as full white, and capture again.';

export function checkWindow(given: WindowCase): Finding {
  const { name, title, axis, size, setting, hasJunk } = given;
  const start = setting.value;
  const [id, unit, noun] =
    name === 'hStart'
      ? (['h.back_porch', 'clocks', 'clock'] as const)
      : (['v.back_porch', 'lines', 'line'] as const);
  const limit = { min: start, typ: null, max: start, assumed: statusAgainst(setting) === 'warn' };
  const about = { id, title, unit, limit, source: setting.source, trials: axis.starts.count };
  const expected = `the panel takes it from ${noun} ${start}${basisOf(setting)}`;

  if (axis.starts.count === 0) {
    const why = hasJunk ? 'The data bus does not rest in blanking' : 'The picture is all black';
    const advice = [
      hasJunk ? 'Make the host drive black in blanking, or probe its DE pin.' : FULL_PICTURE,
    ];
    const message = `${why}, so nothing shows where the picture starts; ${expected}.`;
    return makeCheck({ ...about, status: 'inconclusive', message, advice, count: 0 });
  }

  const early = given.readingsOf(axis.starts).filter(({ high }) => high < start);
  const late = given
    .readingsOf(axis.ends)
    .filter(({ low }) => low > start + size)
    .reverse();
  const strays = early.length > 0 ? early : late;
  const range = axis.startRange(size);
  if (!range) {
    // Too large for any window of this size, which `active` reports; its start may still be right.
    const value = axis.starts.min ?? start;
    const isRight = value === start && (axis.sizes.max ?? 0) > size;
    const message = `Picture data lies from ${noun} ${value} up to ${axis.ends.max ?? 0}; ${expected}.`;
    if (isRight) return makeCheck({ ...about, status: 'pass', message, count: about.trials });
    return { ...misplaced(given, about, strays, null), message };
  }

  const isExact = range.low === range.high;
  const place = isExact
    ? `on ${noun} ${range.low}`
    : `between ${noun}s ${range.low} and ${range.high}`;
  const nearest = Math.min(range.high, Math.max(range.low, start));
  const measured = {
    ...about,
    worst: { value: nearest, ...range },
    margin: -Math.abs(nearest - start) || 0,
  };
  if (nearest !== start) {
    const by = `${isExact ? '' : 'at least '}${formatQuantity(Math.abs(nearest - start), unit)}`;
    const message = `The picture starts ${place}, but ${expected}: ${by} too ${nearest > start ? 'late' : 'early'}.`;
    return { ...misplaced(given, measured, strays, range), message };
  }
  if (strays.length > 0) {
    const message = `The picture mostly starts ${place}, but ${total(strays)} of ${about.trials} times its data lies outside the window; ${expected}.`;
    return { ...misplaced(given, about, strays, null), message };
  }
  if (isExact) {
    const message = `The picture starts ${place}, and ${expected}.`;
    return makeCheck({ ...measured, status: 'pass', message, count: about.trials });
  }
  const isDoubt = axis.exact.count > 0;
  const why = isDoubt
    ? 'a sync changes in the same sample as the clock'
    : 'it does not fill the window';
  return makeCheck({
    ...measured,
    status: 'inconclusive',
    count: about.trials,
    message: `The picture starts ${place}, as ${why}. Nothing contradicts that ${expected}.`,
    advice: [isDoubt ? 'Capture at a higher rate.' : FULL_PICTURE],
  });
}

function misplaced(
  given: WindowCase,
  about: Pick<Finding, 'id' | 'title'> & Partial<Finding>,
  strays: Reading[],
  range: Range | null,
): Finding {
  const { name, setting, expectation, axis, acquisition } = given;
  const isHorizontal = name === 'hStart';
  const evidence = strays.length > 0 ? strays : given.readingsOf(axis.exact);
  const check = makeCheck({
    ...about,
    // With all of its data inside the window, only the dummy byte or grey chroma tells the shift.
    status: strays.length > 0 ? statusAgainst(setting) : 'warn',
    message: '',
    count: total(evidence),
    places: placesOf(
      range && axis.exact.count > 0
        ? given.readingsOf(axis.starts).filter(({ value }) => value === range.high)
        : evidence,
      acquisition,
    ),
    advice: ['Make the host send its picture inside the window, and black outside it.'],
  });
  if (!range) return { ...check, headline: 'Data lies outside the panel’s window' };

  const nearest = Math.min(range.high, Math.max(range.low, setting.value));
  const shift = nearest - setting.value;
  const isExact = range.low === range.high;
  const by = `${isExact ? '' : 'at least '}${formatQuantity(Math.abs(shift), isHorizontal ? 'clocks' : 'lines')}`;
  const atHost = `start the ${isHorizontal ? 'line' : 'picture'} ${by} ${shift > 0 ? 'earlier' : 'later'}`;
  const { panel, state, context } = expectation;
  const writeFor = (others: WindowCase['otherStart']): string | null =>
    writesForAll(panel, { ...others, [name]: nearest }, state, context);
  const write = isExact ? (writeFor(given.otherStart) ?? writeFor({})) : null;
  return {
    ...check,
    headline: `The picture is ${by} ${shift > 0 ? 'late' : 'early'}`,
    advice: [
      eitherEnd(atHost, write),
      ...(isExact ? [] : [`For the exact figure: ${FULL_PICTURE.toLowerCase()}`]),
      ...(isKnown(setting) ? [] : [GIVE_INIT]),
    ],
    ...(isExact && { effect: shiftEffect(shift, isHorizontal, given.encoding) }),
  };
}
