/** Where in the clock cycle each pin changes, for plotting against the limits. */
import type { Segment } from '../../buses/pixel/segment.ts';
import type { Crossing } from '../../buses/pixel/timing/eye.ts';
import { isUndersampled } from '../../buses/pixel/wire-format.ts';
import type { Role } from '../../buses/roles.ts';
import { tidy } from '../../measure/quantities.ts';
import { leastNs } from '../../panels/limits.ts';
import type { Changes, PinTiming } from '../../report/report.ts';
import { resolutionNs, untimedReason } from '../analyzer.ts';
import type { Side } from '../setup-hold.ts';
import type { Spec } from '../spec.ts';
import { GROUPS, type Pin, pinsOf } from './pins.ts';
import { crossingsOf, nearestOf } from './swept-side.ts';

/** Finer offsets than this many to a cycle are pooled. */
const MOST_BINS = 200;

export function summarizePins(segment: Segment, roles: readonly Role[], spec: Spec): PinTiming[] {
  const { analyzer } = spec;
  const { tickNs } = analyzer.timeBase;
  if (
    tickNs === null ||
    untimedReason(analyzer) ||
    isUndersampled(segment.format, analyzer.timeBase)
  )
    return [];
  const sweep = segment.timing?.sweep;
  const { periodTicks } = sweep ?? segment.format.clock;
  const inNs = (ticks: number | undefined): number | null =>
    ticks === undefined ? null : +(ticks * tickNs).toFixed(3);
  const changesOf = (crossing: Crossing | null): Changes | null => {
    if (!crossing || !sweep) return null;
    const { count, setup, hold } = crossing;
    const [from, to] = [hold, setup].map(nearestOf);
    const unseen = Math.max(from.error, to.error);
    const [fromNs, toNs] = [from.value, periodTicks - to.value]
      .sort((a, b) => a - b)
      .map((ticks) => +(ticks * tickNs).toFixed(3));
    // An eye's ends are extremes, which the loosest fit may have given.
    const errorNs = +((unseen + sweep.error.loosest) * tickNs + analyzer.skewNs).toFixed(3);
    return { count: Math.round(count), fromNs, toNs, errorNs };
  };
  return GROUPS.flatMap((group) => {
    const limitNs = (side: Side): number | null => {
      const limit = spec.limits(`${group}.${side}`).at(0);
      return limit ? leastNs(limit) : null;
    };
    return pinsOf(group, roles, segment).map((pin) => ({
      role: pin.role,
      clockPeriodNs: +(periodTicks * tickNs).toFixed(3),
      resolutionNs: tidy(resolutionNs(analyzer)),
      changes: histogramOf(pin, periodTicks).map(([ticks, count]) => ({
        afterEdgeNs: tidy(ticks * tickNs),
        count,
      })),
      setupLimitNs: limitNs('setup'),
      holdLimitNs: limitNs('hold'),
      meanSetupNs: inNs(pin.mean?.setup),
      meanHoldNs: inNs(pin.mean?.hold),
      meanErrorNs: inNs(pin.mean ? pin.mean.error + analyzer.skewNs / tickNs : undefined),
      ...(pin.eye && {
        eye: { rising: changesOf(pin.eye.rising), falling: changesOf(pin.eye.falling) },
      }),
    }));
  });
}

/** Changes during a pause of the clock have no place in a cycle, and are left out. */
function histogramOf({ hold, eye }: Pin, periodTicks: number): [ticks: number, count: number][] {
  if (eye && hold.count === 0)
    return crossingsOf(eye).map(({ mean, count }) => [mean, Math.round(count)]);
  const width = Math.ceil(periodTicks / MOST_BINS);
  const bins = new Map<number, number>();
  for (const { value, count } of hold.buckets()) {
    const bin = width * Math.round(value / width);
    if (value <= periodTicks + 1) bins.set(bin, (bins.get(bin) ?? 0) + count);
  }
  return [...bins];
}
