/** Trims any reader's blocks to a span of ticks. */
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
    else yield trimmed(block, fromTick, toTick, started && block.afterGap);
    started = true;
    if (block.endTick >= toTick) return;
  }
}

function trimmed(
  block: TransitionBlock,
  fromTick: number,
  toTick: number,
  afterGap: boolean,
): TransitionBlock {
  const first = countBefore(block, fromTick);
  const end = countBefore(block, toTick);
  return {
    before: first === 0 ? block.before : block.levels[first - 1],
    count: end - first,
    ticks: block.ticks.subarray(first, end),
    levels: block.levels.subarray(first, end),
    startTick: Math.max(block.startTick, fromTick),
    endTick: Math.min(block.endTick, toTick),
    afterGap,
  };
}

/** Which is also the index of the first transition at or after `tick`. */
export function countBefore({ ticks, count }: TransitionBlock, tick: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ticks[middle] < tick) low = middle + 1;
    else high = middle;
  }
  return low;
}
