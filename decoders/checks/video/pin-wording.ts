/** What a setup or hold check says: how it was decided, and what to do next. */
import { isFolded, type Segment } from '../../buses/pixel/segment.ts';
import type { Sweep } from '../../buses/pixel/timing/eye.ts';
import type { Role } from '../../buses/roles.ts';
import {
  formatCount,
  formatTime,
  formatWithError,
  nsPer,
  roundedUp,
} from '../../measure/quantities.ts';
import { leastNs } from '../../panels/limits.ts';
import type { Limit } from '../../panels/panel.ts';
import { changesToBeSure, unlocking } from '../advice.ts';
import { beatOf, usualRateAbove } from '../analyzer-rates.ts';
import { type Analyzer, resolutionNs } from '../analyzer.ts';
import type { Finding } from '../finding.ts';
import { type Advice, captureFix } from '../fix.ts';
import { capitalized, subjectOf } from '../phrases.ts';
import type { Reading } from '../readings.ts';
import type { Side } from '../setup-hold.ts';
import type { SweptSide } from './swept-side.ts';

/** A pass by sweep names the violation that one change in so many would have shown. */
const SHOWN_ONCE_IN = 50;
/** Channels of one analyzer can differ by this much. */
const USUAL_SKEW_NS = 1;

export interface SideCase {
  readonly limit: Limit;
  readonly side: Side;
  /** The limit on the other side of the edge; 0 if there is none. */
  readonly otherNs: number;
  readonly segment: Segment;
  readonly analyzer: Analyzer;
}

export interface JudgedPin {
  readonly role: Role;
  readonly readings: readonly Reading[];
  /** Null where the samples alone were judged. */
  readonly swept: SweptSide | null;
}

/** `isSideUnknown`: some change shares its sample with the edge, and nothing else is amiss. */
export function wordingOf(
  check: Finding,
  pins: readonly JudgedPin[],
  given: SideCase & { readonly isSideUnknown: boolean },
): Partial<Finding> {
  if (check.status === 'pass') return passing(check, pins, given);
  if (check.status !== 'inconclusive') return broken(check, pins, given);
  const advice = howToSettleBySweep(pins, given) ?? check.advice;
  const why = whyUnsettled(check, pins, given.segment);
  const isUnplaced =
    !given.segment.timing?.sweep?.seesEachChange &&
    pins.some(({ swept }) => swept?.outcome === 'strays' || swept?.readings[0].count === 0);
  if (isUnplaced)
    return {
      message: `${subjectOf(check)} is not settled.${why}`,
      advice,
      worst: null,
      margin: null,
    };
  if (!given.isSideUnknown) return { message: check.message + why, advice };
  const pin = check.places.at(0)?.signal?.toUpperCase() ?? 'it';
  const message = `${subjectOf(check)} is not settled: some changes of ${pin} share their sample with the latching edge, on an unknown side of it.${why}`;
  return { message, advice, worst: null, margin: null };
}

function passing(check: Finding, pins: readonly JudgedPin[], given: SideCase): Partial<Finding> {
  const { segment, analyzer } = given;
  const counts = pins.flatMap(({ swept }) => swept?.readings[0].count ?? []);
  const sweep = segment.timing?.sweep;
  if (counts.length === 0 || !sweep) return { basis: 'every-change' };
  const { error } = sweep;
  const sizeNs = (error.worst - error.usual + 1 / SHOWN_ONCE_IN) * resolutionNs(analyzer);
  const [rarest, most] = [changesToBeSure(1 / SHOWN_ONCE_IN), Math.max(...counts)];
  const hidden =
    most < rarest
      ? `among only ${formatCount(most, 'change')}, one unlike the rest`
      : `a violation of under ${formatTime(roundedUp(sizeNs))}, or on fewer than ${rarest} changes of a pin,`;
  const message = `${check.message} That is by sweep: ${hidden} could have hidden${skewNote(check, given)}.`;
  return {
    basis: 'sweep',
    message: message + (most < rarest ? '' : beatNote(sweep, rarest, analyzer)),
  };
}

/** Clocks that are nearly locked meet every phase only in time, and a burst can be over before that. */
function beatNote({ periodTicks, ticks }: Sweep, rarest: number, analyzer: Analyzer): string {
  const tickNs = resolutionNs(analyzer);
  const beat = beatOf(periodTicks, rarest);
  if (!beat || tickNs / beat.phases < USUAL_SKEW_NS) return '';
  const [size, length] = [1 / beat.phases, Math.min(ticks, beat.clocks * periodTicks)].map((own) =>
    formatTime(roundedUp(own * tickNs)),
  );
  return ` As the analyzer nearly keeps step with DCLK, so could one of up to ${size} that lasted under ${length}.`;
}

