/** Turns the channels of a busy .sal back into samples, which a busy bus is decoded faster from. */
import { INTERLEAVED_AT_ONCE } from '../../blocks/interleaver.ts';
import { type SampleReader, sampleReaderOf } from '../../blocks/sample-reading.ts';
import { ReadingLog } from '../../reading-log.ts';
import type { Source } from '../format.ts';
import { separateChannels } from '../separate-channels.ts';
import { ChannelFile } from './channel-file.ts';
import { Cursors, endOf, type Samples, type Wanted } from './cursors.ts';

/** An edge takes about a byte, and to decode it as a transition costs about as much as so many samples. */
const MOST_SAMPLES_PER_BYTE = 32;
/** Deflate packs no better, whatever sizes the file states. */
const MOST_BYTES_PER_PACKED_BYTE = 1032;

/** Undefined for a capture that is mostly quiet, or whose length is in doubt. */
export async function samplesIfBusy(
  source: Source,
  files: readonly ChannelFile[],
  shown: Samples,
): Promise<SampleReader | undefined> {
  const sizeOf = ({ member }: ChannelFile): number => member.whole?.size ?? 0;
  const smallest = files.reduce((least, file) => (sizeOf(file) < sizeOf(least) ? file : least));
  const stated = files.reduce((sum, file) => sum + sizeOf(file), 0);
  const bytes = Math.min(stated, source.size * MOST_BYTES_PER_PACKED_BYTE);
  const end = await soundEndOf(source, smallest);
  if (end === null || end - shown.start > bytes * MOST_SAMPLES_PER_BYTE) return undefined;

  const read = separateChannels(source, {
    channelCount: files.length,
    sampleCount: Math.min(end, shown.end) - shown.start,
    async *samples(channels, from, to, interleaver) {
      const wanted = channels.map((channel, bit): Wanted => [files[channel], 1 << bit]);
      // No other channel can then draw the reading out beyond the length that was found.
      if (!channels.includes(files.indexOf(smallest))) wanted.push([smallest, 0]);
      const start = shown.start + from;
      const cursors = new Cursors(source, wanted, shown, {
        start,
        end: Math.min(shown.end, shown.start + to),
      });
      const flips = channels.map((_, bit) => interleaver.flipsOf(bit));
      try {
        let levels = await cursors.open();
        for (let sample = start; levels !== null;) {
          const count = Math.min(INTERLEAVED_AT_ONCE, cursors.limit - sample);
          flips.forEach((own, bit) => {
            cursors.each[bit].flip(own, 1 << (bit & 7), sample, count);
          });
          const made = interleaver.fromFlips(levels, count);
          levels = (await cursors.pass((sample += count))) ? made.levels : null;
          yield made.samples;
        }
      } finally {
        await cursors.close();
      }
    },
  });
  return sampleReaderOf({ read });
}

/** Only a whole channel tells the capture's length. Damage is left for the reading that meets it. */
async function soundEndOf(source: Source, { member }: ChannelFile): Promise<number | null> {
  const log = new ReadingLog();
  const file = await ChannelFile.open({ ...source, log }, member);
  const end = file && (await endOf(file.chunksFrom(0), 0));
  return log.damage === null ? end : null;
}
