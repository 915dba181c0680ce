/** What never ends is judged too: pins that stop while the capture runs on and the panel is awake. */
import type { Span } from '../../../captures/capture.ts';
import { SILENT_LINES } from '../../buses/pixel/field.ts';
import { MOST_LINES } from '../../buses/pixel/framing/field-builder.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../../buses/pixel/layout.ts';
import { formatQuantity, nsPer, tidy, type Unit } from '../../measure/quantities.ts';
import { followsMarks } from '../../modes/windows.ts';
import { isKnown } from '../../panels/expectation.ts';
import { isExcused } from '../../panels/limits.ts';
import type { Setting } from '../../panels/panel.ts';
import { PARAMETERS } from '../../panels/parameters.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { VideoSegment } from '../../raster/video-measurements.ts';
import { mainOf } from '../../report/ranking.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { citing } from '../judge.ts';
import { lengthOf } from '../phrases.ts';
import type { Spec } from '../spec.ts';
import { isAsleep, type PowerHistory } from './power-history.ts';
import { ticksPerClock, ticksPerLine } from './stretch-case.ts';

/** From the last pulse that came to where the next is still missing. */
interface Stop extends Span {
  /** What stops, and what shows that the host is still running. Null where all video stops. */
  readonly pins: { readonly stopped: string; readonly running: string } | null;
  readonly signal: string | null;
  readonly parameter: 'clock.frequency' | 'h.period' | 'v.period';
  readonly resumes?: boolean;
}

interface StopCase {
  readonly stretch: Stretch;
  readonly spec: Spec;
  /** Of the last whole field, for a stretch that has none. */
  readonly fieldLines: number | null;
}

/** A field is overdue after so many usual ones, whatever the limit. */
const OVERDUE_FIELDS = 2;

export function checkStops(segment: VideoSegment, spec: Spec, power: PowerHistory): Finding[] {
  const stretch = mainOf(segment.stretches);
  if (!stretch) return [];
  const stops =
    ticksPerLine(stretch) > 0
      ? [...lapsesIn(segment), ...stopsIn(segment, stretch)]
      : stopsWithoutLines(segment, stretch);
  const powerAt = (at: number): Setting<'power'> | null =>
    power.changes.findLast(({ tick }) => tick <= at)?.power ?? null;
  return stops.flatMap((stop) => {
    const states = [stop.tick, stop.resumes ? stop.endTick : segment.endTick].map(powerAt);
    if (states.some((state) => isAsleep(state, power))) return [];
    const isPowered = (segment.lastLevels & (DATA_PINS | SYNC_PINS | PIN.dclk)) !== 0;
    const isAwake = states.every((state) => state !== null && isKnown(state));
    // Video that stops altogether, or comes back, may be a host that shuts down or restarts.
    const isFault = !stop.resumes && (stop.pins !== null || (isPowered && isAwake));
    return judgeStop(stop, isFault, { stretch, spec, fieldLines: segment.trail.fieldLines });
  });
}

function stopOf(kind: 'line' | 'field', { format }: VideoSegment): Omit<Stop, keyof Span> {
  const pin = { line: 'hsync', field: 'vsync' }[kind];
  const signal = { sync: pin, de: 'de', embedded: null }[format.framing ?? 'sync'];
  const stopped = signal?.toUpperCase() ?? { line: 'EAV', field: 'Vertical blanking' }[kind];
  return kind === 'line'
    ? { signal, pins: { stopped, running: 'DCLK runs on' }, parameter: 'h.period' }
    : { signal, pins: { stopped, running: 'lines go by' }, parameter: 'v.period' };
}

function lapsesIn(segment: VideoSegment): Stop[] {
  return (['line', 'field'] as const).flatMap((kind) => {
    const longest = segment.trail.lapses[kind].buckets().at(-1);
    if (!longest) return [];
    const [tick] = longest.ticks;
    return { ...stopOf(kind, segment), tick, endTick: tick + longest.value, resumes: true };
  });
}

function stopsIn(segment: VideoSegment, stretch: Stretch): Stop[] {
  const { trail, format, lastClockTick, endTick } = segment;
  const lastLineTick = trail.lastLine?.tick ?? endTick;
  const silentTicks = SILENT_LINES * ticksPerLine(stretch);
  const stops: Stop[] = [];
  if (trail.lastFieldTick !== null) {
    const span = { tick: trail.lastFieldTick, endTick: lastLineTick };
    stops.push({ ...stopOf('field', segment), ...span });
  }
  if (trail.lastMarkTick !== null && format.framing === 'sync' && followsMarks(stretch)) {
    const span = { tick: trail.lastMarkTick, endTick: lastLineTick };
    const pins = { stopped: 'DE', running: 'lines go by' };
    stops.push({ pins, signal: 'de', parameter: 'v.period', ...span });
  }
  const lastTick = Math.max(lastClockTick ?? 0, lastLineTick);
  // A host that shuts down lets its pins go one after another.
  const leeway = endTick - lastTick > ticksPerLine(stretch) ? silentTicks : 0;
  const lead = (lastClockTick ?? lastLineTick) - lastLineTick;
  if (lead > leeway) {
    // DE rests in vertical blanking, so only the field's length bounds its silence.
    const parameter = format.framing === 'de' ? 'v.period' : 'h.period';
    stops.push({ ...stopOf('line', segment), parameter, tick: lastLineTick, endTick: lastTick });
  } else if (lastClockTick !== null && -lead > silentTicks) {
    const pins = { stopped: 'DCLK', running: 'lines go by' };
    const span = { tick: lastClockTick, endTick: lastTick };
    stops.push({ pins, signal: 'dclk', parameter: 'clock.frequency', ...span });
  } else if (endTick - lastTick > silentTicks) {
    stops.push({ pins: null, signal: null, parameter: 'h.period', tick: lastTick, endTick });
  }
  return stops;
}

