/** Compares two captures or saved reports. */
import { locate, unreadable } from '../../captures/locate.ts';
import { ScratchFolder } from '../../captures/scratch-folder.ts';
import { analyze } from '../../decoders/analyze.ts';
import type { Report } from '../../decoders/report/report.ts';
import { isSavedReport, readSavedReport } from '../files/saved-report.ts';
import { withCapture } from '../files/with-capture.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { type AnalysisFlags, inputsOf } from '../options/analysis-options.ts';
import type { Comparison } from '../reports/diff/comparison.ts';
import { diffReports } from '../reports/diff/diff.ts';
import { comparisonText } from '../reports/terminal/comparison.ts';
import type { ExitCode } from '../subcommand.ts';
import { withProgress } from '../terminal/progress.ts';
import { screenOf } from '../terminal/screen.ts';
import { toJson } from '../terminal/text.ts';
import { checkJson, type JsonFlag } from './show-result.ts';

interface DiffFlags extends AnalysisFlags, JsonFlag {
  readonly verbose?: boolean;
}

export async function diffSources(
  [a, b]: readonly string[],
  flags: DiffFlags,
  io: Io,
): Promise<ExitCode> {
  const { json, verbose = false } = flags;
  await checkJson(flags, [a, b, ...inputsOf(flags)]);

  const scratch = new ScratchFolder();
  const reportOf = async (given: string): Promise<Report> => {
    // A pipe can be read only once, and has to be looked into first.
    const { path } = await locate(given, scratch).catch((error: unknown) => {
      throw unreadable(given, error);
    });
    if (await isSavedReport(path)) return readSavedReport(path);
    return withCapture(path, flags, async (capture) => {
      await checkJson(flags, capture.files);
      return withProgress(capture.name, io, (onProgress) =>
        // Pictures are kept field by field, so weaving would only hide the even ones.
        analyze(capture, { ...flags, weave: false, evidence: true, onProgress }),
      );
    });
  };
  const compare = async (): Promise<Comparison> =>
    diffReports(await reportOf(a), await reportOf(b));
  const comparison = await compare().finally(scratch.remove);

  if (json !== undefined) await writeOutput(json, toJson(comparison), io);
  const stream = json === STANDARD_STREAM ? io.stderr : io.stdout;
  // Two captures often share a name, and their paths tell them apart.
  await print(stream, comparisonText({ ...comparison, a, b }, screenOf(stream, io), verbose));
  return comparison.differences.length > 0 ? 1 : 0;
}
