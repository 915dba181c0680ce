/** Where the user is in the capture. All of it goes into the address. */
import { computed, signal } from '@preact/signals';
import type { Span } from '../../../captures/capture.ts';
import type { View } from '../../../decoders/explorer/model.ts';
import type { ListedFrame } from '../protocol.ts';
import { scene } from './server.ts';

export const TABS = ['findings', 'commands', 'registers', 'capture'] as const;

/** What the waveform shows. Its ends need not be whole. */
export const visible = signal<Span>({ tick: 0, endTick: 1 });
export const cursorA = signal(0);
export const cursorB = signal<number | null>(null);
export const frameIndex = signal(0);
export const wantedView = signal<View>('wire');
export const showsDifference = signal(false);
export const tab = signal<(typeof TABS)[number]>('findings');
export const search = signal('');
/** Indexes into the findings, and into that one's places. */
export const chosen = signal<{ readonly finding: number; readonly place: number } | null>(null);

export const frame = computed((): ListedFrame | undefined => scene().frames.at(frameIndex.value));

export const view = computed((): View =>
  frame.value?.views.includes(wantedView.value) ? wantedView.value : 'wire',
);

export const chosenFinding = computed(
  () => chosen.value && scene().findings.at(chosen.value.finding),
);

export const chosenPlace = computed(() => chosenFinding.value?.places.at(chosen.value?.place ?? 0));

/** The tick whose pixel is marked: cursor A while that is in sight, and else the waveform's middle. */
export const focus = computed(() =>
  holds(visible.value, cursorA.value) ? cursorA.value : withinCapture(middleOf(visible.value)),
);

export function lengthOf({ tick, endTick }: Span): number {
  return endTick - tick;
}

export function middleOf({ tick, endTick }: Span): number {
  return (tick + endTick) / 2;
}

export function holds({ tick, endTick }: Span, at: number): boolean {
  return tick <= at && at <= endTick;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** The nearest whole tick that the capture has. */
export function withinCapture(tick: number): number {
  const { span } = scene();
  return clamp(Math.round(tick), span.tick, span.endTick - 1);
}
