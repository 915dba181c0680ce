/** Holds one side of a pin's eye against its limit. */
import {
  type Approach,
  type Crossing,
  type Eye,
  type Sighting,
  sightingsOf,
  type Sweep,
} from '../../buses/pixel/timing/eye.ts';
import type { Role } from '../../buses/roles.ts';
import { nsPer } from '../../measure/quantities.ts';
import { leastNs } from '../../panels/limits.ts';
import type { Limit } from '../../panels/panel.ts';
import { changesToBeSure } from '../advice.ts';
import { type Analyzer, resolutionNs } from '../analyzer.ts';
import { type Reading, total } from '../readings.ts';
import type { Side } from '../setup-hold.ts';

/** A mean with a larger error than this share of a sample says no more than the samples do. */
const VAGUEST_MEAN = 0.3;
/** Fewer changes may all have been caught at much the same phase. */
const FEWEST_FOR_MEAN = 16;
/** Where words are folded, so few samples may be of a picture that changed unnoticed. */
const FEWEST_FOLDED_SIGHTINGS = 8;
/** Changes that spread over more than this share of a sample are of more than one kind. */
const WIDEST_ALIKE = 0.5;
/** The outermost sightings lie within so many ticks. One gap in a thousand is so many spacings long. */
const OUTERMOST = { ticks: 0.25, spacings: 7 };

export interface SweptPin {
  readonly role: Role;
  readonly eye: Eye;
  readonly sweep: Sweep;
}

export interface SweptSide {
  readonly readings: readonly Reading[];
  /** `changes`, `mean`: what proves a violation. The rest but `clear`: why nothing is proven. */
  readonly outcome: 'clear' | 'changes' | 'mean' | 'more' | 'side' | 'strays' | 'margin';
  /** Set where the changes in the other direction are seen to be clear of the limit. */
  readonly direction?: 'rises' | 'falls';
  /** For `more`: how many times as many changes would settle it. */
  readonly times?: number;
}

/** In ticks. */
export interface Mean {
  readonly setup: number;
  readonly hold: number;
  readonly error: number;
}

export function crossingsOf({ rising, falling }: Eye): Crossing[] {
  return [rising, falling].filter((crossing) => crossing !== null);
}

/** The nearest change lies between the last phase that is clear of it and the first that shows it. In ticks. */
export function nearestOf({ nearest, clear }: Approach): { value: number; error: number } {
  return { value: (nearest + clear) / 2, error: (nearest - clear) / 2 };
}

/** Null where the pin changed too rarely, or at too few phases. */
export function meanOf(crossings: readonly Crossing[], sweep: Sweep): Mean | null {
  const count = total(crossings);
  const weighted = (of: (crossing: Crossing) => number): number =>
    crossings.reduce((sum, crossing) => sum + of(crossing) * crossing.count, 0) / count;
  const hold = weighted(({ mean }) => mean);
  const error = weighted(({ meanError }) => meanError) + sweep.error.usual;
  if (count < FEWEST_FOR_MEAN || error > VAGUEST_MEAN) return null;
  return { setup: sweep.periodTicks - hold, hold, error };
}

/** One side of one pin, with its limits and errors in ticks. */
interface Trial extends SweptPin {
  readonly side: Side;
  readonly opposite: Side;
  readonly crossings: readonly Crossing[];
  readonly least: number;
  /** On the other side of the edge. */
  readonly otherLeast: number;
  readonly skew: number;
  /** The limit's unit to a tick. */
  readonly scale: number;
}

/** @param otherNs the limit on the other side of the edge */
export function sweptSide(
  pin: SweptPin,
  side: Side,
  limit: Limit,
  otherNs: number,
  analyzer: Analyzer,
): SweptSide {
  const tickNs = resolutionNs(analyzer) || 1;
  const trial: Trial = {
    ...pin,
    side,
    opposite: side === 'setup' ? 'hold' : 'setup',
    crossings: crossingsOf(pin.eye),
    least: leastNs(limit) / tickNs,
    otherLeast: otherNs / tickNs,
    skew: analyzer.skewNs / tickNs,
    scale: tickNs / (nsPer(limit.unit) ?? 1),
  };
  return brokenByChanges(trial) ?? brokenByMean(trial) ?? unbroken(trial);
}

/** A change is illegal if all of its sample is, and blamed on a side where the pin is seen to change. */
function brokenByChanges(trial: Trial): SweptSide | null {
  const { crossings, side, opposite, sweep, eye, least, otherLeast } = trial;
  const error = sweep.error.worst + trial.skew;
  const proven = crossings.map((crossing) => {
    const illegal = sightingsOf(crossing[side]).filter(
      ({ distance }) =>
        distance + error < least && (!sweep.seesEachChange || 1 - distance + error <= otherLeast),
    );
    const isEnough =
      sweep.seesEachChange || (!eye.hasStrays && total(illegal) >= FEWEST_FOLDED_SIGHTINGS);
    return isEnough && crossing[opposite].nearest < sweep.periodTicks ? illegal : [];
  });
  const culprits = crossings.filter((_, k) => proven[k].length > 0);
  if (culprits.length === 0) return null;
  const { nearest, clear } = approachOf(culprits, side);
  const range = [nearest, Math.min(nearest - error, Math.max(0, clear)), nearest + error] as const;
  const worst = readingOf(trial, range, total(proven.flat()), proven.flat());
  const rest = readingOf(trial, [least, least, least], Math.max(0, total(crossings) - worst.count));
  return { readings: [worst, rest], outcome: 'changes', direction: directionOf(trial, culprits) };
}

