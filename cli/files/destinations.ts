/** Refuses, before any long work, outputs that could not be written or would destroy something. */
import { accessSync, constants, existsSync, fstatSync, realpathSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../captures/input-error.ts';
import type { CaptureKind } from '../../captures/recognise.ts';
import { writeError } from './file-error.ts';
import { STANDARD_STREAM } from './write-output.ts';

export interface Destination {
  /** The option that asked for it: `--json`. */
  readonly flag: string;
  readonly path: string;
  readonly isFolder?: boolean;
  /** It is itself a capture, and may replace one that the same command wrote. */
  readonly replaces?: CaptureKind;
}

/** These are spared by their names alone, even if they do not open. */
const CAPTURE_OR_PROFILE = /\.(sr|dsl|sal|vcd|(vcd|csv)\.gz|ya?ml)$/i;
const SESSION = /\.sr$/i;

/** `inputs` are the paths that the command reads; those that name no file are passed over. */
export async function checkDestinations(
  destinations: readonly Destination[],
  inputs: readonly string[],
): Promise<void> {
  const read = new Map(inputs.filter(existsSync).map((path) => [identityOf(path), path]));
  const isPiped = inputs.includes(STANDARD_STREAM);
  if (isPiped) {
    const { dev, ino } = fstatSync(0, { bigint: true });
    read.set(`${dev}:${ino}`, 'that is redirected to standard input');
  }
  const written = new Map<string, Destination>();
  for (const destination of destinations.filter(({ path }) => path !== devNull)) {
    const { flag, path } = destination;
    if (path !== STANDARD_STREAM || destination.isFolder) checkWritable(destination);
    const identity = path === STANDARD_STREAM ? path : identityOf(path);
    const input = read.get(identity);
    if (input !== undefined && !destination.isFolder) {
      throw new InputError(
        `${flag} ${path} would overwrite the input ${input}.`,
        `Give ${flag} another name.`,
      );
    }
    // What comes through a pipe may come from the very file that would be replaced.
    await spareCapture(isPiped ? { flag, path } : destination);
    const rival = written.get(identity);
    if (rival) {
      const place = path === STANDARD_STREAM ? 'standard output' : path;
      throw new InputError(
        `${rival.flag} and ${flag} would both write to ${place}.`,
        'Give each output its own file.',
      );
    }
    written.set(identity, destination);
  }
}

/** `--csv runs/*.csv` makes the first capture an output, where it was meant as an input. */
export async function spareCapture({ flag, path, replaces }: Destination): Promise<void> {
  if (path === STANDARD_STREAM || !existsSync(path)) return;
  const kind = await (await import('../../captures/recognise.ts')).captureKindOf(path);
  const isSparedByName = CAPTURE_OR_PROFILE.test(path) && !(replaces && SESSION.test(path));
  const isSpared = kind === null ? isSparedByName : kind !== replaces;
  if (!isSpared) return;
  throw new InputError(
    `${flag} ${path} would overwrite what looks like a capture${kind ? '' : ' or a profile'}.`,
    `Put the name of the output after ${flag}, or remove that file first.`,
  );
}

/** The same for every path that leads to one file, through links or not. */
function identityOf(path: string): string {
  const full = resolve(path);
  if (!existsSync(full)) return join(identityOf(dirname(full)), basename(full));
  const { dev, ino } = statSync(full, { bigint: true });
  return ino === 0n ? realpathSync(full) : `${dev}:${ino}`;
}

function checkWritable({ flag, path, isFolder = false }: Destination): void {
  if (path === '' || path === STANDARD_STREAM) {
    const kind = isFolder ? 'folder' : 'file';
    throw new InputError(`${flag} "${path}" names no ${kind}.`, `Give ${flag} a path.`);
  }
  // Missing folders are made when the time comes, so the nearest one that exists decides.
  let nearest = resolve(path);
  for (; !existsSync(nearest); nearest = dirname(nearest)) {
    if (nearest !== dirname(nearest)) continue;
    throw new InputError(
      `${flag} ${path} is on ${nearest}, which does not exist.`,
      `Connect that drive, or give ${flag} another path.`,
    );
  }
  const mustBeFolder = isFolder || nearest !== resolve(path);
  const found = statSync(nearest);
  if (!isFolder && (/[\\/]$/.test(path) || (!mustBeFolder && found.isDirectory()))) {
    throw new InputError(`${flag} ${path} is a folder.`, `Give ${flag} the name of a file.`);
  }
  if (mustBeFolder && !found.isDirectory()) {
    throw new InputError(
      `${flag} ${path} needs a folder where the file ${basename(nearest)} is.`,
      `Give ${flag} another path.`,
    );
  }
  try {
    accessSync(nearest, constants.W_OK);
    if (found.isFile()) accessSync(dirname(realpathSync(nearest)), constants.W_OK);
  } catch (error) {
    throw writeError(path, error);
  }
}
