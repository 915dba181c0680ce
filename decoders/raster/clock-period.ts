/** The pixel clock's period, as finely as a stretch shows it. */
import type { Segment } from '../buses/pixel/segment.ts';
import { PAUSE_PERIODS } from '../measure/pulses.ts';
import type { Bucket } from '../measure/tally.ts';
import type { Stretch } from './stretch.ts';

/** No spread of a clock's spectrum changes the length of a whole line by this share. */
const SAME_LINE = 0.02;

/** The lines that have the usual number of clocks in another time: too few for a segment of their own. */
export function linesAtOtherRates({ format, lineClocks, lineTicks }: Stretch): Bucket[] {
  const { usual } = lineTicks;
  if (format.clock.kind !== 'steady' || lineClocks.min !== lineClocks.max || !usual) return [];
  return lineTicks.buckets().filter(({ value }) => Math.abs(value - usual) > SAME_LINE * usual + 1);
}

/** The mean period in ticks and how far it may be off; from whole lines where there are any. */
export function meanPeriodOf(
  { timing, format }: Segment,
  stretch: Stretch | null,
): { ticks: number; error: number } | null {
  if (!timing) return null;
  if (stretch && linesAtOtherRates(stretch).length > 0) {
    const [line, clocks] = [stretch.lineTicks.usual ?? 0, stretch.lineClocks.usual ?? 1];
    const mean = stretch.lineTicks.mean(line * (1 - SAME_LINE), line * (1 + SAME_LINE)) ?? line;
    return { ticks: mean / clocks, error: 1 / clocks };
  }
  const { clocks, ticks, spans } = stretch?.steady ?? { clocks: 0, ticks: 0, spans: 0 };
  if (clocks > 0 && format.clock.kind === 'steady')
    return { ticks: ticks / clocks, error: spans / clocks };
  if (format.recovery && timing.sweep?.ticks) {
    const { periodTicks, ticks } = timing.sweep;
    return { ticks: periodTicks, error: periodTicks / ticks };
  }
  const longest = PAUSE_PERIODS * format.clock.periodTicks;
  const mean = timing.period.mean(0, longest);
  const pauses = timing.period
    .buckets()
    .reduce((sum, { value, count }) => sum + (value > longest ? count : 0), 0);
  return mean === null
    ? null
    : { ticks: mean, error: (pauses + 1) / (timing.period.count - pauses) };
}
