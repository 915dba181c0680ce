/** Analyzes captures, writes their reports and prints their summaries. */
import { analyze } from '../../decoders/analyze.ts';
import { withCapture } from '../files/with-capture.ts';
import { print } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { type AnalysisFlags, analyzeOptionsOf } from '../options/analysis-options.ts';
import type { OutputFlags } from '../options/output-options.ts';
import type { ExitCode } from '../subcommand.ts';
import { plain } from '../terminal/text.ts';

export interface AnalyzeFlags extends AnalysisFlags, OutputFlags {
  readonly frames?: string;
}

export async function analyzeCaptures(
  [path]: readonly string[],
  flags: AnalyzeFlags,
  io: Io,
): Promise<ExitCode> {
  const report = await withCapture(path, flags, (c) => analyze(c, analyzeOptionsOf(flags)));
  await print(io.stdout, `${plain(report.summary)}\n`);
  return report.verdict === 'fail' ? 1 : 0;
}
