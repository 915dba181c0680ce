/** When each clock of each line was. Only a line's start is kept, so its edges are read again. */
import type { Span } from '../../captures/capture.ts';
import type { ChannelIndex } from '../../captures/ranges/channel-index.ts';
import { countWhile, touching, widenedBy } from '../../captures/ranges/spans.ts';
import { UNSEEN } from '../buses/pixel/doubts.ts';
import { DATA_PINS, PIN } from '../buses/pixel/layout.ts';
import { clockLevelAfter, latchEdgeOf, type WireFormat } from '../buses/pixel/wire-format.ts';
import { wordsOf } from '../pictures/picture-extent.ts';
import type { LineIndex } from '../raster/line-index.ts';
import { FIELDS_HELD, type FieldStore, type StoredField } from './field-store.ts';
import type { LatchedWord, RasterPlace } from './model.ts';
import { Recent } from './recent.ts';

/** `row` counts the lines of the field that are in the capture. */
export interface RasterLine extends Span {
  readonly field: StoredField;
  readonly row: number;
}

export interface RasterWord extends LatchedWord {
  readonly line: RasterLine;
  readonly clock: number;
  /** Around its edge, half way to its neighbours' unless the clock pauses. */
  readonly cell: Span;
}

/** More than a screen shows the words of. */
const LINES_HELD = 64;
/** A longer line is blanking or has lost its sync, and the rest of it is not timed. */
const MOST_CLOCKS = 1 << 14;
/** Several recovered clocks may share a sample, and so lie on this many parts of one. */
const PARTS_OF_A_TICK = 8;

/** Otherwise the times of the clocks are estimated, and not those of edges in the capture. */
export function showsEachEdge(format: WireFormat): boolean {
  return latchEdgeOf(format) !== null && !format.recovery;
}

export class RasterClocks {
  private readonly lines = new Recent<StoredField, RasterLine[]>(FIELDS_HELD);
  private readonly ticks = new Recent<string, Promise<number[]>>(LINES_HELD);

  constructor(
    readonly store: FieldStore,
    private readonly channels: ChannelIndex,
    private readonly numbering: LineIndex,
  ) {}

  linesOf(field: StoredField): readonly RasterLine[] {
    return this.lines.get(field, () =>
      this.store.linesOf(field).map(({ tick }, row, lines) => {
        return { field, row, tick, endTick: lines.at(row + 1)?.tick ?? field.endTick };
      }),
    );
  }

  linesDuring(span: Span): RasterLine[] {
    return touching(this.store.fields, span).flatMap((field) =>
      touching(this.linesOf(field), span),
    );
  }

  placeOf({ field, row, tick }: RasterLine, clock: number): RasterPlace {
    const { line } = this.numbering.positionOf(tick);
    return { field: field.number, line: line ?? row, isNumbered: line !== null, clock };
  }

  /** The clocks from `first` up to `end`, as far as the line has them. */
  async wordsOf(line: RasterLine, first: number, end: number): Promise<RasterWord[]> {
    const ticks = await this.ticksOf(line);
    const { periodTicks } = line.field.format.clock;
    const halfOf = (gap: number): number => (gap < 2 * periodTicks ? gap : periodTicks) / 2;
    const words = this.latched(line);
    return ticks.slice(first, end).map((tick, at) => {
      const clock = first + at;
      const value = words[clock] & UNSEEN ? null : words[clock] & DATA_PINS;
      const cell = {
        tick: tick - halfOf(tick - ticks[clock - 1]),
        endTick: tick + halfOf(ticks[clock + 1] - tick),
      };
      return { tick, endTick: tick, value, line, clock, cell };
    });
  }

  async wordsDuring(span: Span): Promise<RasterWord[]> {
    const words: RasterWord[][] = [];
    for (const line of this.linesDuring(span)) {
      const ticks = await this.ticksOf(line);
      const first = countWhile(ticks, (tick) => tick < span.tick);
      const end = countWhile(ticks, (tick) => tick <= span.endTick);
      words.push(await this.wordsOf(line, first, end));
    }
    return words.flat();
  }

  /** The one latched at the tick, or else the nearest of the tick's own line, if that is within a clock. */
  async wordAt(tick: number): Promise<RasterWord | null> {
    const moment = { tick, endTick: tick };
    const period = touching(this.store.fields, moment).at(-1)?.format.clock.periodTicks ?? 0;
    const near = await this.wordsDuring(widenedBy(moment, period));
    near.sort((a, b) => Math.abs(a.tick - tick) - Math.abs(b.tick - tick));
    return (
      near.find(
        ({ tick: edge, line }) => edge === tick || (line.tick <= tick && tick < line.endTick),
      ) ?? null
    );
  }

  private latched({ field: stored, row }: RasterLine): Int32Array {
    const field = this.store.load(stored);
    return wordsOf(field, field.lines[row]).subarray(0, MOST_CLOCKS);
  }

  private ticksOf(line: RasterLine): Promise<number[]> {
    const { format, number } = line.field;
    return this.ticks.get(`${number} ${line.row}`, async () =>
      showsEachEdge(format) ? this.edgesOf(line) : this.estimated(line),
    );
  }

  private async edgesOf(line: RasterLine): Promise<number[]> {
    const { format } = line.field;
    const words = this.latched(line);
    const level = clockLevelAfter(latchEdgeOf(format) ?? 'rising');
    const ticks: number[] = [];
    const seen: number[] = [];
    const span = { tick: line.tick, endTick: line.endTick + 1 };
    await this.channels.visitEdges(PIN.dclk, span, (tick, before, after) => {
      if ((after & PIN.dclk) !== level) return true;
      seen.push(before);
      return ticks.push(tick) <= words.length;
    });
    // Which side of an edge a sync in its own sample was on, the words themselves tell.
    const misses = (skip: number): number =>
      words.reduce((sum, word, i) => sum + Math.sign((word ^ seen[i + skip]) & DATA_PINS), 0);
    const skips = ticks[0] === line.tick && format.framing !== 'embedded' && misses(1) <= misses(0);
    return ticks.slice(Number(skips), Number(skips) + words.length);
  }

  private estimated(line: RasterLine): number[] {
    const { clock, framing, recovery } = line.field.format;
    const { length } = this.latched(line);
    const { clocks } = this.store.load(line.field).lines[line.row];
    // A recovered clock keeps step with its lines. A code is timed by its own clock, and a sync between two.
    const period = recovery ? (line.endTick - line.tick) / clocks : clock.periodTicks;
    const first = line.tick + (framing === 'embedded' ? 0 : period / 2);
    const parts = recovery ? PARTS_OF_A_TICK : 1;
    return Array.from({ length }, (_, at) => Math.floor((first + at * period) * parts) / parts);
  }
}
