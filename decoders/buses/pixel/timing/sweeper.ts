/** Gives each change its place in the cycle, where the samples are close enough to show every clock. */
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { sum } from '../../../measure/statistics.ts';
import type { SetupAndHold } from '../../../measure/tally.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import { ChangePhases } from './change-phases.ts';
import type { EdgeSides } from './edge-sides.ts';
import { FitErrors, PHASE_BINS, type Sweep } from './eye.ts';
import { CLOCKS_A_BEND, edgeTicks, FEWEST_EDGES, fitPhase, type Phase } from './phase.ts';

/** So many clocks are swept whole. After them, only blocks with a change near an edge, or a rare one. */
const WHOLLY_SWEPT_CLOCKS = 1 << 18;
const RARE_CHANGES = 64;
/** A fit is of use up to this error in cycles and in samples, and up to this slack in samples. */
const USABLE = { cycles: 0.12, samples: 0.5, slack: 0.25 };
/** Over this jitter in cycles, shorter runs are tried: the shortest follow a spread-spectrum clock. */
const RESTLESS = { jitter: 0.03, runs: [2048, 96], gain: 1.5 };
/** Changes near an edge are explained if no more than this share of them went unplaced. */
const STRAY_SHARE = 0.1;
/** A cycle is of the usual length within so many ticks and this share. */
const REGULAR = { ticks: 1.2, share: 0.1 };
const NO_PHASE = { tick: 0, endTick: Infinity, cycles: NaN, slope: NaN };
const TIMED = DATA_PINS | SYNC_PINS;

export interface SweeperSettings {
  readonly periodTicks: number;
  /** DCLK's bit just after the latching edge. */
  readonly latchLevel: number;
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
  private readonly phases = new ChangePhases();
  private readonly errors = new FitErrors();
  /** By bit: the setups and holds under `nearTicks` that a phase was known for. */
  private readonly near = new Float64Array(32);

  private readonly hindered = { locked: 0, unsteady: 0 };
  private rarePins = TIMED;
  private clocks = 0;
  private fittedClocks = 0;
  private isPartial = false;

  constructor(
    private readonly settings: SweeperSettings,
    private readonly sides: EdgeSides,
  ) {}

  /** Whether a block is worth sweeping, by the pins that change in it and those that do so near an edge. */
  wants(changedPins: number, nearPins: number): boolean {
    const canFit = this.fittedClocks > 0;
    return (
      this.clocks < WHOLLY_SWEPT_CLOCKS ||
      nearPins !== 0 ||
      (canFit && (changedPins & this.rarePins) !== 0)
    );
  }

  skip(): void {
    this.isPartial = true;
  }

  add(block: TransitionBlock): void {
    const edges = edgeTicks(block, PIN.dclk, this.settings.latchLevel);
    this.clocks += edges.length;
    let at = 0;
    for (const run of this.runsOf(block, edges)) at = this.place(block, at, edges, run);
    for (let bit = 0; bit < 32; bit++) {
      if (this.rarePins & (1 << bit) && this.phases.hasAtLeast(bit, RARE_CHANGES))
        this.rarePins ^= 1 << bit;
    }
  }

  /** @param counted by bit, every change */
  finish(counted: readonly SetupAndHold[]): Sweep {
    const { errors, hindered, near, isPartial } = this;
    const periodTicks = errors.ticks / this.fittedClocks || this.settings.periodTicks;
    const eyes = counted.map(({ setup, hold }, bit) => {
      const all = [...setup.buckets(), ...hold.buckets()].filter(
        ({ value }) => value < this.settings.nearTicks,
      );
      const hasStrays = near[bit] < (1 - STRAY_SHARE) * sum(all.map(({ count }) => count));
      const [falling, rising] = [0, 1].map((to) => this.phases.crossingOf(bit, to, periodTicks));
      return (rising ?? falling) && { rising, falling, hasStrays };
    });
    const worse = hindered.locked > hindered.unsteady ? 'locked' : 'unsteady';
    const obstacle = hindered[worse] > STRAY_SHARE * this.clocks ? worse : null;
    const error = errors.inTicks(periodTicks);
    const ticks = this.clocks * periodTicks;
    return { periodTicks, ticks, error, obstacle, seesEachChange: true, isPartial, eyes };
  }

