/** Moves the cursors to edges, and measures between them. */
import { computed, signal } from '@preact/signals';
import type { Row } from '../../protocol.ts';
import { moveTo, setCursor } from '../navigation.ts';
import { cursorA, cursorB, focus, holds, lengthOf, middleOf, visible } from '../position.ts';
import { answerTo, ask } from '../server.ts';
import { lengthsOf } from '../times.ts';
import { pinsOf, selected, type SignalRow, size } from './rows.ts';
import { pointerTick } from './samples.ts';

export type CursorName = 'A' | 'B';

/** A cursor snaps to an edge, and is picked up, from this many pixels away. */
const REACH = 7;

export function tickOfCursor(name: CursorName): number | null {
  return (name === 'A' ? cursorA : cursorB).value;
}

export function reachTicks(): number {
  return (REACH * lengthOf(visible.value)) / size.value.width;
}

async function edgeOf(row: SignalRow, tick: number, direction: 1 | -1): Promise<number | null> {
  return (await ask('edge', { group: row.group, pins: pinsOf(row), tick, direction })) ?? null;
}

/** To the row's nearest edge, if one is within reach. */
export async function snap(name: CursorName, row: Row | undefined): Promise<void> {
  const tick = tickOfCursor(name);
  if (tick === null || !row || row.kind === 'decoded') return;
  const edges = await Promise.all([edgeOf(row, tick + 1, -1), edgeOf(row, tick, 1)]);
  const [nearest] = edges
    .map((edge) => edge ?? Infinity)
    .sort((a, b) => Math.abs(a - tick) - Math.abs(b - tick));
  if (Math.abs(nearest - tick) <= reachTicks() && tickOfCursor(name) === tick)
    setCursor(name, nearest);
}

let stepping = Promise.resolve();

/** To the selected row's next edge. Steps wait for each other, so that a held key loses none. */
export function stepToEdge(name: CursorName, direction: 1 | -1): void {
  stepping = stepping.then(async () => {
    const edge =
      selected.value &&
      (await edgeOf(selected.value, tickOfCursor(name) ?? cursorA.value, direction));
    if (typeof edge !== 'number') return;
    setCursor(name, edge);
    if (!holds(visible.value, edge)) moveTo(edge);
  });
}

/** The cursor that follows the pointer. */
export const carried = signal<CursorName | null>(null);

/** With the pointer elsewhere, it goes to the middle and stays. */
export function pickUpCursor(name: CursorName): void {
  setCursor(name, pointerTick.value ?? middleOf(visible.value));
  carried.value = pointerTick.value === null ? null : name;
}

export function toggleCursorB(): void {
  if (cursorB.value === null) setCursor('B', focus.value + lengthOf(visible.value) / 5);
  else cursorB.value = null;
}

export const between = computed(() => {
  const [a, b] = [cursorA.value, cursorB.value];
  return b === null ? null : { from: Math.min(a, b), to: Math.max(a, b) };
});

const clocks = answerTo('clocks', () => (cursorA.value === cursorB.value ? null : between.value));

/** The distance between the cursors, in every unit that the capture has. */
export const measured = computed((): string[] => {
  if (!between.value) return [];
  const { from, to } = between.value;
  const [first, ...others] = lengthsOf(to - from);
  const counted = clocks.value;
  const count = counted?.query.from === from && counted.query.to === to && counted.answer;
  return [first, ...(count ? [count] : []), ...others];
});
