import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BlockBuilder } from '../../captures/blocks/block-builder.ts';
import { SampleScanner } from '../../captures/blocks/sample-scanner.ts';
import { withinWindow } from '../../captures/blocks/time-window.ts';
import type { Capture, TransitionBlock } from '../../captures/capture.ts';
import { EdgeCounter } from '../../captures/edge-counter.ts';
import { withoutGlitches } from '../../captures/glitch-filter.ts';
import { randomTrace } from './exports.ts';
import { readAll, readingOf } from './reading.ts';

const RUNS = { seed: 7, numRuns: 200 };

function captureOf(blocks: () => Iterable<TransitionBlock>): Capture {
  async function* stream(): AsyncGenerator<TransitionBlock> {
    yield* blocks();
  }
  return {
    name: 'memory',
    files: [],
    format: 'memory',
    channels: ['a', 'b', 'c'].map((name) => ({ name })),
    timeBase: { kind: 'sampled', tickNs: 5, rate: 'stated' },
    notes: [],
    damage: null,
    read: (_, { fromTick = 0, toTick = Infinity } = {}) => withinWindow(stream(), fromTick, toTick),
    close: () => Promise.resolve(),
  };
}

/** Null stands for a sample that is missing. */
function* built(
  samples: readonly (number | null)[],
  blockSize: number,
): Generator<TransitionBlock> {
  const builder = new BlockBuilder();
  for (const [tick, levels] of samples.entries()) {
    if (levels === null) builder.interrupt(tick);
    else builder.set(tick, levels);
    if (tick % blockSize === 0) yield* builder.take();
  }
  yield* builder.take(samples.length);
}

describe('the sample scanner', () => {
  test('agrees with a bit-by-bit reading at any width, selection and chunk size', async () => {
    const cases = fc.constantFrom(1, 2, 3, 4, 5, 8, 16, 17, 40).chain((unit) =>
      fc.record({
        unit: fc.constant(unit),
        flips: fc.array(fc.nat(unit * 16), { minLength: 1, maxLength: 300, size: 'max' }),
        selection: fc.array(fc.option(fc.nat(unit * 8 - 1)), { maxLength: 32, size: 'max' }),
        chunk: fc.integer({ min: 1, max: 700 }),
      }),
    );
    const agrees = fc.asyncProperty(cases, async ({ unit, flips, selection, chunk }) => {
      const sample = new Uint8Array(unit).fill(0xa5);
      const samples = flips.map((bit) => {
        if (bit < unit * 8) sample[bit >> 3] ^= 1 << (bit & 7);
        return sample.slice();
      });
      const levels = samples.map((bytes) =>
        selection.reduce<number>(
          (all, bit, to) =>
            bit === null ? all : all | (((bytes[bit >> 3] >> (bit & 7)) & 1) << to),
          0,
        ),
      );
      const bytes = Buffer.concat(samples);
      const capture = captureOf(function* () {
        const scanner = new SampleScanner(unit, selection, 0);
        for (let at = 0; at < bytes.length; at += chunk)
          yield* scanner.scan(bytes.subarray(at, at + chunk));
      });
      expect(await readAll(capture)).toEqual(readingOf(levels));
    });
    await fc.assert(agrees, RUNS);
  });

  test('loses nothing where every sample of a full block changes, far into a capture', () => {
    const first = 2 ** 40;
    const scanner = new SampleScanner(1, [0], first);
    const ends: number[][] = [];
    for (const { count, ticks } of scanner.scan(new Uint8Array(2 ** 17 + 1).map((_, i) => i))) {
      ends.push([count, ticks[0] - first, ticks[count - 1] - first]);
    }
    expect(ends).toEqual([
      [65536, 0, 65535],
      [65536, 65536, 131071],
    ]);
  });
});

describe('the block builder', () => {
  test('makes no edge of a first known level, and holds a level while it is unknown', async () => {
    const capture = captureOf(() => {
      const builder = new BlockBuilder();
      builder.set(0, 0b00, 0b01);
      builder.set(3, 0b11, 0b11);
      builder.set(5, 0b00, 0b00);
      builder.set(8, 0b01, 0b11);
      return builder.take(10);
    });
    const counter = new EdgeCounter();
    for await (const block of capture.read([0, 1])) counter.add(block);
    expect(counter.edges().slice(0, 2)).toEqual([1, 1]);
    expect((await readAll(capture)).changes).toEqual([
      [0, 0],
      [3, 3],
      [8, 1],
    ]);
  });

  test('marks a gap, and makes no edge across it', async () => {
    const reading = await readAll(captureOf(() => built([null, 0, 0, null, null, 1, 0], 2)));
    expect(reading).toMatchObject({ gaps: [[3, 5]], edgeTicks: [6], endTick: 7 });
  });
});

