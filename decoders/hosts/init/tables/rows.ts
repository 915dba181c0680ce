/** One row a command, as ESP-IDF has it: opcode, bytes, their count, and a delay in ms. */
import { bytesIn, isBuffer, type Item, numberItem } from '../item.ts';
import type { Recorder } from '../recorder.ts';
import type { CommandTarget } from '../sequence.ts';
import type { TableShape } from './table.ts';

/** Rows with no delay of their own use these in the count, as ESP-IDF's examples do. */
const [WAITS, END] = [0x80, 0xff];

interface Row {
  readonly opcode: Item;
  readonly data?: Item;
  readonly length?: Item;
  readonly delay?: Item;
}

export const rows: TableShape<CommandTarget> = {
  title: 'a table of one row a command',

  probe({ items, isPython, claimsInit }) {
    const isRow = (item: Item): boolean => rowOf(item, isPython) !== null;
    const hasBytes = items.some(({ list }) => list?.slice(1).some(isBuffer));
    return (
      hasBytes && items.filter(isRow).length > items.length / 2 && (claimsInit || items.length > 2)
    );
  },

  read({ items, isPython }, recorder) {
    for (const [i, item] of items.entries()) {
      const row = rowOf(item, isPython);
      if (!row) {
        const unknowns = item.list ? undefined : item.number.unknowns;
        if (unknowns) recorder.doubtfulWrites(unknowns);
        else recorder.refuse(item, 'this row is not an opcode, its bytes and their count');
      } else if (
        /END_OF|TABLE_END/.test(row.opcode.name ?? '') ||
        row.length?.number.value === END
      ) {
        if (i + 1 < items.length) recorder.passOver(items[i + 1], 'rows after the end mark');
        break;
      } else record(row, recorder);
    }
    if (items.some((item) => rowOf(item, isPython)?.delay) && !isPython) {
      recorder.note(
        'An ESP-IDF driver sends a reset, SLPOUT, MADCTL and COLMOD outside its table.',
      );
    }
  },
};

function record({ opcode, data, length, delay }: Row, recorder: Recorder): void {
  if (/DELAY/.test(opcode.name ?? '') && length) {
    recorder.delay(length);
    return;
  }
  const count = length?.number.value ?? 0;
  const waits = !delay && count >= WAITS && count > (data?.list?.length ?? 0);
  const trueLength = waits ? numberItem(opcode, count - WAITS) : length;
  recorder.command(opcode, data ? bytesIn(data, trueLength) : []);
  if (waits) recorder.unknownDelay(opcode, 'a delay whose length the driver sets');
  if (delay) recorder.delay(delay);
}

function rowOf({ list = [] }: Item, isPython: boolean): Row | null {
  const member = (name: RegExp): Item | undefined =>
    list.find((cell) => name.test(cell.member ?? ''));
  const named = member(/^(?:cmd|command|reg|addr|op)/);
  if (named) {
    const [length, delay] = [member(/len|size|bytes|count|num/), member(/delay|wait|sleep/)];
    const data = member(/^(?:data|params?|args?|buf)$/);
    const isWhole = list.every((cell) => [named, length, delay, data].includes(cell));
    const count = length ?? numberItem(named, 0);
    return isWhole && (data ?? !length?.number.value)
      ? { opcode: named, data, length: count, delay }
      : null;
  }
  if (list.length < 2 || list.length > (isPython ? 3 : 4)) return null;
  const [first, second, third, fourth] = list as [Item, Item, Item?, Item?];
  const opcode = isPython && first.list?.length === 1 ? first.list[0] : first;
  if (opcode.list) return null;
  if (isPython) return isBuffer(second) ? { opcode, data: second, delay: third } : null;
  if (!third) return null;
  const [data, length] = isBuffer(third) ? [third, second] : [second, third];
  const hasNoBytes = data.number.value === 0 && length.number.value === 0;
  return (isBuffer(data) || hasNoBytes) && !length.list
    ? { opcode, data, length, delay: fourth }
    : null;
}
