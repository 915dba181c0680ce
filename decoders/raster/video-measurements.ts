/** All that is kept of the video once its fields have gone by. */
import { SILENT_LINES } from '../buses/pixel/field.ts';
import type { Run } from '../buses/pixel/segment-decoder.ts';
import type { Scene } from '../modes/mode-detector.ts';
import { LineIndex } from './line-index.ts';
import { Stretch } from './stretch.ts';
import { WordCensus } from './word-census.ts';

export interface TickSpan {
  readonly start: number;
  end: number;
}

export class VideoMeasurements {
  readonly runs: Run[] = [];
  readonly stretches: Stretch[] = [];
  readonly lines = new LineIndex();
  readonly census = new WordCensus();
  /** When video was being sent. */
  readonly spans: TickSpan[] = [];
  /** The starts of the fields whose start was seen. */
  readonly fieldStarts: number[] = [];
  lastCompleteFieldStart = -Infinity;

  /** Returns the field's number. */
  add(scene: Scene): number {
    const { field, run } = scene;
    let stretch = this.stretches.at(-1);
    if (!stretch?.accepts(scene)) this.stretches.push((stretch = new Stretch(scene)));
    stretch.add(scene);
    this.census.add(scene);
    this.addSpan(scene);
    if (field.numbered) this.fieldStarts.push(field.vsyncTick ?? field.startTick);
    if (field.complete) this.lastCompleteFieldStart = field.startTick;
    return this.lines.add(field, run.format);
  }

  /** Those with a whole field; failing that, those with some picture; failing that, all. */
  get significantStretches(): Stretch[] {
    const { stretches } = this;
    const whole = stretches.filter(({ completeFields }) => completeFields > 0);
    const lit = stretches.filter(({ columns }) => columns.starts.count > 0);
    return [whole, lit].find(({ length }) => length > 0) ?? stretches;
  }

  /** The runs that carried video; failing that, those that had a clock. */
  get significantRuns(): Run[] {
    const framed = this.runs.filter((run) => this.stretches.some(({ scene }) => scene.run === run));
    return framed.length > 0
      ? framed
      : this.runs.filter(({ timing, format }) => timing ?? format.clock.kind === 'aliased');
  }

  private addSpan({ field, run, picture }: Scene): void {
    const { lineTicks, clock } = run.format;
    const usualTicks = lineTicks ?? (picture.lineClocks ?? Infinity) * clock.periodTicks;
    for (const { tick } of field.lines) {
      const span = this.spans.at(-1);
      if (span && tick - span.end <= SILENT_LINES * usualTicks) span.end = tick;
      else this.spans.push({ start: tick, end: tick });
    }
  }
}
