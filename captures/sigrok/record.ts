/**
 * Records from a device. Samples go straight to a temporary file: if they had to wait for
 * compression, the analyzer's buffer would overrun.
 */
import { closeSync, fstatSync, openSync } from 'node:fs';
import { chunksOf } from '../disk-file.ts';
import { byteCountOf, type ByteRange, sampleRanges } from './binary-output.ts';
import type { Exit } from './sigrok-cli.ts';
import { type Delivery, type DeviceSetup, setupArguments, type Tools } from './trial.ts';

interface RecordOptions {
  readonly samples: number;
  /** All must hold at once. `match` is one of sigrok's letters: 0, 1, r, f, e. */
  readonly triggers: readonly { readonly channel: string; readonly match: string }[];
  readonly preTriggerPercent?: number;
  readonly timeoutMs: number;
  readonly onProgress?: (done: number) => void;
}

/** Exit status 0 proves nothing: compare `sampleCount` with what was asked for. */
export interface Recorded extends Omit<Exit, 'stdout'> {
  readonly sampleCount: number;
  /** The setup's channels as bits 0, 1, 2… It lasts as long as the scratch folder. */
  readonly samples: Iterable<Uint8Array>;
}

const PROGRESS_MS = 100;
/** More than the text that may come ahead of the samples. */
const SPARE_BYTES = 1024;

export async function record(
  { sigrok, scratch, signal }: Tools,
  setup: DeviceSetup,
  delivery: Delivery,
  { samples, triggers, preTriggerPercent, timeoutMs, onProgress }: RecordOptions,
): Promise<Recorded> {
  const { askedHz, unitSize, isContinuous } = delivery;
  const args = [
    ...setupArguments(setup, askedHz),
    ...(preTriggerPercent === undefined ? [] : ['-c', `captureratio=${preTriggerPercent}`]),
    ...(triggers.length > 0
      ? ['-t', triggers.map(({ channel, match }) => `${channel}=${match}`).join(',')]
      : []),
    ...(isContinuous ? ['--continuous'] : ['--samples', String(samples)]),
    ...['-O', 'binary'],
  ];
  const path = scratch.path('samples');
  const outputFile = openSync(path, 'w');
  const enough = new AbortController();
  const ticker = setInterval(() => {
    const { size } = fstatSync(outputFile);
    onProgress?.(Math.min(1, size / unitSize / samples));
    if (size >= samples * unitSize + SPARE_BYTES) enough.abort();
  }, PROGRESS_MS);
  try {
    const keyPress = isContinuous ? enough.signal : undefined;
    const { ending, complaint } = await sigrok.run(args, {
      timeoutMs,
      signal,
      outputFile,
      keyPress,
    });
    const ranges = sampleRanges(path, triggers.length > 0);
    const sampleCount = Math.min(samples, Math.floor(byteCountOf(ranges) / unitSize));
    const chunks = firstSamples(path, ranges, sampleCount, unitSize);
    return { ending, complaint, sampleCount, samples: repacked(chunks, delivery) };
  } finally {
    clearInterval(ticker);
    closeSync(outputFile);
  }
}

/** In chunks of whole samples. Text comes only between packets, and so between samples. */
function* firstSamples(
  path: string,
  ranges: readonly ByteRange[],
  count: number,
  unitSize: number,
): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(unitSize << 18);
  let left = count * unitSize;
  for (const { start, end } of ranges) {
    const length = Math.min(left, end - start);
    yield* chunksOf(path, start, start + length, buffer);
    left -= length;
  }
}

function* repacked(chunks: Iterable<Buffer>, { unitSize, bits }: Delivery): Generator<Uint8Array> {
  const outSize = Math.ceil(bits.length / 8);
  // One table for each pair of a byte that comes in and a byte that it feeds.
  const moves = new Map<string, { from: number; to: number; table: Uint8Array }>();
  bits.forEach((bit, channel) => {
    const [from, to] = [bit >> 3, channel >> 3];
    const move = moves.get(`${from} ${to}`) ?? { from, to, table: new Uint8Array(256) };
    move.table.forEach(
      (_, value) => (move.table[value] |= ((value >> (bit & 7)) & 1) << (channel & 7)),
    );
    moves.set(`${from} ${to}`, move);
  });
  for (const chunk of chunks) {
    const count = chunk.length / unitSize;
    const out = new Uint8Array(count * outSize);
    for (const { from, to, table } of moves.values()) {
      for (let i = 0; i < count; i++) out[i * outSize + to] |= table[chunk[i * unitSize + from]];
    }
    yield out;
  }
}
