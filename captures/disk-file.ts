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

const CHUNK_BYTES = 1 << 18;

/**
 * The bytes from `start` up to `end` or the file's end. With `buffer` they all pass through that
 * one, which is much faster than fresh memory; without, each chunk may be kept.
 */
export function* chunksOf(
  path: string,
  start: number,
  end: number,
  buffer?: Buffer,
): Generator<Buffer> {
  for (let position = start; position < end;) {
    const target = buffer ?? chunkBuffer();
    const chunk = readInto(
      path,
      position,
      target.subarray(0, Math.min(target.length, end - position)),
    );
    if (chunk.length === 0) return;
    position += chunk.length;
    yield chunk;
  }
}

export function chunkBuffer(): Buffer {
  return Buffer.allocUnsafe(CHUNK_BYTES);
}
