/** Tables with no preamble to go by: Saleae Logic 1 and 2, Kingst, and those of a script. */
import { InputError } from '../../input-error.ts';
import type { Source } from '../format.ts';
import {
  cellsIn,
  holdsBits,
  isTimeTitle,
  mostMatch,
  radixNamed,
  signalColumn,
  timedBy,
  unitNsOf,
} from './columns.ts';
import { type Column, type Layout, POSITION, ROWS, type Timing } from './layout.ts';
import type { Table } from './table.ts';

const SAMPLE_TITLE = /^(samples?|sample[ _]?(number|no\.?|index|#)|index)$/i;
const PACKED_TITLE = /^data ?\[([a-z]+)\]$/i;
const WHOLE_NUMBER = /^-?\d+$/;
const FRACTION = /^[-+]?(\d*[.,]\d+(e[-+]?\d+)?|\d+e[-+]?\d+)$/i;
const UNDER_A_THOUSAND = /^-?\d{1,3}$/;
const IN_THOUSANDS = /^-?[1-9]\d{0,2}([.,'’\s]\d{3})+$/;

export function plainLayout(source: Source, given: Table): Layout {
  const table = withTitles(source, given);
  const { titles } = table;
  if (titles.filter(isTimeTitle).length > 1) {
    throw new InputError(
      `${source.name} has a time column for each channel.`,
      'Export it again with one time column for all.',
    );
  }
  const position = titles.findIndex((title) => isTimeTitle(title) || SAMPLE_TITLE.test(title));
  const columns = titles.map((title, i) =>
    i === position ? POSITION : columnOf(source, table, i, title),
  );
  // Its format is the same in Logic 1, Logic 2 and KingstVIS.
  const format = given.titles && /^time ?\[s\]$/i.test(titles[0]) ? 'saleae-csv' : 'csv';
  const timing = position < 0 ? ROWS : timingOf(source, titles[position], cellsIn(table, position));
  return { format, columns, timing, statedHz: null };
}

/** Numbers the columns of a table that has no titles. */
function withTitles({ name }: Source, table: Table): Table & { titles: readonly string[] } {
  const [firstRow] = table.rows;
  const { titles } = table;
  if (!titles || (titles.length === 1 && firstRow.length > 2)) {
    const isTimed = table.rows.some(
      ([cell], i) => !holdsBits([cell]) && (i === 0 || cell !== table.rows[i - 1][0]),
    );
    const numbers = firstRow.map((_, i) => String(isTimed ? i - 1 : i));
    if (isTimed)
      numbers[0] = cellsIn(table, 0).every((cell) => WHOLE_NUMBER.test(cell))
        ? 'Sample'
        : 'Time [s]';
    return { ...table, titles: numbers };
  }
  if (table.rows.some((row) => row.length <= titles.length)) return { ...table, titles };
  throw new InputError(
    `${name}, line ${table.bodyLine}: the row has ${firstRow.length} cells, but there are ${titles.length} titles.`,
    'Give each column one title, and put quotes round a title that holds the delimiter.',
  );
}

function columnOf(source: Source, table: Table, index: number, title: string): Column {
  const cells = cellsIn(table, index);
  const packed = PACKED_TITLE.exec(title);
  const radix = packed && radixNamed(packed[1]);
  if (radix) return { kind: 'bus', name: null, width: null, radix };
  if (
    !holdsBits(cells) &&
    mostMatch(cells, FRACTION) &&
    !table.rows[0].some((_, i) => i > 0 && holdsBits(cellsIn(table, i)))
  ) {
    throw new InputError(
      `${source.name} holds analog values, such as "${cells[0]}" under "${title}", and no logic levels.`,
      'Export the digital channels: in Logic 2 that is digital.csv.',
    );
  }
  if (index === 0 && title !== '' && mostMatch(cells, FRACTION) && !holdsBits(cells)) {
    throw new InputError(
      `${source.name}: the first column, "${title}", looks like times, but its title does not say so.`,
      'Title it with its unit, such as "Time [s]" or "Time [ns]".',
    );
  }
  return signalColumn(source, title, cells);
}

function timingOf({ name }: Source, title: string, cells: readonly string[]): Timing {
  // Decimals would have all cells end in three digits, or some in fewer.
  const large = cells.filter((cell) => !UNDER_A_THOUSAND.test(cell));
  if (
    large.length > 0 &&
    large.length < cells.length &&
    large.every((cell) => IN_THOUSANDS.test(cell))
  ) {
    throw new InputError(
      `${name}: in the column "${title}", "${large[0]}" may have a thousands separator or a decimal mark.`,
      'Save the column without thousands separators, or with as many decimals in every row.',
    );
  }
  if (SAMPLE_TITLE.test(title)) return { kind: 'samples', step: 1 };
  const unitNs = unitNsOf(title);
  if (unitNs !== null || !cells.every((cell) => WHOLE_NUMBER.test(cell)))
    return timedBy(cells, unitNs ?? 1e9);
  throw new InputError(
    `${name}: the column "${title}" holds whole numbers, and does not say in which unit.`,
    'Title it "Time [ns]", "Time [us]" or the like; or "Sample", and give --samplerate.',
  );
}
