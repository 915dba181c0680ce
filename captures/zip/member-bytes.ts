/** Inflates zip members and checks their CRCs, off the main thread and ahead of need. */
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { constants, crc32, createGunzip, createInflateRaw, gunzip } from 'node:zlib';
import { chunksOf, readBytes, readInto } from '../disk-file.ts';
import type { Source } from '../formats/format.ts';
import type { Member } from './directory.ts';
import { dataOffsetOf } from './local-header.ts';

/** A member up to this size is inflated in one piece, and checked before any of it is used. */
const MAX_WHOLE_BYTES = 16 << 20;
const STREAM_CHUNK_BYTES = 1 << 20;
const MAX_MEMBERS_AHEAD = 8;

/** In a gzip wrapper, which costs 18 bytes, zlib checks the CRC on its own thread. */
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);

type Whole = NonNullable<Member['whole']>;

function gzipTrailer({ crc32, size }: Whole): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc32, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

/**
 * The members' contents, joined. At a damaged member it logs the damage and ends.
 * @param aheadBytes how much may be inflated before it is asked for
 */
export async function* memberBytes(
  source: Source,
  members: readonly Member[],
  aheadBytes = 12 << 20,
): AsyncGenerator<Buffer> {
  const started: Promise<Buffer | null>[] = [];
  let next = 0;
  let startedBytes = 0;
  const startMore = (): void => {
    while (next < members.length && started.length < MAX_MEMBERS_AHEAD) {
      const member = members[next];
      if (!fitsInMemory(member)) return;
      if (started.length > 0 && startedBytes + member.whole.size > aheadBytes) return;
      started.push(readWhole(source, member));
      startedBytes += member.whole.size;
      next++;
    }
  };

  for (const member of members) {
    const where = `member ${member.name}, at byte ${member.headerOffset}`;
    if (fitsInMemory(member)) {
      startMore();
      const bytes = await started.shift();
      if (!bytes) {
        source.log.damaged(`${source.name} is damaged in ${where}: its checksum does not match.`);
        return;
      }
      startedBytes -= bytes.length;
      startMore();
      yield bytes;
      // zlib needs the event loop between the steps of each job.
      await nextTurn();
    } else {
      next++;
      if (yield* streamed(source, member)) continue;
      source.log.damaged(
        `${source.name} is damaged somewhere in ${where}: its checksum does not match, so some of the samples that were read may be wrong.`,
      );
      return;
    }
  }
}

function fitsInMemory(member: Member): member is Member & { whole: Whole } {
  return (
    member.whole !== null && Math.max(member.whole.size, member.compressedSize) <= MAX_WHOLE_BYTES
  );
}

/** Null if it is damaged. */
async function readWhole(
  { path }: Source,
  member: Member & { whole: Whole },
): Promise<Buffer | null> {
  const { whole, compressedSize } = member;
  const start = dataOffsetOf(path, member.headerOffset);
  if (start === null) return null;
  if (!member.isDeflated) {
    const bytes = readBytes(path, start, compressedSize);
    return bytes.length === whole.size && crc32(bytes) === whole.crc32 ? bytes : null;
  }
  const wrapped = Buffer.allocUnsafe(GZIP_HEADER.length + compressedSize + 8);
  GZIP_HEADER.copy(wrapped);
  if (readInto(path, start, wrapped.subarray(GZIP_HEADER.length, -8)).length < compressedSize)
    return null;
  gzipTrailer(whole).copy(wrapped, wrapped.length - 8);
  // With room to spare, zlib finishes in one step and nothing is copied.
  const room = whole.size + constants.Z_MIN_CHUNK;
  return new Promise((resolve) => {
    gunzip(wrapped, { chunkSize: room, maxOutputLength: room }, (error, bytes) => {
      resolve(error ? null : bytes);
    });
  });
}

/** Returns whether the member was sound, as far as it can be checked. */
async function* streamed({ path }: Source, member: Member): AsyncGenerator<Buffer, boolean> {
  const { whole } = member;
  const start = dataOffsetOf(path, member.headerOffset);
  if (start === null) return false;
  const stored = chunksOf(path, start, start + member.compressedSize);
  if (!member.isDeflated) {
    let crc = 0;
    for (const chunk of stored) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
    return whole === null || crc === whole.crc32;
  }
  function* wrapped(trailer: Buffer): Generator<Buffer> {
    yield GZIP_HEADER;
    yield* stored;
    yield trailer;
  }
  const input = Readable.from(whole ? wrapped(gzipTrailer(whole)) : stored);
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
