/** The edges of a pin as busy as a clock. */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { type Constant, Kernel, KernelMemory } from '../../../captures/webassembly.ts';
import { EDGE_KERNEL } from './edge-kernel.generated.ts';
import { loadPieces, type PieceRoom } from './pieces.ts';

/** edge-kernel.as.ts says what it does. */
interface Loops extends PieceRoom {
  readonly END: Constant;
  listEdges(count: number, before: number, pin: number, level: number, out: number): number;
}

const memory = new KernelMemory();
const loops = new Kernel<Loops>(EDGE_KERNEL).workingOn(memory);
memory.reserve(loops.END.value);

/** Where the pin goes high, or with a `level` of 0 low. Valid until the next call. */
export function edgeTicks(block: TransitionBlock, pin: number, level: number): Float64Array {
  const list = memory.borrow(8 * Math.ceil(block.count / 2));
  let end = list;
  for (const { count, before } of loadPieces(block, memory, loops))
    end = loops.listEdges(count, before, pin, level && pin, end);
  return memory.float64(list, (end - list) / 8);
}
