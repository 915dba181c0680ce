/** Gives each change its place in the cycle, where the samples are close enough to show every clock. */
import type { Span, TransitionBlock } from '../../../../captures/capture.ts';
import { sum } from '../../../measure/statistics.ts';
import type { SetupAndHold } from '../../../measure/tally.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import { leewayOf } from '../wire-format.ts';
import { crossingAmong } from './change-phases.ts';
import { ChangePlaces } from './change-places.ts';
import { EdgeSides } from './edge-sides.ts';
import { FitErrors, type Sweep } from './eye.ts';
import { FEWEST_EDGES, numberInOrder } from './numbered-edges.ts';
import { CLOCKS_A_BEND, fitPhase } from './phase-fit.ts';
import type { Phase, Straight } from './phase.ts';
import { isNearlyLocked, RecentEdges } from './recent-edges.ts';

/** So many clocks are swept whole. After them, only blocks with a change near an edge, and rare changes. */
const WHOLLY_SWEPT_CLOCKS = 1 << 18;
const RARE_CHANGES = 64;
/** A fit is of use up to this error in cycles and in samples, and up to this slack in samples. */
const USABLE = { cycles: 0.12, samples: 0.5, slack: 0.25 };
/** Over this jitter in cycles, shorter runs are tried: the shortest follow a spread-spectrum clock. */
const RESTLESS = { jitter: 0.03, runs: [2048, 96], gain: 1.5 };
/** Changes near an edge are explained if no more than this share of them went unplaced. */
const STRAY_SHARE = 0.1;

/** Two give the clock's rate, and a third shows whether it kept to that. */
const FEWEST_SLIDES = 3;
const NO_PHASE = { tick: 0, endTick: Infinity, cycles: NaN, slope: NaN };
const TIMED = DATA_PINS | SYNC_PINS;
export const ALL_PINS = TIMED | PIN.dclk;

export interface SweeperSettings {
  readonly periodTicks: number;
  /** Only a change fewer ticks than this from an edge can be shown to break a limit. */
  readonly nearTicks: number;
}

/** The latching edges from `first` to `last`, and their phase where it is known. */
interface Run {
  readonly first: number;
  readonly last: number;
  readonly phase: Phase | null;
}

export class Sweeper {
  readonly sides: EdgeSides;
  private readonly places: ChangePlaces;
  private readonly errors = new FitErrors();
  private readonly hindered = { locked: 0, unsteady: 0 };
  private readonly recent: RecentEdges | null;

  private readonly leeway: number;
  private rarePins = TIMED;
  private clocks = 0;
  private fittedClocks = 0;
  private isPartial = false;

  /** @param isSkewed the probes are */
  constructor(
    readonly settings: SweeperSettings,
    isSkewed: boolean,
  ) {
    this.leeway = leewayOf(settings.periodTicks);
    this.recent = isNearlyLocked(settings.periodTicks) ? new RecentEdges() : null;
    this.places = new ChangePlaces(settings.nearTicks);
    this.sides = new EdgeSides(this.places, isSkewed);
  }

  /** The pins to sweep in a block, given those that change in it and those that do so near an edge. */
  wanted(changedPins: number, nearPins: number): number {
    if (this.clocks < WHOLLY_SWEPT_CLOCKS || nearPins !== 0) return ALL_PINS;
    return this.fittedClocks > 0 ? changedPins & this.rarePins : 0;
  }

  /** Some changes of a block are only counted. */
  skip(): void {
    this.isPartial = true;
  }

  /**
   * @param edges the span's latching edges
   * @param blocks its transitions, or at least those of these pins
   */
  add(span: Span, edges: Float64Array, blocks: Iterable<TransitionBlock>, pins: number): void {
    const { places } = this;
    this.clocks += edges.length;
    places.begin(edges);
    const lines = this.runsOf(span, edges).flatMap((run) => straightsOf(run, span, edges));
    this.sides.expect(places.place(blocks, pins, lines));
    const placed = places.byRow('PLACED');
    for (let bit = 0; bit < 32; bit++)
      if (placed[2 * bit] + placed[2 * bit + 1] >= RARE_CHANGES) this.rarePins &= ~(1 << bit);
  }

  /** After each block, swept or not. It asks for the edges only where a later fit may need them. */
  remember(edgesOf: () => Float64Array): void {
    this.recent?.add(edgesOf());
  }

  /** @param counted by bit, every change */
  finish(counted: readonly SetupAndHold[]): Sweep {
    const { errors, hindered, places, isPartial } = this;
    const near = places.byRow('NEAR');
    const periodTicks = errors.ticks / this.fittedClocks || this.settings.periodTicks;
    const eyes = counted.map(({ setup, hold }, bit) => {
      const all = [...setup.buckets(), ...hold.buckets()].filter(
        ({ value }) => value < this.settings.nearTicks,
      );
      const hasStrays =
        near[2 * bit] + near[2 * bit + 1] < (1 - STRAY_SHARE) * sum(all.map(({ count }) => count));
      const [falling, rising] = [2 * bit, 2 * bit + 1].map((row) =>
        places.byRow('PLACED')[row] > 0
          ? crossingAmong(
              places.byPhase('COUNTS', row),
              places.byPhase('FIRST_TICKS', row),
              periodTicks,
            )
          : null,
      );
      return (rising ?? falling) && { rising, falling, hasStrays };
    });
    const worse = hindered.locked > hindered.unsteady ? 'locked' : 'unsteady';
    const obstacle = hindered[worse] > STRAY_SHARE * this.clocks ? worse : null;
    const error = errors.inTicks(periodTicks);
    const ticks = this.clocks * periodTicks;
    return { periodTicks, ticks, error, obstacle, seesEachChange: true, isPartial, eyes };
  }

