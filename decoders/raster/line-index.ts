/** Remembers when each line began, so that a tick can be named as field, line and clock. */
import type { Field } from '../video/field.ts';
import type { WireFormat } from '../video/wire-format.ts';

interface IndexedField {
  readonly startTick: number;
  readonly endTick: number;
  /** Null where the field's start, or a steady clock, is missing. */
  readonly lineOffsets: Float32Array | null;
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
  add({ startTick, endTick, lines, numbered }: Field, { clock }: WireFormat): number {
    const lineOffsets = numbered ? Float32Array.from(lines, ({ tick }) => tick - startTick) : null;
    const isCounted = clock.kind !== 'gated' && clock.kind !== 'absent';
    const ticksPerClock = isCounted ? clock.periodTicks : null;
    return this.fields.push({ startTick, endTick, lineOffsets, ticksPerClock }) - 1;
  }

  spanOf(field: number): { readonly startTick: number; readonly endTick: number } {
    return this.fields[field];
  }

  positionOf(tick: number): Position {
    const field = this.fields.findLastIndex((f) => f.startTick <= tick && tick < f.endTick);
    if (field < 0) return { field: null, line: null, clock: null };
    const { startTick, lineOffsets, ticksPerClock } = this.fields[field];
    const offset = Math.fround(tick - startTick);
    const line = lineOffsets?.findLastIndex((start) => start <= offset) ?? -1;
    if (!lineOffsets || line < 0) return { field, line: null, clock: null };
    return {
      field,
      line,
      clock: ticksPerClock && Math.round((offset - lineOffsets[line]) / ticksPerClock),
    };
  }
}
