/** Picks the pixel clock from a survey. */
import type { Trace } from './survey.ts';

export interface Clock {
  readonly trace: Trace;
  readonly period: number;
  /** It never pauses, as a gated clock or a serial one does. */
  readonly freeRunning: boolean;
  /** Some other channel changes more often, so its period says nothing of the real clock's. */
  readonly isOutpaced?: boolean;
}

const FEWEST_EDGES = 1000;

/** The share of its cycles, and of its time, in which a clock that never pauses is steady. */
const FREE_RUNNING = 0.97;

/** An aliased clock may look this much slower than the data that it drives. */
const ALIAS_FACTOR = 16;

export function clockOf(trace: Trace): Clock {
  return {
    trace,
    period: trace.period,
    freeRunning:
      trace.steadiness > FREE_RUNNING &&
      trace.steadyTicks > FREE_RUNNING * (trace.lastTick - trace.firstTick),
  };
}

/** Data can toggle steadily too, but it rests in blanking and never outpaces a gated clock. */
export function findClock(traces: readonly Trace[]): Clock | undefined {
  const most = Math.max(...traces.map(({ edges }) => edges));
  const clocks = traces
    .filter((trace) => trace.edges >= FEWEST_EDGES && trace.steadiness > 0.9 && isSquare(trace))
    .sort((a, b) => b.edges - a.edges)
    .map((trace) => ({ ...clockOf(trace), isOutpaced: trace.edges < most }));
  return (
    clocks.find(({ trace, freeRunning }) => freeRunning && trace.edges * ALIAS_FACTOR >= most) ??
    clocks.find(({ trace }) => trace.edges === most)
  );
}

export function isSquare({ steadyHighTicks, steadyTicks }: Trace): boolean {
  return Math.abs(steadyHighTicks / steadyTicks - 0.5) <= 0.3;
}
