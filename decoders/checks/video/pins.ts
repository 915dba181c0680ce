/** Setup and hold of every video pin against the latching edge. */
import { isLane, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import type { Segment } from '../../buses/pixel/segment.ts';
import type { Eye } from '../../buses/pixel/timing/eye.ts';
import { bitOf, type Role } from '../../buses/roles.ts';
import { formatTime, nsPer, tidy, type Unit } from '../../measure/quantities.ts';
import { sum } from '../../measure/statistics.ts';
import { isExcused, leastNs } from '../../panels/limits.ts';
import { type Analyzer, resolutionNs, untimedReason } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { judge, skipLimit } from '../judge.ts';
import { NO_CLOCK, pinsNamed } from '../phrases.ts';
import { placesOf } from '../places.ts';
import { areDecisive, estimateReading, type Reading, total } from '../readings.ts';
import { blamedSides, type Side, sideReadings, SIDES, type TimedPin } from '../setup-hold.ts';
import type { Spec } from '../spec.ts';
import { type JudgedPin, type SideCase, wordingOf } from './pin-wording.ts';
import { crossingsOf, type Mean, meanOf, nearestOf, sweptSide } from './swept-side.ts';

export const GROUPS = ['data', 'hsync', 'vsync', 'de'] as const;
export type Group = (typeof GROUPS)[number];

/** Longer than any limit, for a change whose true distance on this side could be a whole cycle. */
const UNDECIDED_NS = 1e9;

export interface Pin extends TimedPin {
  readonly role: Role;
  readonly eye: Eye | null;
  readonly mean: Mean | null;
}

function isOf(group: Group, role: Role): boolean {
  return group === 'data' ? isLane(role) : role === group;
}

/** The pins of a group that changed while the clock ran. */
export function pinsOf(group: Group, roles: readonly Role[], { timing }: Segment): Pin[] {
  return roles
    .filter((role) => isOf(group, role))
    .flatMap((role) => {
      const bit = bitOf(role, PIXEL_BUS);
      const [pin, sweep] = [timing?.pins[bit], timing?.sweep];
      const eye = sweep?.eyes[bit] ?? null;
      const mean = eye && sweep ? meanOf(crossingsOf(eye), sweep) : null;
      return pin && (pin.hold.count > 0 || eye) ? { ...pin, role, eye, mean } : [];
    });
}

export function checkPins(segment: Segment, roles: readonly Role[], spec: Spec): Finding[] {
  const { analyzer } = spec;
  const groups = GROUPS.map((group) => {
    const pins = pinsOf(group, roles, segment);
    return { group, pins, reason: whyUntimed(group, pins, roles, segment, analyzer) };
  });
  const sides = groups.flatMap(({ group, pins, reason }) =>
    SIDES.flatMap((side) => {
      const parameter = `${group}.${side}` as const;
      const limits = spec.limits(parameter);
      if (limits.length > 0) {
        const others = spec.limits(`${group}.${side === 'setup' ? 'hold' : 'setup'}`);
        const otherNs = Math.max(0, ...others.map(leastNs));
        return limits.flatMap((limit) =>
          reason
            ? skipLimit(limit, reason)
            : judgeSide({ limit, side, otherNs, segment, analyzer }, pins),
        );
      }
      const readings = pins.flatMap((pin) => shownReadings(pin, side, segment, analyzer));
      const shown = spec.judgeOrShow(parameter, () => reason ?? readings, 'least');
      return shown.map((check) => ({ ...check, side, ...estimateOf(pins, side, analyzer) }));
    }),
  );
  // A fault of unknown side is raised only where it would otherwise leave the board unfailed.
  if (sides.some(({ status }) => status === 'fail')) return sides;
  return [
    ...sides,
    ...groups.flatMap(({ group, pins, reason }) => (reason ? [] : checkOnEdge(group, pins, spec))),
  ];
}

function whyUntimed(
  group: Group,
  pins: Pin[],
  roles: readonly Role[],
  segment: Segment,
  analyzer: Analyzer,
): string | null {
  const name = group === 'data' ? 'the data bus' : group.toUpperCase();
  const untimed = untimedReason(analyzer);
  if (untimed) return untimed;
  if (!segment.timing) return NO_CLOCK;
  if (!roles.some((role) => isOf(group, role))) return `${name} is not in the capture`;
  if (pins.length === 0) return `${name} never changes`;
  const onEdge = sum(pins.map(({ hold }) => hold.countOf(0)));
  const hasNoDelays =
    analyzer.timeBase.kind === 'exact' && onEdge > total(pins.map(({ hold }) => hold)) / 2;
  return hasNoDelays
    ? `${name} changes at the clock's own timestamp, as in a simulation without delays`
    : null;
}

/** A change in the edge's own sample leaves a side that it does not count against undecided. */
function readingsOf(pin: Pin, side: Side, unit: Unit, analyzer: Analyzer): Reading[] {
  const { onEdge, apart } = sideReadings(pin, side, unit, analyzer);
  if (blamedSides(pin, analyzer).includes(side)) return [...onEdge, ...apart];
  if (analyzer.timeBase.kind === 'exact') return apart;
  return [...onEdge.map((reading) => ({ ...reading, high: UNDECIDED_NS })), ...apart];
}

/** With no limit to settle, the eye says more than the samples do. */
function shownReadings(pin: Pin, side: Side, { timing }: Segment, analyzer: Analyzer): Reading[] {
  const tickNs = resolutionNs(analyzer);
  if (!pin.eye || !pin.mean || !timing?.sweep || tickNs === 0)
    return readingsOf(pin, side, 'ns', analyzer);
  const errorNs = timing.sweep.error.worst * tickNs + analyzer.skewNs;
  return crossingsOf(pin.eye).map((crossing) => {
    const { value, error } = nearestOf(crossing[side]);
    return {
      ...estimateReading(value * tickNs, error * tickNs + errorNs, pin.role),
      count: crossing.count,
    };
  });
}

function meanReading(
  { mean, role }: Pin,
  side: Side,
  unit: Unit,
  analyzer: Analyzer,
): Reading | null {
  if (!mean) return null;
  const [tickNs, scale] = [resolutionNs(analyzer), nsPer(unit) ?? 1];
  return estimateReading(
    (mean[side] * tickNs) / scale,
    (mean.error * tickNs + analyzer.skewNs) / scale,
    role,
  );
}

function estimateOf(
  pins: readonly Pin[],
  side: Side,
  analyzer: Analyzer,
): Pick<Finding, 'estimateNs' | 'estimateErrorNs'> {
  const means = pins.flatMap((pin) => meanReading(pin, side, 'ns', analyzer) ?? []);
  const worst = means.sort((a, b) => a.value - b.value).at(0);
  if (!worst) return {};
  return {
    estimateNs: tidy(+worst.value.toFixed(2)),
    estimateErrorNs: Math.ceil(100 * (worst.high - worst.value)) / 100,
  };
}

function judgeSide(given: SideCase, pins: readonly Pin[]): Finding[] {
  const { limit, side, analyzer } = given;
  const judged = pins.map((pin) => judgePin(given, pin));
  const readings = judged.flatMap((pin) => pin.readings);
  return judge(limit, readings, analyzer).map((check) => {
    const isOwn = ({ role }: Pick<Pin, 'role'>): boolean => check.signals.includes(role);
    const estimated = { ...check, side, ...estimateOf(pins.filter(isOwn), side, analyzer) };
    const isSideUnknown = (check.worst?.high ?? 0) >= UNDECIDED_NS;
    return {
      ...estimated,
      ...wordingOf(estimated, judged.filter(isOwn), { ...given, isSideUnknown }),
    };
  });
}

/** By its samples alone where they settle it, and otherwise by their phases. */
function judgePin({ limit, side, otherNs, segment, analyzer }: SideCase, pin: Pin): JudgedPin {
  const { role, eye } = pin;
  const sweep = segment.timing?.sweep;
  const singles = readingsOf(pin, side, limit.unit, analyzer);
  if (areDecisive(singles, limit) || !eye || !sweep)
    return { role, readings: singles, swept: null };
  const swept = sweptSide({ role, eye, sweep }, side, limit, otherNs, analyzer);
  if (swept.outcome === 'strays' && singles.length > 0)
    return { role, readings: singles, swept: null };
  if (swept.outcome !== 'clear' || !sweep.isPartial)
    return { role, readings: swept.readings, swept };
  // The changes that were only counted met the limit, but may have come nearer than the eye shows.
  const counted = Math.max(limit.min ?? 0, Math.min(...singles.map(({ value }) => value)));
  const readings = swept.readings.map((r) => ({
    ...r,
    low: Math.min(r.low, counted),
    count: pin.hold.count,
  }));
  return { role, readings, swept };
}

/** Changes that surely break setup or hold, where nothing tells which. */
function checkOnEdge(group: Group, pins: readonly Pin[], spec: Spec): Finding[] {
  const { analyzer } = spec;
  const [setup, hold] = [spec.limits(`${group}.setup`).at(0), spec.limits(`${group}.hold`).at(0)];
  if (!setup || !hold || analyzer.timeBase.kind === 'exact') return [];
  const minimumNs = Math.min(leastNs(setup), leastNs(hold));
  const farthestNs = ({ mean }: Pin): number => {
    const ticks = mean ? Math.min(1, Math.min(mean.setup, mean.hold) + mean.error) : 1;
    return ticks * resolutionNs(analyzer) + analyzer.skewNs;
  };
  const readings = pins
    .filter((pin) => blamedSides(pin, analyzer).length === 0 && farthestNs(pin) <= minimumNs)
    .flatMap((pin) => sideReadings(pin, 'hold', 'ns', analyzer).onEdge);
  if (readings.length === 0) return [];
  const signals = readings.flatMap(({ signal }) => signal ?? []);
  const name = pinsNamed(signals);
  return [
    makeFinding({
      id: `${group}.edge`,
      side: 'edge',
      title: `${group === 'data' ? 'Data' : group.toUpperCase()} on the latching edge`,
      status: isExcused(setup) || isExcused(hold) ? 'warn' : 'fail',
      message: `A change of ${name} shares its sample with the latching edge. That breaks either setup or hold; the capture does not show which.`,
      signals,
      count: total(readings),
      trials: total(pins.filter(({ role }) => signals.includes(role)).map((pin) => pin.hold)),
      source: setup.source,
      places: placesOf(readings, analyzer),
      advice: [
        `Make ${name} change at least ${formatTime(leastNs(setup))} ahead of the latching edge, and ${formatTime(leastNs(hold))} after it.`,
      ],
    }),
  ];
}
