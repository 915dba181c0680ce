/** Cuts blocks: to a span of ticks, or at a transition. */
import type { TransitionBlock } from '../capture.ts';

export async function* withinWindow(
  blocks: AsyncIterable<TransitionBlock>,
  fromTick: number,
  toTick: number,
): AsyncGenerator<TransitionBlock> {
  if (fromTick >= toTick) return;
  let started = false;
  for await (const block of blocks) {
    if (block.startTick >= toTick) return;
    if (block.endTick <= fromTick) continue;
    const isInside = block.startTick >= fromTick && block.endTick <= toTick;
    if (isInside && started) yield block;
    else yield { ...between(block, fromTick, toTick), afterGap: started && block.afterGap };
    started = true;
    if (block.endTick >= toTick) return;
  }
}

/** What a block has of the ticks from one up to another. */
export function between(
  block: TransitionBlock,
  fromTick: number,
  toTick = Infinity,
): TransitionBlock {
  return {
    ...sliceOf(block, countBefore(block, fromTick), countBefore(block, toTick)),
    startTick: Math.max(block.startTick, fromTick),
    endTick: Math.min(block.endTick, toTick),
  };
}

/** The transitions from `from` up to `to` as a block of their own. */
export function sliceOf(block: TransitionBlock, from: number, to = block.count): TransitionBlock {
  if (from === 0 && to === block.count) return block;
  const tickAt = (index: number): number =>
    index < block.count ? block.ticks[index] : block.endTick;
  return {
    before: from === 0 ? block.before : block.levels[from - 1],
    count: to - from,
    ticks: block.ticks.subarray(from, to),
    levels: block.levels.subarray(from, to),
    startTick: from === 0 ? block.startTick : tickAt(from),
    endTick: tickAt(to),
    afterGap: from === 0 && block.afterGap,
  };
}

/** The number of transitions ahead of `tick`, and so the index of the first at or after it. */
export function countBefore(
  { ticks, count }: Pick<TransitionBlock, 'ticks' | 'count'>,
  tick: number,
): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ticks[middle] < tick) low = middle + 1;
    else high = middle;
  }
  return low;
}
