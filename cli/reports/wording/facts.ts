/** What the capture held, in a few labelled lines. */
import {
  formatCount,
  formatHz,
  formatNumber,
  formatSampleRate,
  formatTime,
} from '../../../decoders/measure/quantities.ts';
import { mainOf } from '../../../decoders/report/ranking.ts';
import type {
  CaptureSummary,
  FrameSummary,
  Range,
  Report,
  VideoStretch,
} from '../../../decoders/report/report.ts';
import { shellQuote } from '../../terminal/text.ts';
import { isProblem, tallyOf } from './checks.ts';
import { commandBusFacts } from './command-bus.ts';
import { describeAsked } from './host.ts';

export type Fact = readonly [label: string, text: string];

export function factsOf(report: Report): Fact[] {
  const { capture, video, checks } = report;
  const main = mainOf(report.video);
  const facts: Fact[] = [
    ['Capture', describeSampling(capture)],
    ...(main ? stretchFacts(main) : []),
    ['Asked', report.host ? describeAsked(report.host) : ''],
    ['Changes', video.length > 1 ? describeChanges(video, main) : ''],
    ['Frames', describeFrames(report)],
    ...(report.commandBus
      ? commandBusFacts(report, report.commandBus)
      : [['Serial', describeSerial(report)] as const]),
    ['Checks', tallyOf(checks)],
  ];
  return facts.filter(([, text]) => text !== '');
}

/** Whether the video could not be read because of the sample rate. */
export function isUndersampled({ video, checks }: Report): boolean {
  if (video.length > 0) return video.some(({ clock }) => clock === 'undersampled');
  return checks.some(({ id, status }) => id === 'capture.samplerate' && isProblem(status));
}

export function stretchFacts(video: VideoStretch): Fact[] {
  const lines = joined([
    video.clocksPerLine !== null &&
      `${formatNumber(video.clocksPerLine, 6)} ${video.clock === 'none' ? 'pixels' : 'clocks'}`,
    video.hSync !== null && `sync ${formatNumber(video.hSync)}`,
    describePorch(video.hBackPorch, video.hBackPorchRange),
    video.hActive !== null && `active ${video.hActive}`,
    video.lineHz !== null && formatHz(video.lineHz, 4),
  ]);
  const fields = joined([
    video.linesPerField !== null && `${formatNumber(video.linesPerField, 6)} lines`,
    video.vSync !== null && `sync ${describeVsync(video.vSync, video.clocksPerLine)}`,
    describePorch(video.vBackPorch, video.vBackPorchRange),
    video.vActive !== null && `active ${video.vActive}`,
    video.fieldHz !== null && formatHz(video.fieldHz, 4),
  ]);
  const facts: Fact[] = [
    ['Video', describeFormat(video)],
    ['Line', lines],
    ['Field', fields],
    ['Polarity', describePolarity(video)],
    ['Fits', describeFits(video)],
  ];
  return facts.filter(([, text]) => text !== '');
}

/** What the reader should know about the capture and the choice of signals. */
export function notesOf({ capture, map, notes = [], commands, commandsLeftOut }: Report): string[] {
  const leftOut = commandsLeftOut
    ? [
        `${formatCount(commandsLeftOut, 'more command')} were decoded and judged than the ${formatCount(commands.length)} that are listed, which are the first, the last and the odd ones. To list others, give --from and --to.`,
      ]
    : [];
  return [...capture.notes, ...map.doubts, ...notes, ...leftOut];
}

export function commandLineOf({ provenance }: Report): string {
  return shellQuote([provenance.tool, ...provenance.command]);
}

export function provenanceOf(report: Report): Fact[] {
  const { capture, panel, map, provenance } = report;
  const facts: Fact[] = [
    ['Capture', capture.name],
    ['SHA-256', provenance.sha256 ?? ''],
    ['Sampling', describeSampling(capture)],
    [map.detected ? 'Map, detected' : 'Map', map.text],
    ['Profile', panel ? `${panel.id} (${panel.name})` : 'none'],
    ['Made by', `${provenance.tool} ${provenance.version}`],
  ];
  return facts.filter(([, text]) => text !== '');
}

