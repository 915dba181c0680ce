/** Finds the table in the head of a text file: its delimiter, its titles and its first rows. */
import { InputError } from '../../input-error.ts';
import { utf8OrLatin1, type Head } from '../../text/text-chunks.ts';

export interface Table {
  /** Every line above the rows, but for the titles and the radixes. */
  readonly preamble: string;
  readonly delimiter: string;
  readonly titles: readonly string[] | null;
  /** From an ILA's `Radix -` row. */
  readonly radixes: readonly string[] | null;
  /** The first rows: enough to tell what each column holds. */
  readonly rows: readonly (readonly string[])[];
  readonly bodyOffset: number;
  readonly bodyLine: number;
}

interface Line {
  readonly text: string;
  readonly offset: number;
  readonly number: number;
}

const SAMPLE_ROWS = 1000;
/** Patterns see only this much of a line or a cell, so that none can run for long. */
const TELLING_LENGTH = 2048;
/** The first that a row holds is the delimiter: beside a semicolon, a comma is a decimal mark. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
const BLANK = /^[\s,;|"`]*$/;
/** But not a title such as `#OE`, an error such as `#N/A`, or a row with an empty first cell. */
const COMMENT = /^\s*"?(#(?![A-Z][A-Z\d/!?]{0,6}[,;\t])|;(?![01](;|$))|\/\/|META |FRAME-)/;
const TITLES = /(^|[,;\t])\s*"?(time\s*(stamp|unit:|[[(,;\t"])|sample in )/i;
const STARTS_WITH_BUS = /^"?[^\s,;]+ ?\[\d+:\d+\]"?([,;\t]|$)/;
const RADIXES = /\bradix\b|\bunsigned\W+unsigned\b/i;
const UNITS = /^[\s"[(]*([fpnuµμm]?s)[\s"\])]*[,;\t][^\d]*$/;
const STARTS_WITH_VALUE =
  /^\s*"?\s*(([-+]?[\d.]+(e[-+]?\d+)?|[xz]|true|false)\s*("|[,;|\t]|$)|[-+\d.e]+ +[01x]\b|\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)/i;

export function isBlankOrComment(line: string): boolean {
  return BLANK.test(line) || COMMENT.test(line);
}

/** The sample rate that the preamble states, as it is written; empty if there is none. */
export function rateText({ preamble }: Table): string {
  return (
    /sample ?rate:?[\s,;"]*(\d[\d.,]*(?:e[+-]?\d+)? ?[kmg]?(?:hz)?)/i
      .exec(preamble)?.[1]
      .replace(/,+$/, '')
      .replace(',', '.') ?? ''
  );
}

export function findTable(head: Head, fileName: string): Table {
  const all = linesOf(head);
  const lines = all.filter(({ text }) => !isBlankOrComment(text));
  // Only under a bus's title is `D0` a value, and not a title itself.
  const busTitle = lines.findIndex((line) => STARTS_WITH_BUS.test(startOf(line)));
  const isRow = (i: number): boolean =>
    (busTitle >= 0 && i > busTitle) ||
    i >= lines.length ||
    STARTS_WITH_VALUE.test(startOf(lines[i]));
  // A heading may start with a number too, but then the titles follow it, not a row.
  let first = lines.findIndex((_, i) => isRow(i) && (i > 0 || isRow(1)));
  if (first < 0) throw notATable(fileName, lines, head);
  const unquoted = lines[first].text.trim().replace(/"[^"]*"/g, '');
  const delimiter = DELIMITERS.find((candidate) => unquoted.includes(candidate)) ?? ',';
  const cells = ({ text }: Line): string[] => cellsOf(text, delimiter);
  if (
    first + 1 < lines.length &&
    numbersChannels(cells(lines[first]), first > 0 ? cells(lines[first - 1]) : [])
  )
    first++;

  const above = lines.slice(0, first);
  const radixes = above.findLast(({ text }) => RADIXES.test(text));
  const units = above.slice(1).findLast(({ text }) => UNITS.test(text));
  const others = above.filter((line) => line !== radixes && line !== units);
  const titles = others.findLast((line) => TITLES.test(startOf(line))) ?? others.at(-1);
  // Whatever else follows the titles is a row, and will be reported as a bad one.
  const { offset, number } = (titles && others.at(others.indexOf(titles) + 1)) ?? lines[first];
  const preamble = all.filter(
    (line) => line.number < number && line !== titles && line !== radixes,
  );
  const titleCells = titles ? cells(titles) : null;
  if (titleCells && units && /^time$/i.test(titleCells[0]))
    titleCells[0] += ` [${UNITS.exec(units.text)?.[1] ?? 's'}]`;
  return {
    preamble: preamble.map(startOf).join('\n').normalize('NFKC'),
    delimiter,
    titles: titleCells,
    radixes: radixes ? cells(radixes) : null,
    rows: lines
      .slice(first, first + SAMPLE_ROWS)
      .filter((_, i) => isRow(first + i))
      .map((line) => rejoined(cells(line), delimiter === ',' ? titleCells : null)),
    bodyOffset: offset,
    bodyLine: number,
  };
}

/** Mends a time that a decimal comma has split in two. */
function rejoined(row: string[], titles: readonly string[] | null): string[] {
  const isSplit =
    row.length - 1 === titles?.length && /^time/i.test(titles[0]) && !row[0].includes('.');
  return isSplit ? [`${row[0]}.${row[1]}`, ...row.slice(2)] : row;
}

/** `0,1,2,3` is a row of titles, unless it has titles of its own. */
function numbersChannels(cells: readonly string[], above: readonly string[]): boolean {
  const rises = cells.every(
    (cell, i) => /^\d+$/.test(cell) && (i === 0 || Number(cell) > Number(cells[i - 1])),
  );
  return rises && above.length < cells.length && cells.length > 1 && Number(cells.at(-1)) > 1;
}

function startOf({ text }: Line): string {
  return text.trimStart().slice(0, TELLING_LENGTH);
}

function linesOf({ bytes, isWholeText }: Head): Line[] {
  const lines = [...bytes.toString('latin1').matchAll(/([^\r\n]*)(\r{0,2}\n|\r|$)/g)].map(
    (match, i) => ({
      text: utf8OrLatin1(bytes.subarray(match.index, match.index + match[1].length)),
      offset: match.index,
      number: i + 1,
    }),
  );
  // The last match is empty, and the one before it may go on beyond the head.
  return isWholeText ? lines : lines.slice(0, -2);
}

/** Trimmed and unquoted, without the empty ones at the end. */
function cellsOf(line: string, delimiter: string): string[] {
  const cell = new RegExp(
    `[ ]*(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))(?:[${delimiter}]|$)`,
    'gy',
  );
  const cells = [...line.matchAll(cell)].map((match) =>
    (match.at(1)?.replaceAll('""', '"') ?? match[2]).trim().slice(0, TELLING_LENGTH),
  );
  return cells.slice(0, cells.findLastIndex((text) => text !== '') + 1);
}

function notATable(fileName: string, lines: readonly Line[], head: Head): InputError {
  const titles = lines.findIndex((line) => TITLES.test(startOf(line)));
  const line = lines.at(titles + 1);
  const found = line
    ? `line ${line.number} reads "${line.text.slice(0, 60)}"`
    : head.isWholeText
      ? 'it has only titles or comments'
      : 'it starts with a line of more than 1 MiB, which is the limit, or with no row';
  return new InputError(
    `${fileName} is text, but neither a VCD nor a table with rows of samples: ${found}.`,
    'Give a .sr, .dsl, .sal or .vcd file, a Saleae binary export, or a CSV export of the raw digital channels.',
  );
}
