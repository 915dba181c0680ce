/** Pulses of one sample that no clock edge sees. The panel never latches them, and a probe makes them. */
import { sliceOf } from '../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../captures/capture.ts';
import { Tally } from '../measure/tally.ts';
import type { BusDecoder } from './read-buses.ts';
import type { Layout } from './roles.ts';

export interface SpikePins {
  /** The pins that are cleaned. */
  readonly pins: number;
  readonly clock: number;
  /** Those of them on which a high pulse may be meant, however short. */
  readonly meantHigh?: number;
}

/** By bit, where each spike was. */
export type Spikes = Map<number, Tally>;

/** Takes them out of the block's levels, in place. */
export function dropSpikes(
  { before, count, ticks, levels }: TransitionBlock,
  { pins, clock, meantHigh = 0 }: SpikePins,
  found: Spikes,
): void {
  for (let i = 0; i + 1 < count; i = pastQuiet(levels, i + 1, count, pins)) {
    const into = levels[i] ^ (i > 0 ? levels[i - 1] : before);
    const outOf = levels[i] ^ levels[i + 1];
    if (ticks[i + 1] - ticks[i] !== 1 || (into | outOf) & clock) continue;
    const spikes = into & outOf & pins & ~(levels[i] & meantHigh);
    levels[i] ^= spikes;
    note(spikes, ticks[i], found);
  }
}

/** Skips transitions that the next does not undo, four at a time: this sees all of the video. */
function pastQuiet(levels: Int32Array, from: number, count: number, pins: number): number {
  let i = from;
  let level = levels[i];
  for (let into = level ^ levels[i - 1]; i + 4 < count; i += 4) {
    const first = level ^ levels[i + 1];
    const second = levels[i + 1] ^ levels[i + 2];
    const third = levels[i + 2] ^ levels[i + 3];
    level = levels[i + 4];
    const fourth = levels[i + 3] ^ level;
    if (((first & (into | second)) | (third & (second | fourth))) & pins) break;
    into = fourth;
  }
  return i;
}

function note(spikes: number, tick: number, found: Spikes): void {
  for (let rest = spikes; rest !== 0; rest &= rest - 1) {
    const bit = 31 - Math.clz32(rest & -rest);
    const tally = found.get(bit) ?? new Tally();
    found.set(bit, tally);
    tally.add(1, tick);
  }
}

/** Hands a control bus's blocks on without their spikes. */
export class SpikeFilter implements BusDecoder {
  readonly layout: Layout;
  readonly found: Spikes = new Map();
  /** A transition in a block's last tick, which the next block may undo. */
  private held: TransitionBlock | null = null;
  private room = { ticks: new Float64Array(0), levels: new Int32Array(0) };

  constructor(
    private readonly decoder: BusDecoder,
    private readonly pins: SpikePins,
  ) {
    this.layout = decoder.layout;
  }

  async push(next: TransitionBlock): Promise<void> {
    if (next.afterGap || next.before !== this.held?.levels[0]) await this.finish();
    const block = this.joined(next);
    dropSpikes(block, this.pins, this.found);
    const last = block.count - 1;
    const tick = block.endTick - 1;
    const isOpen = block.ticks[last] === tick;
    this.held = isOpen ? { ...sliceOf(block, last), startTick: tick, afterGap: false } : null;
    await this.decoder.push(isOpen ? sliceOf(block, 0, last) : block);
  }

  async finish(): Promise<void> {
    if (this.held) await this.decoder.push(this.held);
    this.held = null;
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
