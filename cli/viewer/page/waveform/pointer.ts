/** The mouse on the waveform, as PulseView has it. */
import { drag, wheelOf, zoomOf } from '../canvas.ts';
import { moveTo, pan, setCursor, zoom } from '../navigation.ts';
import { lengthOf, middleOf, visible } from '../position.ts';
import { carried, type CursorName, reachTicks, snap, tickOfCursor } from './cursors.ts';
import { rowAt, RULER_HEIGHT, scrollRowsTo, scrollTop, selectedId, size } from './rows.ts';
import { pointerTick } from './samples.ts';

function tickAt(x: number): number {
  return visible.value.tick + (x / size.value.width) * lengthOf(visible.value);
}

/** In the ruler its flag can be taken too. */
function cursorAt({ offsetX, offsetY }: MouseEvent): CursorName | undefined {
  const distanceTo = (name: CursorName): number =>
    Math.abs((tickOfCursor(name) ?? Infinity) - tickAt(offsetX));
  const nearer = distanceTo('B') < distanceTo('A') ? 'B' : 'A';
  return distanceTo(nearer) <= reachTicks() * (offsetY < RULER_HEIGHT ? 2.3 : 0.6)
    ? nearer
    : undefined;
}

function onWheel(event: WheelEvent): void {
  const { x, y } = wheelOf(event);
  event.preventDefault();
  if (event.ctrlKey) scrollRowsTo(scrollTop.value + y / 2);
  else if (event.shiftKey || Math.abs(x) > Math.abs(y)) pan((x || y) / size.value.width);
  else zoom(zoomOf(event), tickAt(event.offsetX));
}

function onPointerDown(event: PointerEvent): void {
  const { offsetX, offsetY, shiftKey } = event;
  const row = rowAt(offsetY);
  const held = shiftKey ? 'B' : cursorAt(event);
  const name = carried.value ?? (shiftKey ? 'B' : 'A');
  carried.value = null;
  const onClick = (): void => {
    if (row && row.kind !== 'decoded') selectedId.value = row.id;
    setCursor(name, tickAt(offsetX));
    void snap(name, row);
  };
  if (held) {
    const onMove = (dx: number): void => {
      if (shiftKey) setCursor('A', tickAt(offsetX));
      setCursor(held, tickAt(offsetX + dx));
    };
    const onDrop = (): void => {
      if (shiftKey) void snap('A', row);
      void snap(held, row);
    };
    drag(event, { onMove, onClick, onDrop });
    return;
  }
  const [start, top] = [visible.value, scrollTop.value];
  const onMove = (dx: number, dy: number): void => {
    pointerTick.value = null;
    moveTo(middleOf(start) - (dx / size.value.width) * lengthOf(start));
    scrollRowsTo(top - dy);
  };
  drag(event, { onMove, onClick });
}

function onPointerMove(event: PointerEvent): void {
  if (event.buttons !== 0) return;
  // The picture has keys of its own, and keeps them only until the pointer comes here.
  if (document.activeElement instanceof HTMLCanvasElement) document.activeElement.blur();
  pointerTick.value = tickAt(event.offsetX);
  if (carried.value) setCursor(carried.value, pointerTick.value);
  (event.currentTarget as HTMLElement).style.cursor = cursorAt(event) ? 'ew-resize' : '';
}

function onPointerLeave(): void {
  pointerTick.value = carried.value = null;
}

function onDblClick({ offsetX, shiftKey }: MouseEvent): void {
  zoom(shiftKey ? 1 / 2.25 : 2.25, tickAt(offsetX));
}

export const POINTER_HANDLERS = {
  onWheel,
  onPointerDown,
  onPointerMove,
  onPointerLeave,
  onDblClick,
};
