/** Draws one row of the waveform: a channel, a bus, or what is decoded. */
import type { Steps } from '../../../../captures/ranges/summary.ts';
import type { Annotation } from '../../protocol.ts';
import { fill, hexOf, palette, type Pen } from '../canvas.ts';
import { pinsOf, ROW_HEIGHT, type SignalRow } from './rows.ts';
import { valueOf } from './samples.ts';

/** A row's part of the canvas. */
export interface Strip {
  readonly pen: Pen;
  readonly top: number;
  readonly width: number;
  /** How many it spans. */
  readonly ticks: number;
  /** Far outside the canvas it stays put, since a canvas draws huge shapes badly. */
  readonly xOf: (tick: number) => number;
}

const INSET = 3;
const HEIGHT = ROW_HEIGHT - 2 * INSET;
/** Changes that are closer than this many pixels make one solid run. */
const CROWDED = 2.5;
const LEAST_PIXELS_FOR_DOTS = 14;
/** A narrower value has no room for a digit, and is a plain box. */
const LEAST_BUBBLE = 9;

/** A stretch of the row in pixels: at one value, or changing too often to tell. */
interface Run {
  readonly from: number;
  to: number;
  readonly levels: number | null;
}

function runsOf({ xOf }: Strip, steps: Steps, pins: number): Run[] {
  const runs: Run[] = [];
  let [from, levels, followsEdge] = [xOf(steps.tick), steps.before, false];
  const endAt = (to: number, isEdge: boolean): void => {
    const last = runs.at(-1);
    const isBusy = isEdge && followsEdge && to - from < CROWDED;
    if (isBusy && last?.levels === null) last.to = to;
    else runs.push({ from, to, levels: isBusy ? null : levels });
    [from, followsEdge] = [to, isEdge];
  };
  steps.ticks.forEach((tick, at) => {
    if (((steps.changed[at] | (steps.levels[at] ^ levels)) & pins) === 0) return;
    endAt(xOf(tick), true);
    levels = steps.levels[at];
  });
  endAt(xOf(steps.endTick), false);
  return runs;
}

export function drawChannel(strip: Strip, row: SignalRow, steps: Steps, colour: string): void {
  const { pen, top, xOf } = strip;
  const pin = pinsOf(row);
  const yOf = (levels: number): number => top + INSET + (levels & pin ? 0 : HEIGHT - 1);
  for (const [at, run] of runsOf(strip, steps, pin).entries()) {
    const [from, to] = [Math.floor(run.from), Math.floor(run.to)];
    if (run.levels === null) {
      fill(pen, colour, 0.55, from, top + INSET, to - from + 1, HEIGHT);
      continue;
    }
    if (run.levels & pin) fill(pen, colour, 0.09, from, top + INSET, to - from, HEIGHT);
    fill(pen, colour, 1, from, yOf(run.levels), to - from, 1);
    if (at > 0) fill(pen, colour, 1, from, top + INSET, 1, HEIGHT);
  }
  const first = Math.max(steps.tick, 0);
  const pixelsPerTick = strip.width / strip.ticks;
  if (
    !steps.isExact ||
    pixelsPerTick < LEAST_PIXELS_FOR_DOTS ||
    steps.endTick - first > strip.width
  )
    return;
  for (let tick = first, at = 0, levels = steps.before; tick < steps.endTick; tick++) {
    if (steps.ticks[at] === tick) levels = steps.levels[at++];
    fill(pen, colour, 1, Math.floor(xOf(tick)) - 1, yOf(levels) - 1, 3, 3);
  }
}

export function drawBus(strip: Strip, row: SignalRow, steps: Steps, colour: string): void {
  for (const { from, to, levels } of runsOf(strip, steps, pinsOf(row))) {
    const text = levels === null ? null : valueOf(row, levels);
    drawBubble(strip, from, to, colour, text === null ? [] : [text, text.slice(2)]);
  }
}

export function drawAnnotations(
  strip: Strip,
  annotations: readonly Annotation[] | undefined,
): void {
  const { pen, top, xOf } = strip;
  const { link, warn, soft, line } = palette.value;
  if (!annotations) {
    pen.fillStyle = soft;
    pen.fillText('zoom in to see these', strip.width / 4, top + ROW_HEIGHT / 2);
    return;
  }
  for (const { tick, endTick, texts, tone, colour } of annotations) {
    const [from, to] = [xOf(tick), xOf(endTick)];
    if (colour === undefined) {
      drawBubble(strip, from, to, tone === 'warn' ? warn : tone ? link : soft, texts);
      continue;
    }
    const [left, width] = [Math.floor(from), Math.max(1, Math.floor(to) - Math.floor(from))];
    fill(pen, hexOf(colour), 1, left, top + INSET, width, HEIGHT);
    if (width < LEAST_BUBBLE) continue;
    pen.strokeStyle = line;
    pen.strokeRect(left + 0.5, top + INSET - 0.5, width, HEIGHT + 1);
  }
}

/** A value between two changes, with the longest of its texts that fits the part in sight. */
function drawBubble(
  { pen, top, width }: Strip,
  from: number,
  to: number,
  colour: string,
  texts: readonly string[],
): void {
  if (to < 0 || from > width) return;
  if (texts.length === 0 || to - from < LEAST_BUBBLE) {
    const across = Math.floor(to) - Math.floor(from) - Math.sign(texts.length);
    fill(
      pen,
      colour,
      across > 2 && texts.length > 0 ? 0.3 : 0.55,
      Math.floor(from),
      top + INSET,
      Math.max(1, across),
      HEIGHT,
    );
    return;
  }
  const [high, middle, low] = [top + INSET - 0.5, top + ROW_HEIGHT / 2, top + INSET + HEIGHT + 0.5];
  const slant = Math.min(3, (to - from) / 2);
  pen.beginPath();
  pen.moveTo(from, middle);
  pen.lineTo(from + slant, high);
  pen.lineTo(to - slant, high);
  pen.lineTo(to, middle);
  pen.lineTo(to - slant, low);
  pen.lineTo(from + slant, low);
  pen.closePath();
  pen.fillStyle = pen.strokeStyle = colour;
  pen.globalAlpha = 0.13;
  pen.fill();
  pen.globalAlpha = 0.8;
  pen.stroke();
  pen.globalAlpha = 1;
  const [left, right] = [Math.max(from, 0), Math.min(to, width)];
  const text = texts.find((each) => pen.measureText(each).width <= right - left - slant);
  pen.fillStyle = palette.value.ink;
  if (text !== undefined) pen.fillText(text, (left + right) / 2, middle + 0.5);
}
