/** The header in front of each zip member's data (PKWARE APPNOTE 4.3.7). */
import { readBytes } from '../disk-file.ts';

const SIGNATURE = 0x04034b50;
const FIXED_BYTES = 30;

/** Null if there is no header at that place. */
export function dataOffsetOf(path: string, headerOffset: number): number | null {
  const header = readBytes(path, headerOffset, FIXED_BYTES);
  if (header.length < FIXED_BYTES || header.readUInt32LE(0) !== SIGNATURE) return null;
  return headerOffset + FIXED_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}
