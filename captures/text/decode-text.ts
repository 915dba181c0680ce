/** Small text files as editors save them. */

/** Stands for a byte of some legacy code page. In a comment it does no harm. */
export const UNDECODED = '\ufffd';

/**
 * UTF-8 or UTF-16, with LF line ends and the no-break spaces of pasted text made plain.
 * Null if it is not text.
 */
export function decodeText(bytes: Uint8Array): string | null {
  const text = decodeVerbatim(bytes);
  return text.includes('\0') ? null : text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
}

/** For data, in which a no-break space is meant. Only a byte-order mark is dropped. */
export function decodeVerbatim(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** UTF-16 shows in its byte-order mark, or else in the zero half of its first character. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
