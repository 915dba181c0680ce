/** Serves the viewer until Ctrl-C, and feeds it one capture or one after another. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../captures/input-error.ts';
import type { ScratchFolder } from '../../captures/scratch-folder.ts';
import { print, STANDARD_STREAM } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { addRecordingOptions } from '../options/recording-options.ts';
import type { ExitCode } from '../subcommand.ts';
import { plain } from '../terminal/text.ts';
import { follow } from '../viewer/server/follow.ts';
import { serve } from '../viewer/server/server.ts';
import { Session } from '../viewer/server/session.ts';
import {
  fileSource,
  recordingSource,
  type Source,
  watchedSource,
} from '../viewer/server/sources.ts';
import { type LiveFlags, untilStopped } from './capture.ts';

export interface ViewFlags extends Partial<LiveFlags> {
  readonly port?: number;
  readonly open?: boolean;
  readonly watch?: boolean;
}

interface Run {
  readonly signal: AbortSignal;
  readonly scratch: ScratchFolder;
  readonly openBrowser?: (url: string) => Promise<unknown>;
}

/** A wait for a pipe cannot be called off. An exit clears up as well, and so ends that. */
const LONGEST_STOP_MS = 3000;

export function viewCapture(args: readonly string[], flags: ViewFlags, io: Io): Promise<ExitCode> {
  return untilStopped((signal, scratch) => {
    signal.addEventListener('abort', () =>
      setTimeout(() => process.exit(0), LONGEST_STOP_MS).unref(),
    );
    return viewUntil({ signal, scratch }, args.at(0), flags, io);
  });
}

export async function viewUntil(
  run: Run,
  path: string | undefined,
  flags: ViewFlags,
  io: Io,
): Promise<ExitCode> {
  const { signal, openBrowser = openInBrowser } = run;
  const source = sourceOf(run, path, flags, io);
  const session = new Session(source.live, basename(path ?? flags.driver ?? ''));
  const viewer = await serve(session, flags.port ?? 0);
  const say = (text: string): Promise<void> => print(io.stderr, `${plain(text)}\n`);
  const announce = async (): Promise<void> => {
    await print(io.stdout, `${viewer.url}\n`);
    await say('The viewer is at that address. Ctrl-C stops it.');
    if (flags.open === false) return;
    void openBrowser(viewer.url).catch(() => say('No browser could be started: open it yourself.'));
  };
  try {
    await follow(source, session, { signal, io, onStarted: announce });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await viewer.close();
    await session.replace(null);
  }
  return 0;
}

function sourceOf(
  { signal, scratch }: Run,
  path: string | undefined,
  flags: ViewFlags,
  io: Io,
): Source {
  const { driver } = flags;
  if (driver !== undefined && path === undefined)
    return recordingSource({ ...flags, driver }, io, signal, scratch);
  if (driver !== undefined || path === undefined) {
    throw new InputError(
      `The viewer was given ${path === undefined ? 'no capture' : 'both a capture and --driver'}.`,
      'Name a capture file, or give --driver to record from an analyzer.',
    );
  }
  const unused = addRecordingOptions(new Command()).options.find(
    (option) => option.attributeName() in flags,
  );
  if (unused) {
    throw new InputError(
      `--${unused.name()} is for a recording, and ${path} is a file.`,
      'Leave it out, or give --driver in place of the file.',
    );
  }
  if (!flags.watch) return fileSource({ path, flags }, signal);
  if (path === STANDARD_STREAM || statSync(path, { throwIfNoEntry: false })?.isFIFO())
    throw new InputError('A pipe cannot be watched.', 'Give --watch a file.');
  return watchedSource({ path, flags }, signal);
}

async function openInBrowser(url: string): Promise<void> {
  const { default: open } = await import('open');
  await open(url);
}
