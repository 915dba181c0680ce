/** Tells a saved report by its first bytes. */
import { decodeVerbatim } from '../../../captures/text/decode-text.ts';

export const RECOGNISABLE_BYTES = 256;

export function savedFormatOf(bytes: Uint8Array): 'json' | 'msgpack' | null {
  const head = Buffer.from(bytes.subarray(0, RECOGNISABLE_BYTES));
  if (/^\s*\{\s*"/.test(decodeVerbatim(head))) return 'json';
  const isMap = head[0] >> 4 === 0x8 || head[0] === 0xde;
  return isMap && head.includes('schemaVersion') ? 'msgpack' : null;
}
