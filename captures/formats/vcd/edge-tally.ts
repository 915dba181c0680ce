/** Counts the edges of every bit in one pass: a simulator may dump a hundred thousand of them. */
import { UNKNOWN_LEVELS } from '../shared-notes.ts';
import { type Dump, walkBody } from './body.ts';
import { digitOf } from './changes.ts';
import { type Bit, linked } from './tapped-levels.ts';

const UNKNOWN = 2;

export async function countEdges(
  dump: Dump,
  bits: readonly Bit[],
  onProgress?: (done: number) => void,
): Promise<number[]> {
  const { first, next, significance } = linked(dump.identifiers, bits);
  const edges = bits.map(() => 0);
  const lastKnown = new Uint8Array(bits.length).fill(UNKNOWN);
  const latest = lastKnown.slice();
  /** The bits that were given a new value at the current time. */
  const touched = new Set<number>();
  const pieces = walkBody(dump, {
    changed(identifier, digits, start, end) {
      for (let bit = first[identifier]; bit >= 0; bit = next[bit]) {
        latest[bit] = digitOf(digits, start, end, significance[bit]);
        if (latest[bit] !== lastKnown[bit] || latest[bit] === UNKNOWN) touched.add(bit);
      }
    },
    settled() {
      for (const bit of touched) {
        if ((latest[bit] ^ lastKnown[bit]) === 1) edges[bit]++;
        if (latest[bit] < UNKNOWN) lastKnown[bit] = latest[bit];
        else dump.source.log.note(UNKNOWN_LEVELS);
      }
      touched.clear();
    },
    paused() {
      lastKnown.fill(UNKNOWN);
      touched.clear();
    },
    ended: () => undefined,
  });
  for await (const done of pieces) onProgress?.(done);
  return edges;
}
