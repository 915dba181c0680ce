/** The bench is not the board: what probes and supplies add is named, and fails nothing. */
import type { Span } from '../../captures/capture.ts';
import { formatCount, formatTime } from '../measure/quantities.ts';
import type { Analyzer } from './analyzer.ts';
import { type Finding, makeFinding } from './finding.ts';
import type { Measurements } from './measurements.ts';
import { pinsListed } from './phrases.ts';
import { placesOf } from './places.ts';
import { countReadings, total } from './readings.ts';

export function checkSpikes({ spikes }: Measurements, analyzer: Analyzer): Finding[] {
  const readings = spikes.flatMap(([role, tally]) => countReadings(tally, 1, role));
  if (readings.length === 0) return [];
  const signals = spikes.map(([role]) => role);
  const count = total(readings);
  return [
    makeFinding({
      id: 'capture.spikes',
      title: 'Spikes',
      status: 'warn',
      signals,
      count,
      message: `No clock edge sees ${formatCount(count, 'pulse')} of one sample on ${pinsListed(signals)}. That is probably crosstalk into a probe, and was left out of every other check.`,
      places: placesOf(readings, analyzer),
      advice: [
        'Give the analyzer more and shorter ground leads, and keep that probe away from the clock and data leads.',
        'If the spikes stay, look at the pin with an oscilloscope.',
      ],
      headline: 'A probe picks up spikes',
    }),
  ];
}

export function powerUpAssumptions(bounces: Span | null, { timeBase }: Analyzer): string[] {
  if (!bounces || timeBase.tickNs === null) return [];
  const { tickNs } = timeBase;
  const [from, to] = [bounces.tick, bounces.endTick].map((tick) => formatTime(tick * tickNs, 4));
  return [
    `Every pin starts low, and some bounce from ${from} to ${to}. That was taken for the supply rising, and nothing up to there was judged.`,
  ];
}
