/** The picture on the wire against the window that the panel will use, along one axis. */
import { isKnown } from '../../panels/expectation.ts';
import type { RegisterWrite } from '../../panels/find-writes.ts';
import type { Setting, SettingValues } from '../../panels/panel.ts';
import { writesFor } from '../../panels/settings.ts';
import type { Axis } from '../../raster/axis.ts';
import type { Range } from '../../report/report.ts';
import { type About, type Finding, makeFinding, statusAgainst, unsettled } from '../finding.ts';
import { GIVE_INIT, shiftOf } from '../fix-wording.ts';
import { captureFix, type StartName } from '../fix.ts';
import { basisOf } from '../phrases.ts';
import { placesOf } from '../places.ts';
import { countReadings, type Reading, total } from '../readings.ts';
import { shiftEffect } from './shift-effect.ts';
import { paritiesOf, type StretchCase } from './stretch-case.ts';

/** One direction of the raster; vertically, of one parity of field. */
export interface Direction {
  readonly name: StartName;
  readonly title: string;
  readonly axis: Axis;
  readonly size: number | null;
  readonly ticksEach: number;
  /** Why the start of the picture cannot be told in this direction, if so. */
  readonly blind: string | null;
}

interface WindowCase extends Direction, StretchCase {
  readonly size: number;
  readonly setting: Setting<StartName>;
}

export function checkWindow(given: WindowCase): Finding {
  const { name, title, axis, size, setting } = given;
  const hasJunk = given.stretch.junkFields > 0;
  const start = setting.value;
  const [id, unit, noun] =
    name === 'hStart'
      ? (['h.back_porch', 'clocks', 'clock'] as const)
      : (['v.back_porch', 'lines', 'line'] as const);
  const limit = { min: start, typ: null, max: start, assumed: statusAgainst(setting) === 'warn' };
  const about = { id, title, unit, limit, source: setting.source, trials: axis.starts.count };
  const expected = `the panel takes it from ${noun} ${start}${basisOf(setting)}`;

  if (axis.starts.count === 0) {
    const why = hasJunk
      ? 'The data bus does not rest in blanking'
      : 'The picture is no different from blanking';
    const message = `${why}, so nothing shows where the picture starts; ${expected}.`;
    return unsettled({ ...about, count: 0 }, message, captureFix(hasJunk ? 'blanking' : 'picture'));
  }

  const early = countReadings(axis.starts, given.ticksEach, null).filter(
    ({ high }) => high < start,
  );
  const late = countReadings(axis.ends, given.ticksEach, null)
    .filter(({ low }) => low > start + size)
    .reverse();
  const strays = early.length > 0 ? early : late;
  const range = axis.startRange(size);
  if (!range) {
    // Too large for any window of this size, which `active` reports; its start may still be right.
    const value = axis.starts.min ?? start;
    const isRight = value === start && (axis.sizes.max ?? 0) > size;
    const message = `Picture data lies from ${noun} ${value} up to ${axis.ends.max ?? 0}; ${expected}.`;
    if (isRight) return makeFinding({ ...about, status: 'pass', message, count: about.trials });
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
    const { amount, isLate } = shiftOf({ setting: name, from: range, to: start });
    const message = `The picture starts ${place}, but ${expected}: ${amount} too ${isLate ? 'late' : 'early'}.`;
    return { ...misplaced(given, measured, strays, range), message };
  }
  if (strays.length > 0) {
    const message = `The picture mostly starts ${place}, but ${total(strays)} of ${about.trials} times its data lies outside the window; ${expected}.`;
    return { ...misplaced(given, about, strays, null), message };
  }
  if (isExact) {
    const message = `The picture starts ${place}, and ${expected}.`;
    return makeFinding({ ...measured, status: 'pass', message, count: about.trials });
  }
  const isDoubt = axis.exact.count > 0;
  const why = isDoubt
    ? 'a sync changes in the same sample as the clock'
    : 'an edge of it looks like blanking';
  return makeFinding({
    ...measured,
    status: 'inconclusive',
    count: about.trials,
    message: `The picture starts ${place}, as ${why}. Nothing contradicts that ${expected}.`,
    advice: [captureFix(isDoubt ? 'any-rate' : 'picture')],
  });
}

function misplaced(
  given: WindowCase,
  about: About,
  strays: Reading[],
  range: Range | null,
): Finding {
  const { name, setting, expected, axis, stretch, spec } = given;

  const evidence = strays.length > 0 ? strays : countReadings(axis.exact, given.ticksEach, null);
  const check = makeFinding({
    ...about,
    // With all of its data inside the window, only the dummy byte or grey chroma tells the shift.
    status: strays.length > 0 ? statusAgainst(setting) : 'warn',
    message: '',
    count: total(evidence),
    places: placesOf(
      range && axis.exact.count > 0
        ? countReadings(axis.starts, given.ticksEach, null).filter(
            ({ value }) => value === range.high,
          )
        : evidence,
      spec.analyzer,
    ),
    advice: ['Make the host send its picture inside the window, and black outside it.'],
  });
  if (!range) return { ...check, headline: 'Data lies outside the panel’s window' };

  const isExact = range.low === range.high;
  const writesWith = (others: Partial<SettingValues>): RegisterWrite[] | null =>
    expected && writesFor({ ...others, [name]: range.low }, expected);
  // A write should suit the other field's picture as well.
  const [odd, even] = paritiesOf(null).map(
    (parity) => stretch.byParity[parity].picture.exact.usual,
  );
  const both =
    name === 'hStart' || odd === null || even === null ? {} : { vStartOdd: odd, vStartEven: even };
  const writes = isExact ? (writesWith(both) ?? writesWith({})) : null;
  const fix = { kind: 'start', setting: name, from: range, to: setting.value, writes } as const;
  const { amount, isLate } = shiftOf(fix);
  return {
    ...check,
    headline: `The picture is ${amount} ${isLate ? 'late' : 'early'}`,
    advice: [fix, ...(isKnown(setting) ? [] : [GIVE_INIT])],
    ...(isExact && {
      effect: shiftEffect(range.low - fix.to, name === 'hStart', stretch.encoding),
    }),
  };
}
