/** The little geometry that windows need. Null is the empty rectangle. */
import type { Rectangle } from '../report/report.ts';

export function union(a: Rectangle | null, b: Rectangle): Rectangle {
  if (!a) return b;
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const [right, bottom] = [
    Math.max(a.x + a.width, b.x + b.width),
    Math.max(a.y + a.height, b.y + b.height),
  ];
  return { x, y, width: right - x, height: bottom - y };
}

export function overlap(a: Rectangle, b: Rectangle): Rectangle | null {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}

export function pixelsIn(area: Pick<Rectangle, 'width' | 'height'> | null): number {
  return area && area.width > 0 && area.height > 0 ? area.width * area.height : 0;
}

export function contains(outer: Rectangle, inner: Rectangle): boolean {
  return pixelsIn(overlap(outer, inner)) === pixelsIn(inner);
}
