/** What a block shows of the pixel clock: its period, its pauses, and where the data is stable. */
import type { TransitionBlock } from '../../../../captures/capture.ts';
import type { ClockEdge } from '../../../model/video.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../../roles.ts';

/** A cycle this many times as long as the usual one is a pause. */
export const PAUSE_PERIODS = 2.6;

const LEAST_CYCLES = 16;
const SAMPLED_RUN = 512;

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
export function surveyClock(block: TransitionBlock): ClockSurvey | null {
  const sample = samplePeriods(block);
  if (sample.length < LEAST_CYCLES) return null;
  const usual = median(sample);
  const { before, count, ticks, levels } = block;
  const changes = new Changes(sample.filter((p) => p <= PAUSE_PERIODS * usual));
  let [cycles, pauses, sum] = [0, -1, 0];
  for (let i = 0, previous = before; i < count; previous = levels[i++]) {
    const changed = levels[i] ^ previous;
    if ((changed & levels[i] & PIN.dclk) !== 0) {
      const period = ticks[i] - changes.rise;
      if (period > PAUSE_PERIODS * usual) pauses++;
      else {
        sum += period;
        cycles++;
      }
      changes.rise = ticks[i];
      changes.inCycle = 0;
    } else if ((changed & PIN.dclk) !== 0) changes.fall = ticks[i];
    if ((changed & (DATA_PINS | SYNC_PINS)) !== 0) changes.add(ticks[i], changed & DATA_PINS);
  }
  return { periodTicks: sum / cycles, pauses, cycles, ...changes.summary() };
}

/** Short runs of periods from all over the block. */
function samplePeriods({ before, count, ticks, levels }: TransitionBlock): number[] {
  const periods: number[] = [];
  const step = Math.max(SAMPLED_RUN, Math.ceil(count / 16));
  for (let from = 0; from < count; from += step) {
    let rise = NaN;
    for (let i = from; i < Math.min(count, from + SAMPLED_RUN); i++) {
      if ((levels[i] & ~(i > 0 ? levels[i - 1] : before) & PIN.dclk) === 0) continue;
      if (!Number.isNaN(rise)) periods.push(ticks[i] - rise);
      rise = ticks[i];
    }
  }
  return periods;
}

/** Where the other pins change, relative to the last clock edge of each direction. */
class Changes {
  rise = -Infinity;
  fall = -Infinity;
  /** The lanes that have changed since the last rising edge. */
  inCycle = 0;
  private readonly period: number;
  private count = 0;
  private ofData = 0;
  private repeats = 0;
  private readonly distance = { rising: 0, falling: 0 };
  private readonly onEdge = { rising: 0, falling: 0 };

  constructor(periods: readonly number[]) {
    this.period = periods.reduce((a, b) => a + b) / periods.length;
  }

  add(tick: number, lanes: number): void {
    const { period, distance, onEdge } = this;
    const sinceRise = tick - this.rise;
    const sinceFall = tick - this.fall;
    if (sinceRise > period + 1 || sinceFall > period + 1) return;
    this.count++;
    distance.rising += Math.min(sinceRise, Math.abs(period - sinceRise));
    distance.falling += Math.min(sinceFall, Math.abs(period - sinceFall));
    if (sinceRise === 0) onEdge.rising++;
    if (sinceFall === 0) onEdge.falling++;
    if (lanes !== 0) this.ofData++;
    if ((lanes & this.inCycle) !== 0) this.repeats++;
    this.inCycle |= lanes;
  }

  summary(): Pick<ClockSurvey, 'clearance' | 'coinciding' | 'outpaced'> {
    const { count, repeats } = this;
    const meanOf = ({ rising, falling }: Record<ClockEdge, number>): Record<ClockEdge, number> => ({
      rising: rising / (count || 1),
      falling: falling / (count || 1),
    });
    return {
      clearance: count > 0 ? meanOf(this.distance) : null,
      coinciding: meanOf(this.onEdge),
      outpaced: repeats >= 50 && repeats > 0.2 * this.ofData,
    };
  }
}
