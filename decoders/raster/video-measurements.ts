/** All that is kept of the video once its fields have gone by. */
import type { Span } from '../../captures/capture.ts';
import { SILENT_LINES } from '../buses/pixel/field.ts';
import type { Segment } from '../buses/pixel/segment.ts';
import type { WireFormat } from '../buses/pixel/wire-format.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { LineIndex } from './line-index.ts';
import { type PictureShift, ShiftMeter } from './shift-meter.ts';
import { PulseTrail } from './pulse-trail.ts';
import { StretchMeter } from './stretch-meter.ts';
import type { Stretch } from './stretch.ts';
import { WordCensus } from './word-census.ts';

export interface VideoSegment extends Segment {
  readonly stretches: readonly Stretch[];
  readonly trail: PulseTrail;
}

export interface VideoMeasurements {
  readonly segments: readonly VideoSegment[];
  readonly stretches: readonly Stretch[];
  readonly lines: LineIndex;
  readonly census: WordCensus;
  /** The first few. */
  readonly shifts: readonly PictureShift[];
  /** When video was being sent. */
  readonly spans: Span[];
  /** The starts of the fields whose start was seen. */
  readonly fieldStarts: number[];
  lastCompleteFieldStart: number;
}

export class VideoMeter {
  private readonly meters: StretchMeter[] = [];
  private readonly shifts = new ShiftMeter();
  private readonly trails = new Map<WireFormat, PulseTrail>();
  private latest: { trail: PulseTrail; vsync: WireFormat['active']['vsync'] } | null = null;
  private readonly kept: Omit<VideoMeasurements, 'segments' | 'stretches' | 'shifts'> = {
    lines: new LineIndex(),
    census: new WordCensus(),
    spans: [],
    fieldStarts: [],
    lastCompleteFieldStart: -Infinity,
  };

  /** Returns the field's number. */
  add(field: DecodedField): number {
    const { kept } = this;
    let meter = this.meters.at(-1);
    if (!meter?.accepts(field)) this.meters.push((meter = new StretchMeter(field)));
    meter.add(field);
    // Words that stand in for unseen ones say nothing of the lanes, or of where the picture is.
    if (field.folded?.isWhole !== false) {
      kept.census.add(field);
      this.shifts.add(field);
    }
    const { format, picture } = field;
    const lineTicks =
      format.lineTicks ?? (picture.lineClocks ?? Infinity) * format.clock.periodTicks;
    this.addSpans(field, lineTicks);
    (this.trails.get(format) ?? this.startTrail(field)).add(field, lineTicks);
    if (field.numbered) kept.fieldStarts.push(field.vsyncTick ?? field.startTick);
    if (field.complete) kept.lastCompleteFieldStart = field.startTick;
    return kept.lines.add(field);
  }

  finish(decoded: readonly Segment[]): VideoMeasurements {
    const stretches = this.meters.map(({ stretch }) => stretch);
    const segments = decoded.map((segment) => ({
      ...segment,
      stretches: stretches.filter(({ format }) => format === segment.format),
      trail: this.trails.get(segment.format) ?? new PulseTrail(),
    }));
    return { ...this.kept, segments, stretches, shifts: this.shifts.finish() };
  }

  private startTrail({ format, startTick }: DecodedField): PulseTrail {
    const trail = new PulseTrail();
    const { latest } = this;
    const { vsync } = format.active;
    if (vsync && latest?.vsync && vsync !== latest.vsync)
      trail.awaitVsyncAfter(latest.trail, startTick);
    this.latest = { trail, vsync };
    this.trails.set(format, trail);
    return trail;
  }

  private addSpans({ lines }: DecodedField, usualTicks: number): void {
    const { spans } = this.kept;
    for (const { tick } of lines) {
      const goesOn = tick - (spans.at(-1)?.endTick ?? NaN) <= SILENT_LINES * usualTicks;
      spans.push({ tick: goesOn ? (spans.pop()?.tick ?? tick) : tick, endTick: tick });
    }
  }
}

/** Those with a whole field; failing that, those with some picture; failing that, all. */
export function significantStretches({ stretches }: VideoMeasurements): readonly Stretch[] {
  const whole = stretches.filter(({ fields }) => fields > 0);
  const lit = stretches.filter(({ columns }) => columns.starts.count > 0);
  return [whole, lit].find(({ length }) => length > 0) ?? stretches;
}

/** Those that carried video; failing that, those that had a clock. */
export function significantSegments({ segments }: VideoMeasurements): VideoSegment[] {
  const framed = segments.filter(({ stretches }) => stretches.length > 0);
  return framed.length > 0
    ? framed
    : segments.filter(({ timing, format }) => timing ?? format.clock.kind === 'aliased');
}
