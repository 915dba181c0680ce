/** Ticks as people read them: as times where the capture has a rate, and else as counts. */
import { scaleLinear } from 'd3-scale';
import type { Span } from '../../../captures/capture.ts';
import { formatCount, formatHz, formatTime } from '../../../decoders/measure/quantities.ts';
import { holds } from './position.ts';
import { scene } from './server.ts';

/** Enough to tell one sample from the next, an hour into a capture. */
const DIGITS = 13;
const UNITS = ['ns', 'µs', 'ms', 's'].map((name, at) => ({ name, size: 1000 ** at }));

export function timeOf(tick: number, digits = DIGITS): string {
  const { tickNs, tickName } = scene();
  if (tickNs === null) return `${tickName ?? 'tick'} ${formatCount(Math.round(tick))}`;
  const stepNs = 10 ** Math.floor(Math.log10(tickNs / 10));
  return formatTime(Math.round((tick * tickNs) / stepNs) * stepNs, digits);
}

/** As a time, as a rate and as a count, as far as the capture has each. */
export function lengthsOf(ticks: number, digits = DIGITS): string[] {
  const { tickNs, tickName } = scene();
  const count = tickName === null ? [] : [formatCount(Math.round(ticks), tickName)];
  if (tickNs === null) return count;
  const rate = ticks > 0 ? [formatHz(1e9 / (ticks * tickNs))] : [];
  return [timeOf(ticks, digits), ...rate, ...count];
}

/** Round times within the span, about `count` of them, in one unit and to one decimal place. */
export function rulerMarks(span: Span, count: number): { tick: number; text: string }[] {
  const { tickNs, span: whole } = scene();
  const { name, size } =
    UNITS.findLast((unit) => unit.size <= span.endTick * (tickNs ?? 0)) ?? UNITS[0];
  const perTick = tickNs === null ? 1 : tickNs / size;
  const scale = scaleLinear([span.tick * perTick, span.endTick * perTick], [0, 1]);
  const format = scale.tickFormat(count, 'f');
  return scale
    .ticks(count)
    .filter(
      (value) => holds(whole, value / perTick) && (tickNs !== null || Number.isInteger(value)),
    )
    .map((value) => ({
      tick: value / perTick,
      text: tickNs === null ? formatCount(value) : `${format(value)} ${name}`,
    }));
}
