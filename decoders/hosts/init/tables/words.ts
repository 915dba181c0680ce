/** Whole words, or pairs of an address and its data, in rows or in a call's arguments. */
import type { Item } from '../item.ts';
import { Recorder } from '../recorder.ts';
import type { WordTarget } from '../sequence.ts';
import { hexDigitsOf } from '../shapes/plain-text.ts';
import type { TableShape } from './table.ts';

export const wordTable: TableShape<WordTarget> = {
  title: 'a table of words',
  probe: ({ items, claimsInit }, target) => claimsInit || holdsWords(items, target),
  read({ items }, recorder) {
    recordWords(items, recorder, false);
  },
};

export function holdsWords(items: readonly Item[], target: WordTarget): boolean {
  const recorder = new Recorder(target, { file: '', line: 0, name: '' });
  recordWords(items, recorder, false);
  const { steps, unresolved } = recorder.finish('');
  return steps.length > 0 && unresolved.length === 0;
}

/** Unless they are known to be written, two decimal numbers are as likely a pin and its level. */
export function recordWords(
  items: readonly Item[],
  recorder: Recorder<WordTarget>,
  areWritten: boolean,
): void {
  const isWhole = ({ text, number: { value } }: Item): boolean => {
    const digits = markedHexOf(text);
    if (recorder.target.layout.length <= 8) return items.length !== 2;
    if (digits !== null) return digits.length > 2;
    const isComputed = !/^\d+$/.test(text);
    return (areWritten || isComputed) && ((value ?? 0) > 0xff || text.includes('<<'));
  };
  const [address, data] = items.map(({ number }) => number.value);
  if (items.length === 2 && !items.some(({ list }) => list) && !isWhole(items[0])) {
    const text = `${items[0].text}, ${items[1].text}`;
    if (address === null || data === null) {
      recorder.leaveOpen(items.flatMap(({ number }) => number.unknowns ?? []));
    } else if (areWritten || !/^\d+, \d+$/.test(text)) {
      recorder.register({ ...items[0], text }, address, data);
    } else recorder.refuse(items[0], `"${text}" has no number in hex`);
    return;
  }
  for (const item of items) {
    const { list, number, text } = item;
    if (list) recordWords(list, recorder, areWritten);
    else if (number.value === null) recorder.leaveOpen(number.unknowns);
    else if (isWhole(item)) recorder.word(item, number.value);
    else
      recorder.refuse(item, `${text} is neither a whole word nor half of an address and its data`);
  }
}

function markedHexOf(text: string): string | null {
  return /^0x|h$/i.test(text) ? hexDigitsOf(text) : null;
}
