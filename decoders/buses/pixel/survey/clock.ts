/** What a block shows of the pixel clock: its period, its pauses, and where the data is stable. */
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { cadenceOf, edgesOf, leadingEdges } from '../../../measure/pulses.ts';
import { sum } from '../../../measure/statistics.ts';
import type { ClockEdge } from '../../../model/video.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';

const LEAST_CYCLES = 16;
/** A lane that changes twice in a cycle this often, and in this share of its changes, is no glitch. */
const OUTPACED = { times: 50, share: 0.2 };
/** Sampling and jitter keep a cycle this near to the usual one. */
const REGULAR = { ticks: 1.2, share: 0.1 };
/** Where this share of the cycles is regular, the rest are glitches and stay out of the mean. */
const MOSTLY = 0.9;

export interface ClockSurvey {
  readonly periodTicks: number;
  /** Every cycle that is no pause is of the usual length. */
  readonly isRegular: boolean;
  readonly pauses: number;
  readonly cycles: number;
  /** The mean distance in ticks from a change of the other pins to each edge; null with no changes. */
  readonly clearance: Readonly<Record<ClockEdge, number>> | null;
  /** The share of those changes that share their tick with each edge. */
  readonly coinciding: Readonly<Record<ClockEdge, number>>;
  /** Lanes often change twice in a cycle, which no bus does that runs on this clock. */
  readonly outpaced: boolean;
}

/** Null where the clock does not run. */
export function surveyClock(block: TransitionBlock): ClockSurvey | null {
  const { usual, periods, pauses } = cadenceOf(leadingEdges(edgesOf(block, PIN.dclk), 1));
  if (periods.length < LEAST_CYCLES) return null;
  const cycles = periods.length - pauses.length;
  const leeway = REGULAR.ticks + REGULAR.share * usual;
  const regular = periods.filter((period) => Math.abs(period - usual) <= leeway);
  const periodTicks =
    regular.length >= MOSTLY * cycles
      ? sum(regular) / regular.length
      : (sum(periods) - sum(pauses)) / cycles;
  const { before, count, ticks, levels } = block;
  const changes = new Changes(periodTicks);
  for (let i = 0, previous = before; i < count; previous = levels[i++]) {
    const changed = levels[i] ^ previous;
    if ((changed & levels[i] & PIN.dclk) !== 0) {
      changes.rise = ticks[i];
      changes.inCycle = 0;
    } else if ((changed & PIN.dclk) !== 0) changes.fall = ticks[i];
    if ((changed & (DATA_PINS | SYNC_PINS)) !== 0) changes.add(ticks[i], changed & DATA_PINS);
  }
  const isRegular = regular.length >= cycles;
  return { periodTicks, isRegular, pauses: pauses.length, cycles, ...changes.summary() };
}

/** Where the other pins change, relative to the last clock edge of each direction. */
class Changes {
  rise = -Infinity;
  fall = -Infinity;
  /** The lanes that have changed since the last rising edge. */
  inCycle = 0;

  private count = 0;
  private ofData = 0;
  private repeats = 0;
  private readonly distance = { rising: 0, falling: 0 };
  private readonly onEdge = { rising: 0, falling: 0 };

  constructor(private readonly period: number) {}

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
    // A change in the edge's own sample may belong to either cycle.
    if (lanes === 0 || sinceRise === 0) return;
    this.ofData++;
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
      outpaced: repeats >= OUTPACED.times && repeats > OUTPACED.share * this.ofData,
    };
  }
}
