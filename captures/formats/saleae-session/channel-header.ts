/**
 * The header of a channel's file in a .sal. Saleae does not publish the layout:
 *
 *     "<SALEAE>", u32 version, u32 100, a byte, f64 sample rate, 16 bytes of start time,
 *     the first and the last sample shown (each a flag byte, then a u64 if it is set),
 *     u64 number of chunks, the chunks (see channel-file.ts)
 */
import { InputError } from '../../input-error.ts';
import { isUsableRate } from '../../quantities.ts';
import { LOGIC_2_EXPORT } from '../other-files.ts';

const MAGIC = '<SALEAE>';
const DIGITAL = 100;
const VERSIONS = [1, 2, 3];
const OFFSETS = { version: 8, type: 12, rate: 17, trimPoints: 41 };

export interface ChannelHeader {
  readonly version: number;
  readonly rateHz: number;
  /** The samples that Logic 2 shows, `end` excluded. A trimmed capture holds more on either side. */
  readonly start: number;
  readonly end: number;
  readonly chunkCount: number;
  readonly chunksOffset: number;
}

/** Beyond 2^53 it is no longer exact, which `Number.isSafeInteger` tells. */
export function u64At(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}

/** @returns null if `head`, the front of the file, is cut off or impossible */
export function parseChannelHeader(head: Buffer, sessionName: string): ChannelHeader | null {
  if (head.length < OFFSETS.trimPoints || head.toString('latin1', 0, 8) !== MAGIC) return null;
  const [version, type] = [head.readUInt32LE(OFFSETS.version), head.readUInt32LE(OFFSETS.type)];
  if (!VERSIONS.includes(version) || type !== DIGITAL) {
    throw new InputError(
      `${sessionName} is a Saleae session with channels of version ${version}, type ${type}; only versions ${VERSIONS.join(', ')} of type ${DIGITAL} are known.`,
      LOGIC_2_EXPORT,
    );
  }
  let at = OFFSETS.trimPoints;
  const number = (): number => ((at += 8) <= head.length ? u64At(head, at - 8) : NaN);
  const trimPoint = (untrimmed: number): number => {
    const flag = head.at(at++);
    return flag === 0 ? untrimmed : flag === 1 ? number() : NaN;
  };
  const [firstShown, lastShown, chunkCount] = [trimPoint(0), trimPoint(Infinity), number()];
  const chunksOffset = at;
  // Every chunk begins with its first sample.
  const start = Math.max(firstShown, chunkCount > 0 ? number() : 0);
  const rateHz = head.readDoubleLE(OFFSETS.rate);
  const isPossible =
    isUsableRate(rateHz) && [start, chunkCount].every(Number.isSafeInteger) && start <= lastShown;
  return isPossible
    ? { version, rateHz, start, end: lastShown + 1, chunkCount, chunksOffset }
    : null;
}
