/** Channel lists written as text, and wirings read back as names. */
import type { Channel } from '../../../captures/capture.ts';
import type { Wiring } from '../../../decoders/buses/roles.ts';

/** `CLK D0…7 tb.data[8]` is a wire, eight numbered wires and a vector of eight bits. */
export function channelsOf(text: string): Channel[] {
  return text.split(' ').flatMap((word): Channel[] => {
    const vector = /^(.*)\[(\d+)\]$/.exec(word);
    if (vector) {
      return Array.from({ length: Number(vector[2]) }, (_, significance) => ({
        name: `${vector[1]}[${significance}]`,
        bus: { name: vector[1], significance },
      })).reverse();
    }
    const run = /^(.*?)(\d+)…(\d+)$/.exec(word);
    if (!run) return [{ name: word }];
    return Array.from({ length: Number(run[3]) - Number(run[2]) + 1 }, (_, index) => ({
      name: run[1] + String(Number(run[2]) + index).padStart(run[2].length, '0'),
    }));
  });
}

export function namesOf(wiring: Wiring, channels: readonly Channel[]): Record<string, string> {
  return Object.fromEntries(
    Object.entries(wiring).map(([role, channel]) => [role, channels[channel].name]),
  );
}

/** `pairs('d4…7', 'D0…3')` is `{ d4: 'D0', d5: 'D1', … }`. */
export function pairs(roles: string, names: string): Record<string, string> {
  const channels = channelsOf(names).sort(
    (a, b) => (a.bus?.significance ?? 0) - (b.bus?.significance ?? 0),
  );
  return Object.fromEntries(channelsOf(roles).map(({ name }, at) => [name, channels[at].name]));
}
