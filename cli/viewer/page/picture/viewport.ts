/** How large the picture is drawn, and where. */
import { computed, signal } from '@preact/signals';
import type { Size } from '../../../../decoders/model/glass.ts';
import { clamp } from '../position.ts';
import { drawing, type Point } from './image.ts';

const MOST_SCALE = 96;
const MARGIN = 8;

/** `scale` screen pixels to one of the picture, whose corner is at `x`, `y`. */
export interface Placement extends Point {
  readonly scale: number;
}

export const size = signal<Size>({ width: 0, height: 0 });
/** Null while it fits the pane. */
const zoomed = signal<Placement | null>(null);

const pictureSize = computed((): Size => drawing.value?.answer ?? { width: 1, height: 1 });

const fittingScale = computed(() => {
  const [pane, picture] = [size.value, pictureSize.value];
  const scale = Math.min(
    (pane.width - 2 * MARGIN) / picture.width,
    (pane.height - 2 * MARGIN) / picture.height,
  );
  return clamp(scale, 0.01, MOST_SCALE);
});

/** Along an axis where it is smaller than the pane it is centred, and along another it cannot leave. */
export const placement = computed((): Placement => {
  const { scale = fittingScale.value, x = 0, y = 0 } = zoomed.value ?? {};
  const along = (at: number, pane: number, pixels: number): number => {
    const spare = pane - pixels * scale;
    return Math.round(spare >= 0 ? spare / 2 : clamp(at, spare - MARGIN, MARGIN));
  };
  const [pane, picture] = [size.value, pictureSize.value];
  return {
    scale,
    x: along(x, pane.width, picture.width),
    y: along(y, pane.height, picture.height),
  };
});

export function fitPicture(): void {
  zoomed.value = null;
}

export function placePicture(at: Placement): void {
  if (zoomed.value) zoomed.value = at;
}

/** `around` is a point of the pane, which stays on its pixel. */
export function zoomPicture(factor: number, around: Point): void {
  const { x, y, scale } = placement.value;
  const grown = Math.min(MOST_SCALE, scale * factor) / scale;
  const next = {
    scale: scale * grown,
    x: around.x + (x - around.x) * grown,
    y: around.y + (y - around.y) * grown,
  };
  zoomed.value = next.scale > fittingScale.value ? next : null;
}

export function pixelAt(point: Point): Point | null {
  const { x, y, scale } = placement.value;
  const pixel = { x: Math.floor((point.x - x) / scale), y: Math.floor((point.y - y) / scale) };
  const { width, height } = pictureSize.value;
  return pixel.x >= 0 && pixel.x < width && pixel.y >= 0 && pixel.y < height ? pixel : null;
}

/** The point of the pane at a pixel's middle. */
export function pointOf(pixel: Point): Point {
  const { x, y, scale } = placement.value;
  return { x: x + (pixel.x + 0.5) * scale, y: y + (pixel.y + 0.5) * scale };
}

export function bringIntoSight(pixel: Point): void {
  const [point, { width, height }, at] = [pointOf(pixel), size.value, placement.value];
  const shift = (along: number, pane: number): number =>
    along < 0 || along > pane ? pane / 2 - along : 0;
  placePicture({ ...at, x: at.x + shift(point.x, width), y: at.y + shift(point.y, height) });
}
