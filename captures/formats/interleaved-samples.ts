/** Reads data that holds one word per sample: sigrok sessions, early DSView files, raw binary. */
import { SampleScanner } from '../blocks/sample-scanner.ts';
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
  return async function* (selection, { fromTick = 0, toTick = Infinity, onProgress } = {}) {
    // One sample early, to see whether the first tick is an edge.
    const firstTick = Math.max(0, fromTick - 1);
    const [from, to] = [firstTick * unitSize, toTick * unitSize];
    const sampleBits = selection.map((channel) => (channel === null ? null : bits[channel]));
    const scanner = new SampleScanner(unitSize, sampleBits, firstTick);
    const total = Math.min(to, store.size) - from;
    let done = 0;
    for await (const bytes of store.bytes(from, to)) {
      yield* scanner.scan(bytes);
      done += bytes.length;
      onProgress?.(done < total ? done / total : 1);
    }
  };
}
