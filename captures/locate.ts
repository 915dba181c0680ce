/** Turns what the user named into a file that can be read more than once. */
import { createReadStream, createWriteStream, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Source } from './formats/format.ts';
import { InputError } from './input-error.ts';
import type { ScratchFolder } from './scratch-folder.ts';

type Located = Pick<Source, 'path' | 'name' | 'size'>;

const STANDARD_INPUT = '-';
const FAILURES: Record<string, [problem: string, remedy: string] | undefined> = {
  ENOENT: ['does not exist', 'Check the path.'],
  ENOTDIR: ['does not exist', 'Check the path.'],
  EISDIR: ['is a folder', 'Give the name of a file.'],
  EACCES: ['may not be read', 'Check its permissions.'],
  ENOSPC: ['does not fit in the folder for temporary files', 'Give it as a file, or set TMPDIR.'],
};

export async function locate(path: string, scratch: ScratchFolder): Promise<Located> {
  const located = await find(path, scratch);
  if (located.size > 0) return located;
  throw new InputError(`${located.name} is empty.`, 'Save or export the capture again.');
}

/** Words a failure of the file system for the user, and leaves any other error as it is. */
export function unreadable(name: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  const { code = '', path = name } = error as NodeJS.ErrnoException;
  const [problem, remedy] = FAILURES[code] ?? [
    `cannot be read (${code})`,
    'Check the path and the disk.',
  ];
  return new InputError(`${path} ${problem}.`, remedy);
}

async function find(path: string, scratch: ScratchFolder): Promise<Located> {
  if (path === STANDARD_INPUT) {
    if (!process.stdin.isTTY) return spooled(process.stdin, 'stdin', scratch);
    throw new InputError('Standard input is a terminal.', 'Pipe a capture in, or name its file.');
  }
  const name = basename(resolve(path));
  const stats = statSync(path);
  if (stats.isFile()) return { path, name, size: stats.size };
  if (stats.isDirectory()) return find(exportIn(path), scratch);
  if (stats.isFIFO() || stats.isSocket()) return spooled(createReadStream(path), name, scratch);
  throw new InputError(
    `${path} is a device, not a capture.`,
    'To capture live, run `panelscope capture`.',
  );
}

async function spooled(
  stream: NodeJS.ReadableStream,
  name: string,
  scratch: ScratchFolder,
): Promise<Located> {
  const path = scratch.path(name);
  await pipeline(stream, createWriteStream(path));
  return { path, name, size: statSync(path).size };
}

/** Logic 2 exports a folder: a binary file per channel, or one table. */
function exportIn(folder: string): string {
  const names = readdirSync(folder).sort();
  for (const pattern of [/^digital_\d+\.bin$/i, /^digital\.csv$/i, /\.bin$/i]) {
    const name = names.find((candidate) => pattern.test(candidate));
    if (name) return join(folder, name);
  }
  throw new InputError(
    `${folder} is a folder, and holds no Saleae export (digital_0.bin or digital.csv).`,
    'Name the capture file itself.',
  );
}
