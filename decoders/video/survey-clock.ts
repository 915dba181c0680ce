/** What a stretch shows of the pixel clock: its period, its pauses, and where the data is stable. */
import type { TransitionBlock } from '../../captures/capture.ts';
import type { ClockEdge } from '../panels/panel.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../signals/roles.ts';

/** A cycle this many times as long as the usual one is a pause. */
export const PAUSE_PERIODS = 2.6;

const LEAST_CYCLES = 16;

export interface ClockSurvey {
  readonly periodTicks: number;
  readonly pauses: number;
  readonly cycles: number;
  /** The mean distance in ticks from a change of the other pins to each edge; null with no changes. */
  readonly clearance: Readonly<Record<ClockEdge, number>> | null;
  /** The share of those changes that share their tick with each edge. */
  readonly coinciding: Readonly<Record<ClockEdge, number>>;
  /** Lanes often change twice in a cycle, which no bus does that runs on this clock. */
  readonly outpaced: boolean;
}

/** The middle value of a sample of the values; 0 of none. */
export function median(values: ArrayLike<number>): number {
  const stride = Math.ceil(values.length / 1001);
  const length = values.length && Math.floor(values.length / stride);
  const sample = Float64Array.from({ length }, (_, i) => values[i * stride]).sort();
  return sample.at(length >> 1) ?? 0;
}

/** Null where the clock does not run. */
export function surveyClock(stretch: TransitionBlock): ClockSurvey | null {
  const rises = edgeTicks(stretch, PIN.dclk);
  if (rises.length <= LEAST_CYCLES) return null;
  const periods = new Float64Array(rises.length - 1);
  for (let i = 0; i < periods.length; i++) periods[i] = rises[i + 1] - rises[i];
  const longest = PAUSE_PERIODS * median(periods);
  let [sum, cycles] = [0, 0];
  for (let i = 0; i < periods.length; i++) {
    if (periods[i] > longest) continue;
    sum += periods[i];
    cycles++;
  }
  const changes = surveyChanges(stretch, sum / cycles);
  return { periodTicks: sum / cycles, pauses: periods.length - cycles, cycles, ...changes };
}

function edgeTicks({ before, count, ticks, levels }: TransitionBlock, pin: number): Float64Array {
  const found = new Float64Array((count >> 1) + 1);
  let [previous, n] = [before, 0];
  for (let i = 0; i < count; previous = levels[i++]) {
    if ((levels[i] & ~previous & pin) !== 0) found[n++] = ticks[i];
  }
  return found.subarray(0, n);
}

function surveyChanges(
  { before, count, ticks, levels }: TransitionBlock,
  period: number,
): Pick<ClockSurvey, 'clearance' | 'coinciding' | 'outpaced'> {
  let [previous, rise, fall] = [before, -Infinity, -Infinity];
  let [changes, fromRise, fromFall, onRise, onFall] = [0, 0, 0, 0, 0];
  let [changedInCycle, dataChanges, repeats] = [0, 0, 0];
  for (let i = 0; i < count; previous = levels[i++]) {
    const changed = levels[i] ^ previous;
    if ((changed & levels[i] & PIN.dclk) !== 0) {
      rise = ticks[i];
      changedInCycle = 0;
    } else if ((changed & PIN.dclk) !== 0) fall = ticks[i];
    if ((changed & (DATA_PINS | SYNC_PINS)) === 0) continue;
    const sinceRise = ticks[i] - rise;
    const sinceFall = ticks[i] - fall;
    if (sinceRise > period + 1 || sinceFall > period + 1) continue;
    changes++;
    fromRise += Math.min(sinceRise, Math.abs(period - sinceRise));
    fromFall += Math.min(sinceFall, Math.abs(period - sinceFall));
    if (sinceRise === 0) onRise++;
    if (sinceFall === 0) onFall++;
    if ((changed & DATA_PINS) !== 0) dataChanges++;
    if ((changed & changedInCycle) !== 0) repeats++;
    changedInCycle |= changed & DATA_PINS;
  }
  return {
    clearance: changes > 0 ? { rising: fromRise / changes, falling: fromFall / changes } : null,
    coinciding: { rising: onRise / (changes || 1), falling: onFall / (changes || 1) },
    outpaced: repeats >= 50 && repeats > 0.2 * dataChanges,
  };
}
