/** Parses the rows of a table straight from its bytes, into one level for each bit. */
import { utf8OrLatin1 } from '../../text/text-chunks.ts';
import { BareCells, MOST_BARE_CELLS, NOT_BARE } from './bare-cells.ts';
import { bitCountOf, type Layout } from './layout.ts';
import { isBlankOrComment } from './table.ts';
import { NO_TIME, TimeCell } from './time-cell.ts';
import { parseValue, UNKNOWN } from './value-cell.ts';

const [LINE_FEED, CARRIAGE_RETURN, SPACE, QUOTE, COMMA, ZERO] = Buffer.from('\n\r ",0');
const KINDS = ['bit', 'position', 'window', 'bus', 'ignored'];
const [BIT, POSITION, WINDOW] = KINDS.keys();
const FAILED = -1;

export class RowParser {
  /** The row just parsed: 0, 1 or UNKNOWN for each bit, column after column. */
  readonly bits: Uint8Array;
  /** Or, unless this is `NOT_BARE`, the same as a word: then `bits` is stale. */
  bareLevels = NOT_BARE;
  readonly position = new TimeCell();
  readonly sampleInWindow = new TimeCell();
  /** Where only the times are wanted, the cells after them are passed over if that is safe. */
  wantsTimesOnly = false;
  /** Why parsing stopped, at `line`. */
  problem: string | null = null;

  readonly #delimiter: number;
  readonly #kinds: Uint8Array;
  readonly #firstBit: Int32Array;
  readonly #radixes: Uint8Array;
  /** Null unless every column is a wire, but for a position in the first. */
  readonly #bareCells: BareCells | null;
  #text: DataView = new DataView(new ArrayBuffer(0));
  /** DSView may write a decimal comma between commas. Then a row with a fraction has a cell more. */
  readonly #mayBeSplit: boolean;
  #isSplit = false;
  /** The column at which the last row failed, and where its cell began. */
  #failedColumn = 0;
  #failedAt = 0;

