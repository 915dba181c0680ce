/** Commands from calls: one call a byte, one call a command, or a command and a buffer. */
import { unknownAt } from '../../source.ts';
import { bytesIn, isBuffer, type Item, numberItem, wideOpcode } from '../item.ts';
import type { Recorder } from '../recorder.ts';
import type { CommandTarget } from '../sequence.ts';
import type { CallReader } from './call-reader.ts';
import { opcodeOfHelper } from './headers.ts';
import type { ReachedCall } from './trace.ts';
import { byName, valuesOf, type WritePurpose, writersAmong } from './writers.ts';

/** An argument that gives the level of D/C by name. */
const DC_FLAG = /^(?:\w*_)?(?:(CMD|COMM|COMMAND)|DATA?)$/;
const WIDE_COMMAND = /(?:c|cmd|command)_?16/i;
const WIDE_DATA = /(?:d|data?)_?(16|24|32|word)/i;

/** What all the calls of one name show of its arguments. */
interface Usage {
  /** Some call has an opcode and parameters. */
  readonly takesWholeCommands: boolean;
  /** The value that only counts those after it. */
  readonly countIndex: number;
  /** Its definition sends one value as two bytes, although its name does not say so. */
  readonly splitsValue: boolean;
}

export const commandCalls: CallReader<CommandTarget> = {
  isPrimitive(call, inside) {
    const { purpose } = call;
    if (!purpose?.writes || valuesOf(call).length === 0) return false;
    if (purpose.sends === 'command' || purpose.sends === 'data') return true;
    // `write_reg` may be a command and its data, or a whole window.
    return !inside().some(
      ({ purpose: inner }) =>
        inner?.writes && (inner.sends === 'command' || inner.sends === 'register'),
    );
  },

  prepare(calls, recorder) {
    const writers = writersAmong(calls);
    const usages = new Map([...byName(calls)].map(([name, some]) => [name, usageOf(some)]));
    return (call) => {
      const [purpose, helper] = [writers.get(call), opcodeOfHelper(call.name)];
      const usage = usages.get(call.name);
      if (helper !== null) {
        if (call.doubts.length > 0) recorder.doubtfulWrites(call.doubts);
        else recorder.command(numberItem(call, helper), valuesOf(call));
      } else if (purpose && usage) record(call, purpose, usage, recorder);
      return helper !== null || !!purpose;
    };
  },
};

function usageOf(calls: readonly ReachedCall[]): Usage {
  const lists = calls.map(valuesOf).filter((values) => values.length > 1);
  const numbers = lists.map((values) => values.map(({ number }) => number.value));
  const isLevel = (i: number): boolean =>
    numbers.every((values) => values.length === 2 && (values[i] === 0 || values[i] === 1));
  const hasBothLevels = new Set(numbers.map((values) => values[1])).size > 1;
  const counts = (i: number): boolean =>
    new Set(numbers.map(({ length }) => length)).size > 1 &&
    numbers.every((values) => values[i] === values.length - 1 - i);
  return {
    takesWholeCommands: lists.length > 0 && !isLevel(0) && !(isLevel(1) && hasBothLevels),
    countIndex: [0, 1].findIndex(counts),
    splitsValue: splitsValue(calls[0]),
  };
}

/** `send(x >> 8); send(x);` */
function splitsValue(call: ReachedCall): boolean {
  const { purpose } = call;
  if (!purpose?.writes || purpose.sends !== 'data' || valuesOf(call).length !== 1) return false;
  const sure = (call.body?.() ?? []).flatMap((each) =>
    each.kind === 'call' && each.doubts.length === 0 ? each : [],
  );
  return [...byName(sure).values()].some(
    (pair) => pair.length === 2 && pair[0].args.some(({ text }) => />> ?8\b/.test(text)),
  );
}

function record(call: ReachedCall, purpose: WritePurpose, usage: Usage, recorder: Recorder): void {
  const all = valuesOf(call);
  const flag = all.length === 2 ? all.find(({ name }) => DC_FLAG.test(name ?? '')) : undefined;
  const values = all.filter((item, i) => item !== flag && i !== usage.countIndex);
  const byFlag = flag && (DC_FLAG.exec(flag.name ?? '')?.[1] ? 'command' : 'data');
  const sends = byFlag ?? purpose.sends;
  const bytes = bytesOf(values, call, sends === 'data', usage);
  const isPlain = sends !== 'either' || (usage.takesWholeCommands && !values.at(0)?.list);
  if (!isPlain) {
    const reason = `${call.name}() does not say whether it sends a command or data`;
    recorder.doubtfulData(call, [unknownAt(call, reason)]);
  } else if (sends === 'data') {
    if (call.doubts.length > 0) recorder.doubtfulData(call, call.doubts);
    else recorder.data(bytes);
  } else if (call.doubts.length > 0) recorder.doubtfulWrites(call.doubts);
  else if (bytes.length > 0) recorder.command(bytes[0], bytes.slice(1));
}

/** Values, then perhaps a buffer and its length. What follows those is a timeout or a flag. */
function bytesOf(
  values: readonly Item[],
  { name }: ReachedCall,
  isData: boolean,
  usage: Usage,
): Item[] {
  const index = values.findIndex(isBuffer);
  const before = index < 0 ? [...values] : values.slice(0, index);
  // Some take the length ahead of the buffer.
  const hasLengthFirst = index === values.length - 1 && before.length > (isData ? 0 : 1);
  const length = hasLengthFirst ? before.pop() : values.at(index + 1);
  const bytes = before.flatMap((item, i) => {
    const { value } = item.number;
    if (i === 0 && !isData) {
      return WIDE_COMMAND.test(name) ? wideOpcode(item) : item;
    }
    const bits = WIDE_DATA.exec(name)?.[1] ?? (usage.splitsValue ? '16' : undefined);
    const count = bits === undefined ? 1 : (Number(bits) || 16) / 8;
    if (value === null || count === 1 || value < 0 || value >= 256 ** count) return item;
    return Array.from({ length: count }, (_, n) =>
      numberItem(item, (value >>> (8 * (count - 1 - n))) & 0xff),
    );
  });
  return index < 0 ? bytes : [...bytes, ...bytesIn(values[index], length)];
}
