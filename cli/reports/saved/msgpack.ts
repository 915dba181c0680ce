/** The whole report as MessagePack, with a checksum that shows damage anywhere in it. */
import { createHash } from 'node:crypto';
import { encode } from '@msgpack/msgpack';
import type { Report } from '../../../decoders/report/report.ts';

export function renderMsgpack({ schemaVersion, ...rest }: Report): Uint8Array {
  // The version leads, so that the first bytes tell a report from a capture.
  const report = { schemaVersion, ...rest };
  return pack({ ...report, checksum: checksumOf(report) });
}

export function checksumOf(report: object): string {
  return createHash('sha256').update(pack(report)).digest('hex');
}

function pack(value: object): Uint8Array {
  return encode(value, { ignoreUndefined: true });
}
