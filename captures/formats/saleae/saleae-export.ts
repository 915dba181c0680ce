/** Reads a Saleae Logic 2 binary export: a folder with one file per channel. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BlockBuilder } from '../../blocks/block-builder.ts';
import { bitsByChannel } from '../../blocks/selection.ts';
import type { Channel } from '../../capture.ts';
import { InputError } from '../../input-error.ts';
import { checkChannelCount, MAX_SAMPLED_CHANNELS } from '../../limits.ts';
import { gridFor } from '../../sample-grid.ts';
import type { Recording, Source } from '../format.ts';
import { EMPTY_CHANNELS, noteStart } from '../shared-notes.ts';
import {
  ChannelCursor,
  type ChannelFile,
  isDigitalChannel,
  NOT_RECORDED,
  readChannelFile,
} from './channel-file.ts';

const NUMBERED = /^digital_(\d+)\.bin$/i;
const CHANGES_PER_BLOCK = 1 << 14;

export async function readSaleaeExport(source: Source): Promise<Recording> {
  const { log } = source;
  const paths = channelPaths(source);
  const files = paths
    .map((path) => readChannelFile(path, log))
    .filter(({ chunks }) => chunks.length > 0);
  if (files.length < paths.length) log.note(EMPTY_CHANNELS);
  const begin = Math.min(...files.map(({ chunks }) => chunks[0].begin));
  const end = Math.max(...files.map(({ chunks }) => chunks[chunks.length - 1].end));
  if (files.length > 0) noteStart(log, begin * 1e9);

  // Where rates differ, only the lowest holds for every interval.
  const lowestHz = files
    .flatMap(({ chunks }) => chunks)
    .reduce((hz, chunk) => Math.min(hz, chunk.rateHz ?? Infinity), Infinity);
  const statedHz = lowestHz < Infinity ? lowestHz : null;
  const grid = await gridFor(source, { statedHz, resolutionNs: 1 }, async function* (onTime) {
    const merger = new Merger(
      source,
      files.map((file) => [file, 0]),
    );
    const onChange = (time: number, _: number, isRecorded: boolean): void => {
      if (isRecorded) onTime((time - begin) * 1e9);
    };
    while (merger.run(onChange)) {
      await nextTurn();
      yield;
    }
    onTime((end - begin) * 1e9);
  });

  return {
    format: 'saleae-binary',
    name: NUMBERED.test(source.name) ? basename(dirname(resolve(source.path))) : source.name,
    files: paths,
    channels: files.map(({ path }) =>
      channelOf(path === source.path ? source.name : basename(path)),
    ),
    timeBase: grid.timeBase,
    async *read(selection, { onProgress } = {}) {
      const selected = [...bitsByChannel(selection)].map(([channel, bits]): Input => [
        files[channel],
        bits,
      ]);
      const merger = new Merger(source, selected.length > 0 ? selected : [[files[0], 0]]);
      const builder = new BlockBuilder();
      let lastTick = -1;
      let reached = begin;
      const record = (time: number, levels: number, isRecorded: boolean): void => {
        const tick = grid.tickOf((time - begin) * 1e9);
        reached = time;
        if (!isRecorded) builder.interrupt(Math.max(tick, lastTick + 1));
        else builder.set((lastTick = tick), levels);
      };
      for (let hasMore = true; hasMore;) {
        await nextTurn();
        hasMore = merger.run(record);
        yield* builder.take();
        onProgress?.(hasMore && end > begin ? (reached - begin) / (end - begin) : 1);
      }
    },
  };
}

function channelOf(fileName: string): Channel {
  return { name: NUMBERED.exec(fileName)?.[1] ?? fileName.replace(/\.bin$/i, '') };
}

/** The export that the given file is part of. Files that the user has renamed count too. */
function channelPaths({ path, name, log }: Source): string[] {
  const folder = dirname(path);
  const siblings = readdirSync(folder).filter(
    (file) => /\.bin$/i.test(file) || file === basename(path),
  );
  const candidates = siblings.filter((file) => NUMBERED.test(file) || !NUMBERED.test(name));
  const digital = candidates.filter((file) => isDigitalChannel(join(folder, file)));
  const broken = candidates.find((file) => NUMBERED.test(file) && !digital.includes(file));
  if (broken) log.damaged(`${broken} is cut off or damaged in its header, and was left out.`);
  checkChannelCount(name, digital.length, MAX_SAMPLED_CHANNELS);
  if (digital.length === 0) {
    throw new InputError(
      `${name} is part of a Saleae export that has no readable digital channel.`,
      'In Logic 2, choose File > Export Raw Data and tick the digital channels.',
    );
  }
  const inOrder = digital.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return inOrder.map((file) => (file === basename(path) ? path : join(folder, file)));
}

/** A channel, and the bits that it is delivered as. */
type Input = readonly [ChannelFile, number];

/** Merges channels in order of time. A moment is recorded only if every channel has data for it. */
class Merger {
  readonly #cursors: ChannelCursor[];
  readonly #bits: number[];
  readonly #isRecorded: boolean[];
  #missing: number;
  #levels = 0;

  constructor({ log }: Source, inputs: readonly Input[]) {
    this.#cursors = inputs.map(([file]) => new ChannelCursor(file, log));
    this.#bits = inputs.map(([, bits]) => bits);
    this.#isRecorded = inputs.map(() => false);
    this.#missing = inputs.length;
  }

  /** Reports the next stretch of changes, and returns whether there may be more. */
  run(onChange: (time: number, levels: number, isRecorded: boolean) => void): boolean {
    const cursors = this.#cursors;
    for (let change = 0; change < CHANGES_PER_BLOCK; change++) {
      let time = Infinity;
      for (const cursor of cursors) if (cursor.time < time) time = cursor.time;
      if (time === Infinity) return false;
      for (let i = 0; i < cursors.length; i++) while (cursors[i].time === time) this.#apply(i);
      onChange(time, this.#levels, this.#missing === 0);
    }
    return true;
  }

  #apply(i: number): void {
    const { level } = this.#cursors[i];
    const isRecorded = level !== NOT_RECORDED;
    if (isRecorded !== this.#isRecorded[i]) this.#missing += isRecorded ? -1 : 1;
    this.#isRecorded[i] = isRecorded;
    this.#levels = level === 1 ? this.#levels | this.#bits[i] : this.#levels & ~this.#bits[i];
    this.#cursors[i].advance();
  }
}
