/** Words from calls: `send(0x055F)`, `write_reg(5, 0x5F)`, or a buffer of either. */
import type { Item } from '../item.ts';
import type { WordTarget } from '../sequence.ts';
import { holdsWords, recordWords } from '../tables/words.ts';
import { namesOtherWork } from './call-names.ts';
import type { CallReader } from './call-reader.ts';
import type { ReachedCall } from './trace.ts';
import { byName, isHandle, valuesOf, writersAmong } from './writers.ts';

export const wordCalls: CallReader<WordTarget> = {
  isPrimitive(call, inside) {
    if (valuesOf(call).length === 0) return false;
    return !!call.purpose?.writes || !inside().some((each) => each.purpose?.writes);
  },

  prepare(calls, recorder) {
    const named = writersAmong(calls);
    // Where no name says "write", the values must, as in `lcd(0x055F)`. The commonest such call is it.
    const unnamed = calls.filter(
      (call) =>
        !call.purpose &&
        !namesOtherWork(call) &&
        holdsWords(wordsOf(call, recorder.target), recorder.target),
    );
    const commonest = [...byName(unnamed)].sort((a, b) => b[1].length - a[1].length).at(0)?.[0];
    const isWrite = (call: ReachedCall): boolean =>
      named.size > 0 ? named.has(call) : call.name === commonest;
    return (call) => {
      const items = isWrite(call) ? wordsOf(call, recorder.target) : [];
      if (items.length === 0) return false;
      if (call.doubts.length > 0) recorder.doubtfulWrites(call.doubts);
      else recordWords(items, recorder, named.has(call));
      return true;
    };
  },
};

/** A buffer's length is left aside, as it may count bytes or words. So is text. */
function wordsOf(call: ReachedCall, target: WordTarget): readonly Item[] {
  const values = valuesOf(call);
  const buffer = values.find(({ list }) => list);
  if (buffer) return /^"(?!\\x)/.test(buffer.text) ? [] : [buffer];
  const rest = values.filter((item, i) => !mayNameBus(item, i === values.length - 1));
  return holdsWords(rest, target) ? rest : values;
}

/** Beside whole words, any unknown name will do for the bus, unless it looks like part of a write. */
function mayNameBus(item: Item, isLast: boolean): boolean {
  const { name, number, isStructure } = item;
  if (name === undefined || number.value !== null || isStructure === false) return isHandle(item);
  return !/reg|addr|val|dat/i.test(name) && (!isLast || /[a-z]/.test(name));
}
