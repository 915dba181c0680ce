/** The comment that gives the clocks behind a timing in pixels: written, and read back. */
import { type Counting, inBusClocks, inPixels, lineInPixels } from './bus-formats.ts';
import type { Axis, Timing } from './timing.ts';

const ROUNDED_LINE =
  /A pixel takes ([2-9]) clocks on this bus, and the values below count pixels\. In clocks: (?:\d+ Hz, )?active (\d+), front porch (\d+), sync (\d+), back porch (\d+)\. Those are NOT/g;

/** They own up to any rounding. */
export function remarksOnPixels(wire: Timing, perPixel: number, host: Counting = {}): string[] {
  if (perPixel === 1) return [];
  const rounded = inBusClocks(inPixels(wire, perPixel, host), perPixel, host).h;
  const counts = host.countsBusClocks ? 'the active width counts' : 'the values below count';
  const rate = wire.clockHz === null ? '' : `${Math.round(wire.clockHz)} Hz, `;
  const remarks = [
    `A pixel takes ${perPixel} clocks on this bus, and ${counts} pixels. In clocks: ${rate}${describeLine(wire.h)}.`,
  ];
  if (describeLine(rounded) === describeLine(wire.h)) return remarks;
  return [
    ...remarks,
    `Those are NOT whole pixels. The nearest, given below, make: ${describeLine(rounded)}.`,
    ...remarksOnStart(wire.h, rounded),
  ];
}

/** None if rounding leaves the picture where it was. */
export function remarksOnStart(exact: Axis, rounded: Axis): string[] {
  const [was, is] = [exact, rounded].map(({ sync, backPorch }) => sync + backPorch);
  if (was === is) return [];
  return [
    `The picture then starts on clock ${is}, not ${was}. If the panel counts from HSYNC, move its start too, or its colours will be wrong.`,
  ];
}

export function describeLine({ active, frontPorch, sync, backPorch }: Axis<number | null>): string {
  return `active ${active ?? '?'}, front porch ${frontPorch ?? '?'}, sync ${sync ?? '?'}, back porch ${backPorch ?? '?'}`;
}

/**
 * Gives for a line in pixels the clocks that a comment in the text says it was rounded from. Once
 * the values are edited, the comment is no longer theirs.
 */
export function unrounderFor(text: string): (pixels: Axis<number | null>) => Axis | null {
  const lines = new Map<string, Axis>();
  for (const match of text.replace(/[\s*#]+/g, ' ').matchAll(ROUNDED_LINE)) {
    const [perPixel, active, frontPorch, sync, backPorch] = match.slice(1).map(Number);
    const clocks = { sync, backPorch, active, frontPorch };
    lines.set(describeLine(lineInPixels(clocks, perPixel)), clocks);
  }
  return (pixels) => lines.get(describeLine(pixels)) ?? null;
}
