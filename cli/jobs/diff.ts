/** Compares two captures or saved reports. */
import { analyze } from '../../decoders/analyze.ts';
import type { Report } from '../../decoders/report/report.ts';
import { checkDestinations } from '../files/destinations.ts';
import { isSavedReport, readSavedReport } from '../files/saved-report.ts';
import { withCapture } from '../files/with-capture.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { type AnalysisFlags, analyzeOptionsOf, inputsOf } from '../options/analysis-options.ts';
import { diffReports } from '../reports/diff/diff.ts';
import { comparisonText } from '../reports/terminal/comparison.ts';
import type { ExitCode } from '../subcommand.ts';
import { withProgress } from '../terminal/progress.ts';
import { screenOf } from '../terminal/screen.ts';
import { toJson } from '../terminal/text.ts';

interface DiffFlags extends AnalysisFlags {
  readonly json?: string;
  readonly verbose?: boolean;
}

export async function diffSources(
  [a, b]: readonly string[],
  flags: DiffFlags,
  io: Io,
): Promise<ExitCode> {
  const { json, verbose = false } = flags;
  const destinations = json === undefined ? [] : [{ flag: '--json', path: json }];
  checkDestinations(destinations, [a, b, ...inputsOf(flags)]);

  const reportOf = async (path: string): Promise<Report> => {
    if (await isSavedReport(path)) return readSavedReport(path);
    return withCapture(path, flags, (capture) => {
      checkDestinations(destinations, capture.files);
      return withProgress(capture.name, io, (onProgress) =>
        analyze(capture, { ...analyzeOptionsOf(flags), evidence: true, onProgress }),
      );
    });
  };
  const comparison = diffReports(await reportOf(a), await reportOf(b));

  if (json !== undefined) await writeOutput(json, toJson(comparison), io);
  const stream = json === STANDARD_STREAM ? io.stderr : io.stdout;
  // Two captures often share a name, and their paths tell them apart.
  await print(stream, comparisonText({ ...comparison, a, b }, screenOf(stream, io), verbose));
  return comparison.differences.length > 0 ? 1 : 0;
}
