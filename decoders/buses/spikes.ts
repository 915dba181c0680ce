/** Pulses of one sample that no clock edge sees. The panel never latches them, and a probe makes them. */
import type { TransitionBlock } from '../../captures/capture.ts';
import { Tally } from '../measure/tally.ts';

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
