/** Reads bare little-endian samples, whose width only the user can know. */
import { constants, gunzipSync } from 'node:zlib';
import { chunkBuffer, chunksOf, readBytes } from '../disk-file.ts';
import { InputError } from '../input-error.ts';
import { MAX_SAMPLED_CHANNELS } from '../limits.ts';
import { rateOf } from '../quantities.ts';
import { sampledAt } from '../time-base.ts';
import type { Recording, Source } from './format.ts';
import { interleavedSamples } from './interleaved-samples.ts';

const HEAD_BYTES = 512;

export function readRawBinary(source: Source): Recording {
  const { path, options } = source;
  const width = options.rawWidth ?? 0;
  if (!Number.isInteger(width) || width < 1 || width > MAX_SAMPLED_CHANNELS) {
    throw new InputError(
      `A raw sample cannot be ${width} bits wide.`,
      `Give --raw-width as the number of channels, from 1 to ${MAX_SAMPLED_CHANNELS}.`,
    );
  }
  const head = readBytes(path, 0, HEAD_BYTES);
  if (isCompressed(head)) {
    throw new InputError(
      `${source.name} is compressed, so its bytes are not samples.`,
      'Unpack bare samples first. For a .sr, a .dsl, a .sal or gzipped text, leave out --raw-width.',
    );
  }
  // sigrok-cli puts this line in front of some of its binary output.
  const meta = /^META samplerate: (\d+)\n/.exec(head.toString('latin1'));
  const start = meta?.[0].length ?? 0;
  const store = {
    size: source.size - start,
    isCutOff: false,
    bytes: (from: number, to: number) =>
      chunksOf(path, start + from, Math.min(source.size, start + to), chunkBuffer()),
  };
  const bits = Array.from({ length: width }, (_, bit) => bit);
  return {
    format: 'raw-binary',
    channels: bits.map((bit) => ({ name: String(bit) })),
    timeBase: sampledAt(meta && rateOf(meta[1]), options),
    seeks: true,
    read: interleavedSamples(source, store, Math.ceil(width / 8), bits),
  };
}

/** Gzip's signature is short enough to be a sample, so what follows it must inflate too. */
function isCompressed(head: Buffer): boolean {
  if (head.toString('latin1').startsWith('PK\x03\x04')) return true;
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).length > 0;
  } catch {
    return false;
  }
}
