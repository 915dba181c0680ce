/** Splits a named vector, such as `rgb[15:0]` or `q[7..0]`, into channels. */
import type { Channel } from '../capture.ts';

const RANGE = /\[\s*(-?\d{1,9})\s*(?::|\.\.)\s*(-?\d{1,9})\s*\]$/;

/** The width that the name's range gives, if it has one. */
export function widthInName(name: string): number | null {
  const range = RANGE.exec(name);
  return range && Math.abs(Number(range[1]) - Number(range[2])) + 1;
}

/** Least significant first, which is from the right-hand index. */
export function vectorChannels(name: string, width: number): Channel[] {
  const range = widthInName(name) === width ? RANGE.exec(name) : null;
  const bus = range ? name.slice(0, range.index) : name;
  const [left, right] = range ? [Number(range[1]), Number(range[2])] : [width - 1, 0];
  if (width === 1) return [{ name: range ? `${bus}[${right}]` : name }];
  return Array.from({ length: width }, (_, significance) => ({
    name: `${bus}[${right + significance * Math.sign(left - right)}]`,
    bus: { name: bus, significance },
  }));
}
