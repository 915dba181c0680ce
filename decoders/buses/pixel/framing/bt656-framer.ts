/** Lines and fields from BT.656 codes. A line runs from EAV to EAV; a field starts as V rises. */
import {
  type CodeFault,
  type CodeFaultKind,
  CUT_OFF,
  type Field,
  type FieldFacts,
  type Framer,
  type Line,
} from '../field.ts';
import type { LatchedBlock } from '../latched.ts';
import type { WireFormat } from '../wire-format.ts';
import { isBlanking } from './bt656-blanking.ts';
import { CODE_WORDS, findPreamble, readCode, type TimingCode } from './bt656-codes.ts';
import { FieldBuilder, type Moment, MOST_LINES } from './field-builder.ts';

/** After more lost lines than this, the stream is taken to have stopped and begun again. */
const MOST_LOST_LINES = 8;

type Flags = Pick<TimingCode, 'secondField' | 'verticalBlanking'>;

export class Bt656Framer implements Framer {
  private readonly builder: FieldBuilder;
  private searchFrom = 0;
  /** The times of the words that the search has yet to leave behind. */
  private carriedTicks: number[] = [];
  private flags: Flags | null = null;
  private sawSav = false;
  /** Learnt from the stream, and used to bridge a lost code. */
  private usual: { lineClocks: number; activeStart: number } | null = null;
  private fieldStart: Moment | null = null;
  private blankingSeen = false;
  private secondField: boolean | null = null;
  /** F has changed since the field began, as it does in interlaced video. */
  private alternated = false;
  /** F has changed at all. In progressive video it never does. */
  private isInterlaced = false;
  private lastWhole = NaN;
  private faults: CodeFault[] = [];

  constructor(
    format: WireFormat,
    private readonly lanes: number,
    startTick: number,
  ) {
    this.builder = new FieldBuilder(format, startTick);
  }

  *push(block: LatchedBlock): Generator<Field> {
    const { builder, lanes, searchFrom: from } = this;
    builder.append(block);
    const words = builder.wordsBetween(from, builder.endClock);
    let next = 0;
    for (let at; (at = findPreamble(words, next, lanes)) >= 0; next = at + CODE_WORDS) {
      yield* this.cutOverflow(from + at, block);
      const tick = this.tickOf(from + at, block);
      const moment = { clock: from + at, tick, doubt: 0, pauses: 0, isUnclocked: false };
      yield* this.take(readCode(words[at + 3], lanes), moment);
    }
    const searched = Math.max(from + next, builder.endClock - (CODE_WORDS - 1));
    yield* this.cutOverflow(builder.endClock, block);
    this.searchFrom = Math.max(searched, builder.firstClock);
    this.carriedTicks = [...this.carriedTicks, ...block.ticks.subarray(-CODE_WORDS)].slice(
      -CODE_WORDS,
    );
  }

  *finish(endTick: number): Generator<Field> {
    yield this.cutOff({ clock: this.builder.endClock, tick: endTick });
  }

  private tickOf(clock: number, { firstClock, ticks }: LatchedBlock): number {
    const index = clock - firstClock;
    return index >= 0 ? ticks[index] : this.carriedTicks[this.carriedTicks.length + index];
  }

  private *take(code: TimingCode, at: Moment): Generator<Field> {
    const readable = code.wrongBits <= 1;
    if (this.flags && code.wrongBits > 0) this.fault(readable ? 'corrected' : 'unreadable', at);
    const flags = readable ? code : this.flags;
    if (!flags) return;
    const endsActive = readable ? code.endsActive : this.sawSav;
    yield* this.bridgeLostLines(at, endsActive, flags);
    if (endsActive) yield* this.startLine(at, flags);
    else this.startActive(at, flags);
  }

  /** Puts in the lines whose EAV should have come by now, so that the picture keeps its place. */
  private *bridgeLostLines(at: Moment, endsActive: boolean, flags: Flags): Generator<Field> {
    const { openLine: from } = this.builder;
    if (!from || !this.usual || !this.flags) return;
    const { lineClocks, activeStart } = this.usual;
    const lines =
      (at.clock - from.clock - (endsActive ? 0 : activeStart - CODE_WORDS)) / lineClocks;
    const lost = endsActive ? lines - 1 : lines;
    if (!Number.isInteger(lost) || lost < 1 || lost > MOST_LOST_LINES) return;
    const ticksPerClock = (at.tick - from.tick) / (at.clock - from.clock);
    for (let n = 1; n <= lost; n++) {
      const tick = Math.round(from.tick + n * lineClocks * ticksPerClock);
      const moment = { ...at, clock: from.clock + n * lineClocks, tick };
      yield* this.startLine(moment, n === lost && !endsActive ? flags : this.flags);
      this.fault('lost', moment);
    }
  }

