/** Decodes one segment: transitions in, fields out. */
import { isSampled, type TransitionBlock } from '../../../captures/capture.ts';
import { PAUSE_PERIODS } from '../../measure/pulses.ts';
import type { Field, Framer } from './field.ts';
import { Bt656Framer } from './framing/bt656-framer.ts';
import { DeFramer } from './framing/de-framer.ts';
import { MOST_CLOCKS } from './framing/field-builder.ts';
import { SyncFramer } from './framing/sync-framer.ts';
import { Latch } from './latch.ts';
import { DATA_PINS, PIN } from './layout.ts';
import { Sampler } from './sampler.ts';
import type { Segment } from './segment.ts';
import type { Probes } from './survey/survey.ts';
import { Averager } from './timing/averager.ts';
import { EdgeTiming } from './timing/edge-timing.ts';
import type { WireFormat } from './wire-format.ts';

export class SegmentDecoder {
  private readonly timing: EdgeTiming | null = null;
  private readonly averager: Averager | null = null;
  private readonly source: Latch | Sampler | null = null;
  private readonly framer: Framer | null;
  private lastClockTick: number | null = null;
  private lastLevels = 0;

  constructor(
    readonly format: WireFormat,
    { timeBase, pins }: Probes,
    skewNs: number,
    private readonly startTick: number,
  ) {
    const { clock } = format;
    this.framer = framerFor(format, pins & DATA_PINS, startTick);
    if ('edge' in clock) {
      const skewTicks = Math.ceil(skewNs / (timeBase.tickNs ?? Infinity));
      const pauseTicks = PAUSE_PERIODS * clock.periodTicks;
      const doubtTicks = skewTicks - Number(!isSampled(timeBase));
      if (isSampled(timeBase)) this.averager = new Averager(clock.periodTicks, pins);
      this.timing = new EdgeTiming();
      this.source = new Latch(
        { edge: clock.edge, pauseTicks, doubtTicks, isGated: clock.kind === 'gated' },
        this.timing,
        this.averager,
      );
    } else if (this.framer) {
      this.source = samplerFor(format);
    }
  }

  *push(block: TransitionBlock): Generator<Field> {
    this.lastLevels = block.count > 0 ? block.levels[block.count - 1] : block.before;
    for (const latched of this.source?.push(block) ?? []) {
      if (this.timing) this.lastClockTick = latched.ticks.at(-1) ?? this.lastClockTick;
      yield* this.framer?.push(latched) ?? [];
    }
  }

  *finish(endTick: number, atBoundary: boolean): Generator<Field, Segment> {
    for (const latched of this.source?.finish() ?? []) yield* this.framer?.push(latched) ?? [];
    yield* this.framer?.finish(endTick, atBoundary) ?? [];
    const { format, timing, averager, lastClockTick, lastLevels } = this;
    const segment = { format, tick: this.startTick, endTick, lastClockTick, lastLevels };
    if (!timing) return { ...segment, timing };
    const { period, firstHalf, secondHalf } = timing;
    const pins = timing.pins.map((pin, bit) => ({ ...pin, mean: averager?.meanOf(bit) ?? null }));
    const clockError = averager?.clockError ?? 1;
    return { ...segment, timing: { period, firstHalf, secondHalf, clockError, pins } };
  }
}

function framerFor(format: WireFormat, lanes: number, startTick: number): Framer | null {
  if (format.framing === 'sync') return new SyncFramer(format, startTick);
  if (format.framing === 'de') return new DeFramer(format, startTick);
  return format.framing && new Bt656Framer(format, lanes, startTick);
}

function samplerFor({ clock, framing, active, lineTicks }: WireFormat): Sampler {
  const wordTicks = clock.periodTicks;
  if (clock.kind === 'implicit') {
    return new Sampler({ wordTicks, linePin: 0, lineLevel: 0, patienceTicks: MOST_CLOCKS });
  }
  const role = framing === 'de' ? 'de' : 'hsync';
  const lineLevel = active[role] === 'high' ? PIN[role] : 0;
  return new Sampler({
    wordTicks,
    linePin: PIN[role],
    lineLevel,
    patienceTicks: 4 * (lineTicks ?? 0),
  });
}
