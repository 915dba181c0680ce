/** Hands a block of any length to a kernel that has room for a piece of one. */
import { sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import type { Constant, KernelMemory } from '../../../captures/webassembly.ts';

/** Where a kernel wants the ticks and the levels, and how many of each at most. */
export type PieceRoom = Record<'TICKS' | 'LEVELS' | 'PIECE', Constant>;

/** Yields each piece once it is in place. An empty block is one piece. */
export function* loadPieces(
  block: TransitionBlock,
  memory: KernelMemory,
  { TICKS, LEVELS, PIECE }: PieceRoom,
): Generator<TransitionBlock> {
  for (let from = 0; from === 0 || from < block.count; from += PIECE.value) {
    const piece = sliceOf(block, from, Math.min(block.count, from + PIECE.value));
    const { count, ticks, levels } = piece;
    memory.float64(TICKS.value, count).set(ticks.subarray(0, count));
    memory.int32(LEVELS.value, count).set(levels.subarray(0, count));
    yield piece;
  }
}
