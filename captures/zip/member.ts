/** A member of a zip archive, and the header in front of its data (PKWARE APPNOTE 4.3.7). */
import { readBytes } from '../disk-file.ts';

export interface Member {
  readonly name: string;
  readonly headerOffset: number;
  readonly method: 'stored' | 'deflated' | 'unsupported';
  readonly compressedSize: number;
  /** Null where the archive ends inside the member. */
  readonly whole: { readonly size: number; readonly crc32: number } | null;
}

export type Directory = ReadonlyMap<string, Member>;

const SIGNATURE = 0x04034b50;
const FIXED_BYTES = 30;
const ZIP64_FIELD = 1;
const ENCRYPTED = 1;
const HAS_DESCRIPTOR = 8;

interface LocalMember {
  readonly member: Member;
  readonly dataOffset: number;
  /** The sizes and the CRC are not in the header, but follow the data. */
  readonly hasDescriptor: boolean;
}

/** The member as its own header describes it, or null if no header is there. */
export function localMemberAt(path: string, offset: number): LocalMember | null {
  const fixed = readBytes(path, offset, FIXED_BYTES);
  if (fixed.length < FIXED_BYTES || fixed.readUInt32LE(0) !== SIGNATURE) return null;
  const tailBytes = fixed.readUInt16LE(26) + fixed.readUInt16LE(28);
  const tail = readBytes(path, offset + FIXED_BYTES, tailBytes);
  return {
    member: parseMember(fixed.subarray(6), tail, offset),
    dataOffset: offset + FIXED_BYTES + tailBytes,
    hasDescriptor: (fixed.readUInt16LE(6) & HAS_DESCRIPTOR) !== 0,
  };
}

/**
 * Reads the fields that a local header and a directory entry have in common.
 * @param fields from the flags on
 * @param tail the name and the extra fields
 */
export function parseMember(fields: Buffer, tail: Buffer, headerOffset: number): Member {
  const nameLength = fields.readUInt16LE(20);
  const wide = zip64Values(tail.subarray(nameLength, nameLength + fields.readUInt16LE(22)));
  const [size, compressedSize, offset] = [
    fields.readUInt32LE(16),
    fields.readUInt32LE(12),
    headerOffset,
  ].map((value) => (value === 0xffffffff ? (wide.shift() ?? value) : value));
  const method = fields.readUInt16LE(0) & ENCRYPTED ? null : fields.readUInt16LE(2);
  return {
    name: tail.toString('utf8', 0, nameLength).replaceAll('\\', '/'),
    headerOffset: offset,
    method: method === 0 ? 'stored' : method === 8 ? 'deflated' : 'unsupported',
    compressedSize,
    whole: { size, crc32: fields.readUInt32LE(8) },
  };
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_FIELD) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, i) =>
      Number(field.readBigUInt64LE(i * 8)),
    );
  }
  return [];
}

/** Leaves out a member that is cut off, whose size nobody knows. */
export function totalSize(members: readonly Member[]): number {
  return members.reduce((sum, member) => sum + (member.whole?.size ?? 0), 0);
}
