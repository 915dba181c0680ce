/** What to do about a limit that is broken, or that the capture cannot settle. */
import { nsPer } from '../measure/quantities.ts';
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
