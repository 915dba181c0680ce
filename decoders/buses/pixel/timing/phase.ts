/**
 * The pixel clock's phase at every sample, fitted to the samples that first show one of its edges.
 * Each such edge came within the sample before. Where those bounds close in from both sides, they
 * pin the phase; how far they stay apart or overlap is the measured error.
 */

import type { Span, TransitionBlock } from '../../../../captures/capture.ts';

/** In cycles, with the fitted edges at the whole numbers. It runs straight between its knots. */
export class Phase {
  /** How far the samples leave it free: half a sample where the two clocks are locked. */
  slack = 0;
  /** How far single edges stray from it. */
  jitter = 0;
  private knot = 0;
  private readonly slopes: readonly number[];

  constructor(
    private readonly ticks: readonly number[],
    private readonly cycles: readonly number[],
  ) {
    this.slopes = ticks.slice(1).map((tick, k) => (cycles[k + 1] - cycles[k]) / (tick - ticks[k]));
  }

  get error(): number {
    return this.slack + this.jitter;
  }

  get cyclesPerTick(): number {
    const { ticks, cycles } = this;
    const last = ticks.length - 1;
    return (cycles[last] - cycles[0]) / (ticks[last] - ticks[0]);
  }

  /** Up to its next knot. */
  straightFrom(tick: number): Span & { readonly cycles: number; readonly slope: number } {
    const cycles = this.at(tick);
    const { knot, ticks, slopes } = this;
    return {
      tick,
      endTick: knot + 2 < ticks.length ? ticks[knot + 1] : Infinity,
      cycles,
      slope: slopes[knot],
    };
  }

  /** Quickest for ticks that rise. */
  at(tick: number): number {
    const { ticks, cycles } = this;
    let k = tick < ticks[this.knot] ? 0 : this.knot;
    while (k + 2 < ticks.length && tick >= ticks[k + 1]) k++;
    this.knot = k;
    return cycles[k] + (tick - ticks[k]) * this.slopes[k];
  }
}

export const FEWEST_EDGES = 64;
/** The phase may bend once in so many clocks: 0.3 ms at 27 MHz, in which no crystal wanders. */
export const CLOCKS_A_BEND = 1 << 13;

/** Edges are numbered by a loop that follows them over about this many. */
const FOLLOWED_EDGES = 16;
/** Further than this from its cycle, an edge is the other edge's chatter or a glitch. */
const STRAY_CYCLES = 0.3;
/** Bounds this close have pinned the phase: a share of a cycle, and at most this share of a sample. */
const PINNED = { cycles: 0.012, samples: 1 / 16 };
/** With fewer knots, nothing shows how the phase runs between them. */
const FEWEST_KNOTS = 3;
const REFINEMENTS = 2;
const MET_BINS = 16;

/** Reused, since a new array for every block keeps the garbage collector busier than the fit. */
const scratch = {
  edges: new Float64Array(0),
  ticks: new Float64Array(0),
  cycles: new Float64Array(0),
};

function room(name: keyof typeof scratch, length: number): Float64Array {
  if (scratch[name].length < length) scratch[name] = new Float64Array(2 * length);
  return scratch[name];
}

interface NumberedEdges {
  readonly ticks: Float64Array;
  readonly cycles: Float64Array;
}

/** In some span of edges, the true phase is at least `fit - early` and at most `fit - late`. */
interface Bounds {
  /** The least phase at which an edge had come, and the greatest at which one had not. */
  early: number;
  late: number;
  earlyTick: number;
  lateTick: number;
}

/**
 * @param guess cycles a tick, to within half a percent
 * @param bendTicks how often the phase may bend
 * @param windowTicks how long before its sample an edge may have come
 */
