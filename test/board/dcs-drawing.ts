/** What a driver for a DCS controller sends: its init, windows and pixels. */
import type { Step } from './dcs-host.ts';

// prettier-ignore
export const DCS = {
  SWRESET: 0x01, RDDID: 0x04, RDDPM: 0x0a, SLPIN: 0x10, SLPOUT: 0x11, INVON: 0x21, DISPOFF: 0x28, DISPON: 0x29,
  CASET: 0x2a, RASET: 0x2b, RAMWR: 0x2c, VSCRDEF: 0x33, MADCTL: 0x36, VSCSAD: 0x37, COLMOD: 0x3a, RAMWRC: 0x3c,
};

export type Depth = 3 | 12 | 16 | 18 | 24;

export interface Area {
  readonly x?: number;
  readonly y?: number;
  readonly width: number;
  readonly height: number;
}

const COLMODS = { 3: 0x11, 12: 0x53, 16: 0x55, 18: 0x66, 24: 0x77 };
const KEPT_BITS = { 3: [1, 1, 1], 12: [4, 4, 4], 16: [5, 6, 5], 18: [6, 6, 6], 24: [8, 8, 8] };

export function init({ depth = 16, madctl = 0 }: { depth?: Depth; madctl?: number } = {}): Step[] {
  return [
    { resetUs: 20 },
    { waitMs: 121 },
    { command: DCS.SLPOUT },
    { waitMs: 121 },
    { command: DCS.COLMOD, data: [COLMODS[depth]] },
    { command: DCS.MADCTL, data: [madctl] },
    { command: DCS.DISPON },
  ];
}

export function windowOf({ x = 0, y = 0, width, height }: Area): Step[] {
  const ends = (first: number, last: number): number[] => [
    first >> 8,
    first & 0xff,
    last >> 8,
    last & 0xff,
  ];
  return [
    { command: DCS.CASET, data: ends(x, x + width - 1) },
    { command: DCS.RASET, data: ends(y, y + height - 1) },
  ];
}

/** Red, green and blue bytes, packed for an 8-bit or serial bus. */
export function packed(rgb: Uint8Array, depth: Depth = 16): Uint8Array {
  if (depth >= 18) return rgb.map((level) => (depth === 18 ? level & 0xfc : level));
  const bytes: number[] = [];
  let [word, wordBits] = [0, 0];
  rgb.forEach((level, at) => {
    const bits = KEPT_BITS[depth][at % 3];
    // Two pixels of three bits sit at the low end of a byte.
    wordBits += bits + (depth === 3 && at % 6 === 0 ? 2 : 0);
    word = (word << bits) | (level >> (8 - bits));
    if (wordBits < 8) return;
    bytes.push(word >> (wordBits -= 8));
    word &= (1 << wordBits) - 1;
  });
  if (wordBits > 0) bytes.push(word << (8 - wordBits));
  return Uint8Array.from(bytes);
}

/** The picture with only the bits that this depth carries, scaled back to 0 to 255. */
export function atDepth(rgb: Uint8Array, depth: Depth = 16): Uint8Array {
  return rgb.map((level, at) => {
    const bits = KEPT_BITS[depth][at % 3];
    return Math.round((255 * (level >> (8 - bits))) / (2 ** bits - 1));
  });
}

export function draw(rgb: Uint8Array, area: Area, depth: Depth = 16): Step[] {
  return [...windowOf(area), { command: DCS.RAMWR, pixels: packed(rgb, depth) }];
}
