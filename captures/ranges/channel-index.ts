/**
 * Up to 32 channels of a capture, at any place and any zoom. A wide range comes from a summary. A
 * narrow one is read again: from the capture if that is long and can seek, and else from a copy.
 */
import { withinWindow } from '../blocks/time-window.ts';
import type { Capture, ReadOptions, Selection, Span, TransitionBlock } from '../capture.ts';
import { touching, widenedBy } from './spans.ts';
import type { Spool, StoredColumns } from './spool.ts';
import { type Steps, Summary } from './summary.ts';

export interface IndexOptions extends ReadOptions {
  /** The bit whose edges can be counted. */
  readonly clockPin?: number;
  /** Each takes 12 bytes. The more there are, the less is ever read for one screen. */
  readonly mostBins: number;
  /** Up to so many transitions are copied even from a capture that can seek: the copy is quicker. */
  readonly mostCopied?: number;
}

interface CopiedBlock extends Span, Pick<TransitionBlock, 'before' | 'afterGap'> {
  /** An idle stretch is one block, however long. */
  endTick: number;
  readonly stored: StoredColumns;
}

const FINEST_BIN_TICKS = 64;
const MOST_COPIED = 1 << 22;
/** Beyond so many transitions a column, a screen shows no more of them than a summary does. */
const EXACT_PER_COLUMN = 8;
/** A range up to this long is kept, with a margin on either side, for the requests that follow it. */
const NEARBY_TICKS = 1 << 18;
const MARGIN_TICKS = 1 << 16;

export class ChannelIndex {
  /** What the capture covers, and where in that nothing was recorded. */
  span: Span = { tick: 0, endTick: 0 };
  readonly gaps: Span[] = [];
  readonly #summary: Summary;
  #copy: CopiedBlock[] | null = [];
  #nearby: (Span & { readonly blocks: Promise<TransitionBlock[]> }) | null = null;

  private constructor(
    private readonly capture: Capture,
    private readonly selection: Selection,
    private readonly spool: Spool,
    private readonly options: IndexOptions,
  ) {
    this.#summary = new Summary({ ...options, startTick: 0, binTicks: FINEST_BIN_TICKS });
  }

  /** Reads the capture once. */
  static async of(
    capture: Capture,
    selection: Selection,
    spool: Spool,
    options: IndexOptions,
  ): Promise<ChannelIndex> {
    const index = new ChannelIndex(capture, selection, spool, options);
    const { mostCopied = MOST_COPIED } = options;
    let transitions = 0;
    for await (const block of capture.read(selection, options)) {
      transitions += block.count;
      if (capture.seeks && transitions > mostCopied) index.#copy = null;
      index.#add(block);
    }
    return index;
  }

