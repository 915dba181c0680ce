/** A pulse or a code that may have fallen between two samples proves no fault by its absence. */
import { isSampled } from '../../../captures/capture.ts';
import type { VideoSegment } from '../../raster/video-measurements.ts';
import type { Analyzer } from '../analyzer.ts';
import { type Finding, inDoubt } from '../finding.ts';

const BY_THE_DATA = ['h.back_porch', 'h.front_porch', 'h.active'];

export function allowForMissedPulses(
  findings: Finding[],
  segment: VideoSegment,
  analyzer: Analyzer,
): Finding[] {
  const { folding } = segment;
  const misled = idsMisled(segment, analyzer);
  return findings.map((finding) => {
    const { id, status } = finding;
    if (status !== 'fail' && status !== 'warn') return finding;
    if (misled.some((start) => id.startsWith(start)))
      return inDoubt(
        finding,
        'what marks the raster may have fallen between samples',
        folding ? 'fields' : 'any-rate',
      );
    const isOffByOne = BY_THE_DATA.includes(id) && Math.abs(finding.margin ?? 0) <= 1;
    return isOffByOne && folding?.areLanesSure === false
      ? inDoubt(
          finding,
          'a moving picture does not show to which of two clocks a sample belongs',
          'still',
        )
      : finding;
  });
}

/** The starts of their ids. */
function idsMisled(
  { timing, folding, format, stretches }: VideoSegment,
  analyzer: Analyzer,
): string[] {
  const isVsyncNarrow = stretches.some(({ vsyncTicks }) => (vsyncTicks.min ?? Infinity) <= 1);
  if (folding) {
    const isCoded = format.framing === 'embedded';
    const areMarksFilledIn = isCoded
      ? !folding.areFieldsSure
      : folding.kind === 'lines' && format.active.de;
    return [
      ...(areMarksFilledIn ? ['h.'] : []),
      ...(folding.areFieldsSure ? [] : ['v.', 'bt656.', 'config.mode']),
    ];
  }
  if (timing || !isSampled(analyzer.timeBase) || format.framing !== 'sync') return [];
  const isHsyncNarrow = stretches.some(
    ({ hsyncClocks }) => (hsyncClocks.min ?? Infinity) * format.clock.periodTicks <= 1,
  );
  return isHsyncNarrow ? ['h.', 'v.'] : isVsyncNarrow ? ['v.'] : [];
}
