/** Deals a capture's channels into groups of 32, which is what one read delivers. */
import type { Channel, Selection } from '../../captures/capture.ts';
import { CHANNELS_PER_READ } from '../../captures/limits.ts';
import { PARALLEL_BUS } from '../buses/parallel/layout.ts';
import { PIXEL_BUS } from '../buses/pixel/layout.ts';
import { bitOf, type Role, rolesOf, type Wiring } from '../buses/roles.ts';

export interface Slot {
  readonly group: number;
  readonly bit: number;
  readonly channel: number;
  readonly role: Role | null;
}

/** The pins of a serial bus that must share a group with its strobe, in the bits that video leaves. */
const SERIAL_PINS: readonly Role[] = ['cs', 'scl', 'sda', 'dc'];

/**
 * The first group has the pixel bus, or the 8080 bus, in its own layout, so that its levels are its
 * words. A vector that fits in a group is not parted.
 */
export function slotsOf(channels: readonly Channel[], wiring: Wiring): Slot[] {
  const layout = 'wr' in wiring ? PARALLEL_BUS : PIXEL_BUS;
  const slots = rolesOf(wiring, layout).map((role): Slot => ({
    group: 0,
    bit: bitOf(role, layout),
    channel: wiring[role] ?? 0,
    role,
  }));
  let group = 0;
  let free = allBits().filter((bit) => !slots.some((slot) => slot.bit === bit));
  const place = (together: readonly number[], role: Role | null): void => {
    const isWhole = together.length <= CHANNELS_PER_READ;
    for (const [at, channel] of together.entries()) {
      if (free.length < (isWhole ? together.length - at : 1))
        [group, free] = [group + 1, allBits()];
      slots.push({ group, bit: free.shift() ?? 0, channel, role });
    }
  };
  for (const role of new Set([...SERIAL_PINS, ...rolesOf(wiring)])) {
    const channel = wiring[role];
    if (channel !== undefined && !slots.some((slot) => slot.role === role)) place([channel], role);
  }
  const wired = new Set(Object.values(wiring));
  const vectors = new Map<string | number, number[]>();
  for (const [channel, { bus }] of channels.entries()) {
    if (wired.has(channel)) continue;
    const key = bus?.name ?? channel;
    if (!vectors.get(key)?.push(channel)) vectors.set(key, [channel]);
  }
  for (const vector of vectors.values()) place(vector, null);
  return slots;
}

export function selectionOf(slots: readonly Slot[], group: number): Selection {
  const own = slots.filter((slot) => slot.group === group);
  return allBits().map((bit) => own.find((slot) => slot.bit === bit)?.channel ?? null);
}

/** A role's bit in the first group; 0 if it is not there. */
export function pinOf(slots: readonly Slot[], role: Role): number {
  const slot = slots.find((each) => each.role === role);
  return slot?.group === 0 ? 1 << slot.bit : 0;
}

function allBits(): number[] {
  return Array.from({ length: CHANNELS_PER_READ }, (_, bit) => bit);
}
