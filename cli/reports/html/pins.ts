/** Where in the clock period each pin changes, against the setup and hold window. */
import { formatCount, formatTime } from '../../../decoders/measure/quantities.ts';
import { bySeverity } from '../../../decoders/report/ranking.ts';
import type { Changes, Check, PinTiming, Report } from '../../../decoders/report/report.ts';
import { type Markup, markup } from '../markup.ts';
import { boundOf, isProblem } from '../wording/checks.ts';
import { badge, legend, type Section, short } from './parts.ts';
import { type Axis, band, rule, STRIP, type Strip, stripChart, xOf } from './strip-chart.ts';

const MOST_PINS = 32;
/** Finer times are gathered into this many bars to a period. */
const MOST_BARS = 50;
/** In a strip's own coordinates. The lean only shows the direction: an analyzer sees no slope. */
const EYE = { inset: 4, lean: 5 };

export function pinsSection({ pins: all, checks }: Report): Section | null {
  const pins = all.filter(({ changes }) => changes.length > 0).slice(0, MOST_PINS);
  if (pins.length === 0) return null;
  const [{ clockPeriodNs, resolutionNs }] = pins;
  const axis: Axis = { from: 0, to: clockPeriodNs, format: (ns) => formatTime(ns) };
  const limited = pins.some((pin) => pin.setupLimitNs !== null || pin.holdLimitNs !== null);
  const hasEyes = pins.some(({ eye }) => eye);
  const doubt = hasEyes
    ? 'A pin is steady where its eye is open, and the figures give its least hold and setup.'
    : resolutionNs > 0 && `A change is timed to within ${formatTime(resolutionNs)}.`;
  const strips = pins.map((pin) => stripOf(pin, checks, axis));
  const body = markup`<p class="aside">From one latching edge, at the left, to the next,
    ${formatTime(clockPeriodNs)} later. ${doubt}</p>
    <div class="card chart pins">
    ${stripChart('When each pin changes after the latching edge', strips, axis)}
    ${legend([
      hasEyes && ['rising', 'Rising changes, from the first to the last'],
      hasEyes && ['falling', 'Falling changes'],
      hasEyes && ['unsure', 'How far those ends may be off'],
      pins.some(({ eye }) => !eye) && ['bar', 'Changes, on a logarithmic scale'],
      limited && ['forbidden', 'Hold (left) and setup (right): no pin may change here'],
      pins.some(({ meanHoldNs, eye }) => meanHoldNs !== null && !eye) && [
        'mean',
        'Mean, which the figures give',
      ],
    ])}</div>`;
  return { id: 'pins', title: 'Setup and hold', body };
}

function stripOf(pin: PinTiming, checks: readonly Check[], axis: Axis): Strip {
  const { role, clockPeriodNs, setupLimitNs, holdLimitNs, meanHoldNs, meanSetupNs, meanErrorNs } =
    pin;
  const status = checks
    .filter(({ id, signals }) => /\.(setup|hold)$/.test(id) && signals.includes(role))
    .map((check) => check.status)
    .sort(bySeverity)
    .find(isProblem);
  const seen = [pin.eye?.rising, pin.eye?.falling].flatMap((changes) => changes ?? []);
  const [holdNs, setupNs, errorNs] =
    seen.length > 0
      ? [
          Math.min(...seen.map(({ fromNs }) => fromNs)),
          clockPeriodNs - Math.max(...seen.map(({ toNs }) => toNs)),
          Math.max(...seen.map((changes) => changes.errorNs)),
        ]
      : [meanHoldNs, meanSetupNs, meanErrorNs];
  const figures = Object.entries({ hold: holdNs, setup: setupNs }).flatMap(([name, ns]) =>
    ns === null ? [] : `${name} ${ns.toFixed(2)}`,
  );
  const drawing = [
    holdLimitNs !== null && band('forbidden', 0, holdLimitNs, axis),
    setupLimitNs !== null && band('forbidden', clockPeriodNs - setupLimitNs, clockPeriodNs, axis),
    pin.eye ? eyeOf(pin.eye, axis) : bars(pin, axis),
    !pin.eye && meanHoldNs !== null && rule('mean', meanHoldNs, axis),
  ];
  const note = [
    figures.length > 0 && `${figures.join(', ')}${boundOf(errorNs)} ns `,
    status && badge(status),
  ];
  return { label: role.toUpperCase(), drawing, status, note: note.some(Boolean) && note };
}

/** As an oscilloscope would show it: the two levels, and between them every change at once. */
function eyeOf({ rising, falling }: NonNullable<PinTiming['eye']>, axis: Axis): Markup[] {
  const [top, bottom] = [EYE.inset, STRIP.height - EYE.inset];
  const ramp = (kind: string, changes: Changes | null, from: number, to: number): Markup[] => {
    if (!changes) return [];
    const { fromNs, toNs, errorNs, count } = changes;
    const [first, last] = [xOf(fromNs, axis), xOf(toNs, axis)];
    const corner = (x: number, y: number): string =>
      `${short(x + (y === to ? EYE.lean : -EYE.lean))},${y}`;
    const points = [corner(first, from), corner(first, to), corner(last, to), corner(last, from)];
    const span = `${fromNs.toFixed(2)} to ${toNs.toFixed(2)}${boundOf(errorNs)} ns`;
    return [
      band('unsure', fromNs - errorNs, toNs + errorNs, axis),
      markup`<polygon class="${kind}" points="${points.join(' ')}">
        <title>${formatCount(count, `${kind} change`)}, ${span} after the edge</title></polygon>`,
    ];
  };
  return [
    markup`<path class="trace" d="M0 ${top}H${STRIP.width}M0 ${bottom}H${STRIP.width}"/>`,
    ...ramp('rising', rising, bottom, top),
    ...ramp('falling', falling, top, bottom),
  ];
}

function bars(pin: PinTiming, axis: Axis): Markup[] {
  const { changes, resolutionNs, clockPeriodNs, holdLimitNs, setupLimitNs } = pin;
  const binNs =
    resolutionNs * MOST_BARS >= clockPeriodNs ? resolutionNs : clockPeriodNs / MOST_BARS;
  const counts = new Map<number, number>();
  for (const { afterEdgeNs, count } of changes) {
    const bin = Math.round(Math.min(clockPeriodNs, Math.max(0, afterEdgeNs)) / binNs);
    counts.set(bin, (counts.get(bin) ?? 0) + count);
  }
  const most = Math.max(...counts.values());
  const half = Math.min(binNs * 0.4, clockPeriodNs / 100);
  return [...counts].map(([bin, count]) => {
    const ns = Math.min(bin * binNs, clockPeriodNs);
    const [x, right] = [xOf(ns - half, axis), xOf(ns + half, axis)];
    // One stray change among millions must still be seen.
    const height = short(3 + ((STRIP.height - 6) * Math.log(count + 1)) / Math.log(most + 1));
    const inside = ns < (holdLimitNs ?? 0) || ns > clockPeriodNs - (setupLimitNs ?? 0);
    return markup`<rect class="bar${inside && ' inside'}" x="${x}" y="${short(STRIP.height - height)}" width="${short(right - x)}" height="${height}">
      <title>${formatCount(count, 'change')} at ${formatTime(ns)}</title></rect>`;
  });
}
