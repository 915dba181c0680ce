/** Bounds far above real use, so that a wrong or damaged file is refused before it costs much. */
import { InputError } from './input-error.ts';

export const MAX_SAMPLED_CHANNELS = 1024;
/** These two count every bit of every bus. */
export const MAX_TABLE_CHANNELS = 8192;
export const MAX_VCD_CHANNELS = 262_144;
export const MAX_NAME_LENGTH = 1024;
/** Of a line in a table, a token in a VCD, and the metadata in an archive. */
export const MAX_LINE_BYTES = 1 << 20;
export const MAX_VCD_HEADER_BYTES = 64 << 20;
/** Logic 2 writes chunks of some hundred kilobytes. */
export const MAX_SALEAE_CHUNK_BYTES = 64 << 20;
export const MAX_ARCHIVE_MEMBERS = 500_000;
export const MAX_SAMPLE_RATE_HZ = 1e15;

export function checkChannelCount(name: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new InputError(
    `${name} declares more than ${limit} channels, which is the limit.`,
    'Save or dump only the signals of the panel.',
  );
}

/** A block's levels have this many bits, so more channels take further reads. */
export const CHANNELS_PER_READ = 32;
