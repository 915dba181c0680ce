/** Sends a simulated board through the whole analysis, and compares what comes out with what went in. */
import { analyze } from '../../decoders/analyze.ts';
import type { Frame, Image } from '../../decoders/model/frame.ts';
import type { AnalyzeOptions } from '../../decoders/options/options.ts';
import type { Report, Status } from '../../decoders/report/report.ts';
import { type Analyzer, type Board, simulate } from '../board/index.ts';

export function analyzeBoard(
  board: Board,
  analyzer: Analyzer,
  options: AnalyzeOptions = {},
): Promise<Report> {
  return analyze(simulate(board, analyzer).capture, options);
}

/** An `onFrame` that keeps a copy of each complete frame. */
export function keepIn(frames: Frame[]): AnalyzeOptions['onFrame'] {
  return (frame) => {
    if (frame.complete) frames.push({ ...frame, rgb: frame.rgb.slice() });
    return undefined;
  };
}

/** The most by which any dot differs; Infinity if the sizes do. */
export function difference(a: Image, b: Image): number {
  if (a.width !== b.width || a.height !== b.height) return Infinity;
  let most = 0;
  for (let dot = 0; dot < a.rgb.length; dot++)
    most = Math.max(most, Math.abs(a.rgb[dot] - b.rgb[dot]));
  return most;
}

export function messagesWith({ checks }: Report, status: Status): string[] {
  return checks
    .filter((check) => check.status === status)
    .map(({ id, message }) => `${id}: ${message}`);
}

export function statusesOf({ checks }: Report, id: string): Status[] {
  return checks.filter((check) => check.id === id).map(({ status }) => status);
}
