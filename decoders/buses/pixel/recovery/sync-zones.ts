/**
 * Places a sync that changes too seldom for pairs of samples to show its zone, as VSYNC does. Its
 * edges recur at the same point of a line, so the samples around each of them close in on that point.
 */
import { gcd } from '../../../../captures/gcd.ts';
import { SYNC_PINS } from '../layout.ts';
import { ZONE_BINS } from '../timing/bins.ts';
import type { PhasedSamples } from './phased-samples.ts';
import { borrowedZone, type FoundZones } from './stable-zones.ts';

/** Enough to pin an edge to a few bins. A sync with more has pairs to go by. */
const MOST_EDGES = 256;
/** Edges that miss each other by more than jitter explains are at different points of the line. */
const MOST_CROSSED_CLOCKS = 0.25;

/** In clocks: the last sample that showed the old level, and the first that showed the new. */
interface Bracket {
  readonly level: number;
  from: number;
  to: number;
  /** It recurs after so many; 0 if it was seen once. */
  lines: number;
}

/** A quiet sync keeps the zone that it would borrow, unless it is seen to change within that. */
export function withQuietSyncs(
  zones: FoundZones,
  samples: PhasedSamples,
  pins: number,
  lineClocks: number,
): FoundZones {
  return zones.map((zone, bit) => {
    if (zone !== 'quiet' || !(pins & SYNC_PINS & (1 << bit))) return zone;
    const { start, length } = borrowedZone(zones, bit);
    // In bins after the start of that zone.
    const spans = bracketsOf(samples, 1 << bit, lineClocks).map(({ from, to }) => {
      const first = modulo(Math.min(from, to) * ZONE_BINS - start, ZONE_BINS);
      return { first, last: first + Math.abs(to - from) * ZONE_BINS };
    });
    const inside = spans.find(({ last }) => last < length);
    if (!inside) return zone;
    const middle = (inside.first + inside.last) / 2;
    const [from, to] = aroundAll(spans, middle);
    const own = ZONE_BINS - (to - from);
    return { start: modulo(start + to, ZONE_BINS), length: own, within: 0, without: 0 };
  });
}

/** What holds the spans near a point. Those over half a cycle long say too little to count. */
function aroundAll(spans: readonly { first: number; last: number }[], middle: number): number[] {
  let [from, to] = [middle, middle];
  for (const { first, last } of spans) {
    if (last - first > ZONE_BINS / 2) continue;
    const turns = ZONE_BINS * Math.round((middle - (first + last) / 2) / ZONE_BINS);
    [from, to] = [Math.min(from, first + turns), Math.max(to, last + turns)];
  }
  return [from, to];
}

/** One for each direction and point of the line. Jitter may leave its ends crossed. */
function bracketsOf(samples: PhasedSamples, pin: number, lineClocks: number): Bracket[] {
  const { levels, clocks, count } = samples;
  const brackets: Bracket[] = [];
  const edgeAfter = (i: number): number => samples.find(i, pin, levels[i] & pin, false);
  for (
    let i = edgeAfter(0), edges = 0;
    i < count && edges < MOST_EDGES;
    i = edgeAfter(i), edges++
  ) {
    const level = levels[i] & pin;
    const linesAfter = ({ from }: Bracket): number => Math.round((clocks[i] - from) / lineClocks);
    const same = brackets.find((own) => {
      const shift = linesAfter(own) * lineClocks;
      const apart = Math.max(clocks[i - 1] - shift - own.to, own.from + shift - clocks[i]);
      return own.level === level && apart < MOST_CROSSED_CLOCKS;
    });
    if (!same) {
      brackets.push({ level, from: clocks[i - 1], to: clocks[i], lines: 0 });
      continue;
    }
    const lines = linesAfter(same);
    same.from = Math.max(same.from, clocks[i - 1] - lines * lineClocks);
    same.to = Math.min(same.to, clocks[i] - lines * lineClocks);
    same.lines = gcd(same.lines, lines);
  }
  for (const bracket of brackets) narrowByMisses(bracket, samples, pin, lineClocks);
  return brackets;
}

/** A pulse that fell between two samples shows no edge, but those samples bound its edges too. */
function narrowByMisses(
  bracket: Bracket,
  samples: PhasedSamples,
  pin: number,
  lineClocks: number,
): void {
  const { levels, clocks, count } = samples;
  const period = bracket.lines * lineClocks;
  for (let shift = period; period > 0 && bracket.to + shift < clocks[count - 1]; shift += period) {
    const i = samples.indexOf(bracket.from + shift);
    if (clocks[i] - shift >= bracket.to) continue;
    bracket[(levels[i] & pin) === bracket.level ? 'to' : 'from'] = clocks[i] - shift;
  }
}

function modulo(value: number, by: number): number {
  return value - by * Math.floor(value / by);
}
