/** Each kernel of the pixel bus against the same job done plainly, on seeded random wires. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SampleBuffer } from '../../../captures/blocks/sample-buffer.ts';
import { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import { edgeTicks } from '../../../decoders/buses/pixel/edge-ticks.ts';
import { Latch } from '../../../decoders/buses/pixel/latch.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../../../decoders/buses/pixel/layout.ts';
import { SampleCycles } from '../../../decoders/buses/pixel/sample-cycles.ts';
import { ChangePlaces } from '../../../decoders/buses/pixel/timing/change-places.ts';
import {
  extremesOf,
  numberByRate,
  straightLine,
} from '../../../decoders/buses/pixel/timing/numbered-edges.ts';
import { Phase } from '../../../decoders/buses/pixel/timing/phase.ts';
import { seededRandom } from '../../board/random.ts';

/** A smaller seed makes no simpler wire, so a failure is not shrunk. */
const RUNS = { seed: 16, numRuns: 30, endOnFailure: true };
const BITS = [0, 1, 7, 9, 23, 24, 25, 27];
const wires = fc.record({
  seed: fc.nat(),
  period: fc.double({ min: 3.1, max: 19.9, noNaN: true }),
});

/** The wire is made only within the property, as a failure that printed one would take minutes. */
function holdsOnWires(check, ...more) {
  const onWire = (wire, ...rest) => check(wireOf(wire), ...rest);
  fc.assert(fc.property(wires, ...more, onWire), RUNS);
}

/** A clock that rises at tick 1, and pins that change anywhere, but never twice running. */
function wireOf({ seed, period }, length = 3000) {
  const random = seededRandom(seed);
  const levels = [0];
  for (let tick = 1, last = 0; tick < length; tick++) {
    const pins = BITS.slice(0, -1).filter(() => random() < 0.05);
    last = pins.reduce((all, bit) => all | (1 << bit), 0) & ~last;
    const clock = ((tick - 1) / period) % 1 < 0.5 ? PIN.dclk : 0;
    levels.push(((levels[tick - 1] ^ last) & ~PIN.dclk) | clock);
  }
  const changed = (tick) => (tick > 0 ? levels[tick] ^ levels[tick - 1] : 0);
  const ticks = [...levels.keys()].filter(changed);
  const edges = ticks.filter((tick) => changed(tick) & levels[tick] & PIN.dclk);
  const block = {
    ...{ before: 0, count: ticks.length, startTick: 0, endTick: length, afterGap: false },
    ticks: Float64Array.from(ticks),
    levels: Int32Array.from(ticks, (tick) => levels[tick]),
  };
  const changes = edges.slice(1).flatMap((end, cycle) => {
    const start = edges[cycle];
    return Array.from({ length: end - start }, (_, hold) => start + hold).flatMap((tick) =>
      BITS.filter((bit) => (changed(tick) >> bit) & 1 && (bit !== 27 || tick > start)).map(
        (bit) => ({
          ...{ tick, bit, cycle, hold: tick - start, period: end - start },
          row: 2 * bit + ((levels[tick] >> bit) & 1),
        }),
      ),
    );
  });
  return { period, levels, edges, block, changes, changed };
}

