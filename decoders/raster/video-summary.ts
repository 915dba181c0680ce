/** A stretch's measurements as the report gives them. */
import conventions from '../panels/built-in/shared/conventions.json' with { type: 'json' };
import type { TimeBase } from '../../captures/capture.ts';
import type { Segment } from '../buses/pixel/segment.ts';
import { isUndersampled, latchEdgeOf } from '../buses/pixel/wire-format.ts';
import { tidy } from '../measure/quantities.ts';
import type { Tally } from '../measure/tally.ts';
import type { Standard } from '../model/video.ts';
import { standardOfField } from '../modes/standards.ts';
import { followsMarks } from '../modes/windows.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import type { Range, VideoStretch } from '../report/report.ts';
import type { Axis } from './axis.ts';
import { meanPeriodOf } from './clock-period.ts';
import { isInterlaced, type Stretch } from './stretch.ts';
import { significantStretches, type VideoMeasurements } from './video-measurements.ts';

interface Porch {
  readonly exact: number | null;
  readonly range: Range | null;
}

/** Where a field's start may have fallen between samples. */
const UNSURE_FIELDS = {
  fieldHz: null,
  clocksPerField: null,
  linesPerField: null,
  vBackPorch: null,
  vBackPorchRange: null,
  vActive: null,
};

const UNCOUNTED = {
  clocksPerLine: null,
  clocksPerField: null,
  hSync: null,
  hBackPorch: null,
  hBackPorchRange: null,
  hActive: null,
};

/** Television's line rate lies within a tenth of this. */
const TELEVISION = { lineHz: 15_680, share: 0.1 };

export function summarizeVideo(
  video: VideoMeasurements,
  timeBase: TimeBase,
  options: AnalyzeOptions,
): VideoStretch[] {
  const significant = new Set(significantStretches(video));
  return video.segments.flatMap((segment) =>
    segment.stretches
      .filter((stretch) => significant.has(stretch))
      .map((stretch) => summarizeStretch(stretch, segment, timeBase, options)),
  );
}

function summarizeStretch(
  stretch: Stretch,
  segment: Segment,
  timeBase: TimeBase,
  options: AnalyzeOptions,
): VideoStretch {
  const {
    byParity: { odd, even },
    active,
    format,
    seen,
    encoding,
  } = stretch;
  const { kind } = format.clock;
  const hzOf = (ticks: number | null): number | null =>
    ticks && timeBase.tickNs ? Number((1e9 / (ticks * timeBase.tickNs)).toPrecision(7)) : null;

  const clocksPerLine = stretch.lineClocks.usual;
  const linesPerField = odd.period.usual ?? even.period.usual;
  const lineTicks = usualMean(stretch.lineTicks);
  const framing =
    followsMarks(stretch) && format.framing === 'sync' ? 'de' : (format.framing ?? 'sync');
  const hasSyncs = format.framing !== 'de';
  const rows = odd.picture.starts.count > 0 ? odd.picture : even.picture;
  // Timing that fits a built-in mode makes it likely that a smaller picture has a black border.
  const mayHaveBorder =
    active.clocks === null && !stretch.candidate && !stretch.hasMarks && stretch.fits.length > 0;
  const porchOf = (axis: Axis, size: number | null): Porch => {
    const range = hasSyncs ? axis.startRange(size) : null;
    if (range && mayHaveBorder) return { exact: null, range: { low: 0, high: range.high } };
    return range && range.low === range.high
      ? { exact: range.low, range: null }
      : { exact: null, range };
  };
  const [h, v] = [porchOf(stretch.columns, active.clocks), porchOf(rows, active.lines)];
  const hasPixels = seen.hasData;
  const { dummyClock } = seen.clues;
  const vsyncTicks = stretch.vsyncTicks.usual;
  // Samples stand in for clocks only where they are the pixels of a frame.
  const isTypical = kind === 'stated' && options.pixelClockHz === undefined;
  const isCounted =
    kind === 'absent' ? seen.hasData && !stretch.expectation : seen.hasData || !isTypical;
  return {
    mode:
      stretch.candidate?.mode.id ?? genericMode(framing, encoding === 'rgb24' && kind !== 'absent'),
    standard: stretch.candidate?.standard ?? standardOf(linesPerField, hzOf(lineTicks)),
    interlaced: isInterlaced(stretch),
    fields: stretch.fields,
    startNs: timeBase.tickNs === null ? null : tidy(stretch.startTick * timeBase.tickNs),
    framing,
    encoding: hasPixels ? encoding : null,
    byteOrder: hasPixels && encoding === 'yuv422' ? (options.byteOrder ?? stretch.byteOrder) : null,
    dummyPhase:
      dummyClock === null
        ? null
        : (((dummyClock - (stretch.expectation?.settings.hStart?.value ?? h.exact ?? 0)) % 4) + 4) %
          4,
    clockHz: hzOf(kind === 'implicit' ? 1 : (meanPeriodOf(segment, stretch)?.ticks ?? null)),
    clock: clockKindOf(stretch, timeBase),
    latchEdge: latchEdgeOf(format),
    hsyncActive: format.active.hsync,
    vsyncActive: stretch.vsyncClocks.count > 0 ? format.active.vsync : null,
    deActive: format.active.de,
    lineHz: hzOf(lineTicks),
    fieldHz: hzOf(usualMean(stretch.fieldTicks)),
    clocksPerLine,
    clocksPerField: stretch.fieldClocks.usual || null,
    linesPerField,
    hSync: stretch.hsyncClocks.usual || null,
    vSync:
      vsyncTicks && lineTicks
        ? Number((vsyncTicks / lineTicks).toPrecision(vsyncTicks < lineTicks ? 1 : 2))
        : null,
    hBackPorch: h.exact,
    vBackPorch: v.exact,
    hBackPorchRange: h.range,
    vBackPorchRange: v.range,
    hActive: stretch.hasMarks
      ? stretch.columns.sizes.usual
      : (active.clocks ?? stretch.columns.span),
    vActive: stretch.hasMarks ? rows.sizes.usual : (active.lines ?? rows.span),
    fits: [
      ...new Map(
        stretch.fits.map(({ panel, mode }) => [
          `${panel.id} ${mode.id}`,
          { panel: panel.id, mode: mode.id },
        ]),
      ).values(),
    ],
    ...(!isCounted && UNCOUNTED),
    ...(segment.folding?.areFieldsSure === false && UNSURE_FIELDS),
  };
}

/** The mean of the values near the usual one, so that an outlier does not move it. */
function usualMean(tally: Tally): number | null {
  const { usual } = tally;
  return usual === null ? null : tally.mean(usual * 0.995 - 1, usual * 1.005 + 1);
}

function genericMode(framing: VideoStretch['framing'], isParallel: boolean): string | null {
  if (framing === 'embedded') return conventions.embeddedMode;
  return isParallel ? conventions.parallelModes[framing] : null;
}

function standardOf(lines: number | null, lineHz: number | null): Standard | null {
  const isTelevision =
    lineHz === null || Math.abs(lineHz / TELEVISION.lineHz - 1) < TELEVISION.share;
  return isTelevision ? standardOfField(lines) : null;
}

function clockKindOf({ format }: Stretch, timeBase: TimeBase): VideoStretch['clock'] {
  if (isUndersampled(format, timeBase)) return 'undersampled';
  const { kind } = format.clock;
  return kind === 'gated' ? kind : kind === 'absent' || kind === 'stated' ? 'none' : 'steady';
}
