/** Writes the reports that the flags ask for, and turns a report into an exit code. */
import { InputError } from '../../captures/input-error.ts';
import type { Report } from '../../decoders/report/report.ts';
import { printFailure } from '../failure.ts';
import type { Destination } from '../files/destinations.ts';
import { type Content, print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { initFormatOf } from '../options/init-format.ts';
import { flagOf, type OutputFlags, type OutputName, OUTPUTS } from '../options/output-options.ts';
import { summaryOf } from '../reports/terminal/summary.ts';
import { isProblem } from '../reports/wording/checks.ts';
import type { ExitCode } from '../subcommand.ts';
import { screenOf } from '../terminal/screen.ts';
import { plain } from '../terminal/text.ts';

type Renderer = (report: Report, flags: OutputFlags) => Content;

const RENDERERS: Readonly<Record<OutputName, () => Promise<Renderer>>> = {
  html: async () => (await import('../reports/html/page.ts')).renderHtml,
  md: async () => (await import('../reports/markdown.ts')).renderMarkdown,
  json: async () => (await import('../reports/saved/json.ts')).renderJson,
  msgpack: async () => (await import('../reports/saved/msgpack.ts')).renderMsgpack,
  junit: async () => (await import('../reports/junit.ts')).renderJunit,
  csv: async () => (await import('../reports/csv.ts')).renderCsv,
  dts: async () => (await import('../reports/linux/device-tree.ts')).renderDeviceTree,
  drm: async () => (await import('../reports/linux/drm-mode.ts')).renderDrmMode,
  initOut: async () => {
    const { renderInit } = await import('../reports/captured-init.ts');
    return (report, flags) => renderInit(report, initFormatOf(flags));
  },
};

export function outputsOf(flags: OutputFlags): (Destination & { name: OutputName })[] {
  // An ending that stands for no format is refused before any work is done.
  initFormatOf(flags);
  return (Object.keys(OUTPUTS) as OutputName[]).flatMap((name) => {
    const path = flags[name];
    return path === undefined ? [] : { name, flag: flagOf(name), path };
  });
}

/** An output that cannot be made or written does not cost the others. */
export async function writeReports(
  report: Report,
  flags: OutputFlags,
  io: Io,
): Promise<{ written: string[]; failures: InputError[] }> {
  const written: string[] = [];
  const failures: InputError[] = [];
  for (const { name, path } of outputsOf(flags)) {
    try {
      const render = await RENDERERS[name]();
      await writeOutput(path, render(report, flags), io);
      if (path !== STANDARD_STREAM) written.push(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(error);
    }
  }
  return { written, failures };
}

/** Writes the reports and prints the summary: on standard error, if a report takes its place. */
export async function present(
  report: Report,
  flags: OutputFlags,
  io: Io,
  alsoWritten: readonly string[] = [],
): Promise<ExitCode> {
  const { written, failures } = await writeReports(report, flags, io);
  const taken = outputsOf(flags).some(({ path }) => path === STANDARD_STREAM);
  const stream = taken ? io.stderr : io.stdout;
  const screen = screenOf(stream, io);
  const files = [...written, ...alsoWritten].map((file) =>
    screen.paint.dim(`Wrote ${plain(file)}`),
  );
  const receipt = files.length > 0 ? `\n${files.join('\n')}\n` : '';
  await print(stream, summaryOf(report, screen, flags.verbose ?? false) + receipt);
  for (const failure of failures) printFailure(failure, io);
  return failures.length > 0 ? 2 : exitCodeOf(report, flags);
}

export function exitCodeOf({ verdict, checks }: Report, { strict }: OutputFlags): 0 | 1 {
  const unclean = verdict !== 'pass' || checks.some(({ status }) => isProblem(status));
  return verdict === 'fail' || (strict && unclean) ? 1 : 0;
}
