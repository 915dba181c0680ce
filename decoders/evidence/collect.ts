/** Listens to a second pass for the pictures and waveforms that the findings call for. */
import type { BusDecoder } from '../buses/read-buses.ts';
import type { Role } from '../buses/roles.ts';
import type { Analyzer } from '../checks/analyzer.ts';
import type { Finding } from '../checks/finding.ts';
import type { ViewOptions } from '../frames/views.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import type { VideoMeasurements } from '../raster/video-measurements.ts';
import type { Evidence, Picture, Report } from '../report/report.ts';
import { Excerpt, excerptsFor } from './excerpt.ts';
import { FaultyLines } from './faulty-lines.ts';
import { type Choice, chooseFrames, pictureOf } from './pictures.ts';

interface Judged {
  readonly report: Report;
  /** One for each of the report's checks. */
  readonly findings: readonly Finding[];
  readonly video: VideoMeasurements;
  readonly roles: readonly Role[];
  readonly view: ViewOptions;
  readonly analyzer: Analyzer;
}

export class EvidenceCollector {
  readonly taps: BusDecoder[];
  private readonly wanted: Choice[];
  private readonly excerpts: Excerpt[];
  private readonly faulty: FaultyLines;
  private readonly pictures: Picture[] = [];
  private fieldsSeen = 0;

  constructor(private readonly judged: Judged) {
    const { report, findings, video, roles, analyzer } = judged;
    this.wanted = chooseFrames(report);
    this.excerpts = excerptsFor(report, roles, analyzer.timeBase.tickNs);
    const fields = this.wanted.map(({ field }) => video.lines.spanOf(field));
    this.faulty = new FaultyLines(findings, fields, video.stretches.at(0)?.format, analyzer);
    this.taps = [...this.excerpts.flatMap(({ taps }) => taps), this.faulty];
  }

  readonly onField = (field: DecodedField, number: number): void => {
    const choice = this.wanted.find((frame) => frame.field === number);
    const picture = choice && pictureOf(field, choice, this.faulty.of(field), this.judged.view);
    if (picture) this.pictures.push(picture);
    this.fieldsSeen++;
  };

  readonly isDone = (tick: number): boolean =>
    this.wanted.every(({ field }) => field < this.fieldsSeen) &&
    this.excerpts.every(({ endTick }) => tick > endTick);

  finish(): Evidence {
    return {
      pictures: this.pictures,
      waveforms: this.excerpts.flatMap((excerpt) => excerpt.finish() ?? []),
    };
  }
}
