/** What to do about a limit that is broken, or that the capture cannot settle. */
import { formatQuantity, formatSampleRate, nsPer } from '../measure/quantities.ts';
import type { Limit } from '../panels/panel.ts';
import { PARAMETERS } from '../panels/parameters.ts';
import type { Status } from '../report/report.ts';
import { type Acquisition, resolutionNs } from './acquisition.ts';
import type { Reading } from './readings.ts';

/** Rates that logic analyzers offer, in each decade. */
const USUAL_RATES = [1, 2, 2.5, 4, 5, 10];

/** The lowest usual sample rate of at least `hz`, in words. */
export function usualRateAbove(hz: number): string {
  const decade = 10 ** Math.floor(Math.log10(hz));
  return formatSampleRate((USUAL_RATES.find((rate) => rate * decade >= hz * 0.999) ?? 10) * decade);
}

export function adviceFor(
  limit: Limit,
  status: Status,
  worst: Reading,
  readings: readonly Reading[],
  acquisition: Acquisition,
): string[] {
  if (status === 'inconclusive') return [howToSettle(limit, worst, readings, acquisition)];
  const { min, max, typ, unit } = limit;
  const name = PARAMETERS[limit.parameter].title.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase());
  if (min === null && max === null) {
    return [`If the screen is wrong, try the typical ${formatQuantity(typ[0], unit)}.`];
  }
  const trials = readings.reduce((sum, { count }) => sum + count, 0);
  const usual = readings.find(({ count }) => count > 0.9 * trials);
  if (usual && usual !== worst && nsPer(unit) === null) {
    const value = formatQuantity(usual.value, unit);
    return [
      `It is nearly always ${value}: find what disturbs the host at the listed places, such as an underrun, or noise on a sync.`,
    ];
  }
  if (limit.parameter === 'h.sync_clearance' && min !== null) {
    return [
      `Shorten HSYNC by ${formatQuantity(min - worst.value, unit)} or more, so that it ends ahead of the first data.`,
    ];
  }
  const tooLow = min !== null && worst.value < min;
  const bound = formatQuantity((tooLow ? min : max) ?? worst.value, unit);
  if (min === max) return [`Set the ${name} to ${bound}.`];
  const typical = typ.length > 0 ? ` (typical: ${formatQuantity(typ[0], unit)})` : '';
  return [
    `${tooLow ? 'Raise' : 'Lower'} the ${name} to ${bound} or ${tooLow ? 'more' : 'less'}${typical}.`,
  ];
}

function howToSettle(
  limit: Limit,
  worst: Reading,
  all: readonly Reading[],
  acquisition: Acquisition,
): string {
  const scale = nsPer(limit.unit);
  const sampleNs = resolutionNs(acquisition);
  if (limit.unit === 'clocks' || limit.unit === 'lines') {
    return 'A sync changes in the same sample as the clock, so the count is unsure: capture at a higher rate.';
  }
  if (PARAMETERS[limit.parameter].check === 'clock.frequency') {
    return 'It is nearer to the limit than an analyzer’s crystal is exact: move DCLK off the limit, or measure it with a counter.';
  }
  if (sampleNs === 0) return 'Measure the probes’ skew, and state a smaller --skew.';
  if (scale === null) return `Capture for longer, or at ${usualRateAbove(4e9 / sampleNs)} or more.`;

  // Readings within one sample of the worst are the same interval caught at other phases.
  const alike = all.filter(
    (r) => r.signal === worst.signal && r.low <= worst.high && r.high >= worst.low,
  );
  const count = alike.reduce((sum, r) => sum + r.count, 0);
  const likely = alike.reduce((sum, r) => sum + r.value * r.count, 0) / count;
  const bounds = [limit.min, limit.max].filter((bound) => bound !== null);
  const clearanceNs = Math.min(...bounds.map((bound) => Math.abs(likely - bound))) * scale;
  return rateToSettle(clearanceNs, acquisition);
}

/** A reading can be a sample off the truth, and its range reaches one sample further. */
function rateToSettle(clearanceNs: number, acquisition: Acquisition): string {
  const roomNs = clearanceNs - acquisition.skewNs;
  const neededHz = Math.max(2e9 / roomNs, 2e9 / resolutionNs(acquisition));
  if (roomNs > 0 && neededHz <= 5e9)
    return `Capture at ${usualRateAbove(neededHz)} or more to settle it.`;
  return `It is too near the limit for ${usualRateAbove(2e9 / resolutionNs(acquisition))} to be sure to settle it: measure it with an oscilloscope, or add margin.`;
}
