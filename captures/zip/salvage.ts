/** Finds the members of a zip archive that has lost its directory, by walking their headers. */
import { readBytes } from '../disk-file.ts';
import type { Source } from '../formats/format.ts';
import { localMemberAt, type Member } from './member.ts';

const DESCRIPTOR = { signature: Buffer.from('PK\x07\x08'), bytes: 16 };
const SEARCH_BYTES = 1 << 16;

/** Logs the damage. */
export function* salvagedMembers(source: Source): Generator<Member> {
  const { path, name, size, log } = source;
  let offset = 0;
  for (let header; (header = localMemberAt(path, offset));) {
    const { member: stated, dataOffset, hasDescriptor } = header;
    const sizes = hasDescriptor ? findDescriptor(source, dataOffset) : stated;
    if (!sizes || dataOffset + sizes.compressedSize > size) {
      log.damaged(`${name} is cut off at byte ${size}, inside its member ${stated.name}.`);
      if (dataOffset < size) yield { ...stated, compressedSize: size - dataOffset, whole: null };
      return;
    }
    yield { ...stated, ...sizes };
    offset = dataOffset + sizes.compressedSize + (hasDescriptor ? DESCRIPTOR.bytes : 0);
  }
  log.damaged(
    `${name} is cut off or damaged after byte ${offset}: its zip directory is unreadable.`,
  );
}

/** The signature may occur in the data by chance, but not followed by its own distance. */
function findDescriptor(
  { path, size }: Source,
  dataOffset: number,
): Pick<Member, 'compressedSize' | 'whole'> | null {
  for (let start = dataOffset; start < size; start += SEARCH_BYTES) {
    const bytes = readBytes(path, start, SEARCH_BYTES + DESCRIPTOR.bytes);
    let at = bytes.indexOf(DESCRIPTOR.signature);
    for (
      ;
      at >= 0 && at + DESCRIPTOR.bytes <= bytes.length;
      at = bytes.indexOf(DESCRIPTOR.signature, at + 1)
    ) {
      const compressedSize = bytes.readUInt32LE(at + 8);
      if (compressedSize !== start + at - dataOffset) continue;
      return {
        compressedSize,
        whole: { crc32: bytes.readUInt32LE(at + 4), size: bytes.readUInt32LE(at + 12) },
      };
    }
  }
  return null;
}
