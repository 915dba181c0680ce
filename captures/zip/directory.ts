/**
 * Lists the members of a zip archive from its central directory (PKWARE APPNOTE 4.3.12 to 4.3.16).
 * Zip libraries refuse an archive that is cut off, and that is one we have to read.
 */
import { readBytes } from '../disk-file.ts';
import type { Source } from '../formats/format.ts';
import { InputError } from '../input-error.ts';
import { MAX_ARCHIVE_MEMBERS } from '../limits.ts';
import { type Directory, localMemberAt, type Member, parseMember } from './member.ts';
import { salvagedMembers } from './salvage.ts';

const END = { signature: Buffer.from('PK\x05\x06'), bytes: 22, maxComment: 0xffff };
const ZIP64_LOCATOR = { signature: 0x07064b50, bytes: 20 };
const ZIP64_END = { signature: 0x06064b50, bytes: 56 };
const ENTRY = { signature: 0x02014b50, bytes: 46 };
const MAX_DIRECTORY_BYTES = MAX_ARCHIVE_MEMBERS * 128;

export function readDirectory(source: Source): Directory {
  const directory = new Map<string, Member>();
  for (const member of listedMembers(source) ?? salvagedMembers(source)) {
    directory.set(member.name, member);
    if (directory.size > MAX_ARCHIVE_MEMBERS) throw tooManyMembers(source);
  }
  return directory;
}

function tooManyMembers({ name }: Source): InputError {
  return new InputError(
    `${name} has more than ${MAX_ARCHIVE_MEMBERS} members, which is the limit.`,
    'Save a shorter part of the capture.',
  );
}

/** Null if the directory is missing or does not add up. */
function listedMembers(source: Source): Member[] | null {
  const place = findDirectory(source);
  if (!place || place.offset + place.size > source.size) return null;
  if (place.size > MAX_DIRECTORY_BYTES) throw tooManyMembers(source);
  const entries = readBytes(source.path, place.offset, place.size);
  const members: Member[] = [];
  let storedBytes = 0;
  for (let at = 0; at < entries.length;) {
    const entry = entries.subarray(at);
    if (entry.length < ENTRY.bytes || entry.readUInt32LE(0) !== ENTRY.signature) return null;
    const member = parseMember(
      entry.subarray(8),
      entry.subarray(ENTRY.bytes),
      entry.readUInt32LE(42),
    );
    storedBytes += member.compressedSize;
    if (member.headerOffset > source.size || storedBytes > source.size) return null;
    // No CRC covers a name, and a member under a wrong one would silently be missed.
    if (localMemberAt(source.path, member.headerOffset)?.member.name !== member.name) return null;
    members.push(member);
    at += ENTRY.bytes + entry.readUInt16LE(28) + entry.readUInt16LE(30) + entry.readUInt16LE(32);
  }
  // Some writers let the count wrap round rather than use zip64.
  return members.length % 0x10000 === place.count % 0x10000 ? members : null;
}

function findDirectory({
  path,
  size,
}: Source): { offset: number; size: number; count: number } | null {
  const tailBytes = Math.min(size, ZIP64_LOCATOR.bytes + END.bytes + END.maxComment);
  const tail = readBytes(path, size - tailBytes, tailBytes);
  const end = tail.lastIndexOf(END.signature);
  if (end < 0 || end + END.bytes > tail.length) return null;
  const locator = end - ZIP64_LOCATOR.bytes;
  if (locator < 0 || tail.readUInt32LE(locator) !== ZIP64_LOCATOR.signature) {
    return {
      count: tail.readUInt16LE(end + 10),
      size: tail.readUInt32LE(end + 12),
      offset: tail.readUInt32LE(end + 16),
    };
  }
  const wide = readBytes(
    path,
    Math.min(size, Number(tail.readBigUInt64LE(locator + 8))),
    ZIP64_END.bytes,
  );
  if (wide.length < ZIP64_END.bytes || wide.readUInt32LE(0) !== ZIP64_END.signature) return null;
  const field = (at: number): number => Number(wide.readBigUInt64LE(at));
  return { count: field(32), size: field(40), offset: field(48) };
}
