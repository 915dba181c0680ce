/** A selection, turned round for readers: they meet a channel and ask where it goes. */
import type { Selection } from '../capture.ts';

/** Each selected channel, with the bits that it is delivered as. */
export function bitsByChannel(selection: Selection): Map<number, number> {
  const bits = new Map<number, number>();
  selection.forEach((channel, bit) => {
    if (channel !== null) bits.set(channel, (bits.get(channel) ?? 0) | (1 << bit));
  });
  return bits;
}
