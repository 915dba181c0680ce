/** The value of `--glass`. */
import type { Glass } from '../model/glass.ts';

/** Reads `135x240+52+40,bgr,inverted`. Null for any other text. */
export function parseGlass(text: string): Glass | null {
  const [place, ...traits] = text
    .toLowerCase()
    .split(',')
    .map((part) => part.trim());
  const match = /^(\d+)[x×](\d+)(?:\+(\d+)\+(\d+))?$/.exec(place);
  if (!match || traits.some((trait) => trait !== 'bgr' && trait !== 'inverted')) return null;
  const [width, height, x, y] = [1, 2, 3, 4].map((group) => Number(match.at(group) ?? 0));
  if (width * height === 0) return null;
  return {
    x,
    y,
    width,
    height,
    bgr: traits.includes('bgr'),
    inverted: traits.includes('inverted'),
  };
}
