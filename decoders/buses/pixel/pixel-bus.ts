/**
 * Transitions in, fields out. Nothing is decoded until a later line shows that the wire has kept
 * to its format. Where none does, or a register has changed, the wire is surveyed afresh.
 */
import { SAMPLES_AT_ONCE } from '../../../captures/blocks/sample-buffer.ts';
import type { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import { countBefore, sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { KernelMemory } from '../../../captures/webassembly.ts';
import {
  changeTicks,
  type PanelTimeline,
  type RegisterState,
  stateAt,
} from '../../model/timeline.ts';
import { dropSpikes, type Spikes } from '../spikes.ts';
import type { Field } from './field.ts';
import { Lookahead, SURVEYED_TRANSITIONS } from './lookahead.ts';
import { MOST_SAMPLES_PER_CLOCK, SampleCycles } from './sample-cycles.ts';
import { SegmentDecoder, type Tolerances } from './segment-decoder.ts';
import type { Segment } from './segment.ts';
import { type Probes, surveyWire, type WireHints } from './survey/survey.ts';
import { FormatWatch } from './survey/watch.ts';
import {
  hasSameRate,
  latchEdgeOf,
  readsAlike,
  spikePinsOf,
  type WireFormat,
} from './wire-format.ts';

/** Fewer transitions may lie within one VSYNC pulse or one blanking, and look like any framing. */
const LEAST_TELLING = 1 << 16;
/** In lookaheads: about half a second. */
const LONGEST_REST = 31;

export interface PixelBusSettings extends Tolerances {
  readonly probes: Probes;
  readonly timeline: PanelTimeline;
  readonly hintsFor: (state: RegisterState) => WireHints;
}

/** It yields fields, and returns how many of the block's transitions it is done with. */
type Step = Generator<Field, number>;

export class PixelBus {
  /** Those that have ended. */
  readonly segments: Segment[] = [];
  readonly spikes: Spikes = new Map();
  private decoder: SegmentDecoder | null = null;
  /** Null until there is video. */
  private watch: FormatWatch | null = null;
  private readonly lookahead = new Lookahead();
  /** It grows to 70 MB, and the garbage collector would let several lie. So each segment reuses it. */
  private readonly foldMemory = new KernelMemory();
  private sampleCycles: SampleCycles | undefined;
  /** Register changes up to here have gone into the format. */
  private heededTick = 0;
  private endTick = 0;
  /** An alias that could not be read is surveyed less and less often: after so many lookaheads, of which so many are left. */
  private readonly rest = { length: 0, left: 0 };

  constructor(private readonly settings: PixelBusSettings) {}

  *push(block: TransitionBlock): Generator<Field> {
    if (block.afterGap) yield* this.finish();
    this.endTick = block.endTick;
    const { lookahead } = this;
    let rest: TransitionBlock | null = block;
    while ((rest = this.denseWatch ? lookahead.fillToBlockEnd(rest) : lookahead.fill(rest))) {
      do yield* this.advance(false);
      while (lookahead.isFull);
    }
  }

  /** The same as pushing their transitions. */
  *pushSamples(samples: SelectedSamples): Generator<Field> {
    if (yield* this.followSamples(samples)) return;
    for (const block of samples.blocks()) yield* this.push(block);
  }

  *finish(): Generator<Field> {
    while (this.lookahead.startTick !== null) yield* this.advance(true);
    yield* this.endSegment(this.endTick, false);
  }

  /** The watch on a format that can be latched straight from samples. */
  private get denseWatch(): FormatWatch | null {
    const { watch } = this;
    const isDense =
      watch?.format.clock.kind === 'steady' &&
      watch.format.clock.periodTicks <= MOST_SAMPLES_PER_CLOCK &&
      spikePinsOf(watch.format, this.settings.probes.timeBase) !== null;
    return isDense ? watch : null;
  }

  /** Lists only the last lines, to see that the format holds. False if it did nothing. */
  private *followSamples(samples: SelectedSamples): Generator<Field, boolean> {
    const { denseWatch: watch, lookahead } = this;
    const { isFull, endTick } = samples.buffer;
    if (!watch || !isFull || this.nextChangeBefore(endTick) !== undefined) return false;
    const reader = (this.sampleCycles ??= new SampleCycles(samples));
    const lookedAt = Math.min(SAMPLES_AT_ONCE, watch.lastLinesTicks);
    const fromTick = Math.max(samples.buffer.startTick, endTick - lookedAt);
    const lastLines = samples.transitions(fromTick, endTick);
    const kept = watch.keptUpTo(lastLines);
    const keptTick = lastLines.ticks[kept];
    const fields = kept > 0 ? this.decoder?.pushSamples(reader, keptTick) : null;
    if (!fields) return false;
    lookahead.take();
    lookahead.add(samples.transitions(keptTick, endTick));
    this.endTick = endTick;
    yield* fields;
    return true;
  }

  private *advance(isLast: boolean): Generator<Field> {
    const block = this.lookahead.take();
    if (!block) return;
    const done = yield* this.watch
      ? this.follow(block, this.watch, isLast)
      : this.seek(block, isLast);
    if (this.decoder?.isLost) yield* this.endSegment(block.endTick, false);
    if (done < block.count) this.lookahead.add(sliceOf(block, done));
  }

  /** Looks for video. */
  private *seek(block: TransitionBlock, isLast: boolean): Step {
    if (this.decoder?.format.recovery || this.rest.left-- > 0) return yield* this.decode(block);
    const { probes } = this.settings;
    const { format, videoFrom } = surveyWire(block, probes, (tick) => this.hintsAt(tick));
    const isUnderWay = isLast || videoFrom <= block.count / 2;
    if (format.framing && isUnderWay) {
      this.rest.length = 0;
      yield* this.startSegment(format, block.startTick);
      this.heed(format, block.ticks.at(videoFrom) ?? block.startTick);
      return yield* this.decode(block, this.keptUpTo(block) || block.count);
    }
    const { clock } = format;
    if (clock.kind === 'aliased' && clock.rivals && isUnderWay) {
      this.rest.left = this.rest.length = Math.min(2 * this.rest.length + 1, LONGEST_REST);
      yield* this.startSegment(format, block.startTick);
      return block.count;
    }
    const isAlias = clock.kind === 'aliased' || format.recovery !== undefined;
    if (!this.decoder || (isAlias && this.decoder.format.clock.kind !== 'aliased')) {
      const unread = isAlias
        ? ({ kind: 'aliased', periodTicks: clock.periodTicks } as const)
        : clock;
      yield* this.startSegment(
        { ...format, clock: unread, framing: null, recovery: undefined },
        block.startTick,
      );
    }
    // Video may be just beginning: the second half is surveyed again, with what follows it.
    return yield* this.decode(block, isLast ? block.count : block.count >> 1);
  }

  /** Decodes for as long as the format holds, and then starts a segment in the next one. */
  private *follow(block: TransitionBlock, old: FormatWatch, isLast: boolean): Step {
    const kept = this.keptUpTo(block);
    if (kept > 0) return yield* this.decode(block, kept);
    if (!isLast && block.count < SURVEYED_TRANSITIONS) return 0;

    const isDue = this.dueAt(block, old) === 0;
    const hints = isDue ? this.hintsAt(block.startTick) : old.hints;
    // The change lies within the first line, which may therefore be in neither format.
    const second = old.firstLineEnd(block) % (block.count || 1);
    const format = this.formatAfter(old.format, sliceOf(block, second), hints);
    if (!format) {
      if (isDue) this.heed(old.format, block.startTick);
      return yield* this.decode(block, (isDue && this.keptUpTo(block)) || block.count);
    }
    const isWhole = this.watchOf(format, hints).fits(sliceOf(block, 0, second));
    const rest = sliceOf(block, isWhole ? 0 : second);
    const vsync = old.nextPulse(block, 'vsync', 0);
    yield* this.endSegment(block.startTick, vsync < second);
    yield* this.startSegment(format, rest.startTick);
    this.heed(format, rest.startTick);
    return block.count - rest.count + (yield* this.decode(rest, this.keptUpTo(rest) || rest.count));
  }

  /** Null where the old format still reads the block best, as it does when pins merely stop. */
  private formatAfter(
    old: WireFormat,
    block: TransitionBlock,
    hints: WireHints,
  ): WireFormat | null {
    const { format: seen } = surveyWire(block, this.settings.probes, () => hints);
    if (seen.clock.kind === 'aliased' || seen.recovery)
      return block.count >= LEAST_TELLING ? seen : null;
    if (latchEdgeOf(old) && !latchEdgeOf(seen)) return null;
    if (!seen.framing) return latchEdgeOf(seen) && !hasSameRate(old, seen) ? seen : null;
    const hsync = old.active.hsync && (seen.active.hsync ?? old.active.hsync);
    const format =
      block.count >= LEAST_TELLING
        ? seen
        : { ...seen, framing: old.framing, active: { ...old.active, hsync } };
    // A clock that rings or stumbles shows another rate in every survey, and no line bears it out.
    return !readsAlike(old, format) && this.watchOf(format, hints).keptUpTo(block) > 0
      ? format
      : null;
  }

  private keptUpTo(block: TransitionBlock): number {
    const { watch } = this;
    return watch ? Math.min(watch.keptUpTo(block), this.dueAt(block, watch)) : 0;
  }

  /** The index at which the next register change takes effect: at VSYNC, where there is one. */
  private dueAt(block: TransitionBlock, watch: FormatWatch): number {
    const at = countBefore(block, this.nextChangeBefore(block.endTick) ?? Infinity);
    return watch.format.active.vsync ? watch.nextPulse(block, 'vsync', at) : at;
  }

  private nextChangeBefore(endTick: number): number | undefined {
    return changeTicks(this.settings.timeline, { tick: this.heededTick + 1, endTick }).at(0);
  }

  private heed(format: WireFormat, tick: number): void {
    this.watch =
      format.framing && !format.recovery ? this.watchOf(format, this.hintsAt(tick)) : null;
    this.heededTick = tick;
  }

  private watchOf(format: WireFormat, hints: WireHints): FormatWatch {
    return new FormatWatch(format, this.settings.probes, hints);
  }

  private hintsAt(tick: number): WireHints {
    return this.settings.hintsFor(stateAt(this.settings.timeline, tick));
  }

  private *startSegment(format: WireFormat, tick: number): Generator<Field> {
    yield* this.endSegment(tick, false);
    this.decoder = new SegmentDecoder(
      format,
      this.settings.probes,
      this.settings,
      tick,
      this.foldMemory,
    );
  }

  private *endSegment(tick: number, atBoundary: boolean): Generator<Field> {
    if (this.decoder) this.segments.push(yield* this.decoder.finish(tick, atBoundary));
    this.decoder = this.watch = null;
  }

  private *decode(block: TransitionBlock, count = block.count): Step {
    const { decoder } = this;
    const part = sliceOf(block, 0, count);
    const pins = decoder && spikePinsOf(decoder.format, this.settings.probes.timeBase);
    if (pins) dropSpikes(part, pins, this.spikes);
    yield* decoder?.push(part) ?? [];
    return count;
  }
}
