/** Lets a long read share its thread with a server, and be called off. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sampleReaderOf, withSampleReader } from '../blocks/sample-reading.ts';
import type { Capture } from '../capture.ts';

const LONGEST_TURN_MS = 20;

/** `check` is called ahead of each read and between its blocks, and ends it by throwing. */
export function interruptible(capture: Capture, check: () => void): Capture {
  async function* paced<Block>(blocks: AsyncIterable<Block>): AsyncGenerator<Block> {
    check();
    let turnEnd = performance.now() + LONGEST_TURN_MS;
    for await (const block of blocks) {
      yield block;
      if (performance.now() < turnEnd) continue;
      await nextTurn();
      check();
      turnEnd = performance.now() + LONGEST_TURN_MS;
    }
  }
  const readSamples = sampleReaderOf(capture);
  const read = withSampleReader(
    (selection, options) => paced(capture.read(selection, options)),
    readSamples && ((selections, options) => paced(readSamples(selections, options))),
  );
  // Its notes and damage grow as it is read, so they are inherited and not copied.
  return Object.create(capture, { read: { value: read } }) as Capture;
}