function describeSampling(capture: CaptureSummary): string {
  const rate = capture.sampleRateHz === null ? '' : formatSampleRate(capture.sampleRateHz);
  const timeBase = {
    stated: rate,
    inferred: `${rate} (inferred)`,
    supplied: `${rate} (supplied)`,
    'unknown-rate': 'unknown sample rate',
    exact: capture.durationNs === null ? 'steps, not time' : 'exact times',
    'per-clock': 'one row per clock',
  }[capture.timeBase];
  const length =
    capture.durationNs === null
      ? capture.samples !== null && formatCount(capture.samples, 'sample')
      : formatTime(capture.durationNs);
  return joined([capture.format, timeBase, length, capture.partial && 'partial']);
}

function describeFormat(video: VideoStretch): string {
  const hz = video.clockHz === null ? '' : `${formatHz(video.clockHz)} `;
  const clock = {
    steady: hz && `${hz}clock`,
    gated: `${hz}gated clock`,
    undersampled: 'clock too fast for the sample rate',
    none: 'no pixel clock',
  }[video.clock];
  return joined([
    video.mode ?? video.encoding,
    video.byteOrder,
    video.dummyPhase !== null && `dummy byte ${video.dummyPhase + 1} of 4`,
    video.standard?.toUpperCase(),
    video.interlaced && 'interlaced',
    clock,
  ]);
}

function describeFits({ fits }: VideoStretch): string {
  const modes = [...new Set(fits.map(({ mode }) => mode))];
  const panelsOf = (mode: string): string[] =>
    fits.filter((fit) => fit.mode === mode).map(({ panel }) => panel);
  return modes.map((mode) => `${panelsOf(mode).join(', ')} in ${mode}`).join('; ');
}

function describePolarity(video: VideoStretch): string {
  return joined([
    video.latchEdge && `${video.latchEdge} edge`,
    video.hsyncActive && `HSYNC ${video.hsyncActive}`,
    video.vsyncActive && `VSYNC ${video.vsyncActive}`,
    video.deActive && `DE ${video.deActive}`,
  ]);
}

function describePorch(exact: number | null, range: Range | null): string | null {
  if (exact !== null) return `back porch ${formatNumber(exact)}`;
  return (
    range &&
    `back porch ${range.low > 0 ? formatNumber(range.low) : 'up'} to ${formatNumber(range.high)}`
  );
}

function describeVsync(lines: number, clocksPerLine: number | null): string {
  if (lines >= 1 || clocksPerLine === null) return formatNumber(lines);
  return formatCount(Math.round(lines * clocksPerLine), 'clock');
}

function describeChanges(video: readonly VideoStretch[], main: VideoStretch | undefined): string {
  const from = typeof main?.startNs === 'number' ? ` from ${formatTime(main.startNs)}` : '';
  const changes = formatCount(video.length - 1, 'change');
  return `${changes} of mode or settings; shown is the longest stretch${from}`;
}

function describeFrames({ frames }: Report): string {
  if (frames.length === 0) return '';
  const complete = frames.filter((frame) => frame.complete);
  const sizes = new Set(complete.map(({ width, height }) => `${width} × ${height}`));
  const size = sizes.size === 1 ? [...sizes][0] : `${sizes.size} sizes`;
  const incomplete = frames.length - complete.length;
  return joined([
    complete.length > 0 && `${formatCount(complete.length)} complete (${size})`,
    incomplete > 0 && `${formatCount(incomplete)} incomplete`,
    describeFold(complete.at(-1) ?? frames.at(frames.length >> 1)),
  ]);
}

export function describeFold(frame: FrameSummary | undefined): string | undefined {
  const { fields, seenShare } = frame?.folded ?? {};
  if (fields === undefined || seenShare === undefined) return undefined;
  const seen = `${formatNumber(Math.floor(seenShare * 1e4) / 100)} % seen`;
  return fields > 1 ? `folded from ${fields} fields, ${seen}` : seen;
}

function describeSerial({ commands, signals, panel }: Report): string {
  if (commands.length === 0) return 'scl' in signals ? 'no transfers' : '';
  if (!panel) return formatCount(commands.length, 'word');
  const accepted = commands.filter((command) => command.accepted);
  const reads = accepted.filter(({ access }) => access === 'read').length;
  const ignored = commands.length - accepted.length;
  return joined([
    formatCount(accepted.length - reads, 'write'),
    reads > 0 && formatCount(reads, 'read'),
    ignored > 0 && `${formatCount(ignored)} ignored`,
  ]);
}

function joined(parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}
