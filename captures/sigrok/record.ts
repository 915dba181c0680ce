/**
 * Records from a device. Samples go straight to a temporary file: if they had to wait for
 * compression, the analyzer's buffer would overrun.
 */
import { closeSync, fstatSync, openSync } from 'node:fs';
import { chunksOf, readBytes } from '../disk-file.ts';
import type { ScratchFolder } from '../scratch-folder.ts';
import type { Outcome, SigrokCli } from './sigrok-cli.ts';
import { type Delivery, type Setup, setupArguments } from './trial.ts';

interface RecordOptions {
  readonly samples: number;
  /** All must hold at once. `match` is one of sigrok's letters: 0, 1, r, f, e. */
  readonly triggers: readonly { readonly channel: string; readonly match: string }[];
  readonly preTriggerPercent?: number;
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number) => void;
}

/** Exit status 0 proves nothing: compare `sampleCount` with what was asked for. */
export interface Recorded extends Omit<Outcome, 'stdout'> {
  readonly sampleCount: number;
  /** The setup's channels as bits 0, 1, 2… It lasts as long as the scratch folder. */
  readonly samples: Iterable<Uint8Array>;
}

const PROGRESS_MS = 100;

export async function record(
  sigrok: SigrokCli,
  setup: Setup,
  delivery: Delivery,
  scratch: ScratchFolder,
  { samples, triggers, preTriggerPercent, timeoutMs, signal, onProgress }: RecordOptions,
): Promise<Recorded> {
  const args = [
    ...setupArguments(setup),
    ...(preTriggerPercent === undefined ? [] : ['-c', `captureratio=${preTriggerPercent}`]),
    ...(triggers.length > 0
      ? ['-t', triggers.map(({ channel, match }) => `${channel}=${match}`).join(',')]
      : []),
    ...['--samples', String(samples), '-O', 'binary'],
  ];
  const path = scratch.path('samples');
  const outputFile = openSync(path, 'w');
  const { unitSize } = delivery;
  const ticker = setInterval(
    () => onProgress?.(Math.min(1, fstatSync(outputFile).size / unitSize / samples)),
    PROGRESS_MS,
  );
  try {
    const { ending, complaint } = await sigrok.run(args, { timeoutMs, signal, outputFile });
    // A driver that sends metadata has it printed in front of the samples.
    const start =
      /^(META \w+: .*\n)*/.exec(readBytes(path, 0, 1024).toString('latin1'))?.[0].length ?? 0;
    const sampleCount = Math.min(
      samples,
      Math.floor((fstatSync(outputFile).size - start) / unitSize),
    );
    const chunks = chunksOf(
      path,
      start,
      start + sampleCount * unitSize,
      Buffer.allocUnsafe(unitSize << 18),
    );
    return { ending, complaint, sampleCount, samples: repacked(chunks, delivery) };
  } finally {
    clearInterval(ticker);
    closeSync(outputFile);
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
