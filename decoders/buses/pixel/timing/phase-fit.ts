/**
 * The pixel clock's phase at every sample, fitted to the samples that first show one of its edges.
 * Each such edge came within the sample before. Where those bounds close in from both sides, they
 * pin the phase; how far they stay apart or overlap is the measured error.
 */
import { stepsBetween } from '../../../measure/statistics.ts';
import { extremesOf, FEWEST_EDGES, type NumberedEdges, straightLine } from './numbered-edges.ts';
import { Phase } from './phase.ts';

/** The phase may bend once in so many clocks: 0.3 ms at 27 MHz, in which no crystal wanders. */
export const CLOCKS_A_BEND = 1 << 13;

/** Bounds this close have pinned the phase: a share of a cycle, and at most this share of a sample. */
const PINNED = { cycles: 0.012, samples: 1 / 16 };
/** With fewer knots, nothing shows how the phase runs between them. */
const FEWEST_KNOTS = 3;
/** Nor where it runs without one for this share of the time from the first to the last. */
const LONGEST_UNPINNED = 0.75;
/** It may bend between knots as it does from one to the next. A step past the last, that is thrice as far off. */
const BENDS = { close: 0.5, farApart: 3 };
const REFINEMENTS = 2;
const MET_BINS = 16;

/** In some span of edges, the true phase is at least `fit - early` and at most `fit - late`. */
interface Bounds {
  /** The least phase at which an edge had come, and the greatest at which one had not. */
  early: number;
  late: number;
  earlyTick: number;
  lateTick: number;
}

/**
 * @param bendTicks how often the phase may bend
 * @param windowTicks how long before its sample an edge may have come
 */
export function fitPhase(numbered: NumberedEdges, bendTicks: number, windowTicks = 1): Phase {
  const { ticks } = numbered;
  const [first, last] = [ticks[0], ticks[ticks.length - 1]];
  const spans = Math.min(
    Math.max(2, Math.round((last - first) / bendTicks)),
    Math.floor((2 * numbered.ticks.length) / FEWEST_EDGES),
  );
  let phase = straightLine(numbered);
  let bounds = boundsOf(numbered, phase, spans, windowTicks);
  let knots: Knot[] = [];
  for (let round = 0; round < REFINEMENTS; round++) {
    const pinned = pinnedBounds(bounds, phase);
    knots = (pinned.length > 0 ? pinned : [bounds.reduce(joined)]).map((own) => {
      const tick = (own.earlyTick + own.lateTick) / 2;
      return { tick, cycles: phase.at(tick) - (own.early + own.late) / 2 };
    });
    phase = through(knots, first - 1, last + 1, phase.cyclesPerTick);
    bounds = boundsOf(numbered, phase, spans, windowTicks);
  }
  const pinned = pinnedBounds(bounds, phase);
  const isPinned =
    Math.min(knots.length, pinned.length) >= FEWEST_KNOTS && areSpread(knots, first, last);
  phase.jitter = Math.max(0, ...bounds.map(({ early, late }) => Math.max(-early, late)));
  phase.slack = Math.max(
    0,
    ...(isPinned ? pinned : bounds).map(({ early, late }) => Math.max(early, -late)),
  );
  if (isPinned) phase.slack += bendOf(knots) * BENDS[pinned.length < spans ? 'farApart' : 'close'];
  // A locked sample that sits within the edge's jitter seems to pin it, but never sweeps past it.
  phase.slack = Math.max(phase.slack, widestUnmet(numbered, phase, windowTicks) / 2);
  return phase;
}

function boundsOf(
  edges: NumberedEdges,
  phase: Phase,
  spans: number,
  windowTicks: number,
): Bounds[] {
  const startOf = (span: number): number => Math.round((span * edges.ticks.length) / spans);
  return Array.from({ length: spans }, (_, span) => {
    const [first, last] = extremesOf(edges, phase, startOf(span), startOf(span + 1));
    const [earlyTick, lateTick] = [edges.ticks[first], edges.ticks[last]];
    const early = phase.at(earlyTick) - edges.cycles[first];
    return {
      early,
      earlyTick,
      late: phase.at(lateTick - windowTicks) - edges.cycles[last],
      lateTick,
    };
  });
}

/** The widest range of phases, within a sample of the edge, at which no edge was first seen. */
function widestUnmet({ ticks, cycles }: NumberedEdges, phase: Phase, windowTicks: number): number {
  const bin = (windowTicks * phase.cyclesPerTick) / MET_BINS;
  let met = 0;
  for (let i = 0; i < ticks.length && met !== 2 ** MET_BINS - 1; i++)
    met |= 1 << Math.min(MET_BINS - 1, Math.max(0, (phase.at(ticks[i]) - cycles[i]) / bin));
  const unmet = met.toString(2).split('1');
  return bin * Math.max(...unmet.map(({ length }) => length));
}

/** Joins spans until their bounds meet. Those at the end that never do are left out. */
function pinnedBounds(bounds: readonly Bounds[], phase: Phase): Bounds[] {
  const widest = Math.min(PINNED.cycles, PINNED.samples * phase.cyclesPerTick);
  const pinned: Bounds[] = [];
  let open: Bounds | null = null;
  for (const own of bounds) {
    open = open ? joined(open, own) : own;
    if (open.early - open.late > widest) continue;
    pinned.push(open);
    open = null;
  }
  return pinned;
}

function joined(a: Bounds, b: Bounds): Bounds {
  const { early, earlyTick } = a.early < b.early ? a : b;
  const { late, lateTick } = a.late > b.late ? a : b;
  return { early, earlyTick, late, lateTick };
}

interface Knot {
  readonly tick: number;
  readonly cycles: number;
}

/** Beyond its outer knots it keeps the slope that it had over at least twice as long. */
function through(knots: readonly Knot[], from: number, to: number, slope: number): Phase {
  const extended = ([outer, ...inner]: readonly Knot[], tick: number): Knot => {
    const reach = Math.abs(tick - outer.tick);
    const other = inner.find((knot) => Math.abs(knot.tick - outer.tick) >= 2 * reach);
    const own = other ? (other.cycles - outer.cycles) / (other.tick - outer.tick) : slope;
    return { tick, cycles: outer.cycles + own * (tick - outer.tick) };
  };
  const all = [extended(knots, from), ...knots, extended(knots.toReversed(), to)];
  return new Phase(
    all.map(({ tick }) => tick),
    all.map(({ cycles }) => cycles),
  );
}

function areSpread(knots: readonly Knot[], first: number, last: number): boolean {
  const ticks = knots.map(({ tick }) => tick);
  const longestStep = Math.max(...stepsBetween([first, ...ticks, last]));
  return longestStep <= LONGEST_UNPINNED * (ticks[ticks.length - 1] - ticks[0]);
}

/** The furthest that a knot lies from the line through its neighbours. */
function bendOf(knots: readonly Knot[]): number {
  const bends = knots.slice(1, -1).map(({ tick, cycles }, k) => {
    const [a, b] = [knots[k], knots[k + 2]];
    return Math.abs(
      a.cycles + ((tick - a.tick) * (b.cycles - a.cycles)) / (b.tick - a.tick) - cycles,
    );
  });
  return Math.max(...bends);
}
