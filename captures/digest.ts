/** A capture's fingerprint, for a report's provenance. */
import type { Capture } from './capture.ts';
import { chunkBuffer, chunksOf } from './disk-file.ts';

/** The SHA-256 of the capture's files, one after another: what `cat FILES | sha256sum` prints. */
export async function sha256Of(capture: Capture): Promise<string> {
  const { createHash } = await import('node:crypto');
  const hash = createHash('sha256');
  const buffer = chunkBuffer();
  for (const file of capture.files) {
    for (const chunk of chunksOf(file, 0, Infinity, buffer)) hash.update(chunk);
  }
  return hash.digest('hex');
}
