/** Where in the cycle the changes came, as sweep-kernel.as.ts counts them. That file explains its lists. */
import { countBefore } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { type Constant, Kernel, KernelMemory } from '../../../../captures/webassembly.ts';
import { PIN } from '../layout.ts';
import { loadPieces, type PieceRoom } from '../pieces.ts';
import { CROSSINGS, PHASE_BINS } from './bins.ts';
import type { Straight } from './phase.ts';
import { SWEEP_KERNEL } from './sweep-kernel.generated.ts';

type ByRow = 'PLACED' | 'NEAR' | 'AHEAD' | 'ON_EDGE' | 'BEHIND';
type ByPhase = 'COUNTS' | 'FIRST_TICKS';

interface Loops extends PieceRoom, Record<ByRow | ByPhase | 'END', Constant> {
  begin(edgeList: number, onEdgeList: number): void;
  lastRegular(first: number, period: number, leeway: number): number;
  place(
    from: number,
    to: number,
    previous: number,
    timed: number,
    clock: number,
    lineTick: number,
    cycles: number,
    slope: number,
    nearTicks: number,
  ): number;
}

/** The numbers that `onEdges` has for each edge. */
export const ON_EDGE_NUMBERS = 3;

const KERNEL = new Kernel<Loops>(SWEEP_KERNEL);

export class ChangePlaces {
  private readonly memory = new KernelMemory();
  private readonly loops = KERNEL.workingOn(this.memory);
  /** Of the block that was begun last. */
  edges: Float64Array = new Float64Array();
  onEdges: Int32Array = new Int32Array();

  /** @param nearTicks a change fewer ticks than this from an edge is near it */
  constructor(private readonly nearTicks: number) {
    this.memory.reserve(this.loops.END.value);
  }

  byRow(counts: ByRow): Float64Array {
    return this.memory.float64(this.loops[counts].value, CROSSINGS);
  }

  byPhase(numbers: ByPhase, row: number): Float64Array {
    return this.memory.float64(this.loops[numbers].value + 8 * row * PHASE_BINS, PHASE_BINS);
  }

  begin(edges: Float64Array): void {
    const { memory } = this;
    const listBytes = 8 * (edges.length + 2);
    const list = memory.borrow(listBytes + 4 * ON_EDGE_NUMBERS * edges.length);
    memory.view.setFloat64(list, -Infinity, true);
    memory.view.setFloat64(list + listBytes - 8, Infinity, true);
    this.edges = memory.float64(list + 8, edges.length);
    this.edges.set(edges);
    this.onEdges = memory.int32(list + listBytes, ON_EDGE_NUMBERS * edges.length).fill(0);
    this.loops.begin(list, list + listBytes);
  }

  lastRegular(first: number, period: number, leeway: number): number {
    return this.loops.lastRegular(first, period, leeway);
  }

  /**
   * Returns how many changes shared an edge's sample.
   * @param lines the phase, from end to end
   */
  place(blocks: Iterable<TransitionBlock>, pins: number, lines: readonly Straight[]): number {
    const { memory, loops, nearTicks } = this;
    const [timed, clock] = [pins & ~PIN.dclk, pins & PIN.dclk];
    let [shared, line] = [0, 0];
    for (const block of blocks) {
      for (const piece of loadPieces(block, memory, loops)) {
        for (let from = 0; from < piece.count;) {
          while (piece.ticks[from] >= lines[line].endTick) line++;
          const { tick, endTick, cycles, slope } = lines[line];
          const to = countBefore(piece, endTick);
          const previous = from > 0 ? piece.levels[from - 1] : piece.before;
          shared += loops.place(from, to, previous, timed, clock, tick, cycles, slope, nearTicks);
          from = to;
        }
      }
    }
    return shared;
  }
}
