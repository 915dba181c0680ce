/**
 * The chunks of a channel's file in a .sal, each checked before it is used.
 *
 *     version 1        u64 start, end, length, rate, 1, byte count; the runs;
 *                      u64 count of index entries, of which the first ends in the u32 first level
 *     versions 2, 3    u64 start, end; u16 first level; u64 byte count; the runs
 */
import { ByteReader } from '../../byte-reader.ts';
import { MAX_SALEAE_CHUNK_BYTES } from '../../limits.ts';
import type { Member } from '../../zip/member.ts';
import { SeekableMember } from '../../zip/seekable-member.ts';
import type { Source } from '../format.ts';
import { type ChannelHeader, parseChannelHeader, u64At } from './channel-header.ts';
import { type Chunk, countRuns } from './runs.ts';

const FIELD_BYTES = { version1: 48, later: 26 };
const INDEX_ENTRY_BYTES = 20;
/** A read starts at most this far ahead of the chunk that it needs, once that has been passed. */
const LANDMARK_BYTES = 1 << 16;

/** Where a chunk is. Only the first chunk may start at any sample. */
interface Landmark {
  readonly index: number;
  readonly offset: number;
  readonly start: number | null;
}

type StoredChunk = Omit<Chunk, 'lastLevel' | 'done'>;

/** What is wrong with the chunk being read. */
class Damage extends Error {}

export class ChannelFile {
  readonly #landmarks: Landmark[];

  private constructor(
    private readonly source: Source,
    readonly member: Member,
    private readonly bytes: SeekableMember,
    readonly header: ChannelHeader,
  ) {
    this.#landmarks = [{ index: 0, offset: header.chunksOffset, start: null }];
  }

  /** Null, with the damage logged, where the header cannot be read. */
  static async open(source: Source, member: Member): Promise<ChannelFile | null> {
    const bytes = new SeekableMember(source, member);
    for await (const head of bytes.bytesFrom(0)) {
      const header = parseChannelHeader(head, source.name);
      if (header) return new ChannelFile(source, member, bytes, header);
      break;
    }
    source.log.damaged(
      `${source.name} is damaged in the header of its member ${member.name}, which was left out.`,
    );
    return null;
  }

  /** From the chunk that holds `sample` on. Each is valid until the next. Logs damage and ends. */
  async *chunksFrom(sample: number): AsyncGenerator<Chunk, void> {
    let place =
      this.#landmarks.findLast(({ start }) => (start ?? 0) <= sample) ?? this.#landmarks[0];
    const reader = new ByteReader(this.bytes.bytesFrom(place.offset), place.offset);
    try {
      while (place.index < this.header.chunkCount) {
        const chunk = await this.#readChunk(reader, place);
        const done = Math.min(1, place.offset / (this.member.whole?.size ?? Infinity));
        if (chunk.end > Math.max(sample, chunk.start))
          yield { ...chunk, lastLevel: lastLevelOf(chunk), done };
        place = { index: place.index + 1, offset: reader.offset, start: chunk.end };
        if (place.offset >= (this.#landmarks.at(-1)?.offset ?? 0) + LANDMARK_BYTES)
          this.#landmarks.push(place);
      }
      // Asking for more also has the member's CRC checked.
      if (await reader.skip(1)) throw new Damage('data follows the last chunk');
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.source.log.damaged(
        `${this.source.name} is damaged at byte ${place.offset} of its member ${this.member.name}: ${error.message}.`,
      );
    } finally {
      await reader.close();
    }
  }

  async #readChunk(reader: ByteReader, place: Landmark): Promise<StoredChunk> {
    const isVersion1 = this.header.version === 1;
    const fields = await take(reader, isVersion1 ? FIELD_BYTES.version1 : FIELD_BYTES.later);
    const [start, end, byteCount] = [0, 8, fields.length - 8].map((at) => u64At(fields, at));
    if (place.start !== null && start !== place.start)
      throw new Damage(`a chunk starts at sample ${start}, but the last ended at ${place.start}`);
    // A run takes no more bytes than it has samples.
    const isPossible = Number.isSafeInteger(end) && byteCount <= end - start;
    if (!isPossible || (isVersion1 && u64At(fields, 16) !== end - start))
      throw new Damage('a chunk has an impossible length');
    if (byteCount > MAX_SALEAE_CHUNK_BYTES)
      throw new Damage('a chunk is over 64 MiB, which is the limit');
    if (!isVersion1)
      return {
        start,
        end,
        firstLevel: fields.readUInt16LE(16),
        runs: await take(reader, byteCount),
      };
    const runs = Buffer.from(await take(reader, byteCount));
    return { start, end, runs, firstLevel: await firstLevelInIndex(reader) };
  }
}

async function take(reader: ByteReader, length: number): Promise<Buffer> {
  const bytes = await reader.take(length);
  if (bytes) return bytes;
  throw new Damage('it ends before its last chunk does');
}

/** Passes over the index that follows the runs in version 1. */
async function firstLevelInIndex(reader: ByteReader): Promise<number> {
  const front = await take(reader, 8 + INDEX_ENTRY_BYTES);
  const [entries, level] = [u64At(front, 0), front.readUInt32LE(front.length - 4)];
  if (entries > 0 && (await reader.skip((entries - 1) * INDEX_ENTRY_BYTES))) return level;
  throw new Damage('the index of a chunk has an impossible length');
}

/** Finding it checks the runs. */
function lastLevelOf({ start, end, firstLevel, runs }: StoredChunk): number {
  if (firstLevel > 1) throw new Damage(`a chunk starts at level ${firstLevel}`);
  const count = countRuns(runs, end - start);
  if (count === null)
    throw new Damage(`the runs of a chunk do not add up to its ${end - start} samples`);
  return count % 2 === 1 ? firstLevel : 1 - firstLevel;
}
