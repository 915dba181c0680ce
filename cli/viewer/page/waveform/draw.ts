/** Draws the waveform: its rows, and over them the latching edges, the finding and the cursors. */
import { scaleLinear } from 'd3-scale';
import { countWhile } from '../../../../captures/ranges/spans.ts';
import type { Size } from '../../../../decoders/model/glass.ts';
import type { Latching, Row } from '../../protocol.ts';
import { fill, palette, type Pen, toneOf } from '../canvas.ts';
import {
  chosenFinding,
  chosenPlace,
  clamp,
  cursorA,
  cursorB,
  focus,
  lengthOf,
  visible,
} from '../position.ts';
import { scene } from '../server.ts';
import { rulerMarks } from '../times.ts';
import { drawAnnotations, drawBus, drawChannel, type Strip } from './draw-rows.ts';
import { pinsOf, ROW_HEIGHT, rowsInSight, RULER_HEIGHT, selected } from './rows.ts';
import { decoded, pointerTick, stepsOf } from './samples.ts';

const OVERSHOOT = 100;
const FLAG = 16;
const PIXELS_A_MARK = 150;
/** Between two latching edges, for an arrow on each and for their zones. */
const LEAST_PIXELS = { arrow: 8, zone: 18 };

type Canvas = Omit<Strip, 'top'> & Size;

export function drawWaveform(pen: Pen, { width, height }: Size): void {
  const { card, ink, line, well, soft } = palette.value;
  const scale = scaleLinear([visible.value.tick, visible.value.endTick], [0, width]);
  const xOf = (tick: number): number => clamp(scale(tick), -OVERSHOOT, width + OVERSHOOT);
  const canvas: Canvas = { pen, width, height, xOf, ticks: lengthOf(visible.value) };
  const marks = rulerMarks(visible.value, width / PIXELS_A_MARK);

  for (const { row, top } of rowsInSight.value)
    if (row === selected.value) fill(pen, well, 1, 0, top, width, ROW_HEIGHT);
  for (const { tick } of marks) fill(pen, line, 0.6, Math.floor(xOf(tick)), 0, 1, height);
  for (const latching of decoded.value?.answer.latchings ?? []) drawLatching(canvas, latching);
  for (const { row, top } of rowsInSight.value) drawRow({ ...canvas, top }, row);

  for (const latching of decoded.value?.answer.latchings ?? []) drawBreaches(canvas, latching);

  const { span, gaps } = scene();
  const blanks = [
    { tick: -Infinity, endTick: span.tick },
    ...gaps,
    { tick: span.endTick, endTick: Infinity },
  ];
  for (const { tick, endTick } of blanks) {
    const [from, to] = [
      Math.max(tick, visible.value.tick),
      Math.min(endTick, visible.value.endTick),
    ].map(xOf);
    if (to <= from) continue;
    // One pixel more covers the step to the levels after a gap, which is no edge.
    fill(pen, well, 1, from, 0, to - from + 1, height);
    pen.fillStyle = soft;
    if (to - from > PIXELS_A_MARK && endTick - tick < Infinity)
      pen.fillText('not recorded', (from + to) / 2, height / 2);
  }

  fill(pen, card, 1, 0, 0, width, RULER_HEIGHT);
  fill(pen, line, 1, 0, RULER_HEIGHT - 1, width, 1);
  const apart = marks.length > 1 ? xOf(marks[1].tick) - xOf(marks[0].tick) : width;
  for (const { tick, text } of marks) {
    fill(pen, soft, 1, Math.floor(xOf(tick)), RULER_HEIGHT - 5, 1, 5);
    const half = pen.measureText(text).width / 2;
    const x = clamp(xOf(tick), half + 2, width - half - 2);
    const isCovered = [cursorA.value, cursorB.value].some(
      (at) => at !== null && Math.abs(xOf(at) - x) < half + FLAG,
    );
    // A label that is pushed in from an end must not run into its neighbour.
    const isCrowded = x !== xOf(tick) && Math.abs(x - xOf(tick)) + 2 * half + FLAG > apart;
    if (!isCovered && !isCrowded) pen.fillText(text, x, 10);
  }
  drawPlaces(canvas);
  if (pointerTick.value !== null)
    fill(pen, ink, 0.25, Math.floor(xOf(pointerTick.value)), 0, 1, height);
  drawCursors(canvas);
}

function drawRow(strip: Strip, row: Row): void {
  const { pass, link, soft } = palette.value;
  if (row.kind === 'decoded') {
    drawAnnotations(strip, decoded.value ? decoded.value.answer.annotations[row.id] : []);
    return;
  }
  const steps = stepsOf(row);
  if (!steps) return;
  const isCulprit = row.id === chosenPlace.value?.row && chosenFinding.value?.status !== 'pass';
  const usual = /^(channel|vector)-/.test(row.id)
    ? soft
    : row.kind === 'bus' || row.bus !== null
      ? link
      : pass;
  const draw = row.kind === 'bus' ? drawBus : drawChannel;
  draw(strip, row, steps, isCulprit ? toneOf(chosenFinding.value?.status) : usual);
}

