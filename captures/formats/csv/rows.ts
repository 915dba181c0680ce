/** Walks the rows of a table, gives each its place in time, and logs where they stop making sense. */
import { InputError } from '../../input-error.ts';
import { piecesOf } from '../../text/text-chunks.ts';
import type { Source } from '../format.ts';
import { noteStart } from '../shared-notes.ts';
import type { Layout } from './layout.ts';
import { RowParser } from './row-parser.ts';
import type { Table } from './table.ts';

export class Rows {
  /** The current row's level for each bit, unless it has `bareLevels`. */
  readonly bits: Uint8Array;
  /** From the first row: in nanoseconds where the table has times, and otherwise in ticks. */
  position = -1;
  /** Clocks are missing between the last row and this one. */
  isAfterGap = false;

  readonly #parser: RowParser;
  readonly #hasWindows: boolean;
  #count = 0;
  #firstWhole = 0;
  #firstFraction = 0;
  #sampleInWindow = 0;
  #repeats = 0;

  constructor(
    private readonly source: Source,
    private readonly table: Table,
    private readonly layout: Layout,
  ) {
    this.#parser = new RowParser(layout, table.delimiter, table.bodyLine);
    this.bits = this.#parser.bits;
    this.#hasWindows = layout.columns.some(({ kind }) => kind === 'window');
  }

  get bareLevels(): number {
    return this.#parser.bareLevels;
  }

  /** As `walk`, but faster, and `bits` is left as it is. */
  walkTimes(onTime: (position: number) => void): AsyncGenerator<number, void> {
    this.#parser.wantsTimesOnly = true;
    return this.walk(() => {
      onTime(this.position);
    });
  }

  /** Calls `onRow` for every row, and yields the share done after each piece of the file. */
  async *walk(onRow: () => void): AsyncGenerator<number, void> {
    const { name, log } = this.source;
    const parser = this.#parser;
    const placeRow = (): string | null => {
      const problem = this.#place();
      if (problem === null) onRow();
      return problem;
    };
    for await (const piece of piecesOf(this.source, {
      unit: 'line',
      skip: this.table.bodyOffset,
    })) {
      if (parser.parse(piece.bytes, placeRow)) {
        yield piece.done;
        continue;
      }
      const [line, problem] = [parser.line, parser.problem ?? ''];
      if (this.#count === 0) {
        throw new InputError(
          `${name}, line ${line}: ${problem}.`,
          'Export the raw digital channels again, and do not edit the file.',
        );
      }
      log.damaged(
        piece.isUnterminated
          ? `${name} is cut off in line ${line}: ${problem}.`
          : `${name} is damaged at line ${line}: ${problem}.`,
      );
      return;
    }
    const { rowCount = 0 } = this.layout;
    if (this.#count < rowCount)
      log.damaged(
        `${name} is cut off: it has ${this.#count} of the ${rowCount} rows that it states.`,
      );
  }

  /** Returns what is wrong with the row's place, if anything. */
  #place(): string | null {
    const { timing } = this.layout;
    const { whole, fraction, isWallClock } = this.#parser.position;
    if (this.#count === 0) {
      [this.#firstWhole, this.#firstFraction] = [whole, fraction];
      if (timing.kind === 'times' && !isWallClock)
        noteStart(this.source.log, (whole + fraction) * timing.unitNs);
    }
    const elapsed = whole - this.#firstWhole + (fraction - this.#firstFraction);
    let position = this.#count;
    if (timing.kind === 'times') position = elapsed * (isWallClock ? 1e9 : timing.unitNs);
    if (timing.kind === 'samples') {
      position = elapsed / timing.step;
      if (!Number.isInteger(position)) return 'its sample number is not whole';
    }
    if (position < this.position) return 'its time is earlier than that of the row before';
    // Twice happens, as in a closing row. More is a sign of lost digits.
    this.#repeats = position === this.position ? this.#repeats + 1 : 0;
    if (this.#repeats > 1)
      return 'it is the third row with the same time, as when a spreadsheet has rounded them';
    if (this.#hasWindows) {
      const expected = this.#sampleInWindow + 1;
      this.#sampleInWindow = this.#parser.sampleInWindow.whole;
      this.isAfterGap = this.#count > 0 && this.#sampleInWindow !== expected;
    }
    this.position = position;
    this.#count++;
    return null;
  }
}
