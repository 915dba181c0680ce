/** The words and lines of the field in progress, which every framer collects the same way. */
import { MAYBE_EARLIER, MAYBE_LATER } from '../doubts.ts';
import type { Field, FieldFacts, Line } from '../field.ts';
import type { LatchedBlock, SyncEdge } from '../latched.ts';
import type { WireFormat } from '../wire-format.ts';

/** A field that grows past these has lost its sync, and is cut off so that memory stays flat. */
export const MOST_CLOCKS = 1 << 22;
export const MOST_LINES = 2400;

export type Moment = Pick<SyncEdge, 'clock' | 'tick' | 'doubt' | 'pauses' | 'isUnclocked'>;

/** How far doubt about its two ends can put a count of clocks off. */
export function slackOf(startDoubt: number, endDoubt: number): number {
  const opposed = (startDoubt | endDoubt) === (MAYBE_EARLIER | MAYBE_LATER);
  return opposed && startDoubt && endDoubt ? 2 : Math.sign(startDoubt | endDoubt);
}

export class FieldBuilder {
  lines: Line[] = [];
  firstClock = 0;
  /** The line whose end is still to come. */
  openLine: Line | null = null;
  private pausesAtLineStart = 0;
  private tape = new Int32Array(1 << 16);
  /** The clock of `tape[0]`. */
  private tapeStart = 0;
  private tapeLength = 0;

  constructor(
    private readonly format: WireFormat,
    private startTick: number,
  ) {}

  get endClock(): number {
    return this.tapeStart + this.tapeLength;
  }

  append({ words }: LatchedBlock): void {
    const spent = this.firstClock - this.tapeStart;
    if (spent > 0) {
      this.tape.copyWithin(0, spent, this.tapeLength);
      this.tapeStart += spent;
      this.tapeLength -= spent;
    }
    if (this.tapeLength + words.length > this.tape.length) {
      const longer = new Int32Array(2 * (this.tapeLength + words.length));
      longer.set(this.tape);
      this.tape = longer;
    }
    this.tape.set(words, this.tapeLength);
    this.tapeLength += words.length;
  }

  /** The words of the field in progress from one clock up to another. */
  wordsBetween(from: number, to: number): Int32Array {
    return this.tape.subarray(from - this.tapeStart, Math.min(to, this.endClock) - this.tapeStart);
  }

  /** Ends the open line, which is then whole, and opens the next. */
  startLine({ clock, tick, doubt, pauses, isUnclocked }: Moment): Line {
    const last = this.openLine;
    if (last) {
      last.clocks = clock - last.clock;
      last.period = {
        clocks: last.clocks,
        slack: slackOf(last.doubt, doubt),
        ticks: tick - last.tick,
        paused: pauses !== this.pausesAtLineStart || isUnclocked,
      };
    }
    this.pausesAtLineStart = isUnclocked ? NaN : pauses;
    this.openLine = { clock, tick, doubt, clocks: 0, period: null, sync: null, window: null };
    this.lines.push(this.openLine);
    return this.openLine;
  }

  /** Ends the open line at a clock that is not known to be its true end. */
  abandonLine(clock: number): void {
    if (this.openLine) this.openLine.clocks = clock - this.openLine.clock;
    this.openLine = null;
  }

  /** Ends the field ahead of the open line, or where none is open at `at`. */
  cut(at: Pick<Moment, 'clock' | 'tick'>, facts: FieldFacts): Field {
    const { firstClock, openLine } = this;
    const { clock, tick } = openLine ?? at;
    const lines = openLine ? this.lines.slice(0, -1) : this.lines;
    const startTick = lines.at(0)?.tick ?? this.startTick;
    const words = this.wordsBetween(firstClock, clock);
    this.lines = openLine ? [openLine] : [];
    this.firstClock = clock;
    this.startTick = tick;
    return { ...facts, format: this.format, startTick, endTick: tick, lines, words, firstClock };
  }

  /** Where the field has outgrown `MOST_CLOCKS` by the given clock, the moment that it did. */
  overflow(clock: number, block: LatchedBlock): Pick<Moment, 'clock' | 'tick'> | null {
    const limit = this.firstClock + MOST_CLOCKS;
    return clock > limit ? { clock: limit, tick: block.ticks[limit - block.firstClock] } : null;
  }
}

/** Notes an edge of DE in the line where its pulse began. */
export function markWindow(line: Line, edge: SyncEdge, leading: boolean): void {
  const offset = edge.clock - line.clock;
  if (leading) line.window ??= { start: offset, end: offset, slack: null };
  else if (line.window) {
    line.window.end = offset;
    line.window.slack = Math.sign(edge.doubt | line.doubt);
  }
}
