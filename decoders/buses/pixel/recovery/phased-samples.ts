/** Holds a bounded number of samples, each with the pixel clock's phase as it was taken. */
import { countBefore } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { edgeTicks } from '../../../measure/pulses.ts';
import { FEWEST_EDGES, numberByRate } from '../timing/numbered-edges.ts';
import { fitPhase } from '../timing/phase-fit.ts';
import type { Phase } from '../timing/phase.ts';
import type { Guide } from '../wire-format.ts';

/** A fit of the guide's edges, which holds up to a tick. */
export interface Fit {
  readonly phase: Phase;
  readonly endTick: number;
  /** The guide stopped there, and did not start again within the block. */
  readonly hasStopped: boolean;
}

/** Under a millisecond at any rate that needs this, and enough samples to meet most phases. */
const BEND_TICKS = 1 << 13;

/**
 * It ends early where the guide stops. Null if the edges keep to no such rate.
 * @param before serves a block that is too short for a fit of its own
 */
export function fitGuide(block: TransitionBlock, guide: Guide, before?: Phase): Fit | null {
  const all = edgeTicks(block, guide.pin, guide.level * guide.pin);
  const kept = countUntilGap(all, block.startTick, guide.patienceTicks);
  const last = kept > 0 ? all[kept - 1] : block.startTick;
  const edges = all.subarray(0, kept);
  const runsOn = kept === all.length && block.endTick - last <= guide.patienceTicks;
  const numbered = numberByRate(edges, guide.cyclesPerTick);
  const phase =
    edges.length < FEWEST_EDGES
      ? before
      : numbered && fitPhase(numbered, BEND_TICKS, guide.windowTicks);
  const endTick = runsOn ? block.endTick : last;
  return phase ? { phase, endTick, hasStopped: !runsOn && kept === all.length } : null;
}

function countUntilGap(edges: Float64Array, startTick: number, longest: number): number {
  let n = edges[0] - startTick <= longest ? 1 : 0;
  while (n > 0 && n < edges.length && edges[n] - edges[n - 1] <= longest) n++;
  return n;
}

export class PhasedSamples {
  readonly levels: Int32Array;
  /** In clocks from about the first sample ever held, with the latching edges at the whole numbers. */
  readonly clocks: Float64Array;
  count = 0;
  firstTick = 0;
  private lastClock = NaN;

  constructor(
    private readonly guide: Guide,
    readonly clocksPerTick: number,
    capacity: number,
  ) {
    this.levels = new Int32Array(capacity);
    this.clocks = new Float64Array(capacity);
  }

  get isFull(): boolean {
    return this.count === this.levels.length;
  }

  /** The same samples, up to a share of them. */
  firstPart(share: number): PhasedSamples {
    const part = new PhasedSamples(this.guide, this.clocksPerTick, 0);
    return Object.assign(part, this, { count: Math.floor(share * this.count) });
  }

  /** How far a fit is from carrying on where the last one ended, in clocks. */
  stepTo({ phase }: Fit, tick: number): number {
    const step = this.clockAt(phase, tick) - (this.lastClock + this.clocksPerTick);
    return Math.abs(step - Math.round(step)) || 0;
  }

  /** Takes the samples from a tick on, while there is room. Returns the first tick that it left. */
  add(block: TransitionBlock, { phase, endTick }: Fit, from: number): number {
    const { levels, clocks, count } = this;
    const { turns, scale } = this.guide;
    const to = Math.min(endTick, from + levels.length - count);
    if (to <= from) return from;
    if (count === 0) this.firstTick = from;
    const own = this.clockAt(phase, from);
    const first = own + Math.round((this.lastClock + this.clocksPerTick || 0) - own);
    const base = first - scale * phase.at(from);
    for (let tick = from; tick < to;) {
      const { cycles, slope, endTick: bend } = phase.straightFrom(tick);
      const end = Math.min(to, Math.ceil(bend));
      const out = clocks.subarray(count + tick - from, count + end - from);
      fillRamp(out, base + turns * (tick - from) + scale * cycles, turns + scale * slope);
      tick = end;
    }
    fillLevels(levels.subarray(count, count + to - from), block, from);
    this.count += to - from;
    this.lastClock = clocks[this.count - 1];
    return to;
  }

  /** Of the first sample taken at or after this clock. */
  indexOf(clock: number): number {
    return countBefore({ ticks: this.clocks, count: this.count }, clock);
  }

  tickOf(clock: number): number {
    const near = Math.min(this.indexOf(clock), this.count - 1);
    return this.firstTick + near + (clock - this.clocks[near]) / this.clocksPerTick;
  }

  dropBefore(clock: number): void {
    const spent = Math.min(this.indexOf(clock), this.count - 1);
    this.levels.copyWithin(0, spent, this.count);
    this.clocks.copyWithin(0, spent, this.count);
    this.count -= spent;
    this.firstTick += spent;
  }

  /** But for a whole number. */
  private clockAt(phase: Phase, tick: number): number {
    return this.guide.scale * phase.at(tick) + this.guide.offset;
  }
}

function fillRamp(out: Float64Array, first: number, step: number): void {
  for (let n = 0; n < out.length; n++) out[n] = first + n * step;
}

/** Each change is marked where it comes and then carried forward, which needs no branch. */
function fillLevels(out: Int32Array, block: TransitionBlock, from: number): void {
  const { ticks, levels } = block;
  const [first, end] = [from, from + out.length].map((tick) => countBefore(block, tick));
  let level = first > 0 ? levels[first - 1] : block.before;
  out.fill(0);
  for (let i = first, previous = level; i < end; previous = levels[i++])
    out[(ticks[i] - from) | 0] = levels[i] ^ previous;
  for (let n = 0; n < out.length; n++) out[n] = level ^= out[n];
}
