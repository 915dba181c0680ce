/** Works out what a column holds from its title and its first cells. */
import { InputError } from '../../input-error.ts';
import { durationNsOf } from '../../quantities.ts';
import type { Source } from '../format.ts';
import { widthInName } from '../vector.ts';
import { type Column, IGNORED, type Timing } from './layout.ts';
import type { Table } from './table.ts';

const BIT = /^(-1|[01]([.,]0+)?(e\+0+)?|[xzhl]|true|false)$/i;
const UNKNOWN = /^[xz]*$/i;
const TIME_TITLE =
  /^(?:t|time|time ?stamp)(?:[\s_/[(]+([fpnuµμm]?s|\w*sec(?:onds?)?)[\])]?)?$|^((?:milli|micro|nano|pico|femto)?seconds)$/i;
const UNIT_PREFIXES: Record<string, string> = {
  milli: 'm',
  micro: 'u',
  nano: 'n',
  pico: 'p',
  femto: 'f',
};
const RADIXES: Record<string, number | undefined> = {
  bin: 2,
  oct: 8,
  dec: 10,
  uns: 10,
  sig: 10,
  hex: 16,
};

export function cellsIn({ rows }: Table, index: number): string[] {
  return rows.map((row) => row.at(index) ?? '');
}

/** Most cells decide, so that one damaged row is reported as that. */
export function mostMatch(cells: readonly string[], pattern: RegExp): boolean {
  const filled = cells.filter((cell) => !UNKNOWN.test(cell));
  return filled.filter((cell) => pattern.test(cell)).length * 2 >= filled.length;
}

export function holdsBits(cells: readonly string[]): boolean {
  return mostMatch(cells, BIT);
}

/** Undefined for a word such as ASCII, which names no radix. */
export function radixNamed(word: string): number | undefined {
  return RADIXES[word.trim().slice(0, 3).toLowerCase()];
}

export function leftOut({ log }: Source, title: string): Column {
  log.note(`The column "${title.slice(0, 60)}" holds no logic levels, and was left out.`);
  return IGNORED;
}

/** A wire, or a bus if its title has a range. */
export function signalColumn(
  source: Source,
  title: string,
  cells: readonly string[],
  radix?: number,
): Column {
  const width = widthInName(title) ?? 1;
  if (title === '') return IGNORED;
  if (width === 1) return holdsBits(cells) ? { kind: 'bit', name: title } : leftOut(source, title);
  if (!mostMatch(cells, /^(0x|-)?[\da-fxz]+$/i)) return leftOut(source, title);
  return {
    kind: 'bus',
    name: title,
    width,
    radix: radix ?? evidentRadix(source, title, cells, width),
  };
}

/** Binary and hexadecimal values are padded to the bus's width, and decimal ones are not. */
function evidentRadix(
  { name, log }: Source,
  title: string,
  cells: readonly string[],
  width: number,
): number {
  const values = cells.filter((cell) => !UNKNOWN.test(cell));
  if (values.every((value) => value.length === width && /^[01xz]+$/i.test(value))) return 2;
  if (values.some((value) => /[a-f]|^0x/i.test(value))) return 16;
  if (values.every((value) => value.length === Math.ceil(width / 4))) {
    log.note(`The file gives no radix for ${title}. It was read as hexadecimal.`);
    return 16;
  }
  if (values.some((value) => value.startsWith('-') || parseInt(value, 16) >= 2 ** width)) return 10;
  throw new InputError(
    `${name} gives no radix for the column ${title}, whose values could be decimal or hexadecimal.`,
    'Export it again with its radix row, or in binary or hexadecimal with leading zeros.',
  );
}

export function isTimeTitle(title: string): boolean {
  return TIME_TITLE.test(title.normalize('NFKC'));
}

/** Null where the title names no unit. */
export function unitNsOf(title: string): number | null {
  const match = TIME_TITLE.exec(title.normalize('NFKC'));
  const unit = (match?.at(1) ?? match?.at(2))?.toLowerCase().replace(/sec(onds?)?$/, 's');
  return unit
    ? durationNsOf(`1${unit.replace(/milli|micro|nano|pico|femto/, (word) => UNIT_PREFIXES[word])}`)
    : null;
}

/** Where every time has as many decimals, they tell how finely it was rounded. */
export function timedBy(cells: readonly string[], unitNs: number): Timing {
  const decimals = new Set(
    cells.map((cell) => /[.,](\d+)(Z|[+-]\d\d:\d\d)?$/.exec(cell)?.[1].length),
  );
  const [only] = decimals;
  return {
    kind: 'times',
    unitNs,
    resolutionNs: decimals.size === 1 && only ? unitNs / 10 ** only : 0,
  };
}
