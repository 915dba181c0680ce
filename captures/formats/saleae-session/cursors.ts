/** Steps through some channels of a .sal together, from chunk to chunk. */
import type { Source } from '../format.ts';
import type { ChannelFile } from './channel-file.ts';
import { type Chunk, RunCursor } from './runs.ts';

type Chunks = AsyncGenerator<Chunk, void>;

/** By their numbers in the file, `end` excluded. */
export interface Samples {
  readonly start: number;
  readonly end: number;
}

/** A file, and the bits that it is delivered as. */
export type Wanted = readonly [ChannelFile, number];

/** It ends with the first channel that does. */
export class Cursors {
  each: readonly RunCursor[] = [];
  readonly #streams: readonly Chunks[];

  /** @param read within `shown` */
  constructor(
    private readonly source: Source,
    private readonly wanted: readonly Wanted[],
    private readonly shown: Samples,
    private readonly read: Samples,
  ) {
    this.#streams = wanted.map(([file]) => file.chunksFrom(read.start));
  }

  /** The first sample at which a chunk or the reading ends. */
  get limit(): number {
    return this.each.reduce((least, { chunk }) => Math.min(least, chunk.end), this.read.end);
  }

  /** Returns the levels of the first sample, or null if there is none. */
  async open(): Promise<number | null> {
    const { start, end } = this.read;
    const firsts = await Promise.all(this.#streams.map(nextChunk));
    if (start >= end || !firsts.every((chunk) => chunk !== null)) return null;
    this.each = firsts.map((chunk, i) => new RunCursor(chunk, this.wanted[i][1]));
    return this.each.reduce((levels, cursor) => levels | cursor.seek(start), 0);
  }

  /** Moves on each cursor whose chunk ends at `sample`. Returns whether there is more. */
  async pass(sample: number): Promise<boolean> {
    const { end } = this.read;
    if (sample < end && (await this.#enterNextChunks(sample))) return true;
    if (sample < end || end === this.shown.end) await this.#checkEnds(sample);
    return false;
  }

  async close(): Promise<void> {
    await Promise.all(this.#streams.map((stream) => stream.return()));
  }

  async #enterNextChunks(sample: number): Promise<boolean> {
    for (const [i, cursor] of this.each.entries()) {
      if (cursor.chunk.end > sample) continue;
      const chunk = await nextChunk(this.#streams[i]);
      if (!chunk) return false;
      cursor.enter(chunk);
    }
    return true;
  }

  /** The rest is read too, so that the channels are checked to their ends. */
  async #checkEnds(sample: number): Promise<void> {
    const { source, shown } = this;
    const ends = await Promise.all(
      this.each.map(({ chunk }, i) => endOf(this.#streams[i], chunk.end)),
    );
    const expected = shown.end < Infinity ? shown.end : Math.max(...ends);
    if (sample < expected)
      source.log.damaged(
        `${source.name} has a channel that ends at sample ${sample} of ${expected}.`,
      );
  }
}

async function nextChunk(stream: Chunks): Promise<Chunk | null> {
  return (await stream.next()).value ?? null;
}

/** Of the last of these chunks, or `end` if there are none. */
export async function endOf(rest: Chunks, end: number): Promise<number> {
  for await (const chunk of rest) end = chunk.end;
  return end;
}
