/** Draws the picture, its windows, and the mark of the waveform's pixel. */
import type { Size } from '../../../../decoders/model/glass.ts';
import type { Rectangle } from '../../../../decoders/report/report.ts';
import { fill, palette, type Pen } from '../canvas.ts';
import { drawing, hovered, marked, painted } from './image.ts';
import { placement } from './viewport.ts';

/** From this scale on, pixels are parted by a grid. */
const GRID_SCALE = 10;
/** As the ticket page draws them. */
const WINDOW = '#fff';
const EXPECTED_WINDOW = '#ffc400';
const LEAST_MARK = 9;

export function drawPicture(pen: Pen, pane: Size): void {
  if (!painted.value || !drawing.value) return;
  const { surface } = painted.value;
  const { window, expectedWindow } = drawing.value.answer;
  const { x, y, scale } = placement.value;
  const boxOf = (pixels: Rectangle): Rectangle => ({
    x: x + pixels.x * scale,
    y: y + pixels.y * scale,
    width: pixels.width * scale,
    height: pixels.height * scale,
  });
  const whole = boxOf({ x: 0, y: 0, width: surface.width, height: surface.height });
  outline(pen, whole, palette.value.line, 2);
  pen.imageSmoothingEnabled = scale * devicePixelRatio < 2;
  pen.drawImage(surface, x, y, whole.width, whole.height);
  if (scale >= GRID_SCALE) {
    const [right, bottom] = [
      Math.min(pane.width, x + whole.width),
      Math.min(pane.height, y + whole.height),
    ];
    const [left, top] = [x, y].map((start) => (start < 0 ? start % scale : start));
    for (let at = left; at < right; at += scale)
      fill(pen, '#808080', 0.35, Math.round(at), top, 1, bottom - top);
    for (let at = top; at < bottom; at += scale)
      fill(pen, '#808080', 0.35, left, Math.round(at), right - left, 1);
  }
  if (window) outline(pen, boxOf(window), WINDOW, 1);
  pen.setLineDash([6, 5]);
  if (expectedWindow) outline(pen, boxOf(expectedWindow), EXPECTED_WINDOW, 1.5);
  pen.setLineDash([]);
  if (hovered.value && scale >= GRID_SCALE)
    outline(pen, boxOf({ ...hovered.value, width: 1, height: 1 }), WINDOW, 1);
  if (marked.value) drawMark(pen, boxOf(marked.value), whole);
}

/** Black under white shows on any picture. The hairs stop short, to leave the pixel's neighbours clear. */
function drawMark(pen: Pen, box: Rectangle, whole: Rectangle): void {
  const [width, height] = [
    Math.max(box.width + 2, LEAST_MARK),
    Math.max(box.height + 2, LEAST_MARK),
  ];
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const ring = { x: x - width / 2, y: y - height / 2, width, height };
  outline(pen, ring, '#000', 3.5);
  outline(pen, ring, '#fff', 1.5);
  for (const [colour, offset] of [
    ['#000', 1],
    ['#fff', 0],
  ] as const) {
    const [left, top] = [Math.floor(x) + offset, Math.floor(y) + offset];
    fill(pen, colour, 0.45, whole.x, top, Math.max(0, x - 2 * width - whole.x), 1);
    fill(
      pen,
      colour,
      0.45,
      x + 2 * width,
      top,
      Math.max(0, whole.x + whole.width - x - 2 * width),
      1,
    );
    fill(pen, colour, 0.45, left, whole.y, 1, Math.max(0, y - 2 * height - whole.y));
    fill(
      pen,
      colour,
      0.45,
      left,
      y + 2 * height,
      1,
      Math.max(0, whole.y + whole.height - y - 2 * height),
    );
  }
}

function outline(
  pen: Pen,
  { x, y, width, height }: Rectangle,
  colour: string,
  thickness: number,
): void {
  pen.strokeStyle = colour;
  pen.lineWidth = thickness;
  pen.strokeRect(x, y, width, height);
}
