/** The moves through a capture, which the pointer, the keys and the lists share. */
import { batch, signal } from '@preact/signals';
import type { Span } from '../../../captures/capture.ts';
import type { ListedCommand } from '../protocol.ts';
import {
  chosen,
  clamp,
  cursorA,
  cursorB,
  focus,
  frame,
  frameIndex,
  holds,
  lengthOf,
  middleOf,
  tab,
  view,
  visible,
  wantedView,
  withinCapture,
} from './position.ts';
import { ask, scene } from './server.ts';
import { revealRow } from './waveform/rows.ts';

/** So few samples fill the screen at the most. */
const LEAST_TICKS = 4;
/** Around a pixel: enough to show its neighbours, and few enough to read each word. */
const AROUND = { clocks: 20, words: 8 };

/** Counts the moves that the browser's Back should undo. */
export const jumps = signal(0);
/** The pixel that was clicked, where its words carry others too. */
export const picked = signal<{ tick: number; x: number; y: number; key: string } | null>(null);

export function pictureKey(): string {
  return `${frameIndex.value} ${view.value}`;
}

/** Without a change of frame. */
export function centreOn(middle: number, length: number): void {
  const { span } = scene();
  const half = clamp(length, LEAST_TICKS, Math.max(LEAST_TICKS, lengthOf(span))) / 2;
  // Either end of the capture can come to the middle, but the whole of it fills the screen.
  const slack = Math.min(half, lengthOf(span) - 2 * half);
  const at = clamp(middle, span.tick + half - slack, span.endTick - half + slack);
  visible.value = { tick: at - half, endTick: at + half };
}

/** Makes a move, after which the picture is that of the tick in focus. */
function withFrame(move: () => void): void {
  batch(() => {
    const before = focus.value;
    move();
    if (focus.value !== before) frameIndex.value = frameAt(focus.value);
  });
}

/** The last that has begun, and of the same kind as the one shown if there is such. */
function frameAt(tick: number): number {
  const { frames } = scene();
  const isMemory = frame.value?.isMemory;
  const own = frames.findLastIndex((other) => other.isMemory === isMemory && holds(other, tick));
  return Math.max(0, own >= 0 ? own : frames.findLastIndex((other) => other.tick <= tick));
}

export function moveTo(middle: number, length = lengthOf(visible.value)): void {
  withFrame(() => {
    centreOn(middle, length);
  });
}

export function pan(screens: number): void {
  moveTo(middleOf(visible.value) + screens * lengthOf(visible.value));
}

/** `tick` stays where it is on the screen. A factor above 1 zooms in. */
export function zoom(factor: number, tick = focus.value): void {
  const length = lengthOf(visible.value);
  const scale = clamp(length / factor, LEAST_TICKS, lengthOf(scene().span)) / length;
  moveTo(tick + (middleOf(visible.value) - tick) * scale, length * scale);
}

export function fit(): void {
  moveTo(middleOf(scene().span), Infinity);
}

export function setCursor(name: 'A' | 'B', tick: number): void {
  withFrame(() => {
    (name === 'A' ? cursorA : cursorB).value = withinCapture(tick);
  });
}

/** Sets cursor A there, and brings it into the middle. */
export function goTo(tick: number, length?: number): void {
  batch(() => {
    setCursor('A', tick);
    moveTo(tick, length);
    frameIndex.value = frameAt(cursorA.value);
  });
}

function jumpTo(span: Span, length: number, row: string | null): void {
  batch(() => {
    goTo(span.tick, length);
    centreOn(middleOf(span), length);
    cursorB.value = lengthOf(span) > 0 ? withinCapture(span.endTick) : null;
    revealRow(row);
    jumps.value++;
  });
}

export function chooseFinding(finding: number, place = 0): void {
  const { findings, clockTicks, wordTicks } = scene();
  const { id, places } = findings[finding];
  const at = places.at(place);
  const isSerial = /^(spi|reg|dcs)\./.test(id);
  batch(() => {
    chosen.value = { finding, place };
    if (!at) return;
    const least = isSerial ? 6 * wordTicks : 8 * clockTicks;
    jumpTo(at, Math.max(least, 1.5 * lengthOf(at)), at.row ?? (isSerial ? 'commands' : 'lines'));
  });
}

export function stepPlace(by: number): void {
  const { findings } = scene();
  if (!chosen.value) {
    if (findings.length > 0) chooseFinding(0);
    return;
  }
  const { finding, place } = chosen.value;
  const count = Math.max(1, findings[finding].places.length);
  chooseFinding(finding, (place + by + count) % count);
}

export function chooseCommand(command: ListedCommand): void {
  jumpTo(command, Math.max(1.3 * lengthOf(command), 4 * scene().wordTicks), 'commands');
}

/** The frame stays, although an earlier one may have written the pixel. */
export async function choosePixel(x: number, y: number): Promise<void> {
  const key = pictureKey();
  const origin = await ask('origin', { frame: frameIndex.value, view: view.value, x, y });
  if (!origin || key !== pictureKey()) return;
  const { clockTicks, wordTicks } = scene();
  const isMemory = frame.value?.isMemory;
  const usual = isMemory
    ? Math.max(AROUND.words * wordTicks, AROUND.clocks * clockTicks)
    : AROUND.clocks * clockTicks;
  const length = lengthOf(visible.value);
  batch(() => {
    cursorA.value = origin.cursor;
    cursorB.value = null;
    picked.value = { tick: origin.cursor, x, y, key };
    centreOn(origin.cursor, length > 2 * lengthOf(origin) && length < 2 * usual ? length : usual);
    revealRow(isMemory ? 'commands' : 'lines');
    jumps.value++;
  });
}

/** In a raster the cursor keeps its place within the frame. */
export function showFrame(index: number): void {
  const { frames } = scene();
  const [from, to] = [frame.value, frames.at(clamp(index, 0, frames.length - 1))];
  if (!from || !to) return;
  const offset = !to.isMemory && holds(from, focus.value) ? focus.value - from.tick : 0;
  const tick = withinCapture(Math.min(to.tick + offset, to.endTick - 1));
  batch(() => {
    if (!holds(visible.value, tick))
      centreOn(middleOf(visible.value) + tick - focus.value, lengthOf(visible.value));
    if (!holds(visible.value, tick)) centreOn(tick, lengthOf(visible.value));
    cursorA.value = tick;
    cursorB.value = null;
    frameIndex.value = frames.indexOf(to);
  });
}

/** The first cause where it shows in a whole frame; failing a cause, the whole capture. */
export function showOpening(): void {
  const { findings, frames, commands, span } = scene();
  const whole = frames.filter(({ isComplete }) => isComplete);
  const best = whole.at(whole.at(0)?.isMemory ? -1 : 0) ?? frames.at(0);
  const cause = findings.findIndex(
    ({ isCause, status, places }) => isCause && status === 'fail' && places.length > 0,
  );
  batch(() => {
    wantedView.value = scene().view;
    goTo(best ? middleOf(best) : (commands.at(-1)?.endTick ?? middleOf(span)), Infinity);
    if (cause >= 0) {
      const { places } = findings[cause];
      const place = places.findIndex(({ tick }) => whole.some((other) => holds(other, tick)));
      chooseFinding(cause, Math.max(0, place));
    } else if (findings.at(0)?.isCause) {
      chosen.value = { finding: 0, place: 0 };
    } else if (!best && commands.length > 0) {
      tab.value = 'commands';
    }
    if (best && !(frame.value?.isComplete && holds(frame.value, cursorA.value)))
      frameIndex.value = frames.indexOf(best);
  });
}
