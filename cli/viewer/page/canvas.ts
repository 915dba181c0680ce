/** What the three canvases share: a sharp surface, the style sheet's colours, and dragging. */
import { computed, type Signal, signal, useSignalEffect } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Size } from '../../../decoders/model/glass.ts';

const COLOURS = [
  'card',
  'ink',
  'soft',
  'line',
  'well',
  'pass',
  'fail',
  'warn',
  'inconclusive',
  'link',
] as const;
/** A press that moves less than this many pixels is a click. */
const CLICK_SLOP = 3;

const darkness = matchMedia('(prefers-color-scheme: dark)');
const isDark = signal(darkness.matches);
darkness.addEventListener('change', ({ matches }) => (isDark.value = matches));

export const palette = computed(() => {
  const style = getComputedStyle(document.documentElement);
  const colours = COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]);
  return {
    ...(Object.fromEntries(colours) as Record<(typeof COLOURS)[number], string>),
    isDark: isDark.value,
    font: `11px ${style.getPropertyValue('--mono')}`,
  };
});

export function toneOf(status: string | undefined): string {
  const tone = (['pass', 'fail', 'warn', 'inconclusive'] as const).find((name) => name === status);
  return palette.value[tone ?? 'soft'];
}

export type Pen = CanvasRenderingContext2D;

/** Draws again whenever a signal that `draw` reads has changed. It draws in CSS pixels. */
export function useCanvas(
  size: Signal<Size>,
  draw: (pen: Pen, size: Size) => void,
): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(
      ([
        {
          contentRect: { width, height },
        },
      ]) => {
        size.value = { width, height };
      },
    );
    if (ref.current) observer.observe(ref.current);
    return () => {
      observer.disconnect();
    };
  }, []);
  useSignalEffect(() => {
    const { width, height } = size.value;
    const pen = ref.current?.getContext('2d');
    if (!pen || width === 0) return;
    const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    // Setting its size makes a new surface, even of the same size.
    if (pen.canvas.width === across && pen.canvas.height === down) pen.reset();
    else Object.assign(pen.canvas, { width: across, height: down });
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = palette.value.font;
    pen.textAlign = 'center';
    pen.textBaseline = 'middle';
    draw(pen, size.value);
  });
  return ref;
}

export function fill(
  pen: Pen,
  colour: string,
  opacity: number,
  ...box: [number, number, number, number]
): void {
  pen.fillStyle = colour;
  pen.globalAlpha = opacity;
  pen.fillRect(...box);
  pen.globalAlpha = 1;
}

export function hexOf(colour: number): string {
  return `#${colour.toString(16).padStart(6, '0').toUpperCase()}`;
}

interface Drag {
  /** How far the pointer is from where it was pressed. */
  readonly onMove: (dx: number, dy: number) => void;
  readonly onClick?: () => void;
  readonly onDrop?: (dx: number) => void;
}

/** Follows a press until its release, also outside the element. */
export function drag(press: PointerEvent, { onMove, onClick, onDrop }: Drag): void {
  if (press.button !== 0) return;
  const element = press.currentTarget as HTMLElement;
  const done = new AbortController();
  let hasMoved = false;
  const move = ({ clientX, clientY }: PointerEvent): void => {
    const [dx, dy] = [clientX - press.clientX, clientY - press.clientY];
    hasMoved ||= Math.hypot(dx, dy) >= CLICK_SLOP;
    if (hasMoved) onMove(dx, dy);
  };
  const release = ({ clientX }: PointerEvent): void => {
    done.abort();
    if (hasMoved) onDrop?.(clientX - press.clientX);
    else onClick?.();
  };
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', move, done);
  element.addEventListener('pointerup', release, done);
  element.addEventListener(
    'pointercancel',
    () => {
      done.abort();
    },
    done,
  );
}

/** In pixels, whatever unit the device counts in. One notch of a wheel is about 100. */
export function wheelOf({ deltaX, deltaY, deltaMode }: WheelEvent): { x: number; y: number } {
  const scale = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33;
  return { x: deltaX * scale, y: deltaY * scale };
}

/** As in PulseView, a notch zooms by a factor of 1.5. */
export function zoomOf(wheel: WheelEvent): number {
  return 1.5 ** (-wheelOf(wheel).y / 100);
}
