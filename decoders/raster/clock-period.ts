import type { Segment } from '../buses/pixel/segment.ts';
import { PAUSE_PERIODS } from '../measure/pulses.ts';
import type { Stretch } from './stretch.ts';

/** The mean period in ticks and how far it may be off; from whole lines where there are any. */
export function meanPeriodOf(
  { timing, format }: Segment,
  stretch: Stretch | null,
): { ticks: number; error: number } | null {
  if (!timing) return null;
  const { clocks, ticks, spans } = stretch?.steady ?? { clocks: 0, ticks: 0, spans: 0 };
  if (clocks > 0 && format.clock.kind === 'steady')
    return { ticks: ticks / clocks, error: spans / clocks };
  const longest = PAUSE_PERIODS * format.clock.periodTicks;
  const mean = timing.period.mean(0, longest);
  const pauses = timing.period
    .buckets()
    .reduce((sum, { value, count }) => sum + (value > longest ? count : 0), 0);
  return mean === null
    ? null
    : { ticks: mean, error: (pauses + 1) / (timing.period.count - pauses) };
}
