/** Gives what an analyzer records of a running host, in each form that tests need. */
import { createWriteStream } from 'node:fs';
import { withinWindow } from '../../captures/blocks/time-window.ts';
import type { Capture, TimeBase, TransitionBlock } from '../../captures/capture.ts';
import type { Analyzer } from './board.ts';
import { probed } from './probes.ts';
import { EXACT_TICK_NS, USUAL_RATE_HZ } from './sampler.ts';

export interface Recording {
  readonly capture: Capture;
  /** Raw samples, each of as few whole bytes as hold the channels, low byte first. */
  samples(): Generator<Uint8Array>;
  writeSr(path: string): Promise<void>;
}

const SAMPLES_PER_CHUNK = 1 << 20;

/** Enough for all of a small board, and for the looks that an analysis takes at a large one. */
const KEPT_BLOCKS = 8;

/** @param masks the host's pin on each channel, or 0 */
export function recordingOf(
  run: () => Generator<TransitionBlock>,
  masks: readonly number[],
  channelNames: string[],
  { sampleRateHz = USUAL_RATE_HZ, blockSize }: Pick<Analyzer, 'sampleRateHz' | 'blockSize'>,
): Recording {
  const timeBase: TimeBase =
    sampleRateHz === 'exact'
      ? { kind: 'exact', tickNs: EXACT_TICK_NS }
      : { kind: 'sampled', tickNs: 1e9 / sampleRateHz, rate: 'stated' };

  const blocks = withOpeningKept(run);
  const samples = (): Generator<Uint8Array> => {
    if (masks.length > 32) throw new Error('Samples hold at most 32 channels');
    return samplesOf(probed(blocks(), masks), Math.ceil(masks.length / 8));
  };

  return {
    capture: {
      name: 'simulated',
      files: [],
      format: 'simulated',
      channels: channelNames.map((name) => ({ name })),
      timeBase,
      notes: [],
      damage: null,
      read(selection, { fromTick = 0, toTick = Infinity } = {}) {
        const selected = selection.map((channel) => (channel === null ? 0 : masks[channel]));
        return withinWindow(split(probed(blocks(), selected), blockSize), fromTick, toTick);
      },
      close: () => Promise.resolve(),
    },
    samples,
    async writeSr(path) {
      if (sampleRateHz === 'exact') throw new Error('A .sr file needs a sample rate');
      const { writeSigrokSession } =
        await import('../../captures/formats/sigrok-session-writer.ts');
      await writeSigrokSession(createWriteStream(path), {
        channelNames,
        sampleRateHz,
        samples: samples(),
      });
    },
  };
}

/** Readings share the first blocks. The first to go further takes the run over, and others start anew. */
function withOpeningKept(run: () => Generator<TransitionBlock>): () => Generator<TransitionBlock> {
  const kept: TransitionBlock[] = [];
  let paused: Generator<TransitionBlock> | undefined = run();
  return function* () {
    for (let at = 0; at < KEPT_BLOCKS; at++) {
      if (at === kept.length) {
        const block: TransitionBlock | undefined = paused?.next().value;
        if (!block) return;
        const { ticks, levels, count } = block;
        kept.push({ ...block, ticks: ticks.slice(0, count), levels: levels.slice(0, count) });
      }
      yield kept[at];
    }
    const rest = paused ?? run();
    if (!paused) kept.forEach(() => rest.next());
    paused = undefined;
    yield* rest;
  };
}

async function* split(
  blocks: Iterable<TransitionBlock>,
  size = Infinity,
): AsyncGenerator<TransitionBlock> {
  for (const block of blocks) {
    let { before, startTick } = block;
    let first = 0;
    do {
      const end = Math.min(first + size, block.count);
      const endTick =
        end < block.count
          ? Math.ceil((block.ticks[end - 1] + block.ticks[end]) / 2)
          : block.endTick;
      const [ticks, levels] = [block.ticks.subarray(first, end), block.levels.subarray(first, end)];
      yield { before, count: end - first, ticks, levels, startTick, endTick, afterGap: false };
      [before, startTick, first] = [block.levels[end - 1], endTick, end];
    } while (first < block.count);
  }
}

function* samplesOf(blocks: Iterable<TransitionBlock>, unitSize: number): Generator<Uint8Array> {
  for (const block of blocks) {
    let next = 0;
    for (let from = block.startTick; from < block.endTick; from += SAMPLES_PER_CHUNK) {
      const length = Math.min(SAMPLES_PER_CHUNK, block.endTick - from);
      // Every sample is written as four bytes, of which the next one overwrites the surplus.
      const bytes = new Uint8Array(length * unitSize + 3);
      next = fill(new DataView(bytes.buffer), unitSize, block, next, from, length);
      yield bytes.subarray(0, -3);
    }
  }
}

/** Writes the samples from tick `from` on, and returns the index of the next transition. */
function fill(
  view: DataView,
  unitSize: number,
  { before, count, ticks, levels }: TransitionBlock,
  next: number,
  from: number,
  length: number,
): number {
  for (let sample = 0; ; next++) {
    const level = next === 0 ? before : levels[next - 1];
    const until = next < count ? Math.min(length, ticks[next] - from) | 0 : length;
    for (; sample < until; sample++) view.setInt32(sample * unitSize, level, true);
    if (sample === length) return next;
  }
}