export function fitPhase(
  edges: Float64Array,
  guess: number,
  bendTicks: number,
  windowTicks = 1,
): Phase | null {
  const numbered = edges.length >= FEWEST_EDGES ? numberEdges(edges, guess) : null;
  if (!numbered) return null;
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const spans = Math.min(
    Math.max(2, Math.round((last - first) / bendTicks)),
    Math.floor((2 * numbered.ticks.length) / FEWEST_EDGES),
  );
  let phase = straightLine(numbered);
  let bounds = boundsOf(numbered, phase, spans, windowTicks);
  let bend: number | null = null;
  for (let round = 0; round < REFINEMENTS; round++) {
    const pinned = pinnedBounds(bounds, phase);
    const knots = (pinned.length > 0 ? pinned : [bounds.reduce(joined)]).map((own) => {
      const tick = (own.earlyTick + own.lateTick) / 2;
      return { tick, cycles: phase.at(tick) - (own.early + own.late) / 2 };
    });
    phase = through(knots, first - 1, last + 1, phase.cyclesPerTick);
    bend = knots.length >= FEWEST_KNOTS ? bendOf(knots) : null;
    bounds = boundsOf(numbered, phase, spans, windowTicks);
  }
  const pinned = pinnedBounds(bounds, phase);
  const isPinned = bend !== null && pinned.length >= FEWEST_KNOTS;
  phase.jitter = Math.max(0, ...bounds.map(({ early, late }) => Math.max(-early, late)));
  phase.slack = Math.max(
    0,
    ...(isPinned ? pinned : bounds).map(({ early, late }) => Math.max(early, -late)),
  );
  // It may bend between knots as it does from one to the next: fully so, where they are far apart.
  if (isPinned) phase.slack += (bend ?? 0) / (pinned.length < spans ? 1 : 2);
  // A locked sample that sits within the edge's jitter seems to pin it, but never sweeps past it.
  phase.slack = Math.max(phase.slack, widestUnmet(numbered, phase, windowTicks) / 2);
  return phase;
}

/** The ticks at which a pin's bit becomes `level`. Valid until the next call. */
export function edgeTicks(
  { before, count, ticks, levels }: TransitionBlock,
  pin: number,
  level: number,
): Float64Array {
  const edges = room('edges', (count >> 1) + 2);
  const flip = level ^ pin;
  let n = 0;
  for (let i = 0, previous = before; i < count; previous = levels[i++]) {
    edges[n] = ticks[i];
    n += Number(((levels[i] ^ flip) & ~(previous ^ flip) & pin) !== 0);
  }
  return edges.subarray(0, n);
}

/** Null where most edges keep to no such rate. Lost pulses do no harm. */
function numberEdges(edges: Float64Array, guess: number): NumberedEdges | null {
  const ticks = room('ticks', edges.length);
  const cycles = room('cycles', edges.length);
  let [x, y] = [0, 0];
  for (let i = 0; i < FOLLOWED_EDGES; i++) {
    const angle = 2 * Math.PI * guess * (edges[i] - edges[0]);
    x += Math.cos(angle);
    y += Math.sin(angle);
  }
  let offset = Math.atan2(y, x) / (2 * Math.PI);
  let count = 0;
  for (let i = 0; i < edges.length; i++) {
    const seen = guess * (edges[i] - edges[0]) - offset;
    const cycle = Math.floor(seen + 0.5);
    if (Math.abs(seen - cycle) > STRAY_CYCLES + guess / 2) continue;
    offset += (seen - cycle) / FOLLOWED_EDGES;
    ticks[count] = edges[i];
    cycles[count++] = cycle;
  }
  if (count < Math.max(FEWEST_EDGES, edges.length / 2)) return null;
  return { ticks: ticks.subarray(0, count), cycles: cycles.subarray(0, count) };
}

/** By least squares. An edge is on average half a sample ahead of the sample that shows it. */
function straightLine({ ticks, cycles }: NumberedEdges): Phase {
  const n = ticks.length;
  let t = 0;
  let c = 0;
  let tc = 0;
  let cc = 0;
  for (let i = 0; i < n; i++) {
    t += ticks[i] - ticks[0];
    c += cycles[i];
    tc += (ticks[i] - ticks[0]) * cycles[i];
    cc += cycles[i] * cycles[i];
  }
  const period = (n * tc - t * c) / (n * cc - c * c);
  const middle = ticks[0] + t / n - 0.5;
  return new Phase([middle, middle + n * period], [c / n, c / n + n]);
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

/** The edges that were seen soonest and latest in their cycle. */
function extremesOf(
  { ticks, cycles }: NumberedEdges,
  phase: Phase,
  from: number,
  to: number,
): number[] {
  let least = Infinity;
  let most = -Infinity;
  let first = from;
  let last = from;
  for (let i = from; i < to;) {
    const { tick, endTick, cycles: start, slope } = phase.straightFrom(ticks[i]);
    for (; i < to && ticks[i] < endTick; i++) {
      const after = start + (ticks[i] - tick) * slope - cycles[i];
      if (after < least) {
        least = after;
        first = i;
      }
      if (after > most) {
        most = after;
        last = i;
      }
    }
  }
  return [first, last];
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
