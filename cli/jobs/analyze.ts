/** Analyzes captures, writes their reports and prints their summaries. */
import { InputError } from '../../captures/input-error.ts';
import { analyze } from '../../decoders/analyze.ts';
import { formatCount } from '../../decoders/measure/quantities.ts';
import type { Report } from '../../decoders/report/report.ts';
import { printFailure } from '../failure.ts';
import { checkDestinations, type Destination, spareCapture } from '../files/destinations.ts';
import { FrameFolder, staleFrames } from '../files/frame-folder.ts';
import { expandPatterns } from '../files/patterns.ts';
import { withCapture } from '../files/with-capture.ts';
import { print } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { inputsOf } from '../options/analysis-options.ts';
import { styleOf } from '../reports/terminal/layout.ts';
import type { ExitCode } from '../subcommand.ts';
import { withProgress } from '../terminal/progress.ts';
import { screenOf } from '../terminal/screen.ts';
import { plain } from '../terminal/text.ts';
import { type AnalyzeFlags, planRuns, type Run } from './batch.ts';
import { exitCodeOf, outputsOf, present, writeReports } from './outputs.ts';

export async function analyzeCaptures(
  patterns: readonly string[],
  sharedFlags: AnalyzeFlags,
  io: Io,
): Promise<ExitCode> {
  const paths = await expandPatterns(patterns);
  const runs = planRuns(paths, sharedFlags);
  // A batch only derives its names from these, but a capture among them would go unanalyzed.
  if (runs.length > 1) for (const output of outputsOf(sharedFlags)) await spareCapture(output);
  const destinations = runs.flatMap(({ flags }) => destinationsOf(flags));
  await checkDestinations(destinations, [...paths, ...inputsOf(sharedFlags)]);
  if (runs.length > 1) return analyzeBatch(runs, io);

  const [{ flags }] = runs;
  const report = await analyzeOne(runs[0], io);
  const frames = formatCount(report.frames.length, 'frame');
  return present(report, flags, io, flags.frames ? [`${frames} to ${flags.frames}`] : []);
}

/** One line for each capture. One that cannot be read does not stop the rest. */
async function analyzeBatch(runs: readonly Run[], io: Io): Promise<ExitCode> {
  const { paint } = screenOf(io.stdout, io);
  const pathWidth = Math.max(...runs.map(({ path }) => plain(path).length));
  const printLine = (status: string, path: string, text: string): Promise<void> => {
    const word = styleOf(
      status === 'error' ? 'fail' : status,
      paint,
    )(status.toUpperCase().padEnd(12));
    return print(io.stdout, `${word}  ${plain(path).padEnd(pathWidth)}  ${plain(text)}\n`);
  };

  let exitCode: ExitCode = 0;
  for (const run of runs) {
    const failures: unknown[] = [];
    try {
      const report = await analyzeOne(run, io);
      failures.push(...(await writeReports(report, run.flags, io)).failures);
      await printLine(report.verdict, run.path, report.summary);
      exitCode ||= exitCodeOf(report, run.flags);
    } catch (error) {
      failures.push(error);
      const problem = error instanceof InputError ? error.problem : 'It hit a bug in panelscope.';
      await printLine('error', run.path, problem.split('\n')[0]);
    }
    for (const failure of failures) printFailure(failure, io);
    if (failures.length > 0) exitCode = 2;
  }
  return exitCode;
}

function analyzeOne({ path, flags }: Run, io: Io): Promise<Report> {
  return withCapture(path, flags, async (capture) => {
    // A capture may be several files, and only now are they known.
    await checkDestinations(destinationsOf(flags), capture.files);
    const folder = flags.frames === undefined ? undefined : new FrameFolder(flags.frames, io);
    const report = await withProgress(capture.name, io, (onProgress) =>
      analyze(capture, {
        ...flags,
        evidence: flags.html !== undefined || flags.msgpack !== undefined,
        digest: outputsOf(flags).length > 0,
        onFrame: folder?.save.bind(folder),
        onProgress,
      }),
    );
    await folder?.finish();
    return report;
  });
}

export function destinationsOf(flags: AnalyzeFlags): Destination[] {
  const { frames } = flags;
  if (frames === undefined) return outputsOf(flags);
  return [
    ...outputsOf(flags),
    { flag: '--frames', path: frames, isFolder: true },
    ...staleFrames(frames).map((path) => ({ flag: '--frames', path })),
  ];
}
