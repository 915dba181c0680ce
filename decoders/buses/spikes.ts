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
  let [previous, level] = [before, levels[0]];
  for (let i = 1; i < count; i++) {
    const next = levels[i];
    const pulses = (previous ^ level) & (level ^ next) & pins;
    if (pulses !== 0 && ticks[i] - ticks[i - 1] === 1) {
      const isSeen = (((previous ^ level) | (level ^ next)) & clock) !== 0;
      const spikes = isSeen ? 0 : pulses & ~(level & meantHigh);
      levels[i - 1] = level ^= spikes;
      note(spikes, ticks[i - 1], found);
    }
    previous = level;
    level = next;
  }
}

function note(spikes: number, tick: number, found: Spikes): void {
  for (let rest = spikes; rest !== 0; rest &= rest - 1) {
    const bit = 31 - Math.clz32(rest & -rest);
    const tally = found.get(bit) ?? new Tally();
    found.set(bit, tally);
    tally.add(1, tick);
  }
}