  blocks(span: Span): AsyncIterable<TransitionBlock> {
    const [fromTick, toTick] = [Math.max(0, span.tick), span.endTick];
    if (!this.#copy && toTick - fromTick > NEARBY_TICKS)
      return this.capture.read(this.selection, { fromTick, toTick });
    return withinWindow(this.#held(span), fromTick, toTick);
  }

  /** Whether a screen of the span is drawn from its transitions: they are few, or the summary is too coarse. */
  readsAgain(span: Span, columns: number): boolean {
    if ((span.endTick - span.tick) / columns < this.#summary.binTicks) return true;
    const copied = this.#copy && touching(this.#copy, span);
    const transitions = copied?.reduce((sum, { stored }) => sum + stored.rows, 0) ?? Infinity;
    return transitions <= EXACT_PER_COLUMN * columns;
  }

  async steps(span: Span, columns: number): Promise<Steps> {
    if (!this.readsAgain(span, columns)) return this.#summary.steps(span, columns);
    const binTicks = Math.max(1, Math.floor((span.endTick - span.tick) / columns));
    const coarse = new Summary({ startTick: span.tick, binTicks, mostBins: 2 * columns + 2 });
    const exact = { ticks: [] as number[], levels: [] as number[], changed: [] as number[] };
    let before: number | null = null;
    let transitions = 0;
    const step = (tick: number, levels: number, changed: number): void => {
      exact.ticks.push(tick);
      exact.levels.push(levels);
      exact.changed.push(changed);
    };
    for await (const block of this.blocks(span)) {
      coarse.add(block);
      before ??= block.before;
      transitions += block.count;
      if (transitions > EXACT_PER_COLUMN * columns) continue;
      if (block.before !== (exact.levels.at(-1) ?? before)) step(block.startTick, block.before, 0);
      for (let i = 0, was = block.before; i < block.count; was = block.levels[i++])
        step(block.ticks[i], block.levels[i], block.levels[i] ^ was);
    }
    if (transitions > EXACT_PER_COLUMN * columns) return coarse.steps(span, columns);
    return { ...span, before: before ?? 0, ...exact, isExact: true };
  }

  /** Each edge of `pins` in the span, with the levels just before it and those after, until `visit` returns false. */
  async visitEdges(
    pins: number,
    span: Span,
    visit: (tick: number, before: number, after: number) => boolean,
  ): Promise<void> {
    for await (const { before, count, ticks, levels } of this.blocks(span)) {
      for (let i = 0, was = before; i < count; was = levels[i++])
        if ((levels[i] ^ was) & pins && !visit(ticks[i], was, levels[i])) return;
    }
  }

  /** The nearest edge of one of `pins` after `tick`, or before it. */
  async nextEdge(pins: number, tick: number, direction: 1 | -1): Promise<number | null> {
    for (const bin of this.#summary.binsChanging(pins, tick, direction)) {
      const beyond: number[] = [];
      await this.visitEdges(pins, bin, (at) => {
        if ((at - tick) * direction > 0) beyond.push(at);
        return direction > 0 ? at <= tick : at < tick;
      });
      const nearest = beyond.at(direction > 0 ? 0 : -1);
      if (nearest !== undefined) return nearest;
    }
    return null;
  }

  /** The clock's edges of both kinds up to `tick` and at it, and the level that they leave. */
  async clockAt(tick: number): Promise<{ edges: number; isHigh: boolean }> {
    const { clockPin = 0 } = this.options;
    const ahead = this.#summary.clockEdgesAhead(tick);
    let { edges } = ahead;
    let levels = 0;
    for await (const block of this.blocks({ tick: ahead.endTick, endTick: Math.floor(tick) + 1 })) {
      levels = block.before;
      for (let i = 0; i < block.count; levels = block.levels[i++])
        if ((block.levels[i] ^ levels) & clockPin) edges++;
    }
    return { edges, isHigh: (levels & clockPin) !== 0 };
  }

  #add(block: TransitionBlock): void {
    const { before, count, ticks, levels, startTick: tick, endTick, afterGap } = block;
    const isFirst = this.span.endTick === 0;
    if (afterGap && !isFirst) this.gaps.push({ tick: this.span.endTick, endTick: tick });
    this.span = { tick: isFirst ? tick : this.span.tick, endTick };
    this.#summary.add(block);
    const last = this.#copy?.at(-1);
    if (last?.stored.rows === 0 && count === 0 && !afterGap && last.before === before) {
      last.endTick = endTick;
    } else {
      this.#copy?.push({
        tick,
        endTick,
        before,
        afterGap,
        stored: this.spool.addColumns([ticks, levels], count),
      });
    }
  }

  async *#held(span: Span): AsyncGenerator<TransitionBlock> {
    if (!this.#copy) {
      yield* await this.#near(span);
      return;
    }
    for (const { stored, tick, ...rest } of touching(this.#copy, span)) {
      const [ticks, levels] = this.spool.readColumns(stored);
      yield { ...rest, startTick: tick, count: stored.rows, ticks, levels: new Int32Array(levels) };
    }
  }

  #near(span: Span): Promise<TransitionBlock[]> {
    const nearby = this.#nearby;
    if (nearby && nearby.tick <= span.tick && span.endTick <= nearby.endTick) return nearby.blocks;
    const wider = widenedBy(span, MARGIN_TICKS);
    const read = async (): Promise<TransitionBlock[]> => {
      const blocks: TransitionBlock[] = [];
      const range = { fromTick: Math.max(0, wider.tick), toTick: wider.endTick };
      for await (const block of this.capture.read(this.selection, range)) {
        const { count, ticks, levels } = block;
        blocks.push({ ...block, ticks: ticks.slice(0, count), levels: levels.slice(0, count) });
      }
      return blocks;
    };
    this.#nearby = { ...wider, blocks: read() };
    return this.#nearby.blocks;
  }
}
