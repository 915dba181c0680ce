/** Reads parts of a file. Reads are synchronous: each is short, and a round trip costs more. */
import { closeSync, openSync, readSync } from 'node:fs';

/** Fills `target` from `position` on, and returns the part that the file had bytes for. */
export function readInto(path: string, position: number, target: Buffer): Buffer {
  const file = openSync(path, 'r');
  try {
    return target.subarray(0, readSync(file, target, 0, target.length, position));
  } finally {
    closeSync(file);
  }
}

export function readBytes(path: string, position: number, length: number): Buffer {
  return readInto(path, position, Buffer.allocUnsafe(length));
}

/** The bytes from `start` up to `end` or the file's end, each chunk in a buffer of its own. */
export function* chunksOf(
  path: string,
  start = 0,
  end = Infinity,
  chunkBytes = 1 << 18,
): Generator<Buffer> {
  for (let position = start; position < end;) {
    const chunk = readBytes(path, position, Math.min(chunkBytes, end - position));
    if (chunk.length === 0) return;
    position += chunk.length;
    yield chunk;
  }
}
