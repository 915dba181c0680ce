/**
 * A second way to read a capture that stores a word for each sample. It hands over the samples
 * themselves, so that a busy bus need not be listed as transitions, nor a quiet one searched.
 */
import type { Capture, ReadOptions, Selection } from '../capture.ts';
import type { SelectedSamples } from './selected-samples.ts';

/** Each block ends at a multiple of this, or where the reading does. */
export const SAMPLE_BLOCK_TICKS = 1 << 19;

/** Yields, for each block, one buffer as each of the selections shows it. */
export type SampleReader = (
  selections: readonly Selection[],
  options: ReadOptions,
) => AsyncIterable<readonly SelectedSamples[]>;

/** Keyed by `read`, so that a capture which wraps that to alter the levels is never bypassed. */
const READERS = new WeakMap<Capture['read'], SampleReader>();

export function withSampleReader(
  read: Capture['read'],
  reader: SampleReader | undefined,
): Capture['read'] {
  if (reader) READERS.set(read, reader);
  return read;
}

export function sampleReaderOf({ read }: Pick<Capture, 'read'>): SampleReader | undefined {
  return READERS.get(read);
}