  private *startLine(at: Moment, flags: Flags): Generator<Field> {
    const { builder, flags: before } = this;
    if (builder.openLine) this.endLine(builder.openLine, at);
    builder.startLine(at);
    [this.flags, this.sawSav] = [flags, false];
    if (before && !before.verticalBlanking && flags.verticalBlanking) yield this.startField(at);
    else if (builder.lines.length > MOST_LINES) yield this.cutOff(at, false);
    this.alternated ||= before !== null && before.secondField !== flags.secondField;
    this.isInterlaced ||= this.alternated;
    if (flags.verticalBlanking) {
      this.blankingSeen ||= builder.lines.length === 1;
      return;
    }
    // F may change only in vertical blanking, and once it has, must do so in every field.
    const startsPicture = before?.verticalBlanking ?? true;
    const isAmiss = (flags.secondField === this.secondField) === startsPicture;
    if (isAmiss && this.isInterlaced) this.fault('order', at);
    this.secondField = flags.secondField;
  }

  private startActive(at: Moment, flags: Flags): void {
    const { openLine: line } = this.builder;
    if (!line || !this.flags) return;
    const agrees =
      flags.secondField === this.flags.secondField &&
      flags.verticalBlanking === this.flags.verticalBlanking;
    if (this.sawSav || !agrees) this.fault('order', at);
    if (this.sawSav) return;
    this.sawSav = true;
    const start = at.clock - line.clock + CODE_WORDS;
    line.window = { start, end: start, slack: null };
    const blanking = this.builder.wordsBetween(line.clock + CODE_WORDS, at.clock);
    if (!isBlanking(blanking, this.lanes)) this.fault('blanking', line);
  }

  private endLine(line: Line, at: Moment): void {
    const lineClocks = at.clock - line.clock;
    const start = line.window?.start ?? this.usual?.activeStart;
    if (!this.sawSav) this.fault('lost', line);
    const repeats = this.builder.lines.at(-2)?.clocks === lineClocks;
    if (this.sawSav && start !== undefined && (repeats || !this.usual)) {
      this.usual = { lineClocks, activeStart: start };
    }
    const isActive = start !== undefined && start < lineClocks && !this.flags?.verticalBlanking;
    line.window = isActive ? { start, end: lineClocks, slack: 0 } : null;
    if (isActive && this.holdsReserved(line.clock + start, at.clock)) this.fault('reserved', line);
  }

  private startField(at: Moment): Field {
    const { fieldStart } = this;
    let facts = { ...this.factsSoFar(), complete: this.blankingSeen };
    if (fieldStart) {
      // Fields have whole lines here, 262 and 263 in turn; the datasheets count half of the pair.
      const whole = this.builder.lines.length - 1;
      const isShorter =
        Math.abs(whole - this.lastWhole) === 1 ? whole < this.lastWhole : whole % 2 === 0;
      const lines = this.alternated ? whole + (isShorter ? 0.5 : -0.5) : whole;
      this.lastWhole = whole;
      const scale = lines / whole;
      const [clocks, ticks] = [at.clock - fieldStart.clock, at.tick - fieldStart.tick];
      facts = { ...facts, period: { lines, clocks: clocks * scale, ticks: ticks * scale } };
    }
    [this.fieldStart, this.alternated, this.faults] = [at, false, []];
    return this.builder.cut(at, facts);
  }

  private *cutOverflow(clock: number, block: LatchedBlock): Generator<Field> {
    const at = this.builder.overflow(clock, block);
    if (at) yield this.cutOff(at);
  }

  private cutOff(at: Pick<Moment, 'clock' | 'tick'>, endsLine = true): Field {
    const facts = this.factsSoFar();
    if (endsLine && this.builder.openLine) {
      const line = this.builder.openLine;
      if (this.flags?.verticalBlanking) line.window = null;
      this.builder.abandonLine(at.clock);
      this.flags = null;
    }
    [this.fieldStart, this.blankingSeen, this.faults] = [null, false, []];
    return this.builder.cut(at, facts);
  }

  private factsSoFar(): FieldFacts {
    const parity = this.secondField ? 'even' : 'odd';
    return { ...CUT_OFF, numbered: this.fieldStart !== null, parity, codeFaults: this.faults };
  }

  /** 00 and FF belong to the codes alone. It takes all eight lanes to tell. */
  private holdsReserved(from: number, to: number): boolean {
    if (this.lanes !== 0xff) return false;
    const words = this.builder.wordsBetween(from, to);
    for (let i = 0; i < words.length; i++) if (((words[i] + 1) & 0xfe) === 0) return true;
    return false;
  }

  private fault(kind: CodeFaultKind, { tick }: Pick<Moment, 'tick'>): void {
    if (this.faults.length < 4 * MOST_LINES) this.faults.push({ kind, tick });
  }
}
