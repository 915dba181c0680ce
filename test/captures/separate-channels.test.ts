import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sampleReaderOf } from '../../captures/blocks/sample-reading.ts';
import type { Capture } from '../../captures/capture.ts';
import { dslMembers, randomTrace, salChannel, salMembers, zipOf } from './exports.ts';
import { captureFiles, readAll, readingOf } from './reading.ts';

const { open } = captureFiles();

/** The same capture, with its transitions found in the samples that it hands over. */
function bySamples(capture: Capture): Capture {
  const readSamples = sampleReaderOf(capture);
  if (!readSamples) throw new Error('It hands over no samples');
  return {
    ...capture,
    async *read(selection, options = {}) {
      for await (const [samples] of readSamples([selection], options)) yield* samples.blocks();
    },
  };
}

it.for([
  ['.dsl', (trace) => dslMembers(trace, 9000)],
  ['.sal', (trace) => salMembers(trace, { chunkSamples: 67_000 })],
] as const)('makes of a %s the samples that went into it', async ([, membersOf]) => {
  const trace = randomTrace(20, 70_001);
  const capture = bySamples(await open(await zipOf(membersOf(trace), { compress: false })));
  const property = fc.asyncProperty(
    fc.shuffledSubarray([...trace.names.keys()], { minLength: 1 }),
    fc.nat(3000),
    fc.integer({ min: 68_000, max: 72_000 }),
    async (selection, fromTick, toTick) => {
      const selected = trace.samples.map((levels) =>
        selection.reduce((bits, channel, bit) => bits | (((levels >> channel) & 1) << bit), 0),
      );
      const read = await readAll(capture, selection, { fromTick, toTick });
      expect(JSON.stringify(read) === JSON.stringify(readingOf(selected, fromTick, toTick))).toBe(
        true,
      );
    },
  );
  const examples = [3, 12, 20].map((count) => [[...Array(count).keys()], 0, 72_000]);
  await fc.assert(property, { seed: 16, numRuns: 7, examples, endOnFailure: true });
  expect(capture.damage).toBeNull();
});

it('makes no samples of a .sal that is mostly quiet, nor of one channel’s endless run', async () => {
  const session = async (...runs: number[][]) => {
    const files = runs.map((own, at) => [`digital-${at}.bin`, salChannel([[0, own]], 1e6)]);
    return open(await zipOf({ ...Object.fromEntries(files), 'meta.json': '{}' }));
  };
  expect(sampleReaderOf(await session([5, 2 ** 40]))).toBeUndefined();
  const uneven = await session([5, 5], [5, 2 ** 40]);
  expect((await readAll(bySamples(uneven), [1])).endTick).toBe(10);
  expect(uneven.damage).toMatch(/a channel that ends at sample 10 of/);
});
