/** Words from calls: `send(0x055F)`, `write_reg(5, 0x5F)`, or a buffer of either. */
import type { Item } from '../item.ts';
import type { WordTarget } from '../sequence.ts';
import { holdsWords, recordWords } from '../tables/words.ts';
import { namesOtherWork, roleOf } from './call-names.ts';
import type { CallReader } from './call-reader.ts';
import type { ReachedCall } from './trace.ts';
import { countsOf, isHandle, valuesOf, writersAmong } from './writers.ts';

export const wordCalls: CallReader<WordTarget> = {
  isPrimitive(call, inside) {
    if (valuesOf(call).length === 0) return false;
    return !!roleOf(call)?.writes || !inside().some((each) => roleOf(each)?.writes);
  },

  prepare(calls, recorder) {
    const named = writersAmong(calls);
    // Where no name says "write", the values must, as in `lcd(0x055F)`. The commonest such call is it.
    const unnamed = calls.filter(
      (call) =>
        !namesOtherWork(call) && !roleOf(call) && holdsWords(wordsOf(call), recorder.target),
    );
    const commonest = [...countsOf(unnamed)].sort((a, b) => b[1] - a[1]).at(0)?.[0];
    const isWrite = (call: ReachedCall): boolean =>
      named.size > 0 ? named.has(call) : call.name === commonest;
    return (call) => {
      const items = isWrite(call) ? wordsOf(call) : [];
      if (items.length === 0) return false;
      if (call.doubts.length > 0) recorder.doubtfulWrites(call.doubts);
      else recordWords(items, recorder, named.has(call));
      return true;
    };
  },
};

/** A buffer's length is left aside, as it may count bytes or words. So is text. */
function wordsOf(call: ReachedCall): readonly Item[] {
  const values = valuesOf(call);
  const buffer = values.find(({ list }) => list);
  if (buffer) return /^"(?!\\x)/.test(buffer.text) ? [] : [buffer];
  return values.filter((item) => !isHandle(item));
}
