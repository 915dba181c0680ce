/** Picks CS, SCL and SDA from a survey. */
import type { Span } from '../../../captures/capture.ts';
import { pulsesOf } from '../../measure/pulses.ts';
import { shareOf, stepsBetween, sum } from '../../measure/statistics.ts';
import { isSquare } from './clock.ts';
import type { Trace } from './survey.ts';
import { shareWithin, ticksWithin } from './trains.ts';

export type SerialCandidates = Record<'cs' | 'scl' | 'sda', readonly Trace[]>;

export interface SerialPins {
  readonly cs: Trace;
  readonly scl: Trace;
  /** Every channel that behaves like the data pin, the likeliest first. */
  readonly sda: readonly Trace[];
}

const SHORTEST_WORD = 7;
const LONGEST_WORD = 64;

/** The share of transfers that must look right. */
const MOST = 0.7;

/** CS is active around bursts of SCL, and SDA changes at most once a bit. */
export function findSerialPins(candidates: SerialCandidates): SerialPins | undefined {
  return findAtLevel(candidates, 0) ?? findAtLevel(candidates, 1);
}

function findAtLevel(candidates: SerialCandidates, csLevel: number): SerialPins | undefined {
  const clocks = candidates.scl.filter((trace) => trace.steadiness > 0.6 && isSquare(trace));
  for (const scl of clocks.sort((a, b) => b.edges - a.edges)) {
    for (const cs of candidates.cs) {
      const transfers = cs === scl ? [] : transfersOf(cs, scl, csLevel);
      if (transfers.length === 0) continue;
      const sda = candidates.sda
        .filter((trace) => trace !== cs && trace !== scl && followsClock(trace, scl, transfers))
        .map((trace) => ({ trace, lead: commandEdges(trace, scl, transfers) }))
        .sort((a, b) => b.lead - a.lead)
        .map(({ trace }) => trace);
      // More than a command pin and a reply pin make a parallel bus.
      if (sda.length === 1 || sda.length === 2) return { cs, scl, sda };
    }
  }
  return undefined;
}

/** CS's pulses at this level, if they frame this clock; otherwise none. */
function transfersOf(cs: Trace, scl: Trace, level: number): Span[] {
  // A pin that is high for only some of the words tells data from commands.
  if (
    level === 1 &&
    ticksWithin(scl.ticks, pulsesOf(cs, 0)).some(({ length }) => length >= SHORTEST_WORD)
  )
    return [];
  const lastKept = scl.ticks[scl.ticks.length - 1];
  const pulses = pulsesOf(cs, level).filter(({ tick }) => tick < lastKept);
  const edges = ticksWithin(scl.ticks, pulses).map(({ length }) => length);
  // The capture may open or close inside a transfer, and the bus may serve other chips.
  const holdsMost = sum(edges) >= scl.ticks.length / 2;
  // A serial clock rests once CS has risen, where JTAG's runs on.
  const rests = pulses.map(({ endTick }, at) => ({
    tick: endTick,
    endTick: Math.min(endTick + 2 * scl.period, pulses.at(at + 1)?.tick ?? Infinity),
  }));
  const isResting = shareOf(ticksWithin(scl.ticks, rests), ({ length }) => length < 2) >= MOST;
  return holdsMost && isResting && shareOf(edges, holdsWords) >= MOST ? pulses : [];
}

/** One word of any length, or a run of 8-bit or 9-bit ones. */
function holdsWords(edges: number): boolean {
  const bits = Math.round(edges / 2);
  return bits >= SHORTEST_WORD && (bits <= LONGEST_WORD || bits % 8 === 0 || bits % 9 === 0);
}

function followsClock(sda: Trace, scl: Trace, transfers: readonly Span[]): boolean {
  const { period } = scl;
  const inside = ticksWithin(sda.ticks, transfers);
  const gaps = inside.flatMap(stepsBetween);
  return (
    sda.edges < scl.edges &&
    !(sda.edges > 100 && sda.steadiness > 0.9) &&
    inside.flat().length >= transfers.length / 2 &&
    shareWithin(sda, transfers, period) >= 0.5 &&
    shareOf(gaps, (gap) => gap < 0.6 * period - 1) < 0.1
  );
}

/** A host speaks first: its pin changes within a transfer's first byte, while a reply comes later. */
function commandEdges(sda: Trace, scl: Trace, transfers: readonly Span[]): number {
  const firstBytes = ticksWithin(scl.ticks, transfers)
    .filter(({ length }) => length >= 2 * SHORTEST_WORD)
    .map((ticks) => ({ tick: ticks[0], endTick: ticks[2 * SHORTEST_WORD - 1] }));
  return ticksWithin(sda.ticks, firstBytes).flat().length;
}
