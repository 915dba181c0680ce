/** The host's pins, and the bit of each in the simulator's words. */
import type { Board, Video } from './board.ts';

const CONTROL = ['hsync', 'vsync', 'de', 'dclk', 'cs', 'scl', 'sda', 'reset'] as const;
type Bus = 'd' | 'r' | 'g' | 'b';
export type Pin = `${Bus}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}` | (typeof CONTROL)[number];

/** A word is 0xRRGGBB, or one byte, under the control pins. */
export const DATA = 0xffffff;
const BUS_SHIFT: Record<string, number> = { d: 0, b: 0, g: 8, r: 16 };

export function bitOf(pin: Pin): number {
  const control = CONTROL.findIndex((name) => name === pin);
  return control >= 0 ? 24 + control : BUS_SHIFT[pin[0]] + Number(pin[1]);
}

export function maskOf(pin: Pin): number {
  return 1 << bitOf(pin);
}

export function highestBit(mask: number): number {
  return 31 - Math.clz32(mask);
}

/** Every pin that the board drives. */
export function pinsOf({ video, serial, reset }: Board): Pin[] {
  const pins: Pin[] = [];
  if (video) pins.push(...dataPins(video), ...framingPins(video), 'dclk');
  if (serial) pins.push('cs', 'scl', 'sda');
  if (reset) pins.push('reset');
  return pins;
}

function dataPins({ encoding, busBits = 8 }: Video): Pin[] {
  if (encoding === 'rgb24') return colourLanes(8, 8);
  if (encoding === 'rgb666') return colourLanes(6, 6);
  return busBits === 16 ? colourLanes(5, 6) : highLanes('d', busBits);
}

function colourLanes(redAndBlue: number, green: number): Pin[] {
  return [...highLanes('r', redAndBlue), ...highLanes('g', green), ...highLanes('b', redAndBlue)];
}

function highLanes(bus: Bus, count: number): Pin[] {
  return Array.from({ length: count }, (_, index) => `${bus}${8 - count + index}` as Pin);
}

function framingPins({ framing }: Video): Pin[] {
  const syncs: Pin[] = framing.startsWith('sync') ? ['hsync', 'vsync'] : [];
  return framing.endsWith('de') ? [...syncs, 'de'] : syncs;
}
