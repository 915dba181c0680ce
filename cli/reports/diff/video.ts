/** Compares the mode and geometry of two captures' video. */
import { formatHz, formatNumber } from '../../../decoders/measure/quantities.ts';
import type { Range, Report, VideoStretch } from '../../../decoders/report/report.ts';
import { isUndersampled } from '../wording/facts.ts';
import type { Outcome } from './comparison.ts';

/** Two crystals and two analyzers' time bases may disagree by this share. */
export const CLOCK_TOLERANCE = 0.001;

/** A name must be equal and a range must overlap. Null was not measured. */
type Quality = string | (Range & { readonly text: string }) | null;

function about(value: number | null, slack = 0, format = formatNumber): Quality {
  return value === null
    ? null
    : { low: value - slack, high: value + slack, text: format(value, 6) };
}

function porch(exact: number | null, range: Range | null, slack = 0): Quality {
  return about(exact, slack) ?? (range && { ...range, text: `${range.low} to ${range.high}` });
}

function qualitiesOf(video: VideoStretch): Record<string, Quality> {
  // Without a clock pin, clocks are counted from samples.
  const slack = video.clock === 'none' ? 1 : 0;
  const { clockHz, vSync } = video;
  return {
    Mode: video.mode,
    Standard: video.standard,
    Scan: video.interlaced ? 'interlaced' : 'progressive',
    'Byte order': video.byteOrder,
    'Dummy byte’s phase': about(video.dummyPhase),
    'Pixel clock': about(clockHz, ((clockHz ?? 0) * CLOCK_TOLERANCE) / 2, formatHz),
    'Latching edge': video.latchEdge,
    'HSYNC polarity': video.hsyncActive,
    'VSYNC polarity': video.vsyncActive,
    'DE polarity': video.deActive,
    'Clocks per line': about(video.clocksPerLine, slack),
    'HSYNC width in clocks': about(video.hSync, slack),
    'Horizontal back porch in clocks': porch(video.hBackPorch, video.hBackPorchRange, slack),
    'Active clocks': about(video.hActive, slack),
    'Lines per field': about(video.linesPerField),
    'VSYNC width in lines': about(vSync, 0.01),
    'Vertical back porch in lines': porch(video.vBackPorch, video.vBackPorchRange),
    'Active lines': about(video.vActive),
  };
}

export function compareVideo(a: Report, b: Report): Outcome[] {
  if ([a, b].some(isUndersampled)) return ['Video: the clock is too fast for the sample rate.'];
  const [first, second] = [a, b].map(({ video }) => {
    const whole = video.filter(({ fields }) => fields > 0);
    return whole.length > 0 ? whole : video.slice(-1);
  });
  if (first.length === 0 && second.length === 0) return [];
  if (first.length === 0 || second.length === 0) {
    const silent = first.length === 0 ? a : b;
    const probed = ['dclk', 'hsync', 'vsync', 'de'].some((role) => role in silent.signals);
    if (!probed) return [`Video: ${silent.capture.name} has none of its pins.`];
    const [inA, inB] = [first, second].map((side) => (side.length > 0 ? 'present' : 'none'));
    return [{ what: 'Video', a: inA, b: inB }];
  }

  // Captures begin at different moments, so stretches pair up from the end.
  const pairs = Math.min(first.length, second.length);
  const outcomes = first.slice(-pairs).flatMap((stretch, i) => {
    const suffix = pairs > 1 ? ` (stretch ${i + 1})` : '';
    return compareStretches(stretch, second[second.length - pairs + i], suffix);
  });
  if (first.length === second.length) return outcomes;
  const [inA, inB] = [first, second].map((side) => String(side.length - 1));
  return [{ what: 'Changes of mode or settings', a: inA, b: inB }, ...outcomes];
}

function compareStretches(first: VideoStretch, second: VideoStretch, suffix: string): Outcome[] {
  const others = qualitiesOf(second);
  const lopsided: string[] = [];
  const outcomes = Object.entries(qualitiesOf(first)).flatMap(([name, a]): Outcome[] => {
    const b = others[name];
    if ((a === null) !== (b === null)) lopsided.push(name);
    if (a === null || b === null) return [];
    const same = typeof a === 'string' || typeof b === 'string' ? a === b : overlap(a, b);
    return same ? [] : [{ what: name + suffix, a: textOf(a), b: textOf(b) }];
  });
  if (lopsided.length > 0)
    outcomes.push(`Known on one side only${suffix}: ${lopsided.join(', ')}.`);
  return outcomes;
}

export function overlap(a: Range, b: Range, slack = 0): boolean {
  return a.low <= b.high + slack && b.low <= a.high + slack;
}

function textOf(quality: NonNullable<Quality>): string {
  return typeof quality === 'string' ? quality : quality.text;
}
