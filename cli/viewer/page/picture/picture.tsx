/** The picture, its views, and what carried the pixel that is pointed at. */
import { untracked, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { colourAt, type View, VIEWS } from '../../../../decoders/explorer/model.ts';
import { formatCount, formatNumber } from '../../../../decoders/measure/quantities.ts';
import { drag, hexOf, useCanvas, zoomOf } from '../canvas.ts';
import { ZoomButtons } from '../controls.tsx';
import { choosePixel } from '../navigation.ts';
import { clamp, frame, showsDifference, view, wantedView } from '../position.ts';
import { timeOf } from '../times.ts';
import { drawPicture } from './draw.ts';
import { drawing, hovered, inspected, marked, painted, type Point } from './image.ts';
import {
  bringIntoSight,
  fitPicture,
  pixelAt,
  placement,
  placePicture,
  pointOf,
  size,
  zoomPicture,
} from './viewport.ts';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 2, '=': 2, '-': 1 / 2, f: 0 };
/** With Shift. */
const LONG_STEP = 10;

export function Picture(): JSX.Element {
  const canvas = useCanvas(size, drawPicture);
  useSignalEffect(() => {
    const mark = marked.value;
    if (mark)
      untracked(() => {
        bringIntoSight(mark);
      });
  });
  return (
    <section class="pane picture" aria-label="Picture">
      <Choices />
      <div class="stage">
        <canvas
          ref={canvas}
          tabIndex={0}
          role="img"
          aria-label="The frame. Arrow keys move from pixel to pixel."
          {...{ onWheel, onPointerDown, onPointerMove, onKeyDown }}
          onPointerLeave={() => (hovered.value = null)}
        />
        <Caption />
      </div>
      <PixelReading />
    </section>
  );
}

function Choices(): JSX.Element {
  const { views = [], isMemory = false, before = null } = frame.value ?? {};
  const names: Record<View, [name: string, help: string]> = {
    wire: ['Wire', 'As the host sent it'],
    panel: ['Panel', views.includes('panel') ? 'As the panel would show it' : 'This needs --panel'],
    raster: isMemory
      ? ['Memory', 'The controller’s whole memory']
      : ['Raster', 'The whole field, with its blanking'],
  };
  return (
    <div class="bar">
      <div class="buttons" role="group" aria-label="View (V)">
        {VIEWS.map((each) => (
          <button
            title={names[each][1]}
            aria-pressed={each === view.value}
            disabled={!views.includes(each)}
            onClick={() => (wantedView.value = each)}
          >
            {names[each][0]}
          </button>
        ))}
      </div>
      <button
        title="Mark what differs from the frame before (D)"
        aria-pressed={showsDifference.value}
        disabled={before === null && !showsDifference.value}
        onClick={() => (showsDifference.value = !showsDifference.value)}
      >
        Difference
      </button>
      <span class="reading hint grows" title={frame.value?.about}>
        {frame.value?.about}
      </span>
      <span class="hint">{formatNumber(placement.value.scale, 2)}×</span>
      <ZoomButtons
        labels={{ out: 'Zoom the picture out', in: 'Zoom the picture in', fit: 'Fit the picture' }}
        zoom={zoomAtMark}
        fit={fitPicture}
      />
    </div>
  );
}

function Caption(): JSX.Element {
  const { window, expectedWindow } = drawing.value?.answer ?? {};
  const { before = null, isMemory } = frame.value ?? {};
  const changed = painted.value?.changed ?? null;
  return (
    <ul class="legend">
      {showsDifference.value && before === null && <li>No earlier frame to compare with</li>}
      {changed !== null && (
        <li>
          <i class="key changed" />
          {formatCount(changed, 'pixel')} changed since frame {before}
        </li>
      )}
      {window && (
        <li>
          <i class="key window" />
          {isMemory ? 'written' : 'picture'}
        </li>
      )}
      {expectedWindow && (
        <li>
          <i class="key expected" />
          {isMemory ? 'glass' : 'the panel’s window'}
        </li>
      )}
    </ul>
  );
}

function PixelReading(): JSX.Element {
  const image = drawing.value?.answer;
  let reading = <span class="hint">Click a pixel to see what carried it.</span>;
  if (inspected.value && image) {
    const { x, y, origin } = inspected.value;
    const colour = hexOf(colourAt(image, x, y));
    reading = (
      <>
        <b>
          x {x}, y {y}
        </b>{' '}
        <i class="key" style={{ background: colour }} />
        {colour} ·{' '}
        {origin
          ? `${origin.words} · ${origin.place} · ${timeOf(origin.tick)}`
          : 'not sent in this capture'}
      </>
    );
  }
  return (
    <div class="bar">
      <output class="reading" aria-label="Pixel" aria-live="off">
        {reading}
      </output>
    </div>
  );
}

function zoomAtMark(factor: number): void {
  const { width, height } = size.value;
  zoomPicture(factor, marked.value ? pointOf(marked.value) : { x: width / 2, y: height / 2 });
}

function pointerOf({ offsetX, offsetY }: MouseEvent): Point {
  return { x: offsetX, y: offsetY };
}

function onWheel(event: WheelEvent): void {
  event.preventDefault();
  zoomPicture(zoomOf(event), pointerOf(event));
}

function onPointerMove(event: PointerEvent): void {
  hovered.value = pixelAt(pointerOf(event));
}

function onPointerDown(event: PointerEvent): void {
  const [start, pixel] = [placement.value, pixelAt(pointerOf(event))];
  drag(event, {
    onMove: (dx, dy) => {
      placePicture({ ...start, x: start.x + dx, y: start.y + dy });
    },
    onClick: () => {
      if (pixel) void choosePixel(pixel.x, pixel.y);
    },
  });
}

/** While the picture has the focus, these keys are its own and not the waveform’s. */
function onKeyDown(event: KeyboardEvent): void {
  const [arrow, factor, image] = [ARROWS[event.key], ZOOM_KEYS[event.key], drawing.value?.answer];
  if (!image || event.ctrlKey || event.metaKey || event.altKey) return;
  if (factor !== undefined) {
    zoomAtMark(factor);
  } else if (arrow) {
    const { x = image.width >> 1, y = image.height >> 1 } = marked.value ?? {};
    const step = event.shiftKey ? LONG_STEP : 1;
    hovered.value = null;
    void choosePixel(
      clamp(x + step * arrow.x, 0, image.width - 1),
      clamp(y + step * arrow.y, 0, image.height - 1),
    );
  } else return;
  event.preventDefault();
}
