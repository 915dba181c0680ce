/** Latches the channels that may be data lanes, for about two fields. */
import type { Capture, Span, TransitionBlock } from '../../../captures/capture.ts';
import { median, stepsBetween } from '../../measure/statistics.ts';
import type { Clock } from './clock.ts';
import type { Train } from './trains.ts';

/** One word per clock, in which bit i is the i-th channel. */
export interface Words {
  readonly values: Int32Array;
  readonly width: number;
  /** Null where no pin marks the lines. */
  readonly perLine: number | null;
}

export const MOST_LANES = 30;
const LINE = 1 << 30;
const CLOCK = 1 << 31;
const LANES = LINE - 1;

export const MOST_WORDS = 1 << 20;
const WORDS_PER_UNCLOCKED_LINE = 1024;

export async function latchWords(
  capture: Capture,
  lanes: readonly number[],
  { clock, line }: { clock?: Clock; line?: Train },
  range: Span,
): Promise<Words> {
  const selection = Array.from({ length: MOST_LANES }, (_, bit) => lanes.at(bit) ?? null);
  selection.push(line?.trace.channel ?? null, clock?.trace.channel ?? null);
  const isPerClock = capture.timeBase.kind === 'per-clock';
  const step = isPerClock || !line ? 1 : Math.max(1, line.period / WORDS_PER_UNCLOCKED_LINE);
  const latch = clock ? new EdgeLatch(clock.period) : new TimeLatch(step, range.tick);
  for await (const block of capture.read(selection, {
    fromTick: range.tick,
    toTick: range.endTick,
  })) {
    latch.add(block);
    if (latch.count >= MOST_WORDS) break;
  }
  return { ...latch.words(), width: lanes.length };
}

/** Latches on both edges, and keeps the one that the data stays further from. */
class EdgeLatch {
  private readonly onEdge = [new Int32Array(MOST_WORDS), new Int32Array(MOST_WORDS)];
  private readonly latched = [0, 0];
  private readonly changesNear = [0, 0];
  private readonly lineStarts: number[] = [];
  private lastEdgeTick = 0;
  /** For each edge, the lanes seen to change one tick before it, and one tick after. */
  private readonly early = [0, 0];
  private readonly late = [0, 0];
  private readonly lastChange = { tick: 0, lanes: 0 };

  constructor(private readonly period: number) {}

  get count(): number {
    return Math.max(...this.latched);
  }

  add({ before, count, ticks, levels }: TransitionBlock): void {
    const { onEdge, latched, changesNear, early, late, lastChange } = this;
    for (let index = 0, previous = before; index < count; previous = levels[index++]) {
      const changed = previous ^ levels[index];
      const edge = levels[index] >>> 31;
      if (changed & CLOCK) {
        if (latched[edge] === MOST_WORDS) return;
        if (ticks[index] - lastChange.tick === 1) early[edge] |= lastChange.lanes;
        // A change in the edge's own tick came before it, on a lane that is often just ahead of it.
        const ahead = changed & early[edge] & ~late[edge];
        onEdge[edge][latched[edge]++] = (previous ^ ahead) & LANES;
        this.lastEdgeTick = ticks[index];
      }
      if (changed & LANES) {
        const sinceEdge = ticks[index] - this.lastEdgeTick;
        changesNear[sinceEdge < this.period / 4 ? edge : 1 - edge]++;
        if (sinceEdge === 1) late[edge] |= changed;
        lastChange.tick = ticks[index];
        lastChange.lanes = changed;
      }
      if (changed & previous & LINE) this.lineStarts.push(latched[0]);
    }
  }

  words(): Omit<Words, 'width'> {
    const edge = this.changesNear[1] <= this.changesNear[0] ? 1 : 0;
    return {
      values: this.onEdge[edge].subarray(0, this.latched[edge]),
      perLine: usualLength(this.lineStarts),
    };
  }
}

/** Stands in for a missing clock with even steps. */
class TimeLatch {
  private readonly values = new Int32Array(MOST_WORDS);
  private readonly lineStarts: number[] = [];
  count = 0;

  constructor(
    private readonly step: number,
    private nextTick: number,
  ) {}

  add({ before, count, ticks, levels }: TransitionBlock): void {
    for (let index = 0, previous = before; index < count; previous = levels[index++]) {
      for (; this.nextTick < ticks[index]; this.nextTick += this.step) {
        if (this.count === MOST_WORDS) return;
        this.values[this.count++] = previous & LANES;
      }
      if (previous & ~levels[index] & LINE) this.lineStarts.push(this.count);
    }
  }

  words(): Omit<Words, 'width'> {
    return {
      values: this.values.subarray(0, this.count),
      perLine: usualLength(this.lineStarts),
    };
  }
}

function usualLength(starts: readonly number[]): number | null {
  return starts.length < 2 ? null : median(stepsBetween(starts));
}
