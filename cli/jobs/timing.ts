/** Lists, checks or converts the timings in a host's source. */
import { InputError } from '../../captures/input-error.ts';
import { checkTiming } from '../../decoders/check-timing.ts';
import { type BuildOptions, loadSource } from '../../decoders/hosts/load-source.ts';
import { type SourceFile, unresolvedError } from '../../decoders/hosts/source.ts';
import { isResolved } from '../../decoders/hosts/timing/host-timing.ts';
import { loadTimings } from '../../decoders/hosts/timing/load.ts';
import { chooseTiming } from '../../decoders/hosts/timing/read.ts';
import { summarizeTiming } from '../../decoders/hosts/timing/summary.ts';
import { loadPanel } from '../../decoders/panels/load.ts';
import { readText } from '../files/read-input.ts';
import { print, STANDARD_STREAM } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { inputsOf } from '../options/analysis-options.ts';
import { renderTiming } from '../reports/host-source.ts';
import { type ListedTiming, timingList } from '../reports/terminal/timing-list.ts';
import type { ExitCode } from '../subcommand.ts';
import { screenOf } from '../terminal/screen.ts';
import { checkJson, type JsonFlag, showResult } from './show-result.ts';

interface TimingFlags extends BuildOptions, JsonFlag {
  readonly panel?: string;
  readonly mode?: string;
  readonly as?: string;
  readonly verbose?: boolean;
}

export async function showTimings(
  [spec]: readonly string[],
  flags: TimingFlags,
  io: Io,
): Promise<ExitCode> {
  refuseClashes(flags);
  await checkJson(flags, inputsOf({ ...flags, expect: spec }));
  const panel = flags.panel === undefined ? null : await loadPanel(flags.panel);
  const found = await loadTimings(spec, flags, sourceOf);
  const chosen = flags.as !== undefined || panel ? chooseTiming(found) : null;
  const judged = chosen && panel && (await checkTiming(chosen, panel, flags.mode));
  const listed = (chosen ? [chosen] : found).map((timing) => ({ timing, judged }));
  const listing = (stream: Io['stdout']): string =>
    timingList(listed, screenOf(stream, io), flags.verbose ?? false);
  const text =
    chosen && flags.as !== undefined ? renderTiming(chosen, flags.as) : listing(io.stdout);
  await showResult(text, listed.map(dataOf), flags, io);
  // Standard output is the converted source, which may be on its way into a file.
  if (flags.as !== undefined && panel) await print(io.stderr, listing(io.stderr));
  if (!found.some(isResolved)) throw unresolvedError(found[0].unresolved);
  return judged?.verdict === 'fail' ? 1 : 0;
}

function refuseClashes({ panel, mode, as, json }: TimingFlags): void {
  if (mode !== undefined && panel === undefined) {
    throw new InputError(
      '--mode needs to know the panel.',
      'Add --panel with an id from `panelscope panels`, or a profile.',
    );
  }
  if (as !== undefined && json === STANDARD_STREAM) {
    throw new InputError(
      '--as and --json would both write to standard output.',
      'Give --json a file.',
    );
  }
}

async function sourceOf(path: string): Promise<SourceFile> {
  return path === STANDARD_STREAM
    ? { name: 'stdin', text: await readText(path) }
    : loadSource(path);
}

function dataOf({ timing, judged }: ListedTiming): object {
  const { aliases, isSpare, unresolved, notes } = timing;
  const settings = [...timing.settings].map(([field, { name, file, line, value }]) => ({
    field,
    name,
    file,
    line,
    value,
  }));
  return { ...summarizeTiming(timing), aliases, isSpare, settings, unresolved, notes, ...judged };
}
