/** A first look at a command bus: what some channels hold at each latching edge of its strobe. */
import type { Capture, Span } from '../../../captures/capture.ts';

/** Bit i of each entry is the i-th channel. */
export interface Glance {
  readonly channels: readonly number[];
  readonly levels: Int32Array;
  /** The channels that changed since the edge before, if only to change back. */
  readonly changes: Int32Array;
  readonly ticks: Float64Array;
  /** There may be more to see. */
  readonly isFull: boolean;
}

export interface Strobe {
  readonly channel: number;
  readonly latchesFalling: boolean;
  /** Edges with this channel high are another chip's, and are left out. */
  readonly cs: number | undefined;
}

export const MOST_CHANNELS = 30;
const STROBE = 1 << MOST_CHANNELS;

/** An idle channel's changes count too, so that a pixel clock among them ends the look. */
const CHANGES_AN_EDGE = 6;

export async function glanceAt(
  capture: Capture,
  strobe: Strobe,
  channels: readonly number[],
  { tick: fromTick, endTick: toTick }: Span,
  most: number,
): Promise<Glance> {
  const selection = Array.from({ length: MOST_CHANNELS }, (_, bit) => channels.at(bit) ?? null);
  const cs = strobe.cs === undefined ? 0 : 1 << channels.indexOf(strobe.cs);
  const latching = strobe.latchesFalling ? 0 : STROBE;
  const [levels, changes, ticks] = [
    new Int32Array(most),
    new Int32Array(most),
    new Float64Array(most),
  ];
  let [count, changed, budget] = [0, 0, most * CHANGES_AN_EDGE];
  for await (const block of capture.read([...selection, strobe.channel], { fromTick, toTick })) {
    let before = block.before;
    for (let i = 0; i < block.count && count < most && budget > 0; i++, budget--) {
      const now = block.levels[i];
      if ((now ^ before) & STROBE && (now & STROBE) === latching && !(before & now & cs)) {
        levels[count] = before & ~STROBE & ~cs;
        changes[count] = (changed | ((now ^ before) & before & cs)) & ~STROBE;
        ticks[count++] = block.ticks[i];
        changed = (now ^ before) & ~(before & cs);
      } else {
        changed |= now ^ before;
      }
      before = now;
    }
    if (count === most || budget === 0) break;
  }
  return {
    channels,
    levels: levels.subarray(0, count),
    changes: changes.subarray(0, count),
    ticks: ticks.subarray(0, count),
    isFull: count === most,
  };
}

/** How one channel behaves in a glance. */
export interface Conduct {
  readonly channel: number;
  readonly mask: number;
  /** How often it is unlike at the edge before, how often it has changed at all, and how often it is high. */
  flips: number;
  changes: number;
  highs: number;
}

export function conductsIn({ channels, levels, changes }: Glance): Conduct[] {
  return channels.map((channel, bit) => {
    const conduct = { channel, mask: 1 << bit, flips: 0, changes: 0, highs: 0 };
    for (let at = 0, last = levels[0]; at < levels.length; last = levels[at++]) {
      conduct.flips += ((levels[at] ^ last) >> bit) & 1;
      conduct.changes += (changes[at] >> bit) & 1;
      conduct.highs += (levels[at] >> bit) & 1;
    }
    return conduct;
  });
}
