/** Holds a bounded number of samples, each with the pixel clock's phase as it was taken. */
import { between, countBefore } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { edgeTicks } from '../edge-ticks.ts';
import { loadPieces } from '../pieces.ts';
import { FEWEST_EDGES, numberByRate } from '../timing/numbered-edges.ts';
import { fitPhase } from '../timing/phase-fit.ts';
import type { Phase } from '../timing/phase.ts';
import type { Guide } from '../wire-format.ts';
import { FoldKernel, type SampleRange } from './fold-kernel.ts';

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
  const all = edgeTicks(block, guide.pin, guide.level);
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
  private readonly at: Record<'levels' | 'clocks', number>;
  count = 0;
  firstTick = 0;
  private lastClock = NaN;

  constructor(
    private readonly guide: Guide,
    readonly clocksPerTick: number,
    private readonly capacity: number,
    readonly kernel = new FoldKernel(),
  ) {
    const { memory } = kernel;
    this.at = { levels: memory.reserve(4 * capacity), clocks: memory.reserve(8 * capacity) };
  }

  /** Like `clocks`, it is valid until the next fold is made. */
  get levels(): Int32Array {
    return this.kernel.memory.int32(this.at.levels, this.count);
  }

  /** In clocks from about the first sample ever held, with the latching edges at the whole numbers. */
  get clocks(): Float64Array {
    return this.kernel.memory.float64(this.at.clocks, this.count);
  }

  get isFull(): boolean {
    return this.count === this.capacity;
  }

  /** The same samples, up to a share of them. */
  firstPart(share: number): PhasedSamples {
    return Object.create(this, {
      count: { value: Math.floor(share * this.count) },
    }) as PhasedSamples;
  }

  /** Those taken during so many clocks. */
  rangeOf(firstClock: number, clocks: number): SampleRange {
    const { at } = this;
    return [
      at.levels,
      at.clocks,
      this.indexOf(firstClock),
      this.indexOf(firstClock + clocks),
      firstClock,
    ];
  }

  /** The index of the first from `from` on that has these pins at these levels, or not so; else `count`. */
  find(from: number, pins: number, levels: number, isAt = true): number {
    return this.kernel.loops.findSample(this.at.levels, from, this.count, pins, levels, isAt);
  }

  /** How far a fit is from carrying on where the last one ended, in clocks. */
  stepTo({ phase }: Fit, tick: number): number {
    const step = this.clockAt(phase, tick) - (this.lastClock + this.clocksPerTick);
    return Math.abs(step - Math.round(step)) || 0;
  }

  /** Takes the samples from a tick on, while there is room. Returns the first tick that it left. */
  add(block: TransitionBlock, { phase, endTick }: Fit, from: number): number {
    const { count } = this;
    const { turns, scale } = this.guide;
    const to = Math.min(endTick, from + this.capacity - count);
    if (to <= from) return from;
    if (count === 0) this.firstTick = from;
    const own = this.clockAt(phase, from);
    const first = own + Math.round((this.lastClock + this.clocksPerTick || 0) - own);
    const base = first - scale * phase.at(from);
    for (let tick = from; tick < to;) {
      const { cycles, slope, endTick: bend } = phase.straightFrom(tick);
      const end = Math.min(to, Math.ceil(bend));
      const out = this.at.clocks + 8 * (count + tick - from);
      this.kernel.loops.fillRamp(
        out,
        end - tick,
        base + turns * (tick - from) + scale * cycles,
        turns + scale * slope,
        false,
      );
      tick = end;
    }
    this.fillLevels(block, from, to);
    this.count += to - from;
    this.lastClock = this.clocks[this.count - 1];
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
    this.levels.copyWithin(0, spent);
    this.clocks.copyWithin(0, spent);
    this.count -= spent;
    this.firstTick += spent;
  }

  private fillLevels(block: TransitionBlock, from: number, to: number): void {
    const { loops, memory } = this.kernel;

    for (const piece of loadPieces(between(block, from, to), memory, loops)) {
      const { startTick, endTick, before, count } = piece;
      const out = this.at.levels + 4 * (this.count + startTick - from);
      loops.fillLevels(out, startTick, endTick, before, count);
    }
  }

  /** But for a whole number. */
  private clockAt(phase: Phase, tick: number): number {
    return this.guide.scale * phase.at(tick) + this.guide.offset;
  }
}
