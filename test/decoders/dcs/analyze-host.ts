/** Sends a simulated DCS host through the whole analysis. */
import type { Capture } from '../../../captures/capture.ts';
import { analyze } from '../../../decoders/analyze.ts';
import type { Frame } from '../../../decoders/model/frame.ts';
import type { AnalyzeOptions } from '../../../decoders/options/options.ts';
import {
  atDepth,
  type DcsAnalyzer,
  type DcsHost,
  type Depth,
  simulateDcs,
  sunset,
} from '../../board/index.ts';

export const SIZE = { width: 40, height: 30 };
export const PICTURE = sunset(SIZE.width, SIZE.height);

export function pictureAt(depth: Depth = 16) {
  return { ...SIZE, rgb: atDepth(PICTURE, depth) };
}

export async function analyzeHost(
  host: Partial<DcsHost> & Pick<DcsHost, 'script'>,
  options: AnalyzeOptions = {},
  { fromNs = 0, ...analyzer }: DcsAnalyzer & { fromNs?: number } = {},
) {
  const { capture, signals } = simulateDcs({ bus: '4-line', ...host }, analyzer);
  const frames: Frame[] = [];
  // Unlike --from, this hides what came earlier from the analysis.
  const start = Math.round(fromNs / (capture.timeBase.tickNs ?? 1));
  const read: Capture['read'] = (selection, range) =>
    capture.read(selection, { ...range, fromTick: Math.max(start, range?.fromTick ?? 0) });
  const report = await analyze(
    { ...capture, read },
    { onFrame: (frame) => frames.push(frame), ...options },
  );
  const problems = report.checks.filter(({ status }) => status === 'fail' || status === 'warn');
  return {
    report,
    frames,
    signals,
    last: frames[frames.length - 1],
    problems: problems.map(({ id, status }) => `${status} ${id}`),
    fixes: report.causes.at(0)?.fixes.join(' '),
    names: report.commands.map(({ register }) => register),
  };
}
