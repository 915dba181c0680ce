/** Lists the members of a zip archive, also of one that is cut off. */
import { open, type FileHandle } from 'node:fs/promises';
import yauzl from 'yauzl';
import type { Source } from '../formats/format.ts';
import { InputError } from '../input-error.ts';
import { MAX_ARCHIVE_MEMBERS } from '../limits.ts';

export interface Member {
  readonly name: string;
  readonly headerOffset: number;
  readonly isDeflated: boolean;
  readonly compressedSize: number;
  /** Null where the archive ends inside the member. */
  readonly whole: { readonly size: number; readonly crc32: number } | null;
}

export type Directory = ReadonlyMap<string, Member>;

export async function readDirectory(source: Source): Promise<Directory> {
  const file = await open(source.path);
  try {
    return new Map((await listed(file)).map((member) => [member.name, member]));
  } catch {
    throw new InputError(`${source.name} is damaged.`, `Limit ${MAX_ARCHIVE_MEMBERS}`);
  } finally {
    await file.close();
  }
}

async function listed(file: FileHandle): Promise<Member[]> {
  const zip = await yauzl.fromFdPromise(file.fd, { autoClose: false });
  const members: Member[] = [];
  for await (const entry of zip.eachEntry()) {
    members.push({
      name: entry.fileName,
      headerOffset: entry.relativeOffsetOfLocalHeader,
      isDeflated: entry.compressionMethod !== 0,
      compressedSize: entry.compressedSize,
      whole: { size: entry.uncompressedSize, crc32: entry.crc32 },
    });
  }
  return members;
}
