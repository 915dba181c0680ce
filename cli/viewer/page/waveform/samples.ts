/** Fetches the part of the waveform that is in sight, and a little to either side for a drag to show. */
import { computed, signal } from '@preact/signals';
import type { Span } from '../../../../captures/capture.ts';
import { countWhile } from '../../../../captures/ranges/spans.ts';
import type { Steps } from '../../../../captures/ranges/summary.ts';
import { formatHex } from '../../../../decoders/measure/quantities.ts';
import { MOST_COLUMNS, type Query } from '../../protocol.ts';
import { lengthOf, view, visible } from '../position.ts';
import { answerTo, scene } from '../server.ts';
import { rowsInSight, type SignalRow, size } from './rows.ts';

/** The tick under the pointer. */
export const pointerTick = signal<number | null>(null);

/** Its ends lie on a grid, so that a small move asks nothing new. */
const wanted = computed((): Omit<Query<'steps'>, 'group'> | null => {
  const { tick, endTick } = visible.value;
  const length = lengthOf(visible.value);
  if (size.value.width === 0) return null;
  const grid = 2 ** Math.max(0, Math.round(Math.log2(length / 8)));
  const from = Math.max(0, (Math.floor(tick / grid) - 1) * grid);
  const to = (Math.ceil(endTick / grid) + 1) * grid;
  return {
    from,
    to,
    columns: Math.min(MOST_COLUMNS, Math.ceil(((to - from) / length) * size.value.width)),
  };
});

export const decoded = answerTo(
  'decoded',
  () => wanted.value && { ...wanted.value, view: view.value === 'panel' ? 'panel' : 'wire' },
);

const groupsInSight = computed(() => [
  ...new Set(rowsInSight.value.flatMap(({ row }) => (row.kind === 'decoded' ? [] : row.group))),
]);

/** A screen of rows reaches into no more groups than this, but for vectors of odd widths. */
const GROUPS_AT_ONCE = 6;

const stepsInSight = Array.from({ length: GROUPS_AT_ONCE }, (_, at) =>
  answerTo('steps', () => {
    const group = groupsInSight.value.find((number) => number % GROUPS_AT_ONCE === at);
    return wanted.value && group !== undefined ? { ...wanted.value, group } : null;
  }),
);

export function stepsOf({ group }: SignalRow): Steps | null {
  const answered = stepsInSight[group % GROUPS_AT_ONCE].value;
  return answered?.query.group === group ? answered.answer : null;
}

export function valueOf(row: SignalRow, levels: number): string {
  if (row.kind === 'channel') return String((levels >> row.bit) & 1);
  const value = row.bits.reduce<number>(
    (sum, bit, at) => (bit === null ? sum : sum + ((levels >> bit) & 1) * 2 ** at),
    0,
  );
  return formatHex(value, row.bits.length);
}

/** Empty where the tick is out of sight or in a gap, or the zoom is too coarse to tell. */
export function valueAt(row: SignalRow, tick: number): string {
  const steps = stepsOf(row);
  const has = (span: Span): boolean => span.tick <= tick && tick < span.endTick;
  if (!steps?.isExact || !has(steps) || scene().gaps.some(has)) return '';
  const count = countWhile(steps.ticks, (at) => at <= tick);
  return valueOf(row, count > 0 ? steps.levels[count - 1] : steps.before);
}
