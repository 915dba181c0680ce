/** Listens to a second pass for the pictures and waveforms that the findings call for. */
import type { BusDecoder } from '../buses/read-buses.ts';
import type { Role } from '../buses/roles.ts';
import type { Analyzer } from '../checks/analyzer.ts';
import type { Finding } from '../checks/finding.ts';
import type { ViewOptions } from '../frames/views.ts';
import type { MemoryMeasurements, Painter } from '../memory/memory-meter.ts';
import type { SentDepths } from '../model/command-bus.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { significantStretches, type VideoMeasurements } from '../raster/video-measurements.ts';
import type { Evidence, Picture, Report } from '../report/report.ts';
import { type Excerpt, excerptsFor } from './excerpt.ts';
import { FaultyLines } from './faulty-lines.ts';
import { MemoryPictures } from './memory-pictures.ts';
import { type Choice, chooseFrames, pictureOf } from './pictures.ts';

interface EvidenceCase {
  readonly report: Report;
  /** One for each of the report's checks. */
  readonly findings: readonly Finding[];
  readonly video: VideoMeasurements;
  readonly memory: MemoryMeasurements | null;
  readonly roles: readonly Role[];
  readonly view: ViewOptions;
  readonly analyzer: Analyzer;
}

export class EvidenceCollector {
  readonly taps: BusDecoder[];
  readonly painter?: Painter;
  readonly sentDepths?: SentDepths;
  private readonly fromMemory: MemoryPictures | null;
  private readonly wanted: Choice[];
  private readonly excerpts: Excerpt[];
  private readonly faulty: FaultyLines;
  private readonly pictures: Picture[] = [];
  private fieldsSeen = 0;

  constructor(private readonly given: EvidenceCase) {
    const { report, findings, video, memory, roles, analyzer } = given;
    this.wanted = chooseFrames({
      ...report,
      frames: report.frames.filter((frame) => !frame.memory),
    });
    this.fromMemory = memory?.extent ? new MemoryPictures(memory, report) : null;
    this.painter = this.fromMemory?.painter;
    this.sentDepths = memory?.sentDepths;
    this.excerpts = excerptsFor(report, roles, analyzer.timeBase.tickNs);
    const fields = this.wanted.map(({ field }) => video.lines.spanOf(field));
    this.faulty = new FaultyLines(
      findings,
      fields,
      significantStretches(video).at(0)?.format,
      analyzer,
    );
    this.taps = [...this.excerpts.flatMap(({ taps }) => taps), this.faulty];
  }

  readonly onField = (field: DecodedField, number: number): void => {
    const choice = this.wanted.find((frame) => frame.field === number);
    const picture = choice && pictureOf(field, choice, this.faulty.of(field), this.given.view);
    if (picture) this.pictures.push(picture);
    this.fieldsSeen++;
  };

  readonly isDone = (tick: number): boolean =>
    this.fromMemory?.isDone !== false &&
    this.wanted.every(({ field }) => field < this.fieldsSeen) &&
    this.excerpts.every(({ endTick }) => tick > endTick);

  finish(): Evidence {
    return {
      pictures: [...this.pictures, ...(this.fromMemory?.pictures ?? [])],
      waveforms: this.excerpts.flatMap((excerpt) => excerpt.finish() ?? []),
    };
  }
}