/** Where the mean of a narrow eye is illegal, not all of its changes can be legal. */
function brokenByMean(trial: Trial): SweptSide | null {
  const { crossings, side, sweep, least, otherLeast } = trial;
  const short = crossings.flatMap((crossing) => {
    const mean = meanOf([crossing], sweep);
    if (!mean || widthOf(crossing, sweep) >= least + otherLeast) return [];
    const [value, error] = [mean[side], mean.error + trial.skew];
    return value + error < least && value > error ? [{ crossing, value, error }] : [];
  });
  if (short.length === 0) return null;
  const culprits = short.map(({ crossing }) => crossing);
  const [{ value, error }] = short.toSorted((a, b) => a.value - b.value);
  const places = sightingsWithin(culprits, side, least);
  const readings = [
    readingOf(trial, [value, value - error, value + error], total(crossings), places),
  ];
  return { readings, outcome: 'mean', direction: directionOf(trial, culprits) };
}

function unbroken(trial: Trial): SweptSide {
  const { crossings, side, opposite, sweep, eye, least } = trial;
  const error = sweep.error.usual + trial.skew;
  const { nearest, clear } =
    crossings.length > 0 ? approachOf(crossings, side) : { nearest: sweep.periodTicks, clear: 0 };
  // Changes that may be just across the other edge may as well be just inside this one.
  const isClearOfEdge = crossings.every(
    (crossing) => clearanceOf(crossing, opposite, sweep) > error,
  );
  const [value, low, high] = [
    (nearest + clear) / 2,
    isClearOfEdge ? clear - error : 0,
    nearest + error,
  ];
  const isBothWays = crossings.length === 2;
  if (low >= least && isBothWays && !eye.hasStrays)
    return { readings: [readingOf(trial, [value, low, high], total(crossings))], outcome: 'clear' };

  const range = [value, Math.min(low, least - error), Math.max(high, least)] as const;
  const readings = [
    readingOf(trial, range, total(crossings), sightingsWithin(crossings, side, high)),
  ];
  if (eye.hasStrays) return { readings, outcome: 'strays' };
  const tooNear = total(sightingsWithin(crossings, side, least - sweep.error.worst - trial.skew));
  if (tooNear > 0 && !sweep.seesEachChange && tooNear < 2 * FEWEST_FOLDED_SIGHTINGS)
    return { readings, outcome: 'more', times: (4 * FEWEST_FOLDED_SIGHTINGS) / tooNear };
  if (tooNear > 0) return { readings, outcome: 'side' };
  // The pin may truly be anywhere from here to its limit; a quarter of the way is planned for.
  const room = nearest - error - least;
  const needed = changesToBeSure(Math.min(1, room / 4));
  const fewest = isBothWays ? Math.min(...crossings.map(({ count }) => count)) : 1;
  return room > 0 && fewest < needed
    ? { readings, outcome: 'more', times: Math.max(2, needed / fewest) }
    : { readings, outcome: 'margin' };
}

/** From the earliest of the changes to the latest, at least. */
function widthOf({ setup, hold }: Crossing, { periodTicks }: Sweep): number {
  return periodTicks - setup.nearest - hold.nearest;
}

/**
 * Where changes differ widely, the usual ones vouch for no other. The outermost are then known only
 * as closely as their own sightings lie.
 */
function clearanceOf(crossing: Crossing, side: Side, sweep: Sweep): number {
  const { clear, nearest } = crossing[side];
  if (widthOf(crossing, sweep) <= WIDEST_ALIKE) return clear;
  const spacing =
    OUTERMOST.ticks / total(sightingsWithin([crossing], side, nearest + OUTERMOST.ticks));
  return Math.min(clear, nearest - Math.min(1, OUTERMOST.spacings * spacing));
}

function approachOf(
  crossings: readonly Crossing[],
  side: Side,
): Pick<Approach, 'nearest' | 'clear'> {
  return {
    nearest: Math.min(...crossings.map((crossing) => crossing[side].nearest)),
    clear: Math.min(...crossings.map((crossing) => crossing[side].clear)),
  };
}

function sightingsWithin(crossings: readonly Crossing[], side: Side, ticks: number): Sighting[] {
  return crossings.flatMap((crossing) =>
    sightingsOf(crossing[side]).filter(({ distance }) => distance < ticks),
  );
}

function directionOf(
  { crossings, eye, side, least }: Trial,
  culprits: readonly Crossing[],
): SweptSide['direction'] {
  const other = crossings.find((crossing) => !culprits.includes(crossing));
  if (!other || other[side].clear < least) return undefined;
  return culprits[0] === eye.rising ? 'rises' : 'falls';
}

/** Each place lies between the change and the latching edge, as the samples show them. */
function readingOf(
  { scale, role: signal, side }: Trial,
  range: readonly [value: number, low: number, high: number],
  count: number,
  sightings: readonly Sighting[] = [],
): Reading {
  const [value, low, high] = range.map((ticks) => ticks * scale);
  const spans = sightings
    .toSorted((a, b) => a.distance - b.distance)
    .map(({ tick, distance }) =>
      side === 'setup'
        ? { tick: tick + 1, endTick: tick + Math.max(1, Math.ceil(distance)), signal }
        : { tick: tick - Math.max(0, Math.floor(distance)), endTick: tick, signal },
    );
  return { value, low, high, count, signal, spans };
}
