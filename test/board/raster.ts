/** Lays fields and lines out in time. */
import type { Fault, LineNumber, Video } from './board.ts';

export interface Line extends LineNumber {
  /** By a perfect clock. */
  readonly startNs: number;
  readonly endNs: number;
  readonly clocks: number;
  readonly periodNs: number;
  /** With this field's changes. */
  readonly video: Video;
  readonly faults: readonly Fault[];
  readonly isEvenField: boolean;
  /** The clock of this line at which a VSYNC pulse begins. */
  readonly vsyncAt: number | null;
}

export function videoOfField(video: Video, field: number): Video {
  return { ...video, ...video.perField?.(field) };
}

export function* linesOf(base: Video, faults: readonly Fault[], startNs: number): Generator<Line> {
  const { fields = 1 } = base;
  // Without VSYNC, only the active lines on both sides show where a field begins and ends.
  const hasVsync = base.framing.startsWith('sync');
  const frontPorch = Math.ceil(base.linesPerField) - base.vStart - base.activeLines;
  const { leadLines = hasVsync ? 3 : frontPorch + 3 } = base;
  const { tailLines = hasVsync ? 3 : base.vStart + 3 } = base;

  let endNs = startNs;
  for (let field = -1; field <= fields; field++) {
    const video = videoOfField(base, field);
    const isInterlaced = !Number.isInteger(video.linesPerField);
    const isEvenField = isInterlaced && field % 2 !== 0;
    // An even VSYNC falls inside the odd field's last line; in BT.656 the even field is the longer.
    const isLonger = isEvenField === (video.framing === 'embedded');
    const count = isLonger ? Math.ceil(video.linesPerField) : Math.floor(video.linesPerField);
    const first = field < 0 ? Math.max(0, count - leadLines) : 0;
    for (let line = first; line < (field === fields ? tailLines : count); line++) {
      const striking = faults.filter((fault) => strikes(fault, { field, line }));
      const clocks =
        striking.find((fault) => fault.kind === 'line-length')?.clocks ?? video.clocksPerLine;
      const clockHz = striking.findLast((fault) => fault.kind === 'clock')?.hz ?? video.clockHz;
      let vsyncAt = line === 0 && !isEvenField ? 0 : null;
      if (isInterlaced && !isEvenField && line === count - 1) vsyncAt = clocks >> 1;
      const lineStartNs = endNs;
      endNs += (clocks * 1e9) / clockHz;
      yield {
        field,
        line,
        startNs: lineStartNs,
        endNs,
        clocks,
        periodNs: 1e9 / clockHz,
        video,
        faults: striking,
        isEvenField,
        vsyncAt,
      };
    }
  }
}

function strikes(fault: Fault, { field, line }: LineNumber): boolean {
  const { from } = fault;
  const hasBegun = !from || (field - from.field || line - from.line) >= 0;
  return hasBegun && (fault.field ?? field) === field && (fault.lines?.includes(line) ?? true);
}
