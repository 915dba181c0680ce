/** Remembers when each line began, so that a tick can be named as field, line and clock. */
import type { Span } from '../../captures/capture.ts';
import type { Field } from '../buses/pixel/field.ts';

interface IndexedField extends Span {
  readonly lineOffsets: Float32Array;
  /** The number of the first of them; null where that cannot be told. */
  firstLine: number | null;
  /** Null without a steady clock. */
  readonly ticksPerClock: number | null;
}

export interface Position {
  readonly field: number | null;
  readonly line: number | null;
  readonly clock: number | null;
}

export class LineIndex {
  private readonly fields: IndexedField[] = [];

  /** Returns the field's number. */
  add({ startTick, endTick, lines, numbered, period, format }: Field): number {
    const { kind, periodTicks } = format.clock;
    const before = this.fields.at(-1);
    if (
      before?.firstLine === null &&
      before.endTick === startTick &&
      period?.lines &&
      format.framing !== 'de'
    ) {
      // A field whose start is cut off is numbered back from its end, by the next one's period.
      const firstLine = 2 * period.lines - lines.length - before.lineOffsets.length;
      if (firstLine >= 0) before.firstLine = firstLine;
    }
    const field = {
      tick: startTick,
      endTick,
      lineOffsets: Float32Array.from(lines, ({ tick }) => tick - startTick),
      firstLine: numbered ? 0 : null,
      ticksPerClock: kind === 'gated' || kind === 'absent' ? null : periodTicks,
    };
    return this.fields.push(field) - 1;
  }

  spanOf(field: number): Span {
    return this.fields[field];
  }

  positionOf(tick: number): Position {
    const field = this.fields.findLastIndex((f) => f.tick <= tick && tick < f.endTick);
    if (field < 0) return { field: null, line: null, clock: null };
    const { tick: startTick, lineOffsets, firstLine, ticksPerClock } = this.fields[field];
    const offset = Math.fround(tick - startTick);
    const row = lineOffsets.findLastIndex((start) => start <= offset);
    if (row < 0) return { field, line: null, clock: null };
    const clock = ticksPerClock && Math.round((offset - lineOffsets[row]) / ticksPerClock);
    return { field, line: firstLine === null ? null : firstLine + row, clock };
  }
}
