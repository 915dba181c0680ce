/** Lines and fields from DE alone: each pulse starts a line, and a long rest ends the field. */
import { CUT_OFF, type Field, type FieldFacts, type Framer } from '../field.ts';
import type { LatchedBlock, SyncEdge } from '../latched.ts';
import { RESTING_LINES } from '../survey/syncs.ts';
import type { WireFormat } from '../wire-format.ts';
import { FieldBuilder, markWindow, MOST_LINES } from './field-builder.ts';

export class DeFramer implements Framer {
  private readonly builder: FieldBuilder;
  private readonly lineTicks: number;
  /** The first pulse of the field in progress, if blanking was seen ahead of it. */
  private firstPulse: SyncEdge | null = null;
  /** Until there is a pulse, the first clock: only a rest with the clock running is blanking. */
  private lastPulseTick = NaN;
  private lastClockTick = NaN;

  constructor(
    private readonly format: WireFormat,
    startTick: number,
  ) {
    this.builder = new FieldBuilder(format, startTick);
    this.lineTicks = format.lineTicks ?? Infinity;
  }

  *push(block: LatchedBlock): Generator<Field> {
    const { builder } = this;
    builder.append(block);
    if (Number.isNaN(this.lastPulseTick)) this.lastPulseTick = block.ticks.at(0) ?? NaN;
    this.lastClockTick = block.ticks.at(-1) ?? this.lastClockTick;
    for (const edge of block.syncEdges) {
      if (edge.role !== 'de') continue;
      const overflow = builder.overflow(edge.clock, block);
      if (overflow) yield this.cutAt(overflow);
      const leading = edge.high === (this.format.active.de === 'high');
      const ended = leading ? this.startLine(edge) : null;
      if (builder.openLine) markWindow(builder.openLine, edge, leading);
      if (ended) yield ended;
    }
    const overflow = builder.overflow(builder.endClock, block);
    if (overflow) yield this.cutAt(overflow);
  }

  *finish(endTick: number): Generator<Field> {
    const tick = this.format.clock.kind === 'steady' ? this.lastClockTick : endTick;
    yield this.cutAt({ clock: this.builder.endClock, tick });
  }

  private startLine(pulse: SyncEdge): Field | null {
    const rested = this.hasRested(pulse.tick);
    const tooLong = this.builder.lines.length >= MOST_LINES;
    const ended = rested || tooLong ? this.cutAt(pulse, rested) : null;
    if (rested) this.firstPulse = pulse;
    this.lastPulseTick = pulse.tick;
    this.builder.startLine(pulse);
    return ended;
  }

  private hasRested(tick: number): boolean {
    return tick - this.lastPulseTick > RESTING_LINES * this.lineTicks;
  }

  private cutAt(at: Pick<SyncEdge, 'clock' | 'tick'>, startsNext = false): Field {
    const { firstPulse, builder } = this;
    let facts: FieldFacts = CUT_OFF;
    if (firstPulse) facts = { ...facts, numbered: true, complete: this.hasRested(at.tick) };
    if (firstPulse && startsNext) {
      const [clocks, ticks] = [at.clock - firstPulse.clock, at.tick - firstPulse.tick];
      const lines = Math.round((2 * ticks) / this.measuredLineTicks(firstPulse)) / 2;
      facts = { ...facts, period: { lines, clocks, ticks } };
    }
    this.firstPulse = null;
    builder.abandonLine(at.clock);
    return builder.cut(at, facts);
  }

  /** Finer than the survey's figure, which is a whole number of ticks. */
  private measuredLineTicks(firstPulse: SyncEdge): number {
    const periods = this.builder.lines.length - 1;
    return periods > 0 ? (this.lastPulseTick - firstPulse.tick) / periods : this.lineTicks;
  }
}