  /** They cover the block. A glitch or a pause ends a run, as the phase may start afresh there. */
  private runsOf({ startTick, endTick }: TransitionBlock, edges: Float64Array): Run[] {
    const { periodTicks } = this.settings;
    const leeway = REGULAR.ticks + REGULAR.share * periodTicks;
    const runs: Run[] = [];
    for (let first = 0, last = 0; first < edges.length; first = ++last) {
      while (
        last + 1 < edges.length &&
        Math.abs(edges[last + 1] - edges[last] - periodTicks) <= leeway
      )
        last++;
      if (first > 0) runs.push({ first: first - 1, last: first, phase: null });
      for (const run of this.fitted(edges, first, last)) runs.push(run);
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
    const fit = (from: number, to: number): Phase | null => {
      const period = (edges[to] - edges[from]) / (to - from);
      return fitPhase(edges.subarray(from, to + 1), 1 / period, CLOCKS_A_BEND * period);
    };
    let [length, best] = [last - first, last - first >= FEWEST_EDGES ? fit(first, last) : null];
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

  private usable(phase: Phase | null, clocks: number): Phase | null {
    if (!phase) return null;
    const { slack, cyclesPerTick: step } = phase;
    // Its cycles are not quite those in which the eyes are drawn.
    const jitter = phase.jitter + Math.abs(step * this.settings.periodTicks - 1);
    if (slack > USABLE.slack * step && slack > jitter) this.hindered.locked += clocks;
    else if (slack + jitter > Math.min(USABLE.cycles, USABLE.samples * step))
      this.hindered.unsteady += clocks;
    else {
      this.errors.add({ slack, jitter }, clocks / step);
      this.fittedClocks += clocks;
      return phase;
    }
    return null;
  }

  /** From transition `at` up to the run's last edge. Returns where it stopped. */
  private place(block: TransitionBlock, at: number, edges: Float64Array, run: Run): number {
    const { count, ticks, levels } = block;
    const { phases, sides } = this;
    const { phase } = run;
    const { nearTicks } = this.settings;
    const end = run.last < edges.length ? edges[run.last] : Infinity;
    let edge = run.first;
    let start = edge >= 0 ? edges[edge] : -Infinity;
    let next = edge + 1 < edges.length ? edges[edge + 1] : Infinity;
    let line = phase ? phase.straightFrom(block.startTick) : NO_PHASE;
    let previous = at > 0 ? levels[at - 1] : block.before;
    for (; at < count && ticks[at] < end; previous = levels[at++]) {
      const tick = ticks[at];
      const changed = levels[at] ^ previous;
      if (tick === next) {
        start = next;
        next = ++edge + 1 < edges.length ? edges[edge + 1] : Infinity;
      }
      const timed = changed & TIMED;
      const pins = tick === start ? timed : changed & (TIMED | PIN.dclk);
      if (pins === 0) continue;
      if (phase && tick >= line.endTick) line = phase.straightFrom(tick);
      const cycles = line.cycles + (tick - line.tick) * line.slope;
      const inCycle = cycles - Math.floor(cycles);
      if (phase) phases.add(pins, levels[at], (inCycle * PHASE_BINS) | 0, tick);
      if (timed === 0) continue;
      const nearSides =
        Number(tick - start < nearTicks) + Number(tick > start && next - tick < nearTicks);
      if (phase && nearSides > 0) this.addNear(timed, nearSides);
      if (tick === start)
        sides.addOnEdge(
          timed,
          levels[at],
          tick,
          (cycles - Math.round(cycles)) * this.settings.periodTicks,
        );
      else if ((tick - start === 1) !== (next - tick === 1))
        sides.addBeside(timed, levels[at], next - tick === 1);
    }
    return at;
  }

  private addNear(pins: number, sides: number): void {
    for (let rest = pins; rest !== 0; rest &= rest - 1)
      this.near[31 - Math.clz32(rest & -rest)] += sides;
  }
}
