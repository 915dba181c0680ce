/** Stands in for the latch where the samples are too few to show every clock. */
import { between } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import type { KernelMemory } from '../../../../captures/webassembly.ts';
import { Tally } from '../../../measure/tally.ts';
import type { LatchedBlock } from '../latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import type { BusTiming, Folding } from '../segment.ts';
import { FitErrors } from '../timing/eye.ts';
import type { Phase } from '../timing/phase.ts';
import { clockLevelAfter, latchEdgeOf, type Recovery, type WireFormat } from '../wire-format.ts';
import { FoldKernel } from './fold-kernel.ts';
import { type FoldPlan, idleLevelsOf, planFold } from './fold-plan.ts';
import { FoldedEyes } from './folded-eyes.ts';
import { fitGuide, PhasedSamples } from './phased-samples.ts';
import { type Period, Unfolder } from './unfolder.ts';

/** Five fields of television at 50 MS/s, and twenty at 12. */
const SAMPLES_HELD = 1 << 22;
/** Beyond this error or step in cycles, a sample can no longer be given to its clock. */
export const LOST_CYCLES = 0.3;
/** With more slack than this in cycles, the two clocks count as locked. */
const LOCKED_CYCLES = 0.02;
/** HSYNC pins the phase only once in many lines, and in between it may be off by this much. */
const BETWEEN_LINES_CYCLES = 0.12;
/** Periods wait for the picture to fill in, but no more than so many. */
const MOST_WAITING = 64;
const UNCONFIRMED_CYCLES = 3;

export class FoldingLatch {
  lostAt: number | null = null;
  /** Where the guide stopped, or the capture did. */
  private stoppedAt: number | null = null;
  private periodsFolded = 0;
  private readonly samples: PhasedSamples;
  private readonly errors = new FitErrors();
  private readonly eyes: FoldedEyes;
  private readonly pins: number;
  private phase: Phase | undefined;
  private reading: { plan: FoldPlan; unfolder: Unfolder } | null = null;
  private nextClock = 0;
  private waiting: Period[] = [];
  private isWhole = false;
  /** As of the first words handed over, since later ones have only more samples behind them. */
  private areFieldsSure: boolean | undefined;
  /** Those that change at all, and those that differ from field to field. */
  private busyPins = 0;
  private changedPins = 0;
  private readonly read = { clocks: 0, ticks: 0 };

  constructor(
    private readonly format: WireFormat,
    private readonly recovery: Recovery,
    probed: number,
    private readonly skewTicks: number,
    memory: KernelMemory,
  ) {
    const { active, clock } = format;
    const syncs =
      (active.hsync ? PIN.hsync : 0) | (active.vsync ? PIN.vsync : 0) | (active.de ? PIN.de : 0);
    this.pins = probed & (DATA_PINS | syncs);
    this.samples = new PhasedSamples(
      recovery.guide,
      1 / clock.periodTicks,
      SAMPLES_HELD,
      new FoldKernel(memory),
    );
    this.eyes = new FoldedEyes(this.samples, clockLevelAfter(latchEdgeOf(format) ?? 'rising'));
  }

  *push(whole: TransitionBlock): Generator<LatchedBlock> {
    const { samples, recovery } = this;
    if (this.stoppedAt !== null && pinsChangingIn(whole) & recovery.guide.pin)
      this.lostAt ??= this.stoppedAt;
    if ((this.lostAt ?? this.stoppedAt) !== null || whole.endTick <= recovery.fromTick) return;
    const block = between(whole, recovery.fromTick);
    this.busyPins |= pinsChangingIn(block);
    const fit = fitGuide(block, recovery.guide, this.phase);
    const scale = Math.abs(recovery.guide.scale);
    let tick = block.startTick;
    if (fit && Math.max(scale * fit.phase.error, samples.stepTo(fit, tick)) < LOST_CYCLES) {
      const { slack, jitter } = (this.phase = fit.phase);
      this.errors.add({ slack: scale * slack, jitter: scale * jitter }, fit.endTick - tick);
      while (tick < fit.endTick) {
        tick = samples.add(block, fit, tick);
        if ((this.reading ?? samples.isFull) && !(yield* this.readPeriods(false))) return;
      }
    }
    if (tick === block.endTick) return;
    yield* this.finish();
    if (!fit?.hasStopped || tick < fit.endTick) this.lostAt ??= tick;
  }

  *finish(): Generator<LatchedBlock> {
    const { samples } = this;
    if ((this.lostAt ?? this.stoppedAt) !== null) return;
    // The guide may have stopped unnoticed within its last cycles.
    samples.count = Math.max(
      0,
      samples.count - Math.ceil(UNCONFIRMED_CYCLES / this.recovery.guide.cyclesPerTick),
    );
    this.stoppedAt = samples.firstTick + samples.count;
    if (samples.count > 0) yield* this.readPeriods(true);
  }

  /** Once it has finished. */
  folding(): Folding {
    const { kind = 'lines', fold } = this.reading?.plan ?? {};
    const { areFieldsSure = false } = this;
    return { kind, areFieldsSure, areLanesSure: !fold?.windows.guessedLanes, lostAt: this.lostAt };
  }

