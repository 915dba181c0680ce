/** Writes an output so that it appears whole or not at all. */
import { createWriteStream, openSync } from 'node:fs';
import { mkdir, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { PassThrough, type Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { addTemporary, removeTemporary } from '../../captures/temporary.ts';
import type { Io } from '../io.ts';
import { errorCode, writeError } from './file-error.ts';

export const STANDARD_STREAM = '-';

/** Text, bytes, or a function that writes to a stream and may end it. */
export type Content = string | Uint8Array | ((out: Writable) => Promise<void>);

/** `-` is standard output. Call `checkDestinations` first, ahead of the long work. */
export async function writeOutput(path: string, content: Content, io: Io): Promise<void> {
  if (path === STANDARD_STREAM) return print(io.stdout, content);
  try {
    const existing = await stat(path).catch(() => undefined);
    // Renaming over a device or a pipe would replace it.
    if (existing && !existing.isFile()) await fill(createWriteStream(path), content);
    else await replaceFile(existing ? await realpath(path) : path, content, existing?.mode);
  } catch (error) {
    throw writeError(path, error);
  }
}

/** Writes to standard output or error. A reader that has left, as `head` does, is no failure. */
export async function print(stream: Writable, content: Content): Promise<void> {
  const write = (chunk: string | Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      stream.write(chunk, (error) => {
        const code = errorCode(error);
        if (!error || code === 'EPIPE' || code === 'ERR_STREAM_DESTROYED') resolve();
        else reject(writeError('standard output', error));
      });
    });
  if (typeof content !== 'function') return write(content);

  // The content may end its stream, and this one must stay open.
  const relay = new PassThrough();
  const forward = async (): Promise<void> => {
    for await (const chunk of relay) await write(chunk as Uint8Array);
  };
  await Promise.all([forward(), fill(relay, content)]);
}

async function fill(out: Writable, content: Content): Promise<void> {
  const produce = async (): Promise<void> => {
    if (typeof content === 'function') await content(out);
    else out.write(content);
    out.end();
  };
  try {
    await Promise.all([produce(), finished(out)]);
  } finally {
    out.destroy();
  }
}

let draftsBegun = 0;

async function replaceFile(path: string, content: Content, mode?: number): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = addTemporary(
    join(dirname(path), `.panelscope-${process.pid}-${draftsBegun++}.tmp`),
  );
  try {
    // Opened at once, so that it cannot come into being after it was cleared away.
    await fill(createWriteStream(draft, { fd: openSync(draft, 'wx', mode) }), content);
    await rename(draft, path);
  } finally {
    removeTemporary(draft);
  }
}