function broken(check: Finding, pins: readonly JudgedPin[], given: SideCase): Partial<Finding> {
  const { limit, side, analyzer } = given;
  const { signals, worst, estimateNs = Infinity, estimateErrorNs = 0 } = check;
  const minimumNs = leastNs(limit);
  const lowNs = (worst?.low ?? 0) * (nsPer(limit.unit) ?? 1);
  const isTypical = estimateNs < minimumNs;
  const isSwept = pins.every(({ swept }) => swept);
  const ns = minimumNs - (isTypical && !isSwept ? estimateNs - estimateErrorNs : lowNs);
  const [direction, ...others] = new Set(pins.map(({ swept }) => swept?.direction ?? null));
  const isByMean = pins.every(({ swept }) => swept?.outcome === 'mean');
  const notes = [
    isByMean &&
      `that is a mean, since at ${formatTime(resolutionNs(analyzer))} a sample no single change shows it`,
    pins.some(({ swept }) => swept?.outcome === 'changes') &&
      'that counts only the changes which a sample caught',
    isTypical &&
      !isByMean &&
      `the ${signals.length > 1 ? 'lowest ' : ''}mean is ${formatWithError(estimateNs, estimateErrorNs, 'ns')}`,
    direction !== null && others.length === 0 && `it happens only where the pin ${direction}`,
  ].filter((note) => note !== false);
  const note = (notes.join('; ') + (isSwept ? skewNote(check, given) : '')).replace(/^, and /, '');
  return {
    advice: [{ kind: 'delay', side, signals, ns }],
    message: note ? `${check.message} ${capitalized(note)}.` : check.message,
  };
}

function skewNote({ margin }: Finding, { limit, analyzer }: SideCase): string {
  const marginNs = Math.abs(margin ?? Infinity) * (nsPer(limit.unit) ?? 1);
  return marginNs < USUAL_SKEW_NS && analyzer.skewNs === 0
    ? ', and the analyzer’s own skew, which is in every figure, may be as large as this margin'
    : '';
}

function whyUnsettled(check: Finding, pins: readonly JudgedPin[], segment: Segment): string {
  const sweep = segment.timing?.sweep;
  const outcomes = pins.map(({ swept }) => swept?.outcome);
  if (outcomes.includes('strays'))
    return isFolded(segment)
      ? ' Its samples disagree from field to field: the picture changes, or a pin is late now and then.'
      : ' Now and then it changes where it is otherwise stable, too near the edge for this rate to place.';
  if (outcomes.includes('side'))
    return ' Some changes may be too near the edge, but a sample is too long to show on which side of it they came.';
  if (sweep?.obstacle === 'locked')
    return ' The analyzer’s clock keeps step with DCLK, so the samples meet only a few points of its cycle.';
  if (sweep?.obstacle === 'unsteady')
    return ' DCLK is too unsteady to time anything finer than a sample.';
  if (outcomes.includes('more'))
    return ` ${check.signals.length > 1 ? 'They change' : 'It changes'} too seldom in this capture to be seen at every point of the cycle.`;
  return '';
}

/** Null where only the plain rule applies, and so its advice. */
function howToSettleBySweep(pins: readonly JudgedPin[], given: SideCase): Advice[] | null {
  const { limit, segment, analyzer } = given;
  const sweep = segment.timing?.sweep;
  const tickNs = resolutionNs(analyzer);
  const sides = pins.flatMap(({ swept }) => swept ?? []);
  if (!sweep || tickNs === 0) return null;
  const has = (wanted: SweptSide['outcome']): boolean =>
    sides.some(({ outcome }) => outcome === wanted);
  if (has('strays') && isFolded(segment)) return [captureFix('still')];
  if (has('strays') || has('side')) {
    const sampleNs = Math.min(tickNs / 2, leastNs(limit) || Infinity);
    return [{ kind: 'capture', needs: 'rate', rateHz: usualRateAbove(1e9 / sampleNs) }];
  }
  if (segment.folding?.kind === 'lines') return [captureFix('fields')];
  if (sweep.obstacle === 'locked') return [unlocking(sweep.periodTicks, analyzer)];
  if (sweep.obstacle || sides.length < pins.length) return null;
  if (has('margin')) return [captureFix(analyzer.skewNs > 0 ? 'skew' : 'margin')];
  const ns = roundedUp(Math.max(...sides.map(({ times = 1 }) => times)) * sweep.ticks * tickNs, 1);
  return [{ kind: 'capture', needs: 'length', ns }];
}
