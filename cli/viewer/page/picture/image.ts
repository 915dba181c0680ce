/** The frame that is shown, its difference from the one before, and the pixels that are pointed at. */
import { computed, signal } from '@preact/signals';
import type { Image } from '../../../../decoders/model/frame.ts';
import type { Rectangle } from '../../../../decoders/report/report.ts';
import type { PixelOrigin } from '../../protocol.ts';
import { picked, pictureKey } from '../navigation.ts';
import {
  focus,
  frame,
  frameIndex,
  holds,
  showsDifference,
  view,
  withinCapture,
} from '../position.ts';
import { answerTo, scene } from '../server.ts';
import { pointerTick } from '../waveform/samples.ts';

/** In a difference: the pixels that changed, and how much is left of the others' brightness. */
const CHANGED = [255, 92, 57];
const DIMMED = 0.25;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const drawing = answerTo('picture', () =>
  frame.value ? { frame: frameIndex.value, view: view.value } : null,
);

const earlier = answerTo('picture', () => {
  const before = showsDifference.value ? frame.value?.before : null;
  return typeof before === 'number' ? { frame: before, view: view.value } : null;
});

interface Painted {
  readonly frame: number;
  readonly surface: OffscreenCanvas;
  /** Null unless it is a difference. */
  readonly changed: number | null;
}

let lastPainted: Painted | null = null;

/** A difference waits for both its frames, so that the plain one never flashes up in between. */
export const painted = computed((): Painted | null => {
  if (!drawing.value) return null;
  const { answer: image, query } = drawing.value;
  const before = showsDifference.value ? (scene().frames.at(query.frame)?.before ?? null) : null;
  const other = before === null ? null : earlier.value;
  if (other && (other.query.frame !== before || other.query.view !== query.view))
    return lastPainted;
  return (lastPainted = { frame: query.frame, ...paint(image, other?.answer) });
});

function paint({ width, height, rgb }: Image, other: Image | undefined): Omit<Painted, 'frame'> {
  const pixels = new ImageData(width, height);
  const { data } = pixels;
  let changed = 0;
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, from += 3, to += 4) {
      const red = (data[to] = rgb[from]);
      const green = (data[to + 1] = rgb[from + 1]);
      const blue = (data[to + 2] = rgb[from + 2]);
      data[to + 3] = 255;
      if (!other) continue;
      const at = 3 * (y * other.width + x);
      const isSame =
        x < other.width &&
        other.rgb[at] === red &&
        other.rgb[at + 1] === green &&
        other.rgb[at + 2] === blue;
      if (isSame) data.fill((DIMMED * (red + green + blue)) / 3, to, to + 3);
      else data.set(CHANGED, to);
      if (!isSame) changed++;
    }
  }
  const surface = new OffscreenCanvas(width, height);
  surface.getContext('2d')?.putImageData(pixels, 0, 0);
  return { surface, changed: other ? changed : null };
}

export const hovered = signal<Point | null>(null);

/** The pointer on the waveform marks its pixel too, within the frame that is shown. */
const markedTick = computed(() => {
  const tick = pointerTick.value;
  return tick !== null && frame.value && holds(frame.value, tick)
    ? withinCapture(tick)
    : focus.value;
});

const moment = answerTo('moment', () =>
  frame.value ? { tick: markedTick.value, frame: frameIndex.value, view: view.value } : null,
);

/** The pixel that was clicked, while the waveform is still at it. */
const clicked = computed((): Point | null => {
  const click = picked.value;
  return click?.tick === markedTick.value && click.key === pictureKey() ? click : null;
});

export const marked = computed((): Rectangle | null => {
  if (clicked.value) return { x: clicked.value.x, y: clicked.value.y, width: 1, height: 1 };
  return moment.value?.query.view === view.value ? moment.value.answer.pixels : null;
});

const pointed = answerTo('origin', () => {
  const point = hovered.value ?? clicked.value;
  return point && frame.value
    ? { frame: frameIndex.value, view: view.value, x: point.x, y: point.y }
    : null;
});

/** The pixel under the pointer, or else the marked one, with what carried it. */
export const inspected = computed((): (Point & { origin: PixelOrigin | null }) | null => {
  if (pointed.value) return { ...pointed.value.query, origin: pointed.value.answer };
  const { pixels, origin = null } = moment.value?.answer ?? {};
  return pixels && marked.value ? { ...pixels, origin } : null;
});
