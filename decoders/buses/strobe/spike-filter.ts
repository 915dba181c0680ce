/** Hands a control bus's blocks on without their spikes. */
import { sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { Kernel, KernelMemory } from '../../../captures/webassembly.ts';
import type { BusDecoder } from '../read-buses.ts';
import type { Layout } from '../roles.ts';
import { dropSpikes, type SpikePins, type Spikes } from '../spikes.ts';
import { UNDO_KERNEL } from './undo-kernel.generated.ts';

const KERNEL = new Kernel<{
  nextUndone(levels: number, from: number, count: number, pins: number): number;
}>(UNDO_KERNEL);

/** The most transitions that are searched at a time. */
const ROOM = 1 << 16;

export class SpikeFilter implements BusDecoder {
  readonly layout: Layout;
  readonly found: Spikes = new Map();
  /** A transition in a block's last tick, which the next block may undo. */
  private held: TransitionBlock | null = null;
  private room = { ticks: new Float64Array(0), levels: new Int32Array(0) };
  private readonly memory = new KernelMemory();
  private readonly searched = this.memory.int32(this.memory.reserve(4 * (1 + ROOM)), 1 + ROOM);
  private readonly kernel = KERNEL.workingOn(this.memory);

  constructor(
    private readonly decoder: BusDecoder,
    private readonly pins: SpikePins,
  ) {
    this.layout = decoder.layout;
  }

  async push(next: TransitionBlock): Promise<void> {
    if (this.held && (next.afterGap || next.before !== this.held.levels[0])) await this.finish();
    if (!this.held && !this.mayHaveSpike(next)) return this.decoder.push(next);
    const block = this.joined(next);
    dropSpikes(block, this.pins, this.found);
    const last = block.count - 1;
    const isOpen = this.endsOpen(block);
    this.held = isOpen
      ? { ...sliceOf(block, last), startTick: block.endTick - 1, afterGap: false }
      : null;
    await this.decoder.push(isOpen ? sliceOf(block, 0, last) : block);
  }

  async finish(): Promise<void> {
    if (this.held) await this.decoder.push(this.held);
    this.held = null;
  }

  /** Nearly every block has none, and then needs no copy. */
  private mayHaveSpike(block: TransitionBlock): boolean {
    const { before, count, ticks, levels } = block;
    const { searched, kernel } = this;
    if (count === 0) return false;
    if (count > ROOM || this.endsOpen(block)) return true;
    searched[0] = before;
    searched.set(levels.subarray(0, count), 1);
    for (let at = 0; ; at++) {
      at = kernel.nextUndone(searched.byteOffset + 4, at, count - 1, this.pins.pins);
      if (at >= count - 1) return false;
      if (ticks[at + 1] - ticks[at] === 1) return true;
    }
  }

  /** Its last transition may be the start of a spike. */
  private endsOpen({ before, count, ticks, levels, endTick }: TransitionBlock): boolean {
    if (count === 0 || ticks[count - 1] !== endTick - 1) return false;
    return ((levels[count - 1] ^ (count > 1 ? levels[count - 2] : before)) & this.pins.clock) === 0;
  }

  /** A copy, since a reader's arrays are its own. */
  private joined(next: TransitionBlock): TransitionBlock {
    const { held } = this;
    const count = next.count + (held?.count ?? 0);
    if (count > this.room.ticks.length)
      this.room = { ticks: new Float64Array(2 * count), levels: new Int32Array(2 * count) };
    const { ticks, levels } = this.room;
    if (held) [ticks[0], levels[0]] = [held.ticks[0], held.levels[0]];
    ticks.set(next.ticks.subarray(0, next.count), count - next.count);
    levels.set(next.levels.subarray(0, next.count), count - next.count);
    return { ...(held ?? next), count, ticks, levels, endTick: next.endTick };
  }
}
