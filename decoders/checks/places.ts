/** The few places that a finding keeps. */
import type { Span } from '../../captures/capture.ts';
import { PLACES_KEPT } from '../measure/tally.ts';
import type { Place } from '../report/report.ts';
import type { Analyzer } from './analyzer.ts';
import type { Reading } from './readings.ts';

export function placesAt(
  spans: readonly Span[],
  analyzer: Analyzer,
  signal: string | null = null,
): Place[] {
  return spans
    .slice(0, PLACES_KEPT)
    .map(({ tick, endTick }) => analyzer.locate({ tick, endTick, signal }));
}

export function momentAt(tick: number, analyzer: Analyzer, signal: string | null = null): Place {
  return analyzer.locate({ tick, endTick: tick, signal });
}

/** The first reading's first place, then the earliest of the rest. */
export function placesOf(readings: readonly Reading[], analyzer: Analyzer): Place[] {
  const spans = readings.flatMap((reading) => reading.spans);
  const rest = spans.slice(1).sort((a, b) => a.tick - b.tick);
  return [...spans.slice(0, 1), ...rest].slice(0, PLACES_KEPT).map(analyzer.locate);
}
