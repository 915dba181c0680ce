/** Reads data that holds one word per sample: sigrok sessions, early DSView files, raw binary. */
import { SampleBuffer, SAMPLES_AT_ONCE } from '../blocks/sample-buffer.ts';
import {
  SAMPLE_BLOCK_TICKS,
  type SampleReader,
  withSampleReader,
} from '../blocks/sample-reading.ts';
import { SampleScanner } from '../blocks/sample-scanner.ts';
import { WORD_UNITS } from '../blocks/scan-kernel.ts';
import { SelectedSamples } from '../blocks/selected-samples.ts';
import type { ReadOptions, Selection } from '../capture.ts';
import type { Recording, Source } from './format.ts';

export interface SampleStore {
  /** In bytes. Where the store is cut off, only as far as is known. */
  readonly size: number;
  readonly isCutOff: boolean;
  /** The bytes from `from` on, up to `to` at least. */
  bytes(from: number, to: number): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** @param bits for each channel, its bit in the sample */
export function interleavedSamples(
  { log }: Source,
  store: SampleStore,
  unitSize: number,
  bits: readonly number[],
): Recording['read'] {
  if (!store.isCutOff && store.size % unitSize !== 0) {
    log.note('The data ends in the middle of a sample, which was dropped.');
  }
  const inSample = (selection: Selection): Selection =>
    selection.map((channel) => (channel === null ? null : bits[channel]));

  /** From one sample early, to see whether the first tick is an edge. */
  async function* chunksOf({
    fromTick = 0,
    toTick = Infinity,
    onProgress,
  }: ReadOptions): AsyncGenerator<Uint8Array> {
    const [from, to] = [Math.max(0, fromTick - 1) * unitSize, toTick * unitSize];
    const total = Math.min(to, store.size) - from;
    let done = 0;
    for await (const bytes of store.bytes(from, to)) {
      yield bytes.subarray(0, Math.max(0, to - from - done));
      done += bytes.length;
      onProgress?.(done < total ? done / total : 1);
    }
  }

  const read: Recording['read'] = async function* (selection, options = {}) {
    const scanner = new SampleScanner(unitSize, inSample(selection), options.fromTick ?? 0);
    for await (const chunk of chunksOf(options)) yield* scanner.scan(chunk);
  };
  const readSamples: SampleReader = async function* (selections, options) {
    const buffer = new SampleBuffer(
      unitSize,
      options.fromTick ?? 0,
      SAMPLE_BLOCK_TICKS,
      SAMPLES_AT_ONCE,
    );
    const selected = selections.map((own) => new SelectedSamples(buffer, inSample(own)));
    for await (const chunk of chunksOf(options)) {
      for (let rest = buffer.add(chunk); buffer.isFull; rest = buffer.add(rest)) {
        yield selected;
        buffer.advance();
      }
    }
    if (buffer.endTick > buffer.startTick) yield selected;
  };
  return withSampleReader(read, WORD_UNITS.includes(unitSize) ? readSamples : undefined);
}
