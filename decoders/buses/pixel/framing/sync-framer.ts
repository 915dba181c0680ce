/** Lines from HSYNC and fields from VSYNC. DE, where it toggles too, marks the picture. */
import type { Parity } from '../../../model/video.ts';
import {
  CUT_OFF,
  type Field,
  type FieldFacts,
  type Framer,
  type Line,
  SILENT_LINES,
} from '../field.ts';
import type { LatchedBlock, SyncEdge } from '../latched.ts';
import type { WireFormat } from '../wire-format.ts';
import { FieldBuilder, markWindow, type Moment, MOST_LINES, slackOf } from './field-builder.ts';

/** VSYNC within this share of a line from HSYNC counts as coming with it. */
const QUARTER_LINE = 0.25;

interface FieldStart {
  readonly vsync: SyncEdge;
  parity: Parity;
  sync: FieldFacts['sync'];
}

export class SyncFramer implements Framer {
  private readonly builder: FieldBuilder;
  private current: FieldStart | null = null;
  /** A VSYNC that waits for its line 0. */
  private coming: FieldStart | null = null;
  private lineOfDe: Line | null = null;
  private deDoubt = 0;
  /** Of the last whole field. */
  private linesBefore = 0;

  constructor(
    private readonly format: WireFormat,
    startTick: number,
  ) {
    this.builder = new FieldBuilder(format, startTick);
  }

  *push(block: LatchedBlock): Generator<Field> {
    this.builder.append(block);
    const edges = this.format.syncsLatched ? withoutUnlatched(block.syncEdges) : block.syncEdges;
    for (const edge of edges) {
      const field = this.cutOverflow(edge.clock, block) ?? this.cutIfStopped(edge);
      if (field) yield field;
      const ended = this.take(edge);
      if (ended) yield ended;
    }
    const field = this.cutOverflow(this.builder.endClock, block);
    if (field) yield field;
  }

  *finish(endTick: number, atBoundary: boolean): Generator<Field> {
    const end = { clock: this.builder.endClock, tick: endTick };
    const { current, coming } = this;
    this.builder.abandonLine(end.clock);
    // VSYNC also has a leading edge where it sticks, or turns its polarity, in mid-field.
    const isLongEnough = this.builder.lines.length >= this.linesBefore - 1;
    const complete = current !== null && isLongEnough && (atBoundary || coming !== null);
    yield this.builder.cut(end, { ...this.factsSoFar(), complete });
  }

  private take(edge: SyncEdge): Field | null {
    const leading = this.isLeading(edge);
    if (edge.role === 'hsync') return leading ? this.startLine(edge) : this.endHsync(edge);
    if (edge.role === 'vsync') return leading ? this.startVsync(edge) : this.endVsync(edge);
    if (leading) [this.lineOfDe, this.deDoubt] = [this.builder.openLine, edge.doubt];
    if (this.lineOfDe)
      markWindow(this.lineOfDe, { ...edge, doubt: edge.doubt | this.deDoubt }, leading);
    return null;
  }

  private startLine(edge: SyncEdge): Field | null {
    this.builder.startLine(edge);
    const { coming } = this;
    if (coming) {
      const lead = (edge.tick - coming.vsync.tick) / (this.format.lineTicks ?? Infinity);
      if (lead >= QUARTER_LINE && lead < 1 - QUARTER_LINE) coming.parity = 'even';
      return this.startField(coming, edge);
    }
    return this.builder.lines.length > MOST_LINES ? this.cutOff(edge) : null;
  }

  private endHsync({ clock, doubt }: SyncEdge): null {
    const line = this.builder.openLine;
    if (line) line.sync = { clocks: clock - line.clock, slack: slackOf(line.doubt, doubt) };
    return null;
  }

  private startVsync(vsync: SyncEdge): Field | null {
    const start: FieldStart = { vsync, parity: 'odd', sync: null };
    const { lineTicks } = this.format;
    const lineTick = this.builder.openLine?.tick ?? -Infinity;
    if (lineTicks === null || vsync.tick - lineTick <= QUARTER_LINE * lineTicks) {
      return this.startField(start, vsync);
    }
    this.coming = start;
    return null;
  }

  private endVsync({ clock, tick, doubt, isUnclocked }: SyncEdge): null {
    const start = this.coming ?? this.current;
    // Where the clock usually runs, a pulse that it missed has no width in clocks.
    if (start && !(this.format.syncsLatched && (isUnclocked || start.vsync.isUnclocked))) {
      const { vsync } = start;
      const slack = slackOf(vsync.doubt, doubt);
      start.sync = { clocks: clock - vsync.clock, slack, ticks: tick - vsync.tick };
    }
    return null;
  }

  private startField(next: FieldStart, at: Moment): Field {
    const { current } = this;
    let facts = this.factsSoFar();
    if (current) {
      const halves = Number(current.parity === 'even') - Number(next.parity === 'even');
      const period = {
        lines: this.format.lineTicks === null ? null : this.builder.lines.length - 1 + halves / 2,
        clocks: next.vsync.clock - current.vsync.clock,
        ticks: next.vsync.tick - current.vsync.tick,
      };
      facts = { ...facts, complete: true, period };
      this.linesBefore = Math.floor(period.lines ?? 0);
    }
    [this.current, this.coming] = [next, null];
    return this.builder.cut(at, facts);
  }

  private cutOverflow(clock: number, block: LatchedBlock): Field | null {
    const at = this.builder.overflow(clock, block);
    if (at) this.builder.abandonLine(at.clock);
    return at && this.cutOff(at);
  }

  /** A host that stops, or lets its pins drop as it does, has sent no short or long field. */
  private cutIfStopped(edge: SyncEdge): Field | null {
    const { openLine } = this.builder;
    const { lineTicks, syncsLatched } = this.format;
    if (!openLine || lineTicks === null) return null;
    const lines = (edge.tick - openLine.tick) / lineTicks;
    const startsLine = edge.role === 'hsync' && this.isLeading(edge);
    const hasDropped = syncsLatched && edge.isUnclocked && startsLine && lines < 0.9;
    if (!hasDropped && lines <= SILENT_LINES) return null;
    this.builder.abandonLine(edge.clock);
    this.coming = null;
    return this.cutOff(edge);
  }

  private isLeading({ role, high }: SyncEdge): boolean {
    return high === (this.format.active[role] === 'high');
  }

  private cutOff(at: Pick<Moment, 'clock' | 'tick'>): Field {
    const facts = this.factsSoFar();
    this.current = null;
    return this.builder.cut(at, facts);
  }

  private factsSoFar(): FieldFacts {
    const { current } = this;
    if (!current) return CUT_OFF;
    const { parity, sync, vsync } = current;
    return { ...CUT_OFF, numbered: true, parity, vsyncTick: vsync.tick, sync };
  }
}

/** Drops the pulses that surely came and went between two clocks, since the panel never sees them. */
function withoutUnlatched(edges: readonly SyncEdge[]): SyncEdge[] {
  const kept: SyncEdge[] = [];
  for (const edge of edges) {
    let twin = kept.length - 1;
    while (kept[twin]?.clock === edge.clock && kept[twin].role !== edge.role) twin--;
    const isNoise = kept[twin]?.clock === edge.clock && !kept[twin].doubt && !edge.doubt;
    if (isNoise && !kept[twin].isUnclocked) kept.splice(twin, 1);
    else kept.push(edge);
  }
  return kept;
}