/** Where HSYNC is not probed, only the fields before tell when VSYNC is overdue. */
function stopsWithoutLines(
  { trail, lastClockTick, endTick }: VideoSegment,
  stretch: Stretch,
): Stop[] {
  const { lastFieldTick } = trail;
  if (lastFieldTick === null || stretch.fieldTicks.usual === null) return [];
  const tick = Math.max(lastClockTick ?? 0, lastFieldTick);
  const pins = { stopped: 'VSYNC', running: 'DCLK runs on' };
  return [
    { pins, signal: 'vsync', parameter: 'v.period', tick: lastFieldTick, endTick: tick },
    { pins: null, signal: null, parameter: 'v.period', tick, endTick },
  ];
}

function judgeStop(
  stop: Stop,
  isFault: boolean,
  { stretch, spec, fieldLines }: StopCase,
): Finding[] {
  const { parameter, pins, signal, tick, endTick } = stop;
  const { analyzer } = spec;
  const ticks = endTick - tick;
  const lineTicks = ticksPerLine(stretch);
  const isField = parameter === 'v.period';
  const fieldTicks = stretch.fieldTicks.usual ?? (fieldLines && fieldLines * lineTicks);
  const usualTicks = isField ? fieldTicks : lineTicks;
  const valueIn = (unit: Unit): number => {
    const ns = ticks * (analyzer.timeBase.tickNs ?? NaN);
    if (unit === 'MHz') return 1e3 / ns;
    if (unit === 'lines') return Math.floor(ticks / (lineTicks || NaN));
    return unit === 'clocks'
      ? Math.floor(ticks / ticksPerClock(stretch))
      : ns / (nsPer(unit) ?? NaN);
  };
  const broken = spec.limits(parameter).find(({ unit, min, max }) => {
    return unit === 'MHz' ? valueIn(unit) < (min ?? 0) : valueIn(unit) > (max ?? Infinity);
  });
  // Where the periods that did end are too long as well, they say so themselves.
  const isLonger = ticks > (usualTicks ?? 0) + lineTicks;
  const overdueTicks = isField
    ? OVERDUE_FIELDS * (usualTicks ?? MOST_LINES * lineTicks)
    : SILENT_LINES * lineTicks;
  const isOverdue = ticks > overdueTicks;
  if (!isOverdue && !(broken && isLonger)) return [];
  // No panel does without the pulse, even one whose datasheet gives only a typical period.
  const isFirm = isOverdue || (broken !== undefined && !isExcused(broken));

  const subject = pins?.stopped ?? 'Video';
  const length = lengthOf(ticks, analyzer);
  const meanwhile = pins ? ` while ${pins.running}` : '';
  const what = stop.resumes
    ? `${subject} stops for ${length}${meanwhile}, and then starts again.`
    : `${subject} stops, and has not come back ${length} later${meanwhile}.`;
  const { check: id, title } = PARAMETERS[parameter];
  const finding = makeFinding({
    id,
    title,
    status: isFault && isFirm && spec.panel ? 'fail' : 'warn',
    message: what,
    signals: signal === null ? [] : [signal],
    places: [analyzer.locate({ tick, endTick, signal })],
    headline: `${subject} stops${stop.resumes ? ' for a while' : ''}`,
    effect: 'The picture freezes, fades or rolls.',
    advice: [
      'Find what stops the host there: a suspended display controller, a pin given to another function, or a loose probe.',
      'If the host means to stop, put the panel in standby first; --to leaves that part out.',
    ],
  });
  if (!broken || !isFault) return [finding];
  const { unit, min, max } = broken;
  const value = tidy(valueIn(unit));
  const [name, bound] = unit === 'MHz' ? ['least', min ?? 0] : ['most', max ?? 0];
  return [
    {
      ...finding,
      ...citing(broken),
      message: `${what} ${title} must be at ${name} ${formatQuantity(bound, unit)}.`,
      worst: { value, low: value, high: value },
      margin: -Math.abs(tidy(value - bound)),
    },
  ];
}
