/** Inflates one zip member and checks its CRC, both on zlib's own threads. */
import { Readable } from 'node:stream';
import { constants, crc32, createGunzip, createInflateRaw, type Gunzip } from 'node:zlib';
import { chunksOf, readInto } from '../disk-file.ts';
import { localMemberAt, type Member } from './member.ts';

export type WholeMember = Member & { readonly whole: NonNullable<Member['whole']> };

/** Zip and gzip use the same CRC, and zlib checks it for data that is dressed as gzip. */
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
const GZIP_TRAILER_BYTES = 8;
const STREAM_CHUNK_BYTES = 1 << 20;

function gzipTrailer({ crc32, size }: WholeMember['whole']): Buffer {
  const trailer = Buffer.alloc(GZIP_TRAILER_BYTES);
  trailer.writeUInt32LE(crc32, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

/** The room that `inflateWhole` needs. With some to spare, zlib finishes in one step. */
export function roomFor({ compressedSize, whole }: WholeMember): number {
  return (
    GZIP_HEADER.length + compressedSize + GZIP_TRAILER_BYTES + whole.size + constants.Z_MIN_CHUNK
  );
}

/** The member's bytes, usually somewhere in `room`, or null if it is damaged. */
export async function inflateWhole(
  path: string,
  member: WholeMember,
  room: Buffer,
  lend = lendOutput,
): Promise<Buffer | null> {
  const { whole, compressedSize } = member;
  const header = localMemberAt(path, member.headerOffset);
  if (!header) return null;
  const dataEnd = GZIP_HEADER.length + compressedSize;
  const data = readInto(path, header.dataOffset, room.subarray(GZIP_HEADER.length, dataEnd));
  if (data.length < compressedSize) return null;
  if (member.method === 'stored') {
    return data.length === whole.size && crc32(data) === whole.crc32 ? data : null;
  }
  room.set(GZIP_HEADER);
  room.set(gzipTrailer(whole), dataEnd);
  const inflater = createGunzip();
  lend(inflater, room.subarray(dataEnd + GZIP_TRAILER_BYTES));
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) => {
    inflater
      .on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > whole.size) inflater.destroy(new RangeError('longer than stated'));
      })
      .on('end', () => {
        resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks));
      })
      .on('error', () => {
        resolve(null);
      })
      .end(room.subarray(0, dataEnd + GZIP_TRAILER_BYTES));
  });
}

/**
 * Fresh memory for every member takes as long to fault in as to fill, and Node has no public way to
 * lend zlib a buffer. Should these two fields go, zlib keeps its own: slower, but as right.
 */
function lendOutput(inflater: Gunzip, output: Buffer): void {
  if ('_outBuffer' in inflater && '_chunkSize' in inflater) {
    inflater._outBuffer = output;
    inflater._chunkSize = output.length;
  }
}

/** For a member that is large or cut off. Returns whether it was sound, as far as can be known. */
export async function* inflateStreaming(
  path: string,
  member: Member,
): AsyncGenerator<Buffer, boolean> {
  const { whole } = member;
  const header = localMemberAt(path, member.headerOffset);
  if (!header) return false;
  const data = chunksOf(path, header.dataOffset, header.dataOffset + member.compressedSize);
  if (member.method === 'stored') {
    let crc = 0;
    for (const chunk of data) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
    return whole === null || (crc === whole.crc32 && member.compressedSize === whole.size);
  }
  function* asGzip(trailer: Buffer): Generator<Buffer> {
    yield GZIP_HEADER;
    yield* data;
    yield trailer;
  }
  const input = Readable.from(whole ? asGzip(gzipTrailer(whole)) : data);
  const inflater = whole
    ? createGunzip({ chunkSize: STREAM_CHUNK_BYTES })
    : createInflateRaw({ chunkSize: STREAM_CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  try {
    yield* input.on('error', (error) => inflater.destroy(error)).pipe(inflater);
    return true;
  } catch {
    return false;
  } finally {
    input.destroy();
  }
}
