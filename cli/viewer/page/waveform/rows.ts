/** Which of the waveform's rows are unfolded, in sight and selected. */
import { computed, signal } from '@preact/signals';
import type { Size } from '../../../../decoders/model/glass.ts';
import type { Row } from '../../protocol.ts';
import { clamp } from '../position.ts';
import { scene } from '../server.ts';

export const RULER_HEIGHT = 24;
export const ROW_HEIGHT = 20;

export type SignalRow = Exclude<Row, { kind: 'decoded' }>;

/** Of the canvas, with its ruler. */
export const size = signal<Size>({ width: 0, height: 0 });
export const scrollTop = signal(0);
/** The buses whose lanes are hidden. */
export const folded = signal<ReadonlySet<string>>(new Set());
export const selectedId = signal<string | null>(null);

export const rows = computed(() =>
  scene().rows.filter((row) => row.kind !== 'channel' || !folded.value.has(row.bus ?? '')),
);

/** Those in sight, each with its top on the canvas. */
export const rowsInSight = computed(() => {
  const first = Math.floor(scrollTop.value / ROW_HEIGHT);
  return rows.value
    .slice(first, first + Math.ceil(size.value.height / ROW_HEIGHT))
    .map((row, at) => ({ row, top: RULER_HEIGHT + (first + at) * ROW_HEIGHT - scrollTop.value }));
});

const signalRows = computed(() => rows.value.filter((row) => row.kind !== 'decoded'));

/** The row whose edges the cursor steps through. */
export const selected = computed(
  (): SignalRow | undefined =>
    signalRows.value.find(({ id }) => id === selectedId.value) ?? signalRows.value.at(0),
);

export function rowAt(y: number): Row | undefined {
  return y < RULER_HEIGHT
    ? undefined
    : rows.value.at(Math.floor((y - RULER_HEIGHT + scrollTop.value) / ROW_HEIGHT));
}

export function pinsOf(row: SignalRow): number {
  const bits = row.kind === 'bus' ? row.bits : [row.bit];
  return bits.reduce<number>((pins, bit) => (bit === null ? pins : pins | (1 << bit)), 0);
}

export function scrollRowsTo(top: number): void {
  const most = RULER_HEIGHT + rows.value.length * ROW_HEIGHT - size.value.height;
  scrollTop.value = Math.round(clamp(top, 0, Math.max(0, most)));
}

export function setFolded(bus: string, isFolded: boolean): void {
  const others = [...folded.value].filter((id) => id !== bus);
  folded.value = new Set(isFolded ? [...others, bus] : others);
}

/** A decoded row comes to the top, with its pins beneath it. A signal is selected, and scrolls no more than it must. */
export function revealRow(id: string | null): void {
  const row = scene().rows.find((other) => other.id === id);
  if (!row) return;
  if (row.kind === 'channel' && row.bus !== null) setFolded(row.bus, false);
  const top = rows.value.indexOf(row) * ROW_HEIGHT;
  if (row.kind === 'decoded') {
    scrollRowsTo(top);
    return;
  }
  selectedId.value = row.id;
  const room = size.value.height - RULER_HEIGHT - ROW_HEIGHT;
  if (room > 0) scrollRowsTo(clamp(scrollTop.value, top - room, top));
}

export function stepSelection(by: number): void {
  const all = signalRows.value;
  const at = selected.value ? all.indexOf(selected.value) + by : 0;
  if (at < 0) scrollRowsTo(0);
  else revealRow(all.at(at)?.id ?? null);
}
