/** Merges the channels of a .sal into blocks of transitions. Quiet stretches cost nothing. */
import { bitsByChannel } from '../../blocks/selection.ts';
import type { Recording, Source } from '../format.ts';
import type { ChannelFile } from './channel-file.ts';
import { Cursors, type Samples, type Wanted } from './cursors.ts';
import { EdgeMerger, WINDOW_SAMPLES } from './edge-merger.ts';

/** Tick 0 is the sample `shown.start`. */
export function transitionsOf(
  source: Source,
  files: readonly ChannelFile[],
  shown: Samples,
): Recording['read'] {
  return async function* (selection, { fromTick = 0, toTick = Infinity, onProgress } = {}) {
    const wanted = [...bitsByChannel(selection)].map(([at, bits]): Wanted => [files[at], bits]);
    // With nothing selected, one channel still has to tell how long the capture is.
    if (wanted.length === 0) wanted.push([files[0], 0]);
    // One sample early, since an edge may lie on the first.
    const start = shown.start + Math.max(0, fromTick - 1);
    const end = Math.min(shown.end, shown.start + toTick);
    const cursors = new Cursors(source, wanted, shown, { start, end });
    try {
      const before = await cursors.open();
      if (before === null) return;
      const merger = new EdgeMerger(start - shown.start, before);
      for (let hasMore = true; hasMore;) {
        const sample = mergeWindows(cursors, merger, shown.start);
        hasMore = await cursors.pass(sample);
        if (hasMore && !merger.isFull) continue;
        yield merger.take(sample - shown.start);
        const share =
          end < Infinity ? (sample - start) / (end - start) : cursors.each[0].chunk.done;
        onProgress?.(hasMore ? share : 1);
      }
    } finally {
      await cursors.close();
    }
  };
}

/** Goes on until the block is full or the cursors' limit is reached. Returns how far it came. */
function mergeWindows({ each, limit }: Cursors, merger: EdgeMerger, firstSample: number): number {
  for (;;) {
    const windowStart = each.reduce((least, { next }) => Math.min(least, next), limit);
    if (windowStart === limit || merger.isFull) return windowStart;
    const sampleCount = Math.min(WINDOW_SAMPLES, limit - windowStart);
    for (const cursor of each) cursor.mark(merger, windowStart, sampleCount);
    merger.addWindow(windowStart - firstSample, sampleCount);
  }
}
