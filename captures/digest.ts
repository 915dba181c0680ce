/** A capture's fingerprint, for a report's provenance. */
import { createReadStream } from 'node:fs';
import type { Capture } from './capture.ts';

/** The SHA-256 of the capture's files, one after another: what `cat FILES | sha256sum` prints. */
export async function sha256Of(capture: Capture): Promise<string> {
  const { createHash } = await import('node:crypto');
  const hash = createHash('sha256');
  for (const file of capture.files) {
    for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
      hash.update(chunk as Buffer);
    }
  }
  return hash.digest('hex');
}
