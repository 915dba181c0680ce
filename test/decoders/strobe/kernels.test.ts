import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SampleBuffer } from '../../../captures/blocks/sample-buffer.ts';
import { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import { sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { wordFramingOf } from '../../../decoders/buses/command-bus.ts';
import { SERIAL_BUS as PIN } from '../../../decoders/buses/serial/layout.ts';
import { dropSpikes } from '../../../decoders/buses/spikes.ts';
import { StrobeReader } from '../../../decoders/buses/strobe/reader.ts';
import { SampleFeed } from '../../../decoders/buses/strobe/sample-feed.ts';
import { SpikeFilter } from '../../../decoders/buses/strobe/spike-filter.ts';
import type { Words } from '../../../decoders/buses/strobe/words.ts';
import { Tally } from '../../../decoders/measure/tally.ts';
import { seededRandom } from '../../board/random.ts';

const READ = 0x0a;

const traffic = fc.record({
  bus: fc.constantFrom('3-line', '4-line', '8080'),
  lanes: fc.constantFrom(8, 16),
  inverted: fc.constantFrom(0, PIN.scl, PIN.cs),
  /** The chance of anything but plain data, at each transition. */
  oddness: fc.constantFrom(0.0005, 0.01, 0.1),
  longestStep: fc.constantFrom(1, 2, 4, 12, 34),
  changesPerCycle: fc.constantFrom(0.3, 0.8),
  startTick: fc.constantFrom(0, 2 ** 52),
  seed: fc.nat(),
});

function blockOf(
  given,
  dataPins: number,
  count = 10_000,
  pauses = [40, 2000, 2 ** 32],
): TransitionBlock {
  const random = seededRandom(given.seed);
  const pick = (items: number[]) => items[Math.floor(random() * items.length)];
  const [ticks, levels] = [new Float64Array(count), new Int32Array(count)];
  const before = (PIN.dc | PIN.reset) ^ given.inverted;
  let [tick, now] = [given.startTick, before];
  for (let at = 0; at < count; at++) {
    const isOdd = () => random() < given.oddness;
    const plain = now ^ given.inverted;
    const data = dataPins === PIN.sda ? PIN.sda : (random() * 2 ** 24) & dataPins;
    const isDataAlone = data !== 0 && random() < given.changesPerCycle;
    now ^= isDataAlone
      ? data
      : PIN.scl | ((plain & PIN.scl || isOdd()) && random() < 0.5 ? data : 0);
    if (isOdd()) now ^= pick([PIN.cs, PIN.dc, PIN.te, PIN.reset, 1 << 27]);
    if (random() < 0.05) now ^= (plain & PIN.cs) | (~plain & PIN.dc);
    tick += isOdd() ? pick(pauses) : 0;
    [ticks[at], levels[at]] = [(tick += 1 + Math.floor(random() * given.longestStep)), now];
  }
  const { startTick } = given;
  return { before, count, ticks, levels, startTick, endTick: tick + 1, afterGap: false };
}

function piecesOf(block: TransitionBlock, size: number): TransitionBlock[] {
  return Array.from({ length: Math.ceil(block.count / size) }, (_, at) =>
    sliceOf(block, at * size, Math.min(block.count, (at + 1) * size)),
  );
}

describe('the burst kernel', () => {
  function listener({ bus, lanes, inverted }, hasKernel: boolean) {
    const framing = wordFramingOf({ bus, lanes, wordStarts: [] });
    const answerAfter = (word: number) => (word === READ ? Infinity : 0);
    const pins = framing.dataPins | PIN.cs | PIN.scl | PIN.dc | PIN.reset | PIN.te;
    const reader = new StrobeReader({ ...framing, answerAfter }, { pins, inverted });
    if (!hasKernel) reader['burst'] = null;
    const heard: unknown[] = [];
    const hear = (words: Words) => {
      words.replay(
        (from, to) => {
          for (let at = from; at < to; at++)
            heard.push([words.values[at], words.ticks[at], words.endTicks[at]]);
        },
        (event) => heard.push(event),
      );
    };
    const told = () =>
      JSON.stringify({ heard, ...reader.finish().timing }, (_, value) => {
        if (value instanceof Tally) return value.buckets();
        return value instanceof Map ? [...value].sort(([a], [b]) => a - b) : value;
      });
    return { reader, hear, told };
  }

  function read(blocks: TransitionBlock[], given, hasKernel: boolean): string {
    const { reader, hear, told } = listener(given, hasKernel);
    for (const block of blocks) hear(reader.read(block));
    return told();
  }

  it('streams samples to the same end as the reader alone reads their transitions', async () => {
    const pins = { pins: PIN.sda | PIN.cs | PIN.dc, clock: PIN.scl };
    let streamed = 0;
    const property = fc.asyncProperty(traffic, fc.constantFrom(1, 2, 4), async (drawn, unit) => {
      const given = {
        ...drawn,
        bus: '4-line',
        startTick: 0,
        oddness: drawn.oddness / 20,
        changesPerCycle: drawn.changesPerCycle ** 5,
      };
      const block = blockOf(given, PIN.sda, 12_000, [40]);
      // The pins take the sample's last byte.
      const bytes = new Uint8Array(block.endTick * unit).fill(0xa5);
      for (let tick = 0, at = 0; tick < block.endTick; tick++) {
        if (block.ticks[at] === tick) at++;
        bytes[(tick + 1) * unit - 1] = at > 0 ? block.levels[at - 1] : block.before;
      }
      const buffer = new SampleBuffer(unit, 0, 40_000);
      const samples = new SelectedSamples(
        buffer,
        [0, 1, 2, 3, 4, 5].map((bit) => 8 * unit - 8 + bit),
      );
      const { reader, hear, told } = listener(given, true);
      const filter = new SpikeFilter(
        { layout: PIN, push: (next) => hear(reader.read(next)) },
        pins,
      );
      const feed = new SampleFeed(filter, {
        streamStartIn: (next) => reader.streamStartIn(next),
        async pushStream(_, tick) {
          const { words, lastTick } = reader.readStream(samples, tick);
          streamed += words.count;
          hear(words);
          return lastTick;
        },
      });
      for (let rest: Uint8Array = bytes; rest.length > 0; buffer.advance()) {
        rest = buffer.add(rest);
        await feed.pushSamples(samples);
      }
      await filter.finish();
      dropSpikes(block, pins, new Map());
      expect(told()).toBe(read([block], given, false));
    });
    await fc.assert(property, { seed: 16, numRuns: 30, endOnFailure: true });
    expect(streamed).toBeGreaterThan(1000);
  });

  it('gives the words, the times and their places that the reader alone does', () => {
    const property = fc.property(traffic, fc.integer({ min: 100, max: 10_000 }), (given, size) => {
      const block = blockOf(given, wordFramingOf({ ...given, wordStarts: [] }).dataPins);
      expect(read(piecesOf(block, size), given, true)).toBe(read([block], given, false));
    });
    fc.assert(property, { seed: 16, numRuns: 30, endOnFailure: true });
  });
});

describe('the spike filter', () => {
  it('drops what a search of every transition does, wherever blocks end', async () => {
    const pins = { pins: PIN.sda | PIN.cs | PIN.dc, clock: PIN.scl };
    const property = fc.asyncProperty(
      traffic,
      fc.integer({ min: 1, max: 90 }),
      async (given, size) => {
        const block = blockOf(given, PIN.sda, 600);
        const passed: number[] = [];
        const filter = new SpikeFilter(
          {
            layout: PIN,
            push: ({ levels, count }) => void passed.push(...levels.subarray(0, count)),
          },
          pins,
        );
        for (const piece of piecesOf(block, size)) await filter.push(piece);
        await filter.finish();
        const found = new Map();
        dropSpikes(block, pins, found);
        expect(passed).toEqual([...block.levels]);
        expect(filter.found).toEqual(found);
      },
    );
    await fc.assert(property, { seed: 16, numRuns: 60, endOnFailure: true });
  });
});
