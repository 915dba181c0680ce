/** Watches the picture from field to field for a slip or a lean, and tells them from moving content. */
import { isDeepStrictEqual } from 'node:util';
import { DATA_PINS, keepPins } from '../buses/pixel/layout.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { wireWindow } from '../modes/windows.ts';
import { wordsOf } from '../pictures/picture-extent.ts';
import { pixelGroup } from '../pictures/pixels.ts';
import { brightnessOf, type Grid, isSameRow, rowOf } from '../pictures/shifts/grid.ts';
import { type Movement, movementOf } from '../pictures/shifts/movement.ts';
import { leanOf, seamOf } from '../pictures/shifts/wrapped.ts';
import type { Rectangle } from '../report/report.ts';

export interface PictureShift {
  /** `slip`: seen to happen. `offset`: there from the first field. `lean`: by so much in each row. */
  readonly kind: 'slip' | 'offset' | 'lean';
  /** To the right. */
  readonly pixels: number;
  /** The start of the first line that shows it. */
  readonly tick: number;
}

const MOST_SHIFTS = 8;
/** A lean is looked for once in so many fields, as a logo often comes before what is at fault. */
const FIELDS_A_SEARCH = 16;
/** Of the rows: a clock or a cursor leaves a picture still. */
const STILL_SHARE = 0.1;
const NO_WORDS = new Int32Array(0);

export class ShiftMeter {
  private readonly shifts: PictureShift[] = [];
  private watch: PictureWatch | null = null;

  add(field: DecodedField): void {
    const { parity, format, seen, encoding, complete } = field;
    // Both parities read one memory, so one of them tells all.
    if (!complete || parity !== 'odd' || this.shifts.length >= MOST_SHIFTS) return;
    if (!seen.hasData || format.clock.kind === 'absent' || encoding.startsWith('mono')) return;
    const window = wireWindow(field);
    if (!window) return;
    if (!this.watch?.accepts(field, window)) {
      this.watch?.finish();
      this.watch = new PictureWatch(field, window, this.shifts);
    }
    this.watch.add(field);
  }

  finish(): PictureShift[] {
    this.watch?.finish();
    return this.shifts;
  }
}

/** Over fields that have one window. */
class PictureWatch {
  private readonly format: DecodedField['format'];
  private readonly group: ReturnType<typeof pixelGroup>;
  private before: Grid;
  private now: Grid;
  private fields = 0;
  private lastTick = 0;
  private wasMoving = false;
  /** A movement out of stillness, which the next field must bear out. */
  private pending: (Movement & { readonly tick: number }) | null = null;

  constructor(
    { format, encoding, seen }: DecodedField,
    private readonly window: Rectangle,
    private readonly shifts: PictureShift[],
  ) {
    const { width, height } = window;
    const blank = (): Grid => ({ cells: new Int32Array(width * height), width, height });
    [this.format, this.before, this.now] = [format, blank(), blank()];
    this.group = pixelGroup({ encoding, lanes: seen.hasColourBus ? DATA_PINS : 0xff });
  }

  accepts({ format }: DecodedField, window: Rectangle): boolean {
    return format === this.format && isDeepStrictEqual(window, this.window);
  }

  add(field: DecodedField): void {
    const tickOf = (row: number): number =>
      field.lines.at(this.window.y + row)?.tick ?? field.startTick;
    [this.before, this.now] = [this.now, this.before];
    const changed = this.copy(field);
    if (this.fields % FIELDS_A_SEARCH === 0 && !this.shifts.some(({ kind }) => kind === 'lean'))
      this.search('lean', leanOf, tickOf(0));
    if (this.fields++ > 0) this.compare(changed, tickOf);
    this.lastTick = tickOf(0);
  }

  /** With no field to follow, only a wrap that begins in mid-picture is no scrolling. */
  finish(): void {
    const { pending } = this;
    if (pending?.wraps && pending.isPartial) this.note('slip', pending.clocks, pending.tick);
    this.pending = null;
  }

  private compare(changed: readonly number[], tickOf: (row: number) => number): void {
    // A slip within the first field shows only as the rows above it follow.
    const rows = this.fields === 2 ? (changed.at(-1) ?? 0) : 0;
    const movement =
      movementOf(this.before, this.now, changed) ?? this.movementAbove(rows, changed);
    const hasSlipped = this.settle(changed, movement);
    if (movement && !hasSlipped && !this.wasMoving)
      this.pending = { ...movement, tick: tickOf(movement.row) };
    this.wasMoving = movement !== null && !hasSlipped;
    // A picture that scrolls round has a seam too, so it must be seen to stand from the start.
    const isStill = !movement && changed.length <= STILL_SHARE * this.now.height;
    if (this.fields === 2 && isStill && this.shifts.length === 0)
      this.search('offset', seamOf, this.lastTick);
  }

  private movementAbove(row: number, changed: readonly number[]): Movement | null {
    const [before, now] = [this.before, this.now].map((grid) => ({ ...grid, height: row }));
    return movementOf(
      before,
      now,
      changed.filter((y) => y < row),
    );
  }

  /** After a slip the rows stay put or spring back, and those above follow. Scrolling goes on. */
  private settle(changed: readonly number[], movement: Movement | null): boolean {
    const { pending, now } = this;
    this.pending = null;
    if (!pending) return false;
    const { clocks, row, wraps, isPartial, tick } = pending;
    const stays = changed.filter((y) => y > row).length <= STILL_SHARE * (now.height - row);
    const isFollowed = isPartial && this.movementAbove(row, changed)?.clocks === clocks;
    const isSlip = stays ? wraps || isFollowed : wraps && movement?.clocks === -clocks;
    if (isSlip) this.note('slip', clocks, tick);
    return isSlip;
  }

  private search(
    kind: PictureShift['kind'],
    find: (grid: Grid) => number | null,
    tick: number,
  ): void {
    const [clocks] = this.group;
    const cells = find(brightnessOf(this.now, clocks));
    if (cells !== null) this.note(kind, cells * clocks, tick);
  }

  private note(kind: PictureShift['kind'], clocks: number, tick: number): void {
    const [groupClocks, pixels] = this.group;
    this.shifts.push({ kind, pixels: (clocks * pixels) / groupClocks, tick });
  }

  /** Returns the rows that differ from the field before. */
  private copy(field: DecodedField): number[] {
    const { x, y, width, height } = this.window;
    const changed: number[] = [];
    for (let n = 0; n < height; n++) {
      const line = field.lines.at(y + n);
      const start = line?.window?.start ?? x;
      const words = line ? wordsOf(field, line).subarray(start, start + width) : NO_WORDS;
      const row = rowOf(this.now, n);
      row.set(words);
      if (words.length < width) row.fill(0, words.length);
      // A row that is as it was has no doubts to take off.
      if (isSameRow(this.before, this.now, n)) continue;
      keepPins(row, DATA_PINS);
      if (!isSameRow(this.before, this.now, n)) changed.push(n);
    }
    return changed;
  }
}
