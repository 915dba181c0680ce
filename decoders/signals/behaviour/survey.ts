/** A first look at each channel over a bounded range: how often and how regularly it changes. */
import type { Capture, Span, TransitionBlock } from '../../../captures/capture.ts';
import { CHANNELS_PER_READ } from '../../../captures/limits.ts';
import type { Edges } from '../../measure/pulses.ts';

interface ChannelSurvey {
  readonly traces: readonly Trace[];
  /** Where the budget ran out, or null if the range ended first. */
  readonly stoppedAt: number | null;
}

/** Enough for every edge of a sync in several fields, or of a long init sequence. */
const EDGES_KEPT = 1 << 14;

export class Trace implements Edges {
  initial = 0;
  edges = 0;
  lastTick = 0;
  /** The cycles that lasted as long as the one before, their total length, and the time spent high in them. */
  steadyCycles = 0;
  steadyTicks = 0;
  steadyHighTicks = 0;
  private lastRise = NaN;
  private lastPeriod = NaN;
  private readonly kept = new Float64Array(EDGES_KEPT);

  constructor(readonly channel: number) {}

  /** The first edges. */
  get ticks(): Float64Array {
    return this.kept.subarray(0, this.edges);
  }

  get firstTick(): number {
    return this.kept[0];
  }

  /** The share of its cycles that lasted as long as the one before. */
  get steadiness(): number {
    return this.steadyCycles / Math.max(1, this.edges / 2 - 2);
  }

  /** Of its steady cycles. */
  get period(): number {
    return this.steadyTicks / Math.max(1, this.steadyCycles);
  }

  add(tick: number, level: number): void {
    if (this.edges < EDGES_KEPT) this.kept[this.edges] = tick;
    this.edges++;
    if (level) {
      const period = tick - this.lastRise;
      if (Math.abs(period - this.lastPeriod) <= Math.max(1, period / 8)) {
        this.steadyCycles++;
        this.steadyTicks += period;
        this.steadyHighTicks += this.lastTick - this.lastRise;
      }
      this.lastRise = tick;
      this.lastPeriod = period;
    }
    this.lastTick = tick;
  }
}

/** Reads until one channel has had `budget` edges, so that idle time counts for nothing. */
export async function survey(
  capture: Capture,
  channels: readonly number[],
  { tick: fromTick, endTick: toTick }: Span,
  budget: number,
): Promise<ChannelSurvey> {
  const traces = channels.map((channel) => new Trace(channel));
  let stoppedAt: number | null = null;
  for (let first = 0; first < traces.length; first += CHANNELS_PER_READ) {
    const group = traces.slice(first, first + CHANNELS_PER_READ);
    const selection = group.map(({ channel }) => channel);
    for await (const block of capture.read(selection, { fromTick, toTick: stoppedAt ?? toTick })) {
      const spentAt = addBlock(group, block, budget);
      if (spentAt === null) continue;
      stoppedAt = spentAt;
      break;
    }
  }
  return { traces: traces.filter(({ edges }) => edges > 0), stoppedAt };
}

/** Returns the tick at which the budget ran out, if it did. */
function addBlock(traces: readonly Trace[], block: TransitionBlock, budget: number): number | null {
  const { before, count, ticks, levels } = block;
  traces.forEach((trace, bit) => {
    const level = (before >>> bit) & 1;
    if (trace.edges === 0) trace.initial = level;
    // A level that changed during a gap in the capture still has to alternate.
    else if (level !== (trace.initial ^ (trace.edges & 1))) trace.add(block.startTick, level);
  });
  let previous = before;
  for (let index = 0; index < count; index++) {
    const now = levels[index];
    for (let changed = previous ^ now; changed !== 0; changed &= changed - 1) {
      const bit = 31 - Math.clz32(changed & -changed);
      traces[bit].add(ticks[index], (now >>> bit) & 1);
      if (traces[bit].edges >= budget) return ticks[index];
    }
    previous = now;
  }
  return null;
}