  constructor(
    private readonly layout: Layout,
    delimiter: string,
    public line: number,
  ) {
    const { columns, timing } = layout;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#kinds = Uint8Array.from(columns, ({ kind }) => KINDS.indexOf(kind));
    this.#radixes = Uint8Array.from(columns, (column) =>
      column.kind === 'bus' ? column.radix : 2,
    );
    this.#firstBit = new Int32Array(columns.length + 1);
    columns.forEach(
      (column, i) => (this.#firstBit[i + 1] = this.#firstBit[i] + bitCountOf(column)),
    );
    this.bits = new Uint8Array(this.#firstBit[columns.length]).fill(UNKNOWN);
    const isBare = this.#kinds.every((kind, i) => kind === BIT || (kind === POSITION && i === 0));
    const count = columns.length - 1;
    this.#bareCells =
      isBare && count <= MOST_BARE_CELLS ? new BareCells(count, this.#delimiter) : null;
    this.#mayBeSplit =
      this.#delimiter === COMMA && columns[0].kind === 'position' && timing.kind !== 'samples';
  }

  /**
   * Calls `onRow` after each row; that returns what is wrong with the row, if anything.
   * Returns false once it has met a problem.
   */
  parse(bytes: Buffer, onRow: () => string | null): boolean {
    this.#text = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let start = 0; start < bytes.length; this.line++) {
      let end = this.#row(bytes, start, this.#isSplit);
      if (end === FAILED) end = this.#secondTry(bytes, start);
      if (end === FAILED) {
        end = lineEnd(bytes, start);
        if (!isBlankOrComment(bytes.toString('latin1', start, end)))
          this.problem = this.#describe(bytes, end);
      } else {
        this.problem = onRow();
      }
      if (this.problem !== null) return false;
      start = end + (bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    }
    return true;
  }

  #secondTry(bytes: Buffer, start: number): number {
    if (!this.#mayBeSplit) return FAILED;
    const end = this.#row(bytes, start, !this.#isSplit);
    if (end === FAILED) return this.#row(bytes, start, false);
    this.#isSplit = !this.#isSplit;
    return end;
  }

  /** Returns where the line ends. */
  #row(bytes: Buffer, start: number, isSplit: boolean): number {
    const kinds = this.#kinds;
    const firstBit = this.#firstBit;
    const delimiter = this.#delimiter;
    const { bits } = this;
    let i = start;
    for (let column = 0; column < kinds.length; column++) {
      while (bytes[i] === SPACE) i++;
      const digit = bytes[i] - ZERO;
      if (
        kinds[column] === BIT &&
        (digit & ~1) === 0 &&
        (bytes[i + 1] === delimiter || isLineEnd(bytes[i + 1]))
      ) {
        bits[firstBit[column]] = digit;
        i++;
      } else {
        const end = this.#cell(bytes, i, column, isSplit);
        if (end === FAILED) return this.#fail(column, i);
        i = end;
      }
      if (column === 0) {
        const end = this.#bareRest(bytes, i);
        if (end !== FAILED) return end;
      }
      if (
        this.wantsTimesOnly &&
        kinds[column] === POSITION &&
        (this.position.hasPoint || !this.#mayBeSplit)
      ) {
        return lineEnd(bytes, i);
      }
      if (bytes[i] === delimiter) i++;
      else if (column + 1 < kinds.length) return this.#fail(column + 1, i);
    }
    while (bytes[i] === delimiter || bytes[i] === SPACE || bytes[i] === QUOTE) i++;
    return isLineEnd(bytes[i]) ? i : this.#fail(kinds.length, i);
  }

  /** From the end of the first cell. Returns where the line ends. */
  #bareRest(bytes: Buffer, start: number): number {
    this.bareLevels = NOT_BARE;
    const cells = this.#bareCells;
    const levels = cells ? cells.levelsAt(this.#text, start) : NOT_BARE;
    if (!cells || levels === NOT_BARE || !isLineEnd(bytes[start + cells.byteLength])) return FAILED;
    if (this.#kinds[0] === POSITION) this.bareLevels = levels;
    else if (this.bits[0] === UNKNOWN) return FAILED;
    else this.bareLevels = (levels << 1) | this.bits[0];
    return start + cells.byteLength;
  }

  /** Returns where the cell ends: at a delimiter or the end of the line. */
  #cell(bytes: Buffer, start: number, column: number, isSplit: boolean): number {
    const delimiter = this.#delimiter;
    const kind = this.#kinds[column];
    const isQuoted = bytes[start] === QUOTE;
    let first = isQuoted ? start + 1 : start;
    while (isQuoted && bytes[first] === SPACE) first++;
    let end = first;
    if (kind === POSITION || kind === WINDOW) {
      const cell = kind === POSITION ? this.position : this.sampleInWindow;
      end = cell.parse(bytes, first, isQuoted || isSplit || delimiter !== COMMA);
      if (end === NO_TIME) return FAILED;
    } else {
      if (isQuoted) end = closingQuote(bytes, first, delimiter);
      else for (let byte; (byte = bytes[end]) !== delimiter && !isLineEnd(byte);) end++;
      const bit = this.#firstBit[column];
      const width = this.#firstBit[column + 1] - bit;
      if (width > 0 && !parseValue(bytes, first, end, this.#radixes[column], this.bits, bit, width))
        return FAILED;
    }
    while (bytes[end] === QUOTE || (bytes[end] === SPACE && delimiter !== SPACE)) end++;
    return bytes[end] === delimiter || isLineEnd(bytes[end]) ? end : FAILED;
  }

  #fail(column: number, at: number): number {
    this.#failedColumn = column;
    this.#failedAt = at;
    return FAILED;
  }

  #describe(bytes: Buffer, end: number): string {
    const { columns } = this.layout;
    const column = columns.at(this.#failedColumn);
    if (!column) return `the row has more than ${columns.length} cells`;
    if (this.#failedAt === end) return `the row has fewer than ${columns.length} cells`;
    const [text] = utf8OrLatin1(bytes.subarray(this.#failedAt, end)).split(
      String.fromCharCode(this.#delimiter),
    );
    const expected =
      column.kind === 'bus'
        ? `a number of ${bitCountOf(column)} bits in base ${column.radix}`
        : column.kind === 'bit'
          ? '0, 1 or X'
          : 'a time or a sample number';
    return `cell ${this.#failedColumn + 1} holds "${text.slice(0, 40)}", not ${expected}`;
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

function lineEnd(bytes: Buffer, from: number): number {
  let i = from;
  while (bytes[i] > CARRIAGE_RETURN || !isLineEnd(bytes[i])) i++;
  return i;
}

/** An ILA does not escape a quote within quotes, so only one that ends the cell counts. */
function closingQuote(bytes: Buffer, from: number, delimiter: number): number {
  let i = from;
  for (; !isLineEnd(bytes[i]); i++) {
    const next = bytes[i + 1];
    if (bytes[i] === QUOTE && (next === delimiter || next === SPACE || isLineEnd(next))) break;
  }
  return i;
}