  /** Once it has finished. Null without DCLK, since only its edges are the panel's. */
  measured(): BusTiming | null {
    if (!latchEdgeOf(this.format)) return null;
    const { ticks, clocks } = this.read;
    const periodTicks = ticks / clocks || this.format.clock.periodTicks;
    const { fold, kind } = this.reading?.plan ?? {};
    const guessed = kind === 'lines' ? 0 : (fold?.windows.guessedLanes ?? 0);
    const strayPins = this.changedPins | (fold?.strayPins ?? 0) | guessed;
    const { busyPins } = this;
    const sweep = {
      periodTicks,
      ticks,
      error: this.errors.inTicks(periodTicks),
      obstacle: this.errors.usual.slack > LOCKED_CYCLES ? ('locked' as const) : null,
      seesEachChange: false,
      isPartial: false,
      eyes: this.eyes.finish(periodTicks, busyPins & this.pins, strayPins),
    };
    const pins = Array.from({ length: 32 }, () => ({ setup: new Tally(), hold: new Tally() }));
    const [period, firstHalf, secondHalf] = [new Tally(), new Tally(), new Tally()];
    const doubtfulPins = kind === 'direct' ? strayPins & ~guessed : 0;
    return { period, firstHalf, secondHalf, pins, sweep, doubtfulPins };
  }

  /** Returns whether the raster has held. */
  private *readPeriods(isLast: boolean): Generator<LatchedBlock, boolean> {
    const { samples } = this;
    const { plan, unfolder } = (this.reading ??= this.begin());
    const heldUpTo = Math.floor(samples.clocks[samples.count - 1]);
    while (heldUpTo - this.nextClock >= (isLast ? 1 : plan.fold.clocks)) {
      const clocks = Math.min(plan.fold.clocks, heldUpTo - this.nextClock);
      const tick = samples.tickOf(this.nextClock);
      const ticks = samples.tickOf(this.nextClock + clocks) - tick;
      if (!(yield* this.fold(plan, unfolder))) {
        yield* this.handOver(unfolder);
        this.lostAt = Math.ceil(tick);
        return false;
      }
      this.waiting.push({ tick, ticksPerClock: ticks / clocks, clocks });
      this.nextClock += clocks;
      this.read.clocks += clocks;
      this.read.ticks += ticks;
      if (this.isWhole || plan.kind !== 'fields' || this.waiting.length === MOST_WAITING)
        yield* this.handOver(unfolder);
    }
    if (isLast) yield* this.handOver(unfolder);
    samples.dropBefore(this.nextClock - 1);
    return true;
  }

  private begin(): { plan: FoldPlan; unfolder: Unfolder } {
    const { format, pins } = this;
    const { lineClocks } = this.recovery;
    const { slack, jitter } = this.errors.usual;
    // The pins' own jitter is taken to be no greater than the clock's.
    const error = slack + 2 * jitter;
    // Where HSYNC is the guide, the syncs are what the phase was fitted to.
    const margin = latchEdgeOf(format)
      ? { lanes: error, syncs: error, skew: this.skewTicks / format.clock.periodTicks }
      : { lanes: Math.max(error, BETWEEN_LINES_CYCLES), syncs: BETWEEN_LINES_CYCLES / 2, skew: 0 };
    const plan = planFold(this.samples, format, { pins, lineClocks, margin });
    this.nextClock = plan.firstClock;
    const unfolder = new Unfolder(
      this.samples.kernel,
      plan.fold,
      pins,
      idleLevelsOf(format),
      lineClocks,
    );
    if (plan.kind === 'fields') unfolder.learnColumns();
    return { plan, unfolder };
  }

  /** Adds the next period to the fold, unless its raster is another. */
  private *fold({ fold, kind }: FoldPlan, unfolder: Unfolder): Generator<LatchedBlock, boolean> {
    const { nextClock } = this;
    const wraps = kind === 'fields';
    const isForetold = wraps && this.isWhole && fold.foretells(nextClock);
    if (!isForetold) {
      if (!wraps) fold.forgetAll();
      const { raster, picture } = fold.gather(nextClock);
      if (raster !== 0) return false;
      if (picture !== 0 || !wraps) {
        yield* this.handOver(unfolder);
        if (wraps) fold.forgetPicture();
        this.changedPins |= picture;
        this.periodsFolded = 0;
      }
      this.periodsFolded++;
      this.isWhole = fold.merge(this.pins);
      unfolder.isStale = true;
      if (kind === 'lines' && !unfolder.learnColumns()) return false;
    }
    // A word that a single sample gave would only bear that sample out.
    const isBorneOut = kind === 'direct' || this.periodsFolded > 1 || isForetold;
    const pins = this.pins & (isBorneOut ? ~0 : wraps ? SYNC_PINS : 0);
    this.eyes.add(fold, nextClock, { pins, wraps, isForetold });
    return true;
  }

  private *handOver(unfolder: Unfolder): Generator<LatchedBlock> {
    if (this.waiting.length > 0) this.areFieldsSure ??= this.reading?.plan.areFieldsSure();
    const folded =
      this.reading?.plan.kind === 'direct'
        ? undefined
        : { fields: this.periodsFolded, isWhole: this.isWhole };
    for (const period of this.waiting.splice(0))
      for (const block of unfolder.play(period)) yield { ...block, folded };
  }
}

function pinsChangingIn({ before, count, levels }: TransitionBlock): number {
  let pins = 0;
  for (let i = 0; i < count; i++) pins |= levels[i] ^ before;
  return pins;
}
