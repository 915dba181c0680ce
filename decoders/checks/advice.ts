/** What to do about a limit that is broken, or that the capture cannot settle. */
import { nsPer, tidy } from '../measure/quantities.ts';
import type { Limit } from '../panels/panel.ts';
import { PARAMETERS } from '../panels/parameters.ts';
import { type Analyzer, resolutionNs } from './analyzer.ts';
import { type CaptureFix, captureFix, type Fix } from './fix.ts';
import { type Reading, total } from './readings.ts';

/** Rates that logic analyzers offer, in each decade. */
const USUAL_RATES = [1, 2, 2.5, 4, 5, 10];

/** Only a capture this many times as fast is worth asking for where no figure follows. */
const WORTHWHILE_SPEED_UP = 4;
/** Beyond this, it is a job for an oscilloscope. */
const FASTEST_ANALYZER_HZ = 5e9;
/** A value seen in more than this share of the trials is the host's setting; the rest are upsets. */
const USUAL_SHARE = 0.9;

/** The lowest usual sample rate of at least `hz`. */
export function usualRateAbove(hz: number): number {
  const decade = 10 ** Math.floor(Math.log10(hz));
  return (USUAL_RATES.find((rate) => rate * decade >= hz * 0.999) ?? 10) * decade;
}

/** Those of the rates that common analyzers offer, in MS/s, at which it is worth looking at video. */
const VIDEO_RATES = [12, 16, 20, 24, 25, 40, 50, 80, 100, 125, 200, 250, 400, 500];
/** Samples that meet so many points of the cycle time it finely, even if neither clock drifts. */
const ENOUGH_PHASES = 48;
/** Two crystals are within this share of each other, and may be right on. */
const CRYSTALS_DIFFER = 50e-6;

/** How many points of the clock's cycle the samples are sure to meet, up to enough. */
export function phasesMet(clockHz: number, rateHz: number): number {
  let phases = 1;
  for (; phases < ENOUGH_PHASES; phases++) {
    const cycles = (phases * clockHz) / rateHz;
    if (Math.abs(cycles - Math.round(cycles)) <= CRYSTALS_DIFFER * cycles) break;
  }
  return phases;
}

/**
 * Where the edges keep to a few points of a sample for longer than so many clocks: how many points,
 * and in how many clocks they slide over the gaps between them.
 */
export function beatOf(
  periodTicks: number,
  leastClocks: number,
): { phases: number; clocks: number } | null {
  for (let phases = 1; phases < ENOUGH_PHASES; phases++) {
    const clocks = 1 / Math.abs(phases * periodTicks - Math.round(phases * periodTicks));
    if (clocks > leastClocks) return { phases, clocks };
  }
  return null;
}

/** Of the rates that lock to this clock the least, the nearest to a given one. */
export function unlockedRate(
  clockHz: number,
  nearHz: number,
  offered = VIDEO_RATES.map((rate) => rate * 1e6).filter((hz) => hz > nearHz / 2),
): number {
  const distance = (hz: number): number => Math.abs(Math.log(hz / nearHz));
  const ranked = offered.toSorted(
    (a, b) => phasesMet(clockHz, b) - phasesMet(clockHz, a) || distance(a) - distance(b),
  );
  return ranked.at(0) ?? nearHz * 1.25;
}

/** For samples that keep step with a clock of this period. */
export function unlocking(periodTicks: number, analyzer: Analyzer): CaptureFix {
  const rateHz = 1e9 / resolutionNs(analyzer);
  return { kind: 'capture', needs: 'unlocked', rateHz: unlockedRate(rateHz / periodTicks, rateHz) };
}

/** What each change shows with this chance, so many changes miss in no more than one capture in twenty. */
export function changesToBeSure(chance: number): number {
  return Math.ceil(3 / chance);
}

export function roundedUp(value: number, digits = 2): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return tidy(Math.ceil(value / unit) * unit);
}

/** Null where the rate is unknown. */
export function fasterRate(analyzer: Analyzer): number | null {
  const sampleNs = resolutionNs(analyzer);
  return sampleNs > 0 ? usualRateAbove((WORTHWHILE_SPEED_UP * 1e9) / sampleNs) : null;
}

export function fixFor(limit: Limit, worst: Reading, readings: readonly Reading[]): Fix {
  const trials = total(readings);
  const usual = readings.find(({ count }) => count > USUAL_SHARE * trials);
  const isUpset = usual && usual !== worst && nsPer(limit.unit) === null;
  return { kind: 'limit', limit, from: worst.value, usual: isUpset ? usual.value : null };
}

export function howToSettle(
  limit: Limit,
  worst: Reading,
  all: readonly Reading[],
  analyzer: Analyzer,
): CaptureFix {
  const scale = nsPer(limit.unit);
  if (limit.unit === 'clocks' || limit.unit === 'lines') return captureFix('sync-order');
  if (PARAMETERS[limit.parameter].check === 'clock.frequency') return captureFix('counter');
  if (resolutionNs(analyzer) === 0) return captureFix('skew');
  if (scale === null)
    return { kind: 'capture', needs: 'time-or-rate', rateHz: fasterRate(analyzer) };

  // Readings within one sample of the worst are the same interval caught at other phases.
  const alike = all.filter(
    (r) => r.signal === worst.signal && r.low <= worst.high && r.high >= worst.low,
  );

  const likely = alike.reduce((sum, r) => sum + r.value * r.count, 0) / total(alike);
  const bounds = [limit.min, limit.max].filter((bound) => bound !== null);
  const clearanceNs = Math.min(...bounds.map((bound) => Math.abs(likely - bound))) * scale;
  return rateToSettle(clearanceNs, analyzer);
}

/** A reading can be a sample off the truth, and its range reaches one sample further. */
function rateToSettle(clearanceNs: number, analyzer: Analyzer): CaptureFix {
  const roomNs = clearanceNs - analyzer.skewNs;
  const doubledHz = 2e9 / resolutionNs(analyzer);
  const neededHz = Math.max(2e9 / roomNs, doubledHz);
  return roomNs > 0 && neededHz <= FASTEST_ANALYZER_HZ
    ? { kind: 'capture', needs: 'rate', rateHz: usualRateAbove(neededHz) }
    : { kind: 'capture', needs: 'oscilloscope', rateHz: usualRateAbove(doubledHz) };
}
