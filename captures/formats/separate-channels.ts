/** Reads data that holds each channel apart, by making samples of only those that are selected. */
import { Interleaver } from '../blocks/interleaver.ts';
import { type SampleReader, sampleReaderOf, withSampleReader } from '../blocks/sample-reading.ts';
import { WORD_UNITS } from '../blocks/scan-kernel.ts';
import type { Selection } from '../capture.ts';
import { CHANNELS_PER_READ } from '../limits.ts';
import type { Recording, Source } from './format.ts';
import { interleavedSamples } from './interleaved-samples.ts';

export interface SeparateChannels {
  readonly channelCount: number;
  /** As far as is known. */
  readonly sampleCount: number;
  /** The samples from `from` on, up to `to` at least, with the i-th of `channels` as bit i. */
  samples(
    channels: readonly number[],
    from: number,
    to: number,
    interleaver: Interleaver,
  ): AsyncIterable<Uint8Array>;
}

export function separateChannels(source: Source, store: SeparateChannels): Recording['read'] {
  const readerFor = (selections: readonly Selection[]): Recording['read'] => {
    const channels = [...new Set(selections.flat())].filter((channel) => channel !== null);
    // With nothing selected, one channel still has to tell how long the capture is.
    if (channels.length === 0) channels.push(0);
    const unit = WORD_UNITS.find((bytes) => 8 * bytes >= channels.length) ?? NaN;
    const bytes = (from: number, to: number): AsyncIterable<Uint8Array> =>
      store.samples(channels, from / unit, to / unit, new Interleaver(unit));
    const bits = Array.from({ length: store.channelCount }, (_, one) => channels.indexOf(one));
    return interleavedSamples(
      source,
      { size: store.sampleCount * unit, isCutOff: false, bytes },
      unit,
      bits,
    );
  };
  const readSamples: SampleReader = async function* (selections, options) {
    yield* sampleReaderOf({ read: readerFor(selections) })?.(selections, options) ?? [];
  };
  return withSampleReader(
    (selection, options) => readerFor([selection])(selection, options),
    store.channelCount <= CHANNELS_PER_READ ? readSamples : undefined,
  );
}
