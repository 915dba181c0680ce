/** Buses on which a pixel takes several clocks, and a timing counted in pixels or in those clocks. */
import type { Dialect } from './dialect.ts';
import { type Axis, axisOf, type Timing, totalOf } from './timing.ts';

/** Linux's `MEDIA_BUS_FMT_` codes. `3X8` is three clocks of eight bits. */
export const SERIAL_BUS_CODES: ReadonlyMap<string, number> = new Map([
  ['RGB565_2X8_BE', 0x1007],
  ['RGB565_2X8_LE', 0x1008],
  ['BGR888_3X8', 0x101b],
  ['RGB888_3X8', 0x101c],
  ['RGB888_3X8_DELTA', 0x101d],
  ['UYVY8_2X8', 0x2006],
  ['VYUY8_2X8', 0x2007],
  ['YUYV8_2X8', 0x2008],
  ['YVYU8_2X8', 0x2009],
]);

export const BUS_FORMAT_PREFIX = 'MEDIA_BUS_FMT_';

/** From the constant's name or its code. Null for a bus with one clock a pixel. */
export function serialBusFormat(text: string, code: number | null = null): string | null {
  const name = new RegExp(`\\b${BUS_FORMAT_PREFIX}(\\w+_[2-4]X\\d+\\w*)`).exec(text)?.[1];
  return name ?? [...SERIAL_BUS_CODES].find(([, known]) => known === code)?.[0] ?? null;
}

export function clocksPerPixelOf({ busFormat }: Pick<Timing, 'busFormat'>): number {
  return Number(/_(\d)X/.exec(busFormat ?? '')?.[1] ?? 1);
}

export type Counting = Pick<Dialect, 'countsBusClocks'>;

export function inBusClocks(timing: Timing, perPixel: number, host: Counting = {}): Timing {
  const { h, clockHz } = timing;
  if (host.countsBusClocks) return { ...timing, h: { ...h, active: h.active * perPixel } };
  return {
    ...timing,
    clockHz: clockHz && clockHz * perPixel,
    h: axisOf((part) => h[part] * perPixel),
  };
}

/** The inverse, to the nearest pixel. */
export function inPixels(timing: Timing, perPixel: number, host: Counting = {}): Timing {
  const { h, clockHz } = timing;
  const line = lineInPixels(h, perPixel);
  if (host.countsBusClocks) return { ...timing, h: { ...h, active: line.active } };
  return { ...timing, clockHz: clockHz && clockHz / perPixel, h: line };
}

/** Where clocks make no whole pixels, each edge of the line moves to the nearest. */
export function lineInPixels(h: Axis, perPixel: number): Axis {
  const pixels = (clocks: number): number => Math.round(clocks / perPixel);
  const active = pixels(h.active);
  const sync = Math.max(pixels(h.sync), Math.sign(h.sync));
  const backPorch = Math.max(0, pixels(h.sync + h.backPorch) - sync);
  const frontPorch = Math.max(0, pixels(totalOf(h)) - sync - backPorch - active);
  return { sync, backPorch, active, frontPorch };
}
