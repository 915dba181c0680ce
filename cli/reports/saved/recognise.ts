/** Tells a saved report by its first bytes. */

export const RECOGNISABLE_BYTES = 256;

export function savedFormatOf(bytes: Uint8Array): 'json' | 'msgpack' | null {
  const head = Buffer.from(bytes.subarray(0, RECOGNISABLE_BYTES));
  if (/^\s*\{\s*"/.test(decodeText(head))) return 'json';
  const isMap = head[0] >> 4 === 0x8 || head[0] === 0xde;
  return isMap && head.includes('schemaVersion') ? 'msgpack' : null;
}

/** UTF-8, or the UTF-16 that PowerShell makes of a redirected output. Drops a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
    bytes,
  );
}
