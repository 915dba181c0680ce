/** Reads the tables that analyzers export, in whichever dialect. */
import { BlockBuilder } from '../../blocks/block-builder.ts';
import { bitsByChannel } from '../../blocks/selection.ts';
import type { Channel } from '../../capture.ts';
import { checkChannelCount, MAX_TABLE_CHANNELS } from '../../limits.ts';
import { type Grid, gridFor } from '../../sample-grid.ts';
import type { Head } from '../../text/text-chunks.ts';
import { perClock, sampledAt } from '../../time-base.ts';
import type { Recording, Source } from '../format.ts';
import { UNKNOWN_LEVELS } from '../shared-notes.ts';
import { vectorChannels } from '../vector.ts';
import { NOT_BARE } from './bare-cells.ts';
import { layoutOf } from './dialects.ts';
import { bitCountOf, type Layout } from './layout.ts';
import { Rows } from './rows.ts';
import { findTable } from './table.ts';
import { UNKNOWN } from './value-cell.ts';

export async function readCsv(source: Source, head: Head): Promise<Recording> {
  const table = findTable(head, source.name);
  checkChannelCount(source.name, table.titles?.length ?? table.rows[0].length, MAX_TABLE_CHANNELS);
  const layout = layoutOf(source, table);
  const bitCount = layout.columns.reduce((sum, column) => sum + bitCountOf(column), 0);
  checkChannelCount(source.name, bitCount, MAX_TABLE_CHANNELS);
  const newRows = (): Rows => new Rows(source, table, layout);
  // So that a table whose very first row is wrong is refused now.
  const probe = newRows().walk(() => undefined);
  await probe.next();
  await probe.return();
  const wires = await wiresOf(layout, newRows());
  const grid = await gridOf(source, layout, newRows());

  return {
    format: layout.format,
    channels: wires.map(({ channel }) => channel),
    timeBase: grid.timeBase,
    async *read(selection, { onProgress } = {}) {
      const selected = bitsByChannel(selection);
      const sources = Int32Array.from(selected.keys(), (channel) => wires[channel].bit);
      const collector = new RowCollector(
        newRows(),
        grid,
        sources,
        Int32Array.from(selected.values()),
      );
      const { rows, builder } = collector;
      for await (const done of rows.walk(collector.add)) {
        yield* builder.take();
        onProgress?.(done);
      }
      if (collector.sawUnknown) source.log.note(UNKNOWN_LEVELS);
      yield* builder.take(collector.tick + 1);
    },
  };
}

/** Turns rows into levels of the selected channels. */
class RowCollector {
  readonly builder = new BlockBuilder();
  tick = 0;
  sawUnknown = false;
  /** For each byte of a row's bare levels and each of its values, the bits that it is delivered as. */
  readonly #delivered: Int32Array;

  constructor(
    readonly rows: Rows,
    private readonly grid: Grid,
    private readonly sources: Int32Array,
    private readonly targets: Int32Array,
  ) {
    this.#delivered = new Int32Array(4 * 256);
    sources.forEach((source, i) => {
      for (let value = 0; value < 256 && source < 32; value++)
        if ((value >> (source & 7)) & 1) this.#delivered[256 * (source >> 3) + value] |= targets[i];
    });
  }

  readonly add = (): void => {
    const { bareLevels: bare, position } = this.rows;
    this.tick = this.grid.tickOf(position);
    if (bare === NOT_BARE) {
      this.#addBits();
      return;
    }
    const table = this.#delivered;
    const low = table[bare & 0xff] | table[256 + ((bare >> 8) & 0xff)];
    this.builder.set(
      this.tick,
      low | table[512 + ((bare >> 16) & 0xff)] | table[768 + (bare >> 24)],
    );
  };

  #addBits(): void {
    const { rows, sources, targets, builder } = this;
    const { bits } = rows;
    let levels = 0;
    let unknown = 0;
    for (let i = 0; i < sources.length; i++) {
      const level = bits[sources[i]];
      levels |= -(level & 1) & targets[i];
      unknown |= -(level >> 1) & targets[i];
    }
    // A row with no level at all stands for missing data.
    const isMissing = bits[0] === UNKNOWN && bits.every((level) => level === UNKNOWN);
    if (isMissing || rows.isAfterGap) builder.interrupt(this.tick);
    if (isMissing) return;
    if (unknown !== 0) this.sawUnknown = true;
    builder.set(this.tick, levels, ~unknown);
  }
}

async function gridOf(source: Source, { timing, statedHz }: Layout, rows: Rows): Promise<Grid> {
  if (timing.kind === 'times') {
    return gridFor(source, { statedHz, resolutionNs: timing.resolutionNs }, (onTime) =>
      rows.walkTimes(onTime),
    );
  }
  const timeBase =
    timing.kind === 'clocks' ? perClock(source.options) : sampledAt(statedHz, source.options);
  return { timeBase, tickOf: (position) => position };
}

/** Every channel, with its index among a row's bits. A bus of no stated width is as wide as its values. */
async function wiresOf(
  { columns }: Layout,
  rows: Rows,
): Promise<{ channel: Channel; bit: number }[]> {
  const { bits } = rows;
  const everHigh = new Uint8Array(bits.length);
  if (columns.some((column) => column.kind === 'bus' && column.width === null)) {
    const pieces = rows.walk(() => {
      for (let bit = 0; bit < bits.length; bit++) everHigh[bit] |= bits[bit] & 1;
    });
    while (!(await pieces.next()).done);
  }
  let next = 0;
  return columns.flatMap((column) => {
    const first = next;
    next += bitCountOf(column);
    if (column.kind === 'bit') return [{ channel: { name: column.name }, bit: first }];
    if (column.kind !== 'bus') return [];
    const width = column.width ?? Math.max(1, everHigh.subarray(first, next).lastIndexOf(1) + 1);
    const channels =
      column.name === null
        ? Array.from({ length: Math.ceil(width / 8) * 8 }, (_, bit) => ({ name: String(bit) }))
        : vectorChannels(column.name, width);
    return channels.map((channel, i) => ({ channel, bit: first + i }));
  });
}
