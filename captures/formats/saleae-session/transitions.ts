/** Merges the channels of a .sal into blocks of transitions. */
import { EdgeMerger, WINDOW_SAMPLES } from '../../blocks/edge-merger.ts';
import { bitsByChannel } from '../../blocks/selection.ts';
import type { Recording, Source } from '../format.ts';
import type { ChannelFile } from './channel-file.ts';
import { type Chunk, RunCursor } from './runs.ts';

type Chunks = AsyncGenerator<Chunk, void>;

/** Tick 0 is the sample `shown.start`. The capture ends with the first channel that does. */
export function transitionsOf(
  { name, log }: Source,
  files: readonly ChannelFile[],
  shown: { readonly start: number; readonly end: number },
): Recording['read'] {
  return async function* (selection, { fromTick = 0, toTick = Infinity, onProgress } = {}) {
    // With nothing selected, one channel still has to tell how long the capture is.
    const selected = [...bitsByChannel(selection)];
    if (selected.length === 0) selected.push([0, 0]);
    // One sample early, since an edge may lie on the first.
    const start = shown.start + Math.max(0, fromTick - 1);
    const end = Math.min(shown.end, shown.start + toTick);
    const streams = selected.map(([channel]) => files[channel].chunksFrom(start));
    try {
      const firsts = await Promise.all(streams.map(nextChunk));
      if (!firsts.every((chunk) => chunk !== null)) return;
      const cursors = firsts.map((chunk, i) => new RunCursor(chunk, selected[i][1]));
      const before = cursors.reduce((levels, cursor) => levels | cursor.seek(start), 0);
      const merger = new EdgeMerger(start - shown.start, before);
      let sample = start;
      for (let isOver = sample >= end; !isOver;) {
        sample = mergeWindows(cursors, merger, end, shown.start);
        isOver = sample === end || !(await enterNextChunks(cursors, streams, sample));
        // The rest is read too, so that the channels are checked to their ends.
        if (isOver && (sample < end || end === shown.end)) {
          const ends = await Promise.all(cursors.map(({ chunk }, i) => endOf(chunk, streams[i])));
          const expected = shown.end < Infinity ? shown.end : Math.max(...ends);
          if (sample < expected)
            log.damaged(`${name} has a channel that ends at sample ${sample} of ${expected}.`);
        }
        if (!isOver && !merger.isFull) continue;
        yield merger.take(sample - shown.start);
        const share = end < Infinity ? (sample - start) / (end - start) : cursors[0].chunk.done;
        onProgress?.(isOver ? 1 : share);
      }
    } finally {
      await Promise.all(streams.map((stream) => stream.return()));
    }
  };
}

/** Goes on until the block is full, a chunk ends or `end` is reached. Returns how far it came. */
function mergeWindows(
  cursors: readonly RunCursor[],
  merger: EdgeMerger,
  end: number,
  firstSample: number,
): number {
  const limit = cursors.reduce((least, { chunk }) => Math.min(least, chunk.end), end);
  for (;;) {
    // Each window begins at an edge, so that quiet stretches cost nothing.
    const windowStart = cursors.reduce((least, { next }) => Math.min(least, next), limit);
    if (windowStart === limit || merger.isFull) return windowStart;
    const sampleCount = Math.min(WINDOW_SAMPLES, limit - windowStart);
    for (const cursor of cursors) cursor.mark(merger, windowStart, sampleCount);
    merger.addWindow(windowStart - firstSample, sampleCount);
  }
}

/** Moves on each cursor whose chunk ends at `sample`. Returns false if one has no more. */
async function enterNextChunks(
  cursors: readonly RunCursor[],
  streams: readonly Chunks[],
  sample: number,
): Promise<boolean> {
  for (const [i, cursor] of cursors.entries()) {
    if (cursor.chunk.end > sample) continue;
    const chunk = await nextChunk(streams[i]);
    if (!chunk) return false;
    cursor.enter(chunk);
  }
  return true;
}

async function nextChunk(stream: Chunks): Promise<Chunk | null> {
  return (await stream.next()).value ?? null;
}

async function endOf(current: Chunk, rest: Chunks): Promise<number> {
  let { end } = current;
  for await (const chunk of rest) end = chunk.end;
  return end;
}
