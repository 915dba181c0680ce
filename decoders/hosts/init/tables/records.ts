/**
 * Bytes in records of opcode, length and parameters, where bit 7 of the length asks for a delay.
 * Libraries differ in how the table starts and ends, and in whether a byte gives the delay. Nothing
 * in the bytes says which it is, so each layout is tried, and must come out even.
 */
import { type Item, numberItem } from '../item.ts';
import type { Recorder } from '../recorder.ts';
import type { CommandTarget } from '../sequence.ts';
import type { Table, TableShape } from './table.ts';

const DELAY_FLAG = 0x80;
/** A delay byte of 255 stands for this. */
const LONG_DELAY_MS = 500;
/** Fewer commands of the right length may be chance, in an array that is not named as an init. */
const MIN_KNOWN_COMMANDS = 3;

interface Layout {
  readonly isCounted: boolean;
  readonly hasDelayByte: boolean;
  readonly end: readonly number[];
}

/** Where several fit equally well, the first wins. */
const LAYOUTS: readonly Layout[] = [
  { isCounted: true, hasDelayByte: true, end: [] },
  { isCounted: false, hasDelayByte: true, end: [] },
  { isCounted: false, hasDelayByte: true, end: [0xff, 0xff] },
  ...[[0], [0, 0]].flatMap((end) =>
    [false, true].map((hasDelayByte) => ({ isCounted: false, hasDelayByte, end })),
  ),
];

interface CommandRecord {
  readonly opcode: Item;
  readonly parameters: readonly Item[];
  /** `flag`: the driver knows how long. */
  readonly delay: Item | 'flag' | null;
}

interface Fit {
  readonly layout: Layout;
  readonly records: readonly CommandRecord[];
  /** Commands that have the datasheet's number of parameters, less those that do not. */
  readonly merit: number;
}

export const adafruit = shapeOf('an Adafruit table', true);
export const circuitPython = shapeOf('a table of records, as CircuitPython’s', false);

function shapeOf(title: string, isCounted: boolean): TableShape<CommandTarget> {
  return {
    title,
    probe: (table, target) => bestFit(table, target)?.layout.isCounted === isCounted,
    read(table, recorder) {
      const records = bestFit(table, recorder.target)?.records ?? [];
      const count = isCounted ? (table.items[0].number.value ?? 0) : records.length;
      for (const record of records.slice(0, count)) write(record, recorder);
      if (count < records.length) {
        recorder.passOver(records[count].opcode, `commands beyond the table’s count of ${count}`);
      } else if (count > records.length) {
        recorder.refuse(
          table.items[0],
          `the count is ${count}, but ${records.length} commands follow`,
        );
      }
      const flag = table.items.find((item) => lengthOf(item) !== item.number.value);
      if (flag)
        recorder.note(`The delay flag in "${flag.text}" is not defined, and is taken as 0x80.`);
    },
  };
}

function write({ opcode, parameters, delay }: CommandRecord, recorder: Recorder): void {
  recorder.command(opcode, parameters);
  if (delay === 'flag') recorder.unknownDelay(opcode, 'a delay whose length the driver sets');
  else if (delay?.number.value === 0xff) recorder.delay(numberItem(delay, LONG_DELAY_MS));
  else if (delay) recorder.delay(delay);
}

function bestFit({ items, claimsInit }: Table, target: CommandTarget): Fit | undefined {
  if (items.length === 0 || items.some(({ list }) => list)) return undefined;
  const fits = LAYOUTS.flatMap((layout) => {
    const records = recordsOf(items, layout) ?? [];
    const marks = records.map((record) => markOf(record, target));
    const known = marks.filter((mark) => mark > 0).length;
    const isMiscounted = layout.isCounted && records.length !== items[0].number.value;
    const isEnough = known >= (claimsInit && !isMiscounted ? 0 : MIN_KNOWN_COMMANDS);
    const merit = marks.reduce((sum, mark) => sum + mark, isMiscounted ? -1 : 0);
    return records.length > 0 && isEnough ? { layout, records, merit } : [];
  });
  return fits.sort((a, b) => b.merit - a.merit).at(0);
}

/** A name is written for an opcode, and not for a delay. Zeros are padding sooner than NOPs. */
function markOf({ opcode, parameters, delay }: CommandRecord, target: CommandTarget): number {
  const { value } = opcode.number;
  if (value === 0 || (typeof delay === 'object' && delay?.number.value === null)) return -1;
  return value === null || target.parameterCounts(value).includes(parameters.length) ? 1 : -0.01;
}

/** Null unless the records end where the table does. */
function recordsOf(
  all: readonly Item[],
  { isCounted, hasDelayByte, end }: Layout,
): CommandRecord[] | null {
  const items = all.slice(isCounted ? 1 : 0, all.length - end.length);
  const tail = all.slice(all.length - end.length);
  if (tail.some(({ number }, i) => number.value !== end[i])) return null;
  const count = all[0].number.value;
  if (isCounted && (count === 0 || !isByte(count))) return null;
  const records: CommandRecord[] = [];
  for (let i = 0; i < items.length;) {
    const [opcode, length] = [items[i], lengthOf(items.at(i + 1))];
    if (!isByte(length)) return null;
    if (end[0] === 0 && opcode.number.value === 0) return null;
    const parameters = items.slice(i + 2, (i += 2 + (length % DELAY_FLAG)));
    const delay = length < DELAY_FLAG ? null : hasDelayByte ? items[i++] : 'flag';
    if (i > items.length) return null;
    records.push({ opcode, parameters, delay });
  }
  return records;
}

/** The flag's macro is in a header, and its name gives it away. */
function lengthOf(item?: Item): number | null {
  const lacksFlag = item?.number.unknowns?.every(({ name }) => /DELAY(?:_FLAG)?$/.test(name ?? ''));
  return (lacksFlag ? item?.assuming?.(DELAY_FLAG) : item?.number)?.value ?? null;
}

function isByte(value: number | null): value is number {
  return value !== null && (value & 0xff) === value;
}
