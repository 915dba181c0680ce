/** What to do about a limit that is broken, or that the capture cannot settle. */
import { isSampled } from '../../captures/capture.ts';
import { formatHz, nsPer } from '../measure/quantities.ts';
import { statusOf } from '../panels/limits.ts';
import type { Limit, SettingValues } from '../panels/panel.ts';
import { PARAMETERS } from '../panels/parameters.ts';
import { writesFor } from '../panels/settings.ts';
import { unlockedRate, usualRateAbove } from './analyzer-rates.ts';
import { type Analyzer, resolutionNs } from './analyzer.ts';
import { type CaptureFix, captureFix, type Fix } from './fix.ts';
import { type Reading, total, usualOf } from './readings.ts';

/** Only a capture this many times as fast is worth asking for where no figure follows. */
const WORTHWHILE_SPEED_UP = 4;
/** Two for each half of a cycle, so that no edge is lost however uneven they are. */
const SAMPLES_PER_STROBE = 4;
/** Beyond this, it is a job for an oscilloscope. */
const FASTEST_ANALYZER_HZ = 5e9;
/** Values that together are rarer than this are upsets, and not the host's setting. */
export const UPSET_SHARE = 0.1;

/** For samples that keep step with a clock of this period. */
export function unlocking(periodTicks: number, analyzer: Analyzer): CaptureFix {
  const rateHz = 1e9 / resolutionNs(analyzer);
  return { kind: 'capture', needs: 'unlocked', rateHz: unlockedRate(rateHz / periodTicks, rateHz) };
}

/** What each change shows with this chance, so many changes miss in no more than one capture in twenty. */
export function changesToBeSure(chance: number): number {
  return Math.ceil(3 / chance);
}

/** Null where the rate is unknown. */
export function fasterRate(analyzer: Analyzer): number | null {
  const sampleNs = resolutionNs(analyzer);
  return sampleNs > 0 ? usualRateAbove((WORTHWHILE_SPEED_UP * 1e9) / sampleNs) : null;
}

/** An SPI or 8080 host can usually be slowed down, which costs less than a faster analyzer. */
export function slowerStrobe(analyzer: Analyzer): string[] {
  if (!isSampled(analyzer.timeBase) || resolutionNs(analyzer) === 0) return [];
  const fastest = formatHz(1e9 / resolutionNs(analyzer) / SAMPLES_PER_STROBE, 3);
  return [
    `This rate follows an SPI or 8080 clock of up to ${fastest}: if the host’s is faster, lower it for the capture.`,
  ];
}

export function fixFor(limit: Limit, worst: Reading, readings: readonly Reading[]): Fix {
  const usual = usualOf(readings);
  const others = total(readings.filter(({ value }) => value !== usual.value));
  const isUpset =
    nsPer(limit.unit) === null &&
    statusOf(usual, limit) !== statusOf(worst, limit) &&
    others < UPSET_SHARE * total(readings);
  return { kind: 'limit', limit, from: worst.value, usual: isUpset ? usual.value : null };
}

/** The commands or register writes that would give these settings, if any can. */
export function writeFix(
  kind: 'send' | 'write',
  wanted: Partial<SettingValues>,
  from: Parameters<typeof writesFor>[1],
  occasion?: string,
): Fix[] {
  const writes = writesFor(wanted, from);
  return writes ? [{ kind, writes, occasion }] : [];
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
