/** Opens a capture of any format, and gives every reader what they all need alike. */
import { basename } from 'node:path';
import { sampleReaderOf, withSampleReader } from './blocks/sample-reading.ts';
import { withinWindow } from './blocks/time-window.ts';
import type { Capture, Channel, ReadOptions } from './capture.ts';
import type { OpenOptions, Recording, Source } from './formats/format.ts';
import { readerFor } from './formats/list.ts';
import { InputError } from './input-error.ts';
import { MAX_NAME_LENGTH } from './limits.ts';
import { locate, unreadable } from './locate.ts';
import { isUsableRate } from './quantities.ts';
import { ReadingLog } from './reading-log.ts';
import { ScratchFolder } from './scratch-folder.ts';

export type { OpenOptions };

/** `path` is a file, the folder of a Saleae export, or `-` for standard input. */
export async function openCapture(path: string, options: OpenOptions = {}): Promise<Capture> {
  if (options.sampleRateHz !== undefined && !isUsableRate(options.sampleRateHz)) {
    throw new InputError(
      `${options.sampleRateHz} is no sample rate.`,
      'Give it in hertz, above zero.',
    );
  }
  const scratch = new ScratchFolder();
  try {
    const source = await sourceAt(path, options, scratch);
    const read = await readerFor(source);
    return asCapture(await read(source), source, scratch);
  } catch (error) {
    scratch.remove();
    throw unreadable(basename(path), error);
  }
}

export async function sourceAt(
  path: string,
  options: OpenOptions,
  scratch: ScratchFolder,
): Promise<Source> {
  const located = await locate(path, scratch);
  return { ...located, options, log: new ReadingLog(), scratchPath: (name) => scratch.path(name) };
}

function asCapture(recording: Recording, source: Source, scratch: ScratchFolder): Capture {
  const { log } = source;
  if (recording.channels.length === 0) {
    throw new InputError(
      log.damage ?? `${source.name} holds no logic channels.`,
      'Save or export the capture again, with its digital channels.',
    );
  }
  if (recording.channels.some(({ name }) => name.length > MAX_NAME_LENGTH)) {
    throw new InputError(
      `${source.name} has a channel name of more than ${MAX_NAME_LENGTH} characters, which is the limit.`,
      'Shorten the name.',
    );
  }
  return {
    name: recording.name ?? source.name,
    files: recording.files ?? [source.path],
    format: recording.format,
    inputFormat: source.options.inputFormat,
    channels: withSplitBuses(recording.channels),
    timeBase: recording.timeBase,
    seeks: recording.seeks,
    notes: log.notes,
    get damage() {
      return log.damage;
    },
    read: readOf(recording, source),
    countEdges: recording.countEdges,
    close() {
      scratch.remove();
      return Promise.resolve();
    },
  };
}

function readOf(recording: Recording, { name, log }: Source): Capture['read'] {
  const inWholeTicks = ({
    fromTick = 0,
    toTick = Infinity,
    onProgress,
  }: ReadOptions): ReadOptions & Record<'fromTick' | 'toTick', number> => ({
    fromTick: Math.max(0, Math.ceil(fromTick)),
    toTick: Math.ceil(toTick),
    onProgress,
  });
  async function* worded<Block>(blocks: AsyncIterable<Block>): AsyncGenerator<Block> {
    try {
      yield* blocks;
    } catch (error) {
      throw unreadable(name, error);
    }
  }
  const read: Capture['read'] = async function* (selection, given = {}) {
    const options = inWholeTicks(given);
    const blocks = worded(recording.read(selection, options));
    for await (const block of withinWindow(blocks, options.fromTick, options.toTick)) {
      if (block.afterGap) log.note('The recording has gaps. Nothing is measured across them.');
      yield block;
    }
  };
  const readSamples = sampleReaderOf(recording);
  return withSampleReader(
    read,
    readSamples &&
      ((selections, options) => worded(readSamples(selections, inWholeTicks(options)))),
  );
}

/** Single wires named `d[4]`, `d[5]`… are the bus `d`, as ModelSim and SignalTap mean them. */
function withSplitBuses(channels: readonly Channel[]): Channel[] {
  const bits = channels.map(({ name, bus }) => (bus ? null : /^(.+)\[(\d{1,6})\]$/.exec(name)));
  const lowest = new Map<string, number>();
  for (const bit of bits) {
    if (bit) lowest.set(bit[1], Math.min(lowest.get(bit[1]) ?? Infinity, Number(bit[2])));
  }
  return channels.map((channel, i) => {
    const bit = bits[i];
    if (!bit) return channel;
    return {
      ...channel,
      bus: { name: bit[1], significance: Number(bit[2]) - (lowest.get(bit[1]) ?? 0) },
    };
  });
}
