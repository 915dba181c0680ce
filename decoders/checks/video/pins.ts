/** Setup and hold of every video pin against the latching edge. */
import { isLane, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import type { Segment } from '../../buses/pixel/segment.ts';
import type { MeanTiming } from '../../buses/pixel/timing/averager.ts';
import { bitOf, type Role } from '../../buses/roles.ts';
import { formatNumber, formatTime, nsPer, tidy, type Unit } from '../../measure/quantities.ts';
import { leastNs, statusOf } from '../../panels/limits.ts';
import type { Limit } from '../../panels/panel.ts';
import { type Analyzer, resolutionNs, untimedReason } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import type { Advice } from '../fix.ts';
import { judge, onLanes, placesOf, skipLimit } from '../judge.ts';
import { estimateReading, type Reading, total } from '../readings.ts';
import { blamedSides, type Side, sideReadings, SIDES, type TimedPin } from '../setup-hold.ts';
import type { Spec } from '../spec.ts';

export const GROUPS = ['data', 'hsync', 'vsync', 'de'] as const;
export type Group = (typeof GROUPS)[number];

/** Longer than any limit, for a change whose true distance on this side could be a whole cycle. */
const UNDECIDED_NS = 1e9;

export interface Pin extends TimedPin {
  readonly role: Role;
  readonly mean: MeanTiming | null;
}

/** The pins of a group that changed while the clock ran. */
export function pinsOf(group: Group, roles: readonly Role[], { timing }: Segment): Pin[] {
  return roles
    .filter((role) => (group === 'data' ? isLane(role) : role === group))
    .flatMap((role) => {
      const pin = timing?.pins[bitOf(role, PIXEL_BUS)];
      return pin?.hold.count ? { ...pin, role } : [];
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
        return limits.flatMap((limit) =>
          reason ? skipLimit(limit, reason) : judgeSide(limit, side, pins, analyzer),
        );
      }
      const readings = pins.flatMap((pin) => readingsOf(pin, side, 'ns', analyzer));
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
  if (!segment.timing) return 'DCLK is not in the capture';
  if (!roles.some((role) => (group === 'data' ? isLane(role) : role === group)))
    return `${name} is not in the capture`;
  if (pins.length === 0) return `${name} never changes`;
  const onEdge = pins.reduce((sum, { hold }) => sum + hold.countOf(0), 0);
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

function meanReading(
  { mean, role }: Pin,
  side: Side,
  unit: Unit,
  analyzer: Analyzer,
): Reading | null {
  if (!mean || mean.onEdge) return null;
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

function judgeSide(limit: Limit, side: Side, pins: readonly Pin[], analyzer: Analyzer): Finding[] {
  const isBroken = (reading: Reading): boolean =>
    ['fail', 'warn'].includes(statusOf(reading, limit));
  const provenByMean: Role[] = [];
  const readings = pins.flatMap((pin) => {
    const singles = readingsOf(pin, side, limit.unit, analyzer);
    const mean = meanReading(pin, side, limit.unit, analyzer);
    // A mean below the minimum proves that some change is; one above it proves nothing.
    if (!mean || mean.value > (limit.min ?? -Infinity) || !isBroken(mean) || singles.some(isBroken))
      return singles;
    provenByMean.push(pin.role);
    return [{ ...mean, count: total(singles), spans: singles[0].spans }];
  });
  return judge(limit, readings, analyzer).map((check) => {
    const own = pins.filter(({ role }) => check.signals.includes(role));
    const estimate = estimateOf(own, side, analyzer);
    const isByMean = own.every(({ role }) => provenByMean.includes(role));
    return {
      ...check,
      side,
      ...estimate,
      ...wordingOf({ ...check, ...estimate }, limit, side, isByMean, analyzer),
    };
  });
}

function wordingOf(
  check: Finding,
  limit: Limit,
  side: Side,
  isByMean: boolean,
  analyzer: Analyzer,
): Partial<Finding> {
  const { title, signals, worst, status, estimateNs, estimateErrorNs = 0 } = check;
  if (status === 'pass' || !worst) return {};
  const subject = `${title}${check.id.startsWith('data.') ? onLanes(signals) : ''}`;
  const minimumNs = leastNs(limit);
  const mean = `${formatNumber(estimateNs ?? 0, 3)} ± ${formatNumber(estimateErrorNs, 2)} ns`;
  if (worst.high >= UNDECIDED_NS) {
    const message = `${subject} is not settled: some changes of ${check.places[0].signal?.toUpperCase() ?? 'it'} share their sample with the latching edge, on an unknown side of it.`;
    return { message, worst: null, margin: null };
  }
  if (status === 'inconclusive') {
    return estimateNs === undefined
      ? {}
      : {
          message: `${check.message} The ${signals.length > 1 ? 'lowest ' : ''}mean is ${mean}, and a mean proves no pass.`,
        };
  }
  const isTypical = estimateNs !== undefined && estimateNs < minimumNs;
  const shortNs =
    minimumNs - (isTypical ? estimateNs - estimateErrorNs : worst.low * (nsPer(limit.unit) ?? 1));
  const advice: Advice[] = [{ kind: 'delay', side, signals, ns: shortNs }];
  if (isByMean) {
    const message = `${subject} averages ${mean}; the minimum is ${formatTime(minimumNs)}. At ${formatTime(resolutionNs(analyzer))} a sample, no single change shows it, but the mean does.`;
    return { message, advice };
  }
  return {
    advice,
    message: isTypical
      ? `${check.message} The ${signals.length > 1 ? 'lowest ' : ''}mean is ${mean}.`
      : check.message,
  };
}

/** Changes that surely break setup or hold, where nothing tells which. */
function checkOnEdge(group: Group, pins: readonly Pin[], spec: Spec): Finding[] {
  const { analyzer } = spec;
  const [setup, hold] = [spec.limits(`${group}.setup`).at(0), spec.limits(`${group}.hold`).at(0)];
  if (!setup || !hold || analyzer.timeBase.kind === 'exact') return [];
  const minimumNs = Math.min(leastNs(setup), leastNs(hold));
  const readings = pins
    .filter((pin) => blamedSides(pin, analyzer).length === 0)
    .filter(
      ({ mean }) =>
        (mean?.onEdge ? mean.error : 1) * resolutionNs(analyzer) + analyzer.skewNs <= minimumNs,
    )
    .flatMap((pin) => sideReadings(pin, 'hold', 'ns', analyzer).onEdge);
  if (readings.length === 0) return [];
  const signals = readings.flatMap(({ signal }) => signal ?? []);
  const name = signals.length > 4 ? `${signals.length} lanes` : signals.join(', ').toUpperCase();
  return [
    makeFinding({
      id: `${group}.edge`,
      side: 'edge',
      title: `${group === 'data' ? 'Data' : group.toUpperCase()} on the latching edge`,
      status: setup.assumption === null && hold.assumption === null ? 'fail' : 'warn',
      message: `A change of ${name} shares its sample with the latching edge. That breaks either setup or hold; the capture does not show which.`,
      signals,
      count: total(readings),
      trials: total(pins.filter(({ role }) => signals.includes(role)).map((pin) => pin.hold)),
      source: setup.source,
      places: placesOf(readings, analyzer),
      advice: [
        `Move the changes of ${name} at least ${formatTime(minimumNs)} away from the latching edge.`,
      ],
    }),
  ];
}
