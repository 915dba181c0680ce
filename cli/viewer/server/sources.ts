/** Where the viewer's captures come from: a file, a file that is saved again, or an analyzer. */
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ScratchFolder } from '../../../captures/scratch-folder.ts';
import type { Io } from '../../io.ts';
import { flagsForRecording, type LiveFlags, recordAndSave } from '../../jobs/capture.ts';
import { inputsOf } from '../../options/analysis-options.ts';
import type { Status } from '../protocol.ts';
import { type NextCapture, stampOf } from './shown.ts';

export interface Source {
  readonly live: Status['live'];
  /** Gets a capture ready. It may tell what it is busy with. */
  fetch(onWork: (text: string) => void): Promise<NextCapture>;
  /** Settles when there is reason to fetch again. `files` are those of the last capture that opened. */
  whenDue(files: readonly string[], haveChanged: boolean): Promise<void>;
}

/** A file counts as saved once it has stood still for this long. */
const POLL_MS = 200;
/** Between recordings, so that the page is answered and a failing device is not hammered. */
const REST_MS = 300;

export function fileSource(next: NextCapture, signal: AbortSignal): Source {
  return {
    live: null,
    fetch: () => Promise.resolve(next),
    whenDue: () =>
      new Promise((_, reject) => {
        signal.throwIfAborted();
        signal.addEventListener('abort', reject);
      }),
  };
}

/** It polls, which also sees a file that is replaced by renaming, or is on a network share. */
export function watchedSource(next: NextCapture, signal: AbortSignal): Source {
  // The options were read from --config once and for all.
  const { config, ...options } = next.flags;
  const named = (): string[] => [...withContents(next.path), ...inputsOf(options)];
  let fetched = '';
  return {
    live: 'watch',
    fetch() {
      fetched = stampOf(named());
      return Promise.resolve(next);
    },
    async whenDue(files, haveChanged) {
      const unchanged = haveChanged ? null : fetched + stampOf(files);
      for (let last = unchanged; ;) {
        await sleep(POLL_MS, null, { signal });
        const now = stampOf(named()) + stampOf(files);
        if (now === last && now !== unchanged) return;
        last = now;
      }
    },
  };
}

function withContents(path: string): string[] {
  try {
    return statSync(path).isDirectory()
      ? readdirSync(path).map((name) => join(path, name))
      : [path];
  } catch {
    return [path];
  }
}

/** What it has to say of the device, it says once. */
export function recordingSource(
  flags: Omit<LiveFlags, 'output'>,
  io: Io,
  signal: AbortSignal,
  scratch: ScratchFolder,
): Source {
  const stderr = new Writable({
    write(_chunk, _encoding, done): void {
      done();
    },
  });
  let rounds = 0;
  return {
    live: 'driver',
    async fetch(onWork) {
      onWork(flags.trigger ? 'Waiting for the trigger' : 'Recording');
      const folder = scratch.path(String(rounds++));
      const discard = (): void => {
        rmSync(folder, { recursive: true, force: true });
      };
      const output = join(folder, 'live.sr');
      const told = rounds === 1 ? io : { ...io, stderr };
      const { probes, shortfall } = await recordAndSave(
        { ...flags, output },
        told,
        signal,
        scratch,
        'for the viewer alone',
      );
      if (!shortfall) return { path: output, flags: flagsForRecording(flags, probes), discard };
      discard();
      throw shortfall;
    },
    whenDue: () => sleep(REST_MS, undefined, { signal }),
  };
}
