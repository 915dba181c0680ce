/** The pixel bus's pins, and the bit that each one takes in a block's levels. */

type Bit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
export type Lane = `${'d' | 'r' | 'g' | 'b'}${Bit}`;

export const PIN = { hsync: 1 << 24, vsync: 1 << 25, de: 1 << 26, dclk: 1 << 27 } as const;
export const SYNC_PINS = PIN.hsync | PIN.vsync | PIN.de;
export const DATA_PINS = 0xffffff;

/** An 8-bit bus takes the low byte; a colour bus takes red, green and blue from there up. */
const LANES = Object.entries({ d: 0, r: 0, g: 8, b: 16 }).flatMap(([bus, lowest]) =>
  Array.from({ length: 8 }, (_, bit) => [`${bus}${bit}`, 1 << (lowest + bit)]),
);

export const PIXEL_BUS = { ...(Object.fromEntries(LANES) as Record<Lane, number>), ...PIN };

export function isLane(role: string): role is Lane {
  return /^[drgb][0-7]$/.test(role);
}

/** This sees whole pictures, and as a function of its own it is soon compiled. */
export function keepPins(words: Int32Array, pins: number, kept = words): void {
  for (let i = 0; i < words.length; i++) kept[i] = words[i] & pins;
}
