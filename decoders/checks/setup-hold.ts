/** The one rule for setup and hold, on any bus. */
import type { Unit } from '../measure/quantities.ts';
import { type SetupAndHold, Tally } from '../measure/tally.ts';
import { leastNs } from '../panels/limits.ts';
import type { Limit } from '../panels/panel.ts';
import type { Analyzer } from './analyzer.ts';
import { type Reading, timeReadings, uncertaintyNs } from './readings.ts';

export const SIDES = ['setup', 'hold'] as const;
export type Side = (typeof SIDES)[number];

export interface TimedPin extends SetupAndHold {
  readonly role: string;
}

/**
 * A change in the edge's own sample is on an unknown side of it. It counts against a side where the
 * pin also changes one sample away. In a simulation it follows from the edge, and so comes after.
 */
export function blamedSides(pin: SetupAndHold, { timeBase }: Analyzer): Side[] {
  return timeBase.kind === 'exact' ? ['hold'] : SIDES.filter((side) => pin[side].countOf(1) > 0);
}

/** The changes that share the edge's tick, and those that are some way off on this side. */
export function sideReadings(
  pin: TimedPin,
  side: Side,
  unit: Unit,
  analyzer: Analyzer,
): Record<'onEdge' | 'apart', Reading[]> {
  const readings = (tally: Tally): Reading[] => timeReadings(tally, unit, pin.role, analyzer);
  return {
    onEdge: readings(pin.hold).filter(({ value }) => value === 0),
    apart: readings(pin[side]).filter(({ value }) => value > 0),
  };
}

/** A change fewer ticks than this from the edge is shown as breaking the limit. */
export function tooNearTicks(limit: Limit, analyzer: Analyzer): number {
  const ticks = (leastNs(limit) - uncertaintyNs(analyzer)) / (analyzer.timeBase.tickNs ?? 1);
  return Math.max(ticks, 1);
}
