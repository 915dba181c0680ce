/** The index gives what a plain reading of the samples gives, at any zoom. */
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { withinWindow } from '../../captures/blocks/time-window.ts';
import type { Capture, TransitionBlock } from '../../captures/capture.ts';
import { ChannelIndex } from '../../captures/ranges/channel-index.ts';
import { Spool } from '../../captures/ranges/spool.ts';

const spool = new Spool();
afterAll(() => spool.close());
const SEEDED = { seed: 15, numRuns: 60 };

interface Change {
  tick: number;
  levels: number;
}

const changes = fc
  .array(
    fc.tuple(
      fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 9000 })),
      fc.constantFrom(1, 2, 5, 1 << 31),
    ),
    { minLength: 1, maxLength: 300, size: 'max' },
  )
  .map((steps) => {
    let [tick, levels] = [0, 0];
    return steps.map(([wait, flips]): Change => ({
      tick: (tick += wait),
      levels: (levels ^= flips),
    }));
  });

function captureOf(all: Change[], seeks: boolean, gapAt = -1): Capture {
  async function* blocks(): AsyncGenerator<TransitionBlock> {
    for (let from = 0; from < all.length; from += 7) {
      if (from === gapAt) continue;
      const own = all.slice(from, from + 7);
      yield {
        before: all[from - 1]?.levels ?? 0,
        count: own.length,
        ticks: Float64Array.from(own, ({ tick }) => tick),
        levels: Int32Array.from(own, ({ levels }) => levels),
        startTick: (all[from - 1]?.tick ?? -1) + 1,
        endTick: own.at(-1).tick + 1,
        afterGap: from - 7 === gapAt,
      };
    }
  }
  const read = (_, { fromTick = 0, toTick = Infinity } = {}) =>
    withinWindow(blocks(), fromTick, toTick);
  return { seeks, read } as Capture;
}

const indexOf = (capture: Capture) =>
  ChannelIndex.of(capture, [], spool, { mostBins: 64, clockPin: 1, mostCopied: 20 });
const flipsOf = (all: Change[], at: number) => all[at].levels ^ (all[at - 1]?.levels ?? 0);

test('whole numbers of any size and sign come back from the spool', () => {
  const numbers = fc.array(fc.oneof(fc.integer(), fc.integer({ min: -(2 ** 52), max: 2 ** 52 })));
  fc.assert(
    fc.property(numbers, (column) => {
      const columns = [column, column.toReversed()];
      const back = spool.readColumns(spool.addColumns(columns, column.length));
      expect(back.map((each) => [...each])).toEqual(columns);
    }),
    SEEDED,
  );
});

test('a screen shows every change, exactly or within a column and a bin', async () => {
  const kinds = new Set<boolean>();
  const screens = fc.tuple(
    changes,
    fc.boolean(),
    fc.nat(),
    fc.nat(),
    fc.integer({ min: 1, max: 40 }),
  );
  await fc.assert(
    fc.asyncProperty(screens, async ([all, seeks, a, b, columns]) => {
      const end = all.at(-1).tick + 1;
      const span = { tick: a % end, endTick: (a % end) + 1 + (b % (end - (a % end))) };
      const steps = await (await indexOf(captureOf(all, seeks))).steps(span, columns);
      const inside = all.filter(({ tick }) => tick >= span.tick && tick < span.endTick);
      kinds.add(steps.isExact);
      if (steps.isExact) {
        expect(steps.before).toBe(all.findLast(({ tick }) => tick < span.tick)?.levels ?? 0);
        expect(steps.ticks.map((tick, at) => ({ tick, levels: steps.levels[at] }))).toEqual(inside);
        return;
      }
      expect(steps.ticks.length).toBeLessThanOrEqual(columns + 2);
      const columnTicks = (span.endTick - span.tick) / columns;
      for (const change of inside) {
        const at = steps.ticks.findLastIndex((tick) => tick <= change.tick);
        expect(change.tick - steps.ticks[at]).toBeLessThanOrEqual(2 * columnTicks);
        expect(~steps.changed[at] & flipsOf(all, all.indexOf(change))).toBe(0);
      }
    }),
    SEEDED,
  );
  expect(kinds.size).toBe(2);
});

test('edges are found and counted from any tick', async () => {
  await fc.assert(
    fc.asyncProperty(changes, fc.boolean(), fc.nat(), async (all, seeks, where) => {
      const index = await indexOf(captureOf(all, seeks));
      const tick = all[where % all.length].tick - (where % 2);
      const edges = all.filter((_, at) => flipsOf(all, at) & 1).map((change) => change.tick);
      expect(await index.nextEdge(1, tick, 1)).toBe(edges.find((edge) => edge > tick) ?? null);
      expect(await index.nextEdge(1, tick, -1)).toBe(edges.findLast((edge) => edge < tick) ?? null);
      const count = edges.filter((edge) => edge <= tick).length;
      expect(await index.clockAt(tick)).toEqual({ edges: count, isHigh: count % 2 === 1 });
    }),
    SEEDED,
  );
});

test('a gap is listed, and the level that it hides is no edge', async () => {
  const all = Array.from({ length: 21 }, (_, at) => ({
    tick: 10 * (at + 1),
    levels: (at + 1) & 1,
  }));
  const index = await indexOf(captureOf(all, false, 7));
  expect(index.gaps).toEqual([{ tick: 71, endTick: 141 }]);
  expect(await index.nextEdge(1, 70, 1)).toBe(150);
  expect(await index.steps({ tick: 65, endTick: 155 }, 100)).toMatchObject({
    ticks: [70, 141, 150],
    changed: [1, 0, 1],
  });
});
