/** NTSC or PAL, by the wire's own period. */
import type { Standard } from '../model/video.ts';

const FIELD_LINES: Record<Standard, number> = { ntsc: 262.5, pal: 312.5 };

/** Hosts that do not interlace, or round their timing, stay within so many lines of a standard. */
const LEEWAY_LINES = 5;

export function standardOfField(lines: number | null): Standard | null {
  const isNear = (standard: Standard): boolean =>
    Math.abs((lines ?? NaN) - FIELD_LINES[standard]) <= LEEWAY_LINES;
  return (Object.keys(FIELD_LINES) as Standard[]).find(isNear) ?? null;
}
