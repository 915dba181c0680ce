/**
 * Transitions in, fields out. The wire is surveyed before it is decoded: at the start, until video
 * appears, and for a while after each register change, since the host may follow one with its wire.
 */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { PIN } from '../roles.ts';
import type { Field } from './field.ts';
import { Lookahead, sliceOf } from './lookahead.ts';
import { Run } from './segment-decoder.ts';
import { type Probes, surveyWire, type WireHints } from './survey/survey.ts';
import { readsAlike } from './wire-format.ts';

/** Enough stretches to cover two fields. */
const LOOKAHEADS_WATCHED = 16;
const LEAST_TELLING = 1 << 16;

export interface RunField {
  readonly run: Run;
  readonly field: Field;
}

export interface PixelBusSettings {
  readonly probes: Probes;
  readonly skewNs: number;
  readonly hintsAt: (tick: number) => WireHints;
  /** Grows as the serial bus is decoded, which happens ahead of the video. */
  readonly registerChanges: readonly number[];
  /** Told of each run as it ends, when its timing is whole. */
  readonly onRunEnd: (run: Run) => void;
}

export class PixelBus {
  private run: Run | null = null;
  private readonly lookahead = new Lookahead();
  private lookaheadsToWatch = 0;
  private changesSeen = 0;
  /** The tick of the VSYNC edge that the held block begins with, or that an earlier one did. */
  private vsyncTick = -Infinity;
  private endTick = 0;

  constructor(private readonly settings: PixelBusSettings) {}

  *push(block: TransitionBlock): Generator<RunField> {
    if (block.afterGap) yield* this.finish();
    this.endTick = block.endTick;
    for (let rest: TransitionBlock | null = block; rest;) {
      rest = this.isSurveying() ? yield* this.hold(rest) : yield* this.stream(rest);
    }
  }

  *finish(): Generator<RunField> {
    yield* this.decodeHeld(true);
    yield* this.endRun(this.endTick, false);
  }

  private isSurveying(): boolean {
    const format = this.run?.format;
    return this.lookaheadsToWatch > 0 || (!format?.framing && format?.clock.kind !== 'aliased');
  }

  /** Decodes up to the next register change, and returns what is left of the block. */
  private *stream(block: TransitionBlock): Generator<RunField, TransitionBlock | null> {
    const change = this.settings.registerChanges.at(this.changesSeen) ?? Infinity;
    const stop = change < block.endTick ? indexFrom(block, change) : block.count;
    yield* this.decode(sliceOf(block, 0, stop));
    if (stop === block.count) return null;
    this.lookaheadsToWatch = LOOKAHEADS_WATCHED;
    return sliceOf(block, stop);
  }

  /** Holds transitions back until the block is full or a field begins. */
  private *hold(block: TransitionBlock): Generator<RunField, TransitionBlock | null> {
    const vsync = this.nextVsync(block);
    const stop = Math.min(vsync, this.lookahead.room);
    this.lookahead.add(sliceOf(block, 0, stop));
    if (stop === block.count) return null;
    yield* this.decodeHeld(false);
    if (stop === vsync) this.vsyncTick = block.ticks[stop];
    return sliceOf(block, stop);
  }

  private nextVsync({ before, count, ticks, levels }: TransitionBlock): number {
    const active = this.run?.format.active.vsync;
    if (!active) return count;
    const activeLevel = active === 'high' ? PIN.vsync : 0;
    for (let i = 0, previous = before; i < count; previous = levels[i++]) {
      const isLeading =
        (levels[i] ^ previous) & PIN.vsync && (levels[i] & PIN.vsync) === activeLevel;
      if (isLeading && ticks[i] > this.vsyncTick) return i;
    }
    return count;
  }

  private *decodeHeld(isLast: boolean): Generator<RunField> {
    const block = this.lookahead.take();
    if (!block) return;
    const { probes, hintsAt } = this.settings;
    const current = this.run?.format;
    const atVsync = block.startTick === this.vsyncTick;
    const { format, videoFrom } = surveyWire(block, probes, hintsAt);
    this.countDown(current?.framing ? -Infinity : (block.ticks.at(videoFrom) ?? 0), block.endTick);

    if (!current?.framing && !isLast && (!format.framing || videoFrom > block.count / 2)) {
      // Video may be just beginning: the second half is surveyed again, with what follows it.
      const half = block.count >> 1;
      if (!this.run || format.clock.kind === 'aliased')
        yield* this.startRun({ ...format, framing: null }, block);
      yield* this.decode(sliceOf(block, 0, half));
      if (this.isSurveying()) this.lookahead.add(sliceOf(block, half));
      return;
    }
    // Settings wait for VSYNC, so where there is one, only a whole new field shows a new format.
    const mayChange = !current?.active.vsync || atVsync || format.framing !== current.framing;
    // A few lines may lie within one VSYNC pulse or one blanking, and look like any format.
    const isTelling = !current?.framing || block.count > LEAST_TELLING || (atVsync && !isLast);
    if (!current || (format.framing && mayChange && isTelling && !readsAlike(current, format))) {
      yield* this.startRun(format, block);
      // Part of a block that changes format at an unknown place would be misread either way.
      if (current?.framing && !atVsync) return;
    }
    yield* this.decode(block);
  }

  /** Changes up to `heededTick` have gone into the format already. */
  private countDown(heededTick: number, endTick: number): void {
    const { registerChanges } = this.settings;
    this.lookaheadsToWatch = Math.max(0, this.lookaheadsToWatch - 1);
    for (; registerChanges[this.changesSeen] < endTick; this.changesSeen++) {
      if (registerChanges[this.changesSeen] > heededTick)
        this.lookaheadsToWatch = LOOKAHEADS_WATCHED;
    }
  }

  private *startRun(format: Run['format'], { startTick }: TransitionBlock): Generator<RunField> {
    yield* this.endRun(startTick, startTick === this.vsyncTick);
    this.run = new Run(format, this.settings.probes, this.settings.skewNs, startTick);
  }

  private *endRun(tick: number, atBoundary: boolean): Generator<RunField> {
    const { run } = this;
    if (!run) return;
    for (const field of run.finish(tick, atBoundary)) yield { run, field };
    this.settings.onRunEnd(run);
    this.run = null;
  }

  private *decode(block: TransitionBlock): Generator<RunField> {
    const { run } = this;
    if (run) for (const field of run.push(block)) yield { run, field };
  }
}

/** The index of the first transition at or after `tick`. */
function indexFrom({ count, ticks }: TransitionBlock, tick: number): number {
  const index = ticks.subarray(0, count).findIndex((at) => at >= tick);
  return index < 0 ? count : index;
}
