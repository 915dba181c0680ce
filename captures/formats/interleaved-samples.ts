/** Reads archive members that hold one word per sample, as sigrok and early DSView write them. */
import { SampleScanner } from '../blocks/sample-scanner.ts';
import type { ReadOptions, Selection, TransitionBlock } from '../capture.ts';
import type { Member } from '../zip/directory.ts';
import { memberBytes } from '../zip/member-bytes.ts';
import { membersCovering, totalSize } from '../zip/member-span.ts';
import type { Recording, Source } from './format.ts';

/** @param bits for each channel, its bit in the sample */
export function interleavedSamples(
  source: Source,
  members: readonly Member[],
  unitSize: number,
  bits: readonly number[],
): Recording['read'] {
  if (members.every((member) => member.whole) && totalSize(members) % unitSize !== 0) {
    source.log.note('The data ends in the middle of a sample, which was dropped.');
  }
  return async function* (
    selection: Selection,
    { fromTick = 0, toTick = Infinity, onProgress }: ReadOptions = {},
  ): AsyncGenerator<TransitionBlock> {
    // One sample early, to see whether the first tick is an edge.
    const firstTick = Math.max(0, fromTick - 1);
    const span = membersCovering(members, firstTick * unitSize, toTick * unitSize);
    const sampleBits = selection.map((channel) => (channel === null ? null : bits[channel]));
    const scanner = new SampleScanner(unitSize, sampleBits, firstTick);
    const total = totalSize(span.members);
    let done = 0;
    for await (const bytes of memberBytes(source, span.members)) {
      yield* scanner.scan(bytes.subarray(Math.max(0, span.skip - done)));
      done += bytes.length;
      onProgress?.(done < total ? done / total : 1);
    }
  };
}