  /** They cover the block. A glitch or a pause ends a run, as the phase may start afresh there. */
  private runsOf({ tick: startTick, endTick }: Span, edges: Float64Array): Run[] {
    const { periodTicks } = this.settings;
    const { leeway } = this;
    const runs: Run[] = [];
    for (let first = 0; first < edges.length;) {
      const last = this.places.lastRegular(first, periodTicks, leeway);
      if (first > 0) runs.push({ first: first - 1, last: first, phase: null });
      for (const run of this.fitted(edges, first, last)) runs.push(run);
      first = last + 1;
    }
    // The cycles that the block's ends cut through go with their neighbours.
    const beside = (run: Run | undefined, ticks: number): Phase | null =>
      ticks <= periodTicks + leeway ? (run?.phase ?? null) : null;
    const last = edges.length - 1;
    return [
      { first: -1, last: 0, phase: beside(runs.at(0), edges[0] - startTick) },
      ...runs,
      { first: last, last: last + 1, phase: beside(runs.at(-1), endTick - edges[last]) },
    ];
  }

  private *fitted(edges: Float64Array, first: number, last: number): Generator<Run> {
    const fit = (from: number, to: number): Phase | null => fitOf(edges.subarray(from, to + 1));
    let [length, best] = [last - first, fit(first, last)];
    if (best && first === 0 && this.isLocked(best))
      best = this.longerFit(edges.subarray(0, last + 1)) ?? best;
    for (const shorter of RESTLESS.runs) {
      if (2 * shorter > length || (best && best.jitter < RESTLESS.jitter)) continue;
      const tried = fit(first, first + shorter);
      if (tried && RESTLESS.gain * tried.error < (best?.error ?? Infinity))
        [length, best] = [shorter, tried];
    }
    for (let from = first; from < last;) {
      const to = last - from < 2 * length ? last : from + length;
      const phase = to - from === last - first ? best : fit(from, to);
      yield { first: from, last: to, phase: this.usable(phase, to - from) };
      from = to;
    }
  }

  /** From before the block on. Null if the samples meet too few phases even so. */
  private longerFit(edges: Float64Array): Phase | null {
    const longer = this.recent?.leadingUpTo(edges, this.settings.periodTicks, this.leeway);
    const phase = longer && fitOf(longer);
    return phase && !this.isLocked(phase) ? phase : null;
  }

  /** Its cycles are not quite those in which the eyes are drawn, which counts as jitter too. */
  private jitterOf({ jitter, cyclesPerTick }: Phase): number {
    return jitter + Math.abs(cyclesPerTick * this.settings.periodTicks - 1);
  }

  private isLocked(phase: Phase): boolean {
    return phase.slack > Math.max(USABLE.slack * phase.cyclesPerTick, this.jitterOf(phase));
  }

  private usable(phase: Phase | null, clocks: number): Phase | null {
    if (!phase) return null;
    const { slack, cyclesPerTick: step } = phase;
    const jitter = this.jitterOf(phase);
    if (this.isLocked(phase)) this.hindered.locked += clocks;
    else if (slack + jitter > Math.min(USABLE.cycles, USABLE.samples * step))
      this.hindered.unsteady += clocks;
    else {
      this.errors.add({ slack, jitter }, clocks / step);
      this.fittedClocks += clocks;
      return phase;
    }
    return null;
  }
}

/** Of a run of regular cycles. Null if they are too few. */
function fitOf(edges: Float64Array): Phase | null {
  const cycles = edges.length - 1;
  if (cycles < FEWEST_EDGES) return null;
  const period = (edges[cycles] - edges[0]) / cycles;
  const phase = fitPhase(numberInOrder(edges), CLOCKS_A_BEND * period);
  // Near lock, only an edge's slide into the next sample tells its time.
  if (Math.abs(period - Math.round(period)) * cycles < FEWEST_SLIDES - 0.5)
    phase.slack = Math.max(phase.slack, phase.cyclesPerTick / 2);
  return phase;
}

/** They reach up to the run's last edge. */
function straightsOf({ first, last, phase }: Run, span: Span, edges: Float64Array): Straight[] {
  const endTick = last < edges.length ? edges[last] : Infinity;
  if (!phase) return [{ ...NO_PHASE, endTick }];
  const lines: Straight[] = [];
  for (let tick = first >= 0 ? edges[first] : span.tick; tick < endTick;) {
    const line = phase.straightFrom(tick);
    tick = Math.min(endTick, line.endTick);
    lines.push({ ...line, endTick: tick });
  }
  return lines;
}
