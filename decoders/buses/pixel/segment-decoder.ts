/** Decodes one segment: transitions in, fields out. */
import { isSampled, type TransitionBlock } from '../../../captures/capture.ts';
import type { KernelMemory } from '../../../captures/webassembly.ts';
import { PAUSE_PERIODS } from '../../measure/pulses.ts';
import type { Field, Framer } from './field.ts';
import { Bt656Framer } from './framing/bt656-framer.ts';
import { DeFramer } from './framing/de-framer.ts';
import { MOST_CLOCKS } from './framing/field-builder.ts';
import { SyncFramer } from './framing/sync-framer.ts';
import { Latch } from './latch.ts';
import type { Folded, LatchedBlock } from './latched.ts';
import { DATA_PINS, PIN } from './layout.ts';
import { FoldingLatch } from './recovery/folding-latch.ts';
import type { SampleCycles } from './sample-cycles.ts';
import { Sampler } from './sampler.ts';
import type { Segment } from './segment.ts';
import type { Probes } from './survey/survey.ts';
import type { WireFormat } from './wire-format.ts';

export interface Tolerances {
  readonly skewNs: number;
  /** The longest setup or hold that anything will ask for. */
  readonly nearNs: number;
}

export class SegmentDecoder {
  private readonly source: Latch | FoldingLatch | Sampler | null = null;
  private readonly framer: Framer | null;
  private lastClockTick: number | null = null;
  private lastLevels = 0;
  /** Of the latest words, and whether all since the last field were seen. */
  private folded: Folded | undefined;
  private isWhole = true;

  constructor(
    readonly format: WireFormat,
    { timeBase, pins }: Probes,
    { skewNs, nearNs }: Tolerances,
    private readonly startTick: number,
    foldMemory: KernelMemory,
  ) {
    const { clock } = format;
    const inTicks = (ns: number): number => ns / (timeBase.tickNs ?? Infinity);
    this.framer = framerFor(format, pins & DATA_PINS, startTick);
    if (format.recovery) {
      this.source = new FoldingLatch(format, format.recovery, pins, inTicks(skewNs), foldMemory);
    } else if ('edge' in clock) {
      const skewTicks = Math.ceil(inTicks(skewNs));
      const pauseTicks = PAUSE_PERIODS * clock.periodTicks;
      const doubtTicks = skewTicks - Number(!isSampled(timeBase));
      const { edge, periodTicks } = clock;
      const nearTicks = Math.max(1, inTicks(nearNs + skewNs));
      const sweep = isSampled(timeBase) ? { periodTicks, nearTicks } : null;
      this.source = new Latch({
        edge,
        pauseTicks,
        doubtTicks,
        isGated: clock.kind === 'gated',
        sweep,
      });
    } else if (this.framer) {
      this.source = samplerFor(format);
    }
  }

  *push(block: TransitionBlock): Generator<Field> {
    this.lastLevels = block.count > 0 ? block.levels[block.count - 1] : block.before;
    yield* this.frame(this.source?.push(block) ?? []);
  }

  /** Null, with nothing done, where the samples up to `endTick` must be pushed as transitions. */
  pushSamples(reader: SampleCycles, endTick: number): Iterable<Field> | null {
    const latched = this.source instanceof Latch ? this.source.pushSamples(reader, endTick) : null;
    if (latched) this.lastLevels = reader.samples.levelsAt(endTick - 1);
    return latched && this.frame([latched]);
  }

  /** It can read no more, and the wire must be surveyed afresh. */
  get isLost(): boolean {
    return this.source instanceof FoldingLatch && this.source.lostAt !== null;
  }

  *finish(lastTick: number, atBoundary: boolean): Generator<Field, Segment> {
    yield* this.frame(this.source?.finish() ?? []);
    const folding = this.source instanceof FoldingLatch ? this.source.folding() : null;
    const endTick = folding?.lostAt ?? lastTick;
    yield* this.withFolds(this.framer?.finish(endTick, atBoundary) ?? []);
    const { format, source, lastClockTick, lastLevels } = this;
    const timing = source && 'measured' in source ? source.measured() : null;
    return { format, tick: this.startTick, endTick, lastClockTick, lastLevels, timing, folding };
  }

  private *frame(blocks: Iterable<LatchedBlock>): Generator<Field> {
    for (const latched of blocks) {
      if ('edge' in this.format.clock)
        this.lastClockTick = latched.ticks.at(-1) ?? this.lastClockTick;
      this.folded = latched.folded;
      this.isWhole &&= latched.folded?.isWhole ?? true;
      yield* this.withFolds(this.framer?.push(latched) ?? []);
    }
  }

  private *withFolds(fields: Iterable<Field>): Generator<Field> {
    for (const field of fields) {
      const { folded, isWhole } = this;
      yield folded ? { ...field, folded: { ...folded, isWhole } } : field;
      this.isWhole = folded?.isWhole ?? true;
    }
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
