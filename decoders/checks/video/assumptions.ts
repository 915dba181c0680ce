/** What the video analysis relied on that neither the capture nor a datasheet shows. */
import { isSampled } from '../../../captures/capture.ts';
import { isLane } from '../../buses/pixel/layout.ts';
import { followsMarks } from '../../modes/windows.ts';
import type { AnalyzeOptions } from '../../options/options.ts';
import { isKnown } from '../../panels/expectation.ts';
import { limitsFor } from '../../panels/limits.ts';
import type { SettingName } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import type { Stretch } from '../../raster/stretch.ts';
import { significantStretches } from '../../raster/video-measurements.ts';
import type { Finding } from '../finding.ts';
import { onLanes } from '../judge.ts';
import { pinsOf } from './pins.ts';
import type { VideoCase } from './video-checks.ts';

/** Weightiest first. */
export function videoAssumptions(
  given: VideoCase,
  findings: readonly Finding[],
  options: AnalyzeOptions,
): string[] {
  const hasData = given.roles.some(isLane);
  return significantStretches(given.video).flatMap((stretch) => [
    ...aboutDoubtfulBits(stretch, given),
    ...(hasData ? aboutPixels(stretch, options) : []),
    ...aboutRegisters(stretch, options),
    ...aboutLimits(stretch, findings),
  ]);
}

function aboutDoubtfulBits({ format }: Stretch, { video, roles, analyzer }: VideoCase): string[] {
  const lanes = video.segments
    .filter((segment) => segment.format === format)
    .flatMap((segment) => pinsOf('data', roles, segment))
    .filter(({ hold }) => hold.countOf(0) > 0);
  if (lanes.length === 0 || !isSampled(analyzer.timeBase)) return [];
  const where = onLanes(lanes.map(({ role }) => role));
  return [
    `Frames may have wrong bits${where}: a change in the sample of the latching edge was taken to come after it.`,
  ];
}

function aboutPixels(stretch: Stretch, options: AnalyzeOptions): string[] {
  const { encoding, expectation, candidate, format, hasMarks } = stretch;
  const isGuessed = options.encoding === undefined && !candidate && !stretch.seen.hasColourBus;
  const isOrderGuessed =
    encoding === 'yuv422' && format.framing !== 'embedded' && !options.byteOrder;
  return [
    format.clock.kind === 'absent' &&
      'With no pixel clock, samples stand in for pixels; --pixel-clock gives their true rate.',
    isGuessed &&
      `The words were drawn as ${encoding === 'mono' ? 'mono with set bits dark' : encoding}, which is a guess; --encoding chooses otherwise.`,
    !candidate &&
      !hasMarks &&
      !stretch.asked &&
      'With no DE and no known mode, the window is taken to be what carries data: a black border counts as porch.',
    isOrderGuessed &&
      !expectation &&
      'Cb was taken to come before Cr; if red and blue are swapped, give --byte-order.',
  ].filter((text) => text !== false);
}

function aboutRegisters(stretch: Stretch, options: AnalyzeOptions): string[] {
  if (!stretch.expectation) return [];
  const { settings } = stretch.expectation;
  const names: (SettingName | false)[] = [
    'modes',
    'power',
    'screen',
    'clockEdge',
    ...(followsMarks(stretch)
      ? (['deActive'] as const)
      : (['hsyncActive', 'vsyncActive', 'hStart', 'vStartOdd'] as const)),
    stretch.encoding === 'delta-rgb' && 'dotOrder',
    stretch.encoding === 'yuv422' && 'byteOrder',
    stretch.encoding === 'yuv422' && options.view === 'panel' && 'yuvFormula',
  ];
  const used = names
    .flatMap((name) => (name && settings[name]) ?? [])
    .filter((setting) => setting !== false);
  const defaults = used.filter(
    (setting) =>
      !isKnown(setting) &&
      setting !== settings.power &&
      setting !== settings.screen &&
      setting.because !== '',
  );
  const fields = [...new Set(defaults.flatMap(({ because }) => because.split(', ')))];
  const { modes, power } = settings;
  return [
    options.mode === undefined &&
      !(modes && isKnown(modes)) &&
      `The capture does not show the mode being set; ${stretch.candidate?.mode.id ?? 'it'} was taken from the wire.`,
    power !== null &&
      power.value !== 'on' &&
      !isKnown(power) &&
      `The panel was taken to be awake, although it powers up with ${power.because}.`,
    fields.length > 0 &&
      `With no write in the capture, the defaults were taken: ${fields.join(', ')}. --init supplies earlier writes.`,
    ...used.map(({ assumption }) => assumption ?? false),
    stretch.encoding === 'rgb-dummy' &&
      'A pixel is R, G, B and a dummy byte, with R on the first active clock.',
  ].filter((text) => text !== false);
}

function aboutLimits(stretch: Stretch, findings: readonly Finding[]): string[] {
  const { expectation } = stretch;
  if (!expectation) return [];
  const applied = findings.filter(({ status, limit }) => status !== 'skipped' && limit?.assumed);
  return (Object.keys(PARAMETERS) as Parameter[])
    .filter((parameter) => applied.some(({ row }) => row?.parameter === parameter))
    .flatMap((parameter) => limitsFor(expectation.panel, parameter, expectation.context))
    .flatMap(({ assumption }) => assumption ?? []);
}
