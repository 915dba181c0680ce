/** When a segment's lines, fields and pictures last began, so that what never came can be judged. */
import { type Field, SILENT_LINES } from '../buses/pixel/field.ts';
import { MOST_LINES } from '../buses/pixel/framing/field-builder.ts';
import { Tally } from '../measure/tally.ts';

/** A clock that made this share of its cycles ran all through. */
const RUNNING = 0.9;

export class PulseTrail {
  lastLine: { readonly tick: number; readonly clock: number } | null = null;
  lastFieldTick: number | null = null;
  /** Of the last line in which DE or SAV marked a picture. */
  lastMarkTick: number | null = null;
  /** Ticks without a line while the clock ran, or without a field while lines did, that did end. */
  readonly lapses = { line: new Tally(), field: new Tally() };
  /** The length in lines of the last whole field, which may be of the segment before. */
  fieldLines: number | null = null;
  private linesOfField = 0;

  /** A VSYNC that sticks at its active level looks like a change of polarity, until no pulse comes. */
  awaitVsyncAfter(before: PulseTrail, tick: number): void {
    if (before.lastFieldTick === null) return;
    [this.lastFieldTick, this.fieldLines] = [tick, before.fieldLines];
  }

  add(field: Field, usualLineTicks: number): void {
    const { format, lines, numbered, vsyncTick, startTick, period } = field;
    this.fieldLines = period?.lines ?? this.fieldLines;
    if (numbered) {
      const [from, to] = [this.lastFieldTick, vsyncTick ?? startTick];
      if (from !== null && this.linesOfField > MOST_LINES) this.lapses.field.add(to - from, from);
      [this.lastFieldTick, this.linesOfField] = [to, 0];
    }
    this.linesOfField += lines.length;
    for (const line of lines) {
      const last = this.lastLine ?? line;
      const ticks = line.tick - last.tick;
      const hasRun = (line.clock - last.clock) * format.clock.periodTicks > RUNNING * ticks;
      if (hasRun && ticks > SILENT_LINES * usualLineTicks && format.framing !== 'de')
        this.lapses.line.add(ticks, last.tick);
      this.lastLine = line;
      if (line.window) this.lastMarkTick = line.tick;
    }
  }
}