function tally(keys) {
  const counts = {};
  for (const key of keys) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

function selected(levels, unit) {
  const places = BITS.map((_, n) => unit * ((5 * n) % 8) + (n % unit));
  // The kernel looks for spikes a little past the end, so the last levels stand for a while.
  const held = [...levels, ...Array(80).fill(levels.at(-1))];
  const bytes = Buffer.alloc(held.length * unit);
  held.forEach((level, tick) => {
    const sample = BITS.reduce((all, bit, n) => all | (((level >> bit) & 1) << places[n]), 0);
    bytes.writeUIntLE(sample >>> 0, tick * unit, unit);
  });
  const buffer = new SampleBuffer(unit, 0, held.length);
  buffer.add(bytes);
  const selection = Array.from({ length: 32 }, (_, bit) => places[BITS.indexOf(bit)] ?? null);
  return new SelectedSamples(buffer, selection);
}

function expectCycles({ period, levels, edges, changes, changed }, unit) {
  const samples = selected(levels, unit);
  const counts = samples.buffer.countEdges();
  for (const bit of BITS)
    expect(counts[samples.selection[bit] ?? -1]).toBe(
      levels.filter((_, tick) => (changed(tick) >> bit) & 1).length,
    );
  const cycles = new SampleCycles(samples).between(1, levels.length, period, PIN.dclk);
  expect(cycles?.ticks.join()).toBe(edges.slice(1).join());
  expect(cycles?.words.join()).toBe(
    edges
      .slice(1)
      .map((tick) => levels[tick - 1] & DATA_PINS)
      .join(),
  );
  const syncs = changes.filter(({ bit }) => (1 << bit) & SYNC_PINS);
  expect(cycles?.syncTicks).toEqual([...new Set(syncs.map(({ tick }) => tick))]);
  expect(
    Object.fromEntries(cycles?.cells.map((c) => [[c.period, c.hold, c.pins], c.count]) ?? []),
  ).toEqual(tally(changes.map(({ period, hold, bit }) => [period, hold, 1 << bit])));
}

test('edges, words and changes are counted from samples of 1, 2 and 4 bytes', () => {
  holdsOnWires(expectCycles, fc.constantFrom(1, 2, 4));
  expectCycles(wireOf({ seed: 1, period: 7.4 }, 70_000), 2);
});

test('a spike or a lost clock pulse anywhere leaves the samples to be listed', () => {
  const refuses = ({ period, levels, edges }, at, isSpike) => {
    const tick = edges[1 + (at % (edges.length - 3))];
    const spoilt = levels.map((level, n) => {
      if (isSpike) return n === tick ? level | 1 : Math.abs(n - tick) === 1 ? level & ~1 : level;
      return n >= tick && n < tick + 1.6 * period ? level & ~PIN.dclk : level;
    });
    const cycles = new SampleCycles(selected(spoilt, 2));
    expect(cycles.between(1, levels.length, period, PIN.dclk)).toBeNull();
  };
  holdsOnWires(refuses, fc.nat(), fc.boolean());
});

test('the edges of a clock are listed, across pieces too', () => {
  const { levels, edges, block } = wireOf({ seed: 2, period: 3.3 }, 40_000);
  expect(edgeTicks(block, PIN.dclk, 1).join()).toBe(edges.join());
  const falls = block.ticks.filter((tick) => levels[tick - 1] & ~levels[tick] & PIN.dclk);
  expect(edgeTicks(block, PIN.dclk, 0).join()).toBe(falls.join());
});

test('the latch takes each word and tallies each change', () => {
  const agrees = ({ period, levels, edges, block, changes }) => {
    const latch = new Latch({
      edge: 'rising',
      pauseTicks: 2.6 * period,
      isGated: false,
      doubtTicks: -1,
      sweep: null,
    });
    const words = [...latch.push(block)].flatMap((latched) => [...latched.words]);
    expect(words).toEqual(edges.map((tick) => levels[tick - 1] & DATA_PINS));
    expect([...latch.finish()]).toHaveLength(1);
    const { pins, firstHalf } = latch.measured();
    const counted = ({ value, count }) => [value, count];
    for (const bit of BITS) {
      // The first three clocks are not timed.
      const own = changes.filter((change) => change.bit === bit && change.cycle >= 2);
      const holds = bit === 27 ? firstHalf : pins[bit].hold;
      expect(Object.fromEntries(holds.buckets().map(counted))).toEqual(
        tally(own.map(({ hold }) => hold)),
      );
      if (bit === 27) continue;
      expect(Object.fromEntries(pins[bit].setup.buckets().map(counted))).toEqual(
        tally(own.filter(({ hold }) => hold > 0).map(({ period, hold }) => period - hold)),
      );
    }
  };
  holdsOnWires(agrees);
});

test('a sweep counts each change at its phase, and by its distance from the edge', () => {
  const agrees = ({ period, edges, block, changes }) => {
    const count = block.ticks.indexOf(edges.at(-1));
    const places = new ChangePlaces(2);
    places.begin(Float64Array.from(edges));
    const line = { tick: 0.5, endTick: Infinity, cycles: 0, slope: 1 / period };
    places.place([{ ...block, count }], DATA_PINS | SYNC_PINS | PIN.dclk, [
      { ...line, endTick: 1000 },
      line,
    ]);
    const inUse = (counts, key = (n) => n) =>
      [...counts.entries()].flatMap(([n, own]) => (own > 0 ? [[key(n), own]] : []));
    const rows = [...new Set(changes.map(({ row }) => row))];
    expect(
      Object.fromEntries(
        rows.flatMap((row) => inUse(places.byPhase('COUNTS', row), (bin) => [row, bin])),
      ),
    ).toEqual(
      tally(
        changes.map(({ row, tick }) => [row, Math.floor((((tick - 0.5) * line.slope) % 1) * 1024)]),
      ),
    );
    const rules = {
      ON_EDGE: ({ hold }) => hold === 0,
      BEHIND: ({ hold }) => hold === 1,
      AHEAD: ({ hold, period }) => period - hold === 1,
      NEAR: ({ hold, period }) => hold < 2 || period - hold < 2,
    };
    for (const [name, holds] of Object.entries(rules)) {
      const own = changes.filter((change) => change.bit !== 27 && holds(change));
      expect(Object.fromEntries(inUse(places.byRow(name)))).toEqual(
        tally(own.map(({ row }) => row)),
      );
    }
  };
  holdsOnWires(agrees);
});

test('edges keep their numbers where some are lost, and give the line and the extremes', () => {
  const agrees = ({ period, edges }) => {
    const kept = [...edges.keys()].filter((cycle) => cycle % 11 !== 7);
    const numbered = numberByRate(
      Float64Array.from(kept, (cycle) => edges[cycle]),
      1.002 / period,
    );
    if (!numbered) throw new Error('the edges were not numbered');
    expect(Array.from(numbered.cycles, (cycle) => cycle + 0)).toEqual(kept);
    expect(1 / straightLine(numbered).cyclesPerTick).toBeCloseTo(period, 1);
    const phase = new Phase([0, 1000, 3000], [0, 1001 / period, 3000 / period]);
    const after = kept.map((cycle) => phase.at(edges[cycle]) - cycle);
    const [soonest, latest] = extremesOf(numbered, phase, 5, kept.length).map((n) => after[n]);
    expect(soonest).toBeCloseTo(Math.min(...after.slice(5)), 9);
    expect(latest).toBeCloseTo(Math.max(...after.slice(5)), 9);
  };
  holdsOnWires(agrees);
});

test('a change in the sample of the last edge that was latched in place is not lost', () => {
  // The first quarter of a million clocks are always listed.
  const [period, listedTo, inPlaceTo, endTick] = [4, 1_050_002, 1_050_402, 1_050_500];
  const changeTick = inPlaceTo - 2;
  const levels = Array.from(
    { length: endTick },
    (_, tick) => (tick % period < 2 ? PIN.dclk : 0) | (tick >= changeTick ? PIN.vsync : 0),
  );
  const samples = selected(levels, 1);
  const latch = new Latch({
    ...{ edge: 'rising', pauseTicks: 10, isGated: false, doubtTicks: 0 },
    sweep: { periodTicks: period, nearTicks: 1 },
  });
  const list = (from, to) => {
    const edges = [];
    for (const block of samples.blocks(from, to))
      for (const { syncEdges } of latch.push(block)) edges.push(...syncEdges);
    return edges;
  };
  list(0, listedTo);
  expect(latch.pushSamples(new SampleCycles(samples), inPlaceTo)?.words).toHaveLength(100);
  expect(list(inPlaceTo, endTick)).toMatchObject([{ role: 'vsync', tick: changeTick }]);
});
