/** The signals around each finding's worst place, with the interval at fault marked. */
import { LEAST_SAMPLES_PER_CLOCK } from '../../../decoders/buses/pixel/wire-format.ts';
import {
  formatCount,
  formatQuantity,
  formatTime,
  nsPer,
} from '../../../decoders/measure/quantities.ts';
import { mainOf } from '../../../decoders/report/ranking.ts';
import type { Check, Report, VideoStretch, Waveform } from '../../../decoders/report/report.ts';
import { Markup, markup, type Part } from '../markup.ts';
import { describePlace, nameOf, statusWord } from '../wording/checks.ts';
import { badge, bounded, KB, legend, type Section } from './parts.ts';
import { type Axis, band, rule, STRIP, stripChart, xOf } from './strip-chart.ts';

export interface Waveforms {
  /** The indexes of the checks that are drawn. */
  readonly checks: ReadonlySet<number>;
  readonly body: Markup;
}

const LEVEL_Y = [STRIP.height - 4, 4];
/** Edges nearer than this share of the width would be a smear, and are drawn as a busy block. */
const CROWDED = STRIP.width / 400;

export function waveformsOf(report: Report): Waveforms {
  const { evidence, checks, causes } = report;
  const order = causes.flatMap((cause) => cause.checks);
  const rank = ({ check }: Waveform): number =>
    order.includes(check) ? order.indexOf(check) : order.length;
  const all = (evidence?.waveforms ?? []).toSorted((a, b) => rank(a) - rank(b));
  const { shown, note } = bounded(all, 400 * KB, 'waveform', (w) =>
    card(w, checks[w.check], mainOf(report.video)),
  );
  return {
    checks: new Set(all.slice(0, shown.length).map(({ check }) => check)),
    body: markup`${shown}${note}`,
  };
}

export function waveformsSection({ checks, body }: Waveforms): Section | null {
  return checks.size > 0 ? { id: 'waveforms', title: 'Waveforms', body } : null;
}

function card(waveform: Waveform, check: Check, video?: VideoStretch): Markup {
  const { tickNs, startTick, endTick, traces } = waveform;
  const place = check.places.at(0);
  const origin = place?.tick ?? startTick;
  const offset = (tick: number): number => (tick - origin) * (tickNs ?? 1);
  const format = (value: number): string => (tickNs === null ? String(value) : formatTime(value));
  const axis: Axis = {
    from: offset(startTick),
    to: offset(Math.max(endTick, startTick + 1)),
    format,
  };

  const mark = place && tickNs !== null && limitMark(check, offset(place.endTick), video);
  const limit = mark && mark.ns >= axis.from && mark.ns <= axis.to && mark;
  const strips = traces.map(({ role, initial, edgeTicks }) => ({
    label: role.toUpperCase(),
    status: role === place?.signal ? 'culprit' : undefined,
    drawing: [
      limit && rule('limit', limit.ns, axis),
      place && band('interval', 0, offset(place.endTick), axis),
      trace(
        initial,
        edgeTicks.map((tick) => xOf(offset(tick), axis)),
      ),
    ],
  }));
  const ticks = place ? place.endTick - place.tick : 0;
  const length = tickNs === null ? formatCount(ticks, 'sample') : formatTime(ticks * tickNs);
  const what = ticks > 0 ? `The interval in question, ${length}` : 'The moment in question';
  return markup`<article class="card chart ${check.status}" id="waveform-${waveform.check}">
    <h3>${badge(statusWord(check))} ${nameOf(check)}</h3>
    <p>${check.message}</p>${aliasNote(waveform, video)}
    ${stripChart(`The signals around ${check.title}`, strips, axis)}
    ${place && legend([['interval', `${what}: ${describePlace(place)}`], limit && ['limit', limit.text]])}
    </article>\n`;
}

/** Too few samples draw a clock that is not the one the panel sees. */
function aliasNote({ tickNs, traces }: Waveform, video?: VideoStretch): Part {
  const samples = video?.clockHz && tickNs ? 1e9 / video.clockHz / tickNs : Infinity;
  const isAlias = video?.clock === 'undersampled' || samples < LEAST_SAMPLES_PER_CLOCK;
  return (
    isAlias &&
    traces.some(({ role }) => role === 'dclk') &&
    markup`<p>The samples are too few to show every clock: DCLK is drawn as its alias, and short pulses of any pin may be missing.</p>`
  );
}

/** Where the interval would just meet its limit, in nanoseconds from its start. */
function limitMark(
  check: Check,
  lengthNs: number,
  video?: VideoStretch,
): { ns: number; text: string } | null {
  const { id, unit, limit, worst } = check;
  if (!unit || !limit || !worst) return null;
  const hz = unit === 'clocks' ? video?.clockHz : unit === 'lines' ? video?.lineHz : null;
  const nsEach = hz ? 1e9 / hz : nsPer(unit);
  const bound = limit.max !== null && worst.value > limit.max ? limit.max : limit.min;
  // Some places show the surroundings rather than the measured interval itself.
  if (bound === null || !nsEach || Math.abs(lengthNs / nsEach - worst.value) > 0.5) return null;
  // A setup time ends at its clock edge; every other interval is counted from its start.
  const ns = id.endsWith('setup') ? lengthNs - bound * nsEach : bound * nsEach;
  return { ns, text: `The limit, ${formatQuantity(bound, unit)}` };
}

function trace(initial: number, edges: readonly number[]): Part {
  const [low, high] = LEVEL_Y;
  let [line, busy, level] = [`M0 ${LEVEL_Y[initial]}`, '', initial];
  for (let i = 0; i < edges.length; i++) {
    const first = i;
    while (i + 1 < edges.length && edges[i + 1] - edges[i] < CROWDED) i++;
    level ^= (i - first + 1) & 1;
    line += `H${edges[first]}`;
    if (i > first) {
      busy += `M${edges[first]} ${low}V${high}H${edges[i]}V${low}Z`;
      line += `M${edges[i]} ${LEVEL_Y[level]}`;
    } else line += `V${LEVEL_Y[level]}`;
  }
  // Numbers only, and longer than any text may be.
  return [
    markup`<path class="trace" d="${new Markup(line)}H${STRIP.width}"/>`,
    busy !== '' && markup`<path class="busy" d="${new Markup(busy)}"/>`,
  ];
}