function drawLatching(
  { pen, xOf, width, ticks: shown }: Canvas,
  { row: clock, ticks, areEdges, zones }: Latching,
): void {
  const { ink, warn, inconclusive } = palette.value;
  const spacing = ticks.reduce(
    (least, tick, at) => Math.min(least, tick - (ticks[at - 1] ?? -Infinity)),
    Infinity,
  );
  const apart = (spacing / shown) * width;
  if (apart < LEAST_PIXELS.arrow) return;
  for (const { row, top } of rowsInSight.value) {
    const zone = zones.find((other) => other.row === row.id);
    if (!zone && row.id !== clock) continue;
    for (const tick of ticks) {
      const x = Math.floor(xOf(tick));
      if (row.id === clock)
        drawArrow(pen, x + 0.5, top + ROW_HEIGHT / 2 - 2, areEdges ? ink : null);
      if (zone && apart >= LEAST_PIXELS.zone) {
        const [from, to] = [xOf(tick - zone.setupTicks), xOf(tick + zone.holdTicks)];
        fill(pen, warn, 0.16, from, top, xOf(tick) - from, ROW_HEIGHT);
        fill(pen, inconclusive, 0.1, xOf(tick), top, to - xOf(tick), ROW_HEIGHT);
        fill(pen, ink, 0.18, x, top, 1, ROW_HEIGHT);
      }
    }
  }
}

/** The changes that lie inside a zone, however the samples fell. */
function drawBreaches({ pen, xOf }: Canvas, { ticks, zones, doubtTicks }: Latching): void {
  for (const { row, top } of rowsInSight.value) {
    const zone = zones.find((other) => other.row === row.id);
    const steps = zone && row.kind === 'channel' && stepsOf(row);
    if (!steps || !steps.isExact) continue;
    for (const [at, tick] of steps.ticks.entries()) {
      if ((steps.changed[at] & pinsOf(row)) === 0) continue;
      const next = countWhile(ticks, (edge) => edge <= tick);
      const [hold, setup] = [tick - ticks[next - 1], ticks[next] - tick];
      // A simulation without delays changes data at the clock's own time, which proves nothing.
      const isTimed = hold + doubtTicks > 0;
      const sides = [setup + doubtTicks < zone.setupTicks, hold + doubtTicks < zone.holdTicks];
      // In the edge's own sample, a change may be on either side.
      const isInside =
        hold < doubtTicks ? sides[1] && doubtTicks < zone.setupTicks : sides.includes(true);
      if (isTimed && isInside)
        fill(pen, palette.value.fail, 1, Math.floor(xOf(tick)) - 1, top + 1, 3, ROW_HEIGHT - 2);
    }
  }
}

/** It points down, to what the edge latches. With no colour it is hollow. */
function drawArrow(pen: Pen, x: number, y: number, colour: string | null): void {
  pen.beginPath();
  pen.moveTo(x - 3.5, y);
  pen.lineTo(x + 3.5, y);
  pen.lineTo(x, y + 6);
  pen.closePath();
  pen.fillStyle = pen.strokeStyle = colour ?? palette.value.soft;
  if (colour === null) pen.stroke();
  else pen.fill();
}

function drawPlaces({ pen, xOf, width, height }: Canvas): void {
  const tone = toneOf(chosenFinding.value?.status);
  for (const place of chosenFinding.value?.places ?? []) {
    const [from, length] = [xOf(place.tick), Math.max(2, xOf(place.endTick) - xOf(place.tick))];
    if (length < width)
      fill(
        pen,
        tone,
        place === chosenPlace.value ? 0.09 : 0.05,
        from,
        RULER_HEIGHT,
        length,
        height,
      );
    fill(pen, tone, 1, from, RULER_HEIGHT - 3, length, 3);
  }
}

function drawCursors({ pen, xOf, height }: Canvas): void {
  const { ink, card, soft } = palette.value;
  if (focus.value !== cursorA.value) {
    // The picture marks the middle, since cursor A is out of sight.
    for (let y = RULER_HEIGHT; y < height; y += 8)
      fill(pen, soft, 1, Math.floor(xOf(focus.value)), y, 1, 4);
  }
  const cursors = [
    ['B', cursorB.value],
    ['A', cursorA.value],
  ] as const;
  for (const [name, tick] of cursors) {
    if (tick === null) continue;
    const x = Math.floor(xOf(tick));
    // Each flag points away from the other, so that neither hides it.
    const isFirst = cursorB.value === null || (name === 'A') === cursorA.value <= cursorB.value;
    const left = isFirst && (x < 0 || x >= FLAG) ? x - FLAG + 1 : x;
    fill(pen, ink, 1, x, 2, 1, height);
    pen.fillRect(left, 2, FLAG, FLAG);
    pen.fillStyle = card;
    pen.fillText(name, left + FLAG / 2, 11);
  }
}
