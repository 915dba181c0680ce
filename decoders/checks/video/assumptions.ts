/** What the video analysis relied on that neither the capture nor a datasheet shows. */
import { isLane, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import { isFolded } from '../../buses/pixel/segment.ts';
import { formatHz } from '../../measure/quantities.ts';
import { followsMarks } from '../../modes/windows.ts';
import type { AnalyzeOptions } from '../../options/options.ts';
import { isKnown } from '../../panels/expectation.ts';
import { limitsFor } from '../../panels/limits.ts';
import type { SettingName } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import type { Stretch } from '../../raster/stretch.ts';
import { significantStretches } from '../../raster/video-measurements.ts';
import type { Finding } from '../finding.ts';
import { pinsNamed } from '../phrases.ts';
import type { VideoCase } from './video-checks.ts';

/** Weightiest first. */
export function videoAssumptions(
  given: VideoCase,
  findings: readonly Finding[],
  options: AnalyzeOptions,
): string[] {
  const hasData = given.roles.some(isLane);
  return significantStretches(given.video).flatMap((stretch) => [
    ...aboutRecovery(stretch, given, options),
    ...aboutDoubtfulBits(stretch, given),
    ...(hasData ? aboutPixels(stretch, options) : []),
    ...aboutRegisters(stretch, options),
    ...aboutLimits(stretch, findings),
  ]);
}

function aboutRecovery(
  { format }: Stretch,
  { video, roles, analyzer }: VideoCase,
  options: AnalyzeOptions,
): string[] {
  const { clock, recovery } = format;
  const rate = formatHz(1e9 / clock.periodTicks / (analyzer.timeBase.tickNs ?? NaN), 4);
  const isFilledIn = video.segments.some(
    (segment) => segment.format === format && isFolded(segment),
  );
  return [
    clock.kind === 'stated' &&
      options.pixelClockHz === undefined &&
      `DCLK is not in the capture, and was taken to be the panel’s typical ${rate}. If it is another, give --pixel-clock.`,
    recovery?.hasRivals &&
      `Other clocks than ${rate} would give the same samples; this is the one that the panel or --pixel-clock names.`,
    isFilledIn &&
      'The samples miss some clocks, so the raster was taken to repeat wherever no sample contradicts it.',
    isFilledIn &&
      roles.some(isLane) &&
      'Frames are folded from fields that agree in every sample. Any pixel that no sample showed is magenta; a still picture and a longer capture fill it in.',
  ].filter((text) => typeof text === 'string');
}

function aboutDoubtfulBits({ format }: Stretch, { video, roles }: VideoCase): string[] {
  const doubtful = video.segments.find((segment) => segment.format === format)?.timing
    ?.doubtfulPins;
  const lanes = roles.filter(isLane).filter((lane) => PIXEL_BUS[lane] & (doubtful ?? 0));
  if (lanes.length === 0) return [];
  return [
    `Frames may have wrong bits on ${pinsNamed(lanes)}: some changes are too near the latching edge to tell on which side of it they came.`,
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
  const names: SettingName[] = [
    'modes',
    'power',
    'screen',
    'clockEdge',
    ...(followsMarks(stretch)
      ? (['deActive'] as const)
      : (['hsyncActive', 'vsyncActive', 'hStart', 'vStartOdd'] as const)),
  ];
  if (stretch.encoding === 'delta-rgb') names.push('dotOrder');
  if (stretch.encoding === 'yuv422') names.push('byteOrder');
  if (stretch.encoding === 'yuv422' && options.view === 'panel') names.push('yuvFormula');
  const used = names.flatMap((name) => settings[name] ?? []);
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
