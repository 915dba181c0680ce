/**
 * Transitions in, fields out. The wire is surveyed before it is decoded: at the start, until video
 * appears, and for a while after each register change, since the host may follow one with its wire.
 */
import { countBefore, sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import {
  changeTicks,
  type PanelTimeline,
  type RegisterState,
  stateAt,
} from '../../model/timeline.ts';
import type { Field } from './field.ts';
import { PIN } from './layout.ts';
import { Lookahead } from './lookahead.ts';
import { SegmentDecoder } from './segment-decoder.ts';
import type { Segment } from './segment.ts';
import { type Probes, surveyWire, type WireHints } from './survey/survey.ts';
import { readsAlike, type WireFormat } from './wire-format.ts';

/** Enough to cover two fields. */
const LOOKAHEADS_WATCHED = 16;
/** Fewer transitions may lie within one VSYNC pulse or one blanking, and look like any format. */
const LEAST_TELLING = 1 << 16;

export interface PixelBusSettings {
  readonly probes: Probes;
  readonly skewNs: number;
  readonly timeline: PanelTimeline;
  readonly hintsFor: (state: RegisterState) => WireHints;
}

export class PixelBus {
  /** Those that have ended. */
  readonly segments: Segment[] = [];
  private decoder: SegmentDecoder | null = null;
  private readonly lookahead = new Lookahead();
  private lookaheadsToWatch = 0;
  /** Register changes ahead of this have been dealt with. */
  private watchedUpTo = 0;
  /** The tick of the VSYNC edge that the lookahead begins with, or that an earlier one did. */
  private vsyncTick = -Infinity;
  private endTick = 0;

  constructor(private readonly settings: PixelBusSettings) {}

  *push(block: TransitionBlock): Generator<Field> {
    if (block.afterGap) yield* this.finish();
    this.endTick = block.endTick;
    for (let rest: TransitionBlock | null = block; rest;) {
      rest = this.isSurveying() ? yield* this.hold(rest) : yield* this.stream(rest);
    }
  }

  *finish(): Generator<Field> {
    yield* this.decodeLookahead(true);
    yield* this.endSegment(this.endTick, false);
  }

  private isSurveying(): boolean {
    const format = this.decoder?.format;
    return this.lookaheadsToWatch > 0 || (!format?.framing && format?.clock.kind !== 'aliased');
  }

  /** Decodes up to the next register change, and returns what is left of the block. */
  private *stream(block: TransitionBlock): Generator<Field, TransitionBlock | null> {
    const stop = countBefore(block, this.changesUpTo(block.endTick).at(0) ?? Infinity);
    yield* this.decode(sliceOf(block, 0, stop));
    if (stop === block.count) return null;
    this.lookaheadsToWatch = LOOKAHEADS_WATCHED;
    return sliceOf(block, stop);
  }

  /** Holds transitions back until the lookahead is full or a field begins. */
  private *hold(block: TransitionBlock): Generator<Field, TransitionBlock | null> {
    const vsync = this.nextVsync(block);
    const stop = Math.min(vsync, this.lookahead.room);
    this.lookahead.add(sliceOf(block, 0, stop));
    if (stop === block.count) return null;
    yield* this.decodeLookahead(false);
    if (stop === vsync) this.vsyncTick = block.ticks[stop];
    return sliceOf(block, stop);
  }

  private nextVsync({ before, count, ticks, levels }: TransitionBlock): number {
    const active = this.decoder?.format.active.vsync;
    if (!active) return count;
    const activeLevel = active === 'high' ? PIN.vsync : 0;
    for (let i = 0, previous = before; i < count; previous = levels[i++]) {
      const isLeading =
        (levels[i] ^ previous) & PIN.vsync && (levels[i] & PIN.vsync) === activeLevel;
      if (isLeading && ticks[i] > this.vsyncTick) return i;
    }
    return count;
  }

  private *decodeLookahead(isLast: boolean): Generator<Field> {
    const block = this.lookahead.take();
    if (!block) return;
    const { probes, timeline, hintsFor } = this.settings;
    const current = this.decoder?.format;
    const atVsync = block.startTick === this.vsyncTick;
    const { format, videoFrom } = surveyWire(block, probes, (tick) =>
      hintsFor(stateAt(timeline, tick)),
    );
    this.countDown(current?.framing ? -Infinity : (block.ticks.at(videoFrom) ?? 0), block.endTick);

    if (!current?.framing && !isLast && (!format.framing || videoFrom > block.count / 2)) {
      // Video may be just beginning: the second half is surveyed again, with what follows it.
      const half = block.count >> 1;
      if (!this.decoder || format.clock.kind === 'aliased')
        yield* this.startSegment({ ...format, framing: null }, block);
      yield* this.decode(sliceOf(block, 0, half));
      if (this.isSurveying()) this.lookahead.add(sliceOf(block, half));
      return;
    }
    // Settings wait for VSYNC, so where there is one, only a whole new field shows a new format.
    const mayChange = !current?.active.vsync || atVsync || format.framing !== current.framing;
    const isTelling = !current?.framing || block.count > LEAST_TELLING || (atVsync && !isLast);
    if (!current || (format.framing && mayChange && isTelling && !readsAlike(current, format))) {
      yield* this.startSegment(format, block);
      // Part of a lookahead that changes format at an unknown place would be misread either way.
      if (current?.framing && !atVsync) return;
    }
    yield* this.decode(block);
  }

  /** Changes up to `heededTick` have gone into the format already. */
  private countDown(heededTick: number, endTick: number): void {
    const hasNews = this.changesUpTo(endTick).some((tick) => tick > heededTick);
    this.lookaheadsToWatch = hasNews ? LOOKAHEADS_WATCHED : Math.max(0, this.lookaheadsToWatch - 1);
    this.watchedUpTo = Math.max(this.watchedUpTo, endTick);
  }

  private changesUpTo(endTick: number): number[] {
    return changeTicks(this.settings.timeline, { tick: this.watchedUpTo, endTick });
  }

  private *startSegment(format: WireFormat, { startTick }: TransitionBlock): Generator<Field> {
    yield* this.endSegment(startTick, startTick === this.vsyncTick);
    this.decoder = new SegmentDecoder(
      format,
      this.settings.probes,
      this.settings.skewNs,
      startTick,
    );
  }

  private *endSegment(tick: number, atBoundary: boolean): Generator<Field> {
    if (this.decoder) this.segments.push(yield* this.decoder.finish(tick, atBoundary));
    this.decoder = null;
  }

  private decode(block: TransitionBlock): Iterable<Field> {
    return this.decoder?.push(block) ?? [];
  }
}