test('the edge counter agrees with counting one by one, at any block size', () => {
  const agrees = fc.property(
    fc.integer({ min: 2, max: 6000 }),
    fc.integer({ min: 1, max: 6000 }),
    fc.nat(),
    (length, blockSize, seed) => {
      const samples = randomTrace(32, length, 1, seed).samples.map((levels) => levels & ~0x100);
      const expected = Array.from(
        { length: 32 },
        (_, bit) =>
          samples.filter((levels, i) => i > 0 && ((levels ^ samples[i - 1]) >> bit) & 1).length,
      );
      const counter = new EdgeCounter();
      let changed = 0;
      for (const block of built(samples, blockSize)) changed |= counter.add(block);
      expect(counter.edges()).toEqual(expected);
      expect(changed).toBe(
        expected.reduce((mask, edges, bit) => mask | (Math.sign(edges) << bit), 0),
      );
      expect([counter.startTick, counter.endTick]).toEqual([0, length]);
    },
  );
  fc.assert(agrees, { ...RUNS, numRuns: 60 });
});

test('the edge counter reports a bit whose edges come to a power of eight', () => {
  const [block] = built(
    Array.from({ length: 65 }, (_, i) => i & 1),
    1000,
  );
  expect(new EdgeCounter().add(block)).toBe(1);
});

describe('the glitch filter', () => {
  const wave = (text: string): (number | null)[] =>
    [...text].map((level) => (level === '.' ? null : Number(level)));

  test('drops pulses below the width, keeps the rest in place, and counts once', async () => {
    const capture = withoutGlitches(
      captureOf(() => built(wave('0001000110001110111000'), 4)),
      15,
    );
    const expected = readingOf(wave('0000000000001111111000').map(Number));
    expect(await readAll(capture)).toEqual(expected);
    expect(await readAll(capture)).toEqual(expected);
    expect(capture.notes).toEqual(['Dropped 3 pulses shorter than 15 ns.']);
  });

  test('sees no pulse across a gap or at either end', async () => {
    const capture = withoutGlitches(
      captureOf(() => built(wave('1000001.1000001'), 3)),
      15,
    );
    expect(await readAll(capture)).toMatchObject({ edgeTicks: [1, 6, 9, 14], gaps: [[7, 8]] });
  });

  test('agrees with filtering each channel apart, whatever the block size', async () => {
    const agrees = fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 50 }),
      fc.integer({ min: 0, max: 7 }),
      async (seed, blockSize, minTicks) => {
        const { samples } = randomTrace(3, 200, 1, seed);
        const expected = [...samples];
        for (const mask of [1, 2, 4]) {
          const edges = [...samples.keys()].filter(
            (i) => i > 0 && (samples[i] ^ samples[i - 1]) & mask,
          );
          for (let i = 0; i + 1 < edges.length; i++) {
            if (edges[i + 1] - edges[i] >= minTicks) continue;
            for (let tick = edges[i++]; tick < edges[i]; tick++) expected[tick] ^= mask;
          }
        }
        const capture = withoutGlitches(
          captureOf(() => built(samples, blockSize)),
          minTicks * 5,
        );
        expect(await readAll(capture)).toEqual(readingOf(expected));
      },
    );
    await fc.assert(agrees, RUNS);
  });

  test('drops a glitch that straddles the start of a window', async () => {
    const capture = withoutGlitches(
      captureOf(() => built(wave('000011000000'), 5)),
      15,
    );
    expect((await readAll(capture, [0], { fromTick: 5 })).changes).toEqual([[5, 0]]);
  });

  test('needs a rate', () => {
    const untimed: Capture = {
      ...captureOf(() => []),
      timeBase: { kind: 'unknown-rate', tickNs: null },
    };
    expect(() => withoutGlitches(untimed, 5)).toThrow(/--samplerate/);
  });
});
