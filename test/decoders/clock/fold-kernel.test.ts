/** The folding loops against the same job done plainly, on seeded random samples. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAYBE_LATER } from '../../../decoders/buses/pixel/doubts.ts';
import { Fold } from '../../../decoders/buses/pixel/recovery/fold.ts';
import { FoldedEyes } from '../../../decoders/buses/pixel/recovery/folded-eyes.ts';
import { PhasedSamples } from '../../../decoders/buses/pixel/recovery/phased-samples.ts';
import { Phase } from '../../../decoders/buses/pixel/timing/phase.ts';
import { seededRandom } from '../../board/random.ts';

const RUNS = { seed: 12, numRuns: 20 };
const [LANES, CLOCKS] = [0b111, 50];
const cases = fc.record({
  seed: fc.nat(),
  rate: fc.integer({ min: 300, max: 2500 }).map((n) => n / 1000.3),
});
/** A sample shows the last word in the first third of a cycle, and the next in the last third. */
const windows = {
  past: Int32Array.from({ length: 64 }, (_, bin) => (bin < 21 ? LANES : 0)),
  coming: Int32Array.from({ length: 64 }, (_, bin) => (bin > 42 ? LANES : 0)),
};

function sampled(levels: number[], rate: number) {
  const ticks = [...levels.keys()].filter((tick) => tick > 0 && levels[tick] !== levels[tick - 1]);
  const block = {
    ...{ before: levels[0], count: ticks.length, startTick: 0, endTick: levels.length },
    ticks: Float64Array.from(ticks),
    levels: Int32Array.from(ticks, (tick) => levels[tick]),
  };
  const samples = new PhasedSamples({ turns: 0, scale: 1, offset: 0 }, rate, levels.length);
  samples.add(block, { phase: new Phase([0, 1], [0, rate]), endTick: levels.length }, 0);
  return samples;
}

test('samples have the levels and the clock of their tick, and are found by them', () => {
  const agrees = ({ seed, rate }, length = 500) => {
    const random = seededRandom(seed);
    let level = 0;
    const levels = Array.from({ length }, (_, tick) =>
      tick % 100 < 70 ? (level = Math.floor(8 * random())) : level,
    );
    const samples = sampled(levels, rate);
    expect(samples.levels.join()).toBe(levels.join());
    expect(samples.clocks.every((clock, tick) => clock === tick * rate)).toBe(true);
    expect(samples.find(9, 6, 4)).toBe(
      levels.findIndex((own, tick) => tick >= 9 && (own & 6) === 4),
    );
    expect(samples.find(80, 7, levels[80], false)).toBe(
      levels.findIndex((own, tick) => tick > 80 && own !== levels[80]),
    );
  };
  fc.assert(fc.property(cases, agrees), RUNS);
  agrees({ seed: 1, rate: 1.125 }, 120_000);
});

test('a fold takes each word from the samples that show it, and notices one that differs', () => {
  const agrees = ({ seed, rate }) => {
    const random = seededRandom(seed);
    const levels = Array.from({ length: 400 }, () => Math.floor(8 * random()));
    const fold = new Fold(sampled(levels, rate), CLOCKS, windows, new Int32Array(10).fill(4));
    fold.gather(2);
    fold.merge(LANES);
    const shownIn = (first) => {
      const shown = Array.from({ length: CLOCKS }, () => []);
      levels.forEach((level, tick) => {
        const clock = tick * rate - first;
        const bin = Math.floor(64 * (clock - Math.floor(clock)));
        const isNearer = bin > 42 || bin < 32 * rate;
        if (bin < 21 || bin > 42) shown[Math.round(clock)]?.push({ level, isNearer });
      });
      return shown;
    };
    const wordOf = (own) => (own.findLast(({ isNearer }) => isNearer) ?? own[0])?.level ?? 0;
    const shown = shownIn(2);
    expect([...fold.seen]).toEqual(shown.map((own) => (own.length > 0 ? LANES : 0)));
    expect([...fold.levels]).toEqual(
      shown.map(
        (own) => wordOf(own) | (own.some(({ level }) => level !== own[0].level) ? MAYBE_LATER : 0),
      ),
    );
    const differing = shownIn(2 + CLOCKS).reduce(
      (pins, own, cell) =>
        own.length > 0 && shown[cell].length > 0
          ? pins | (wordOf(own) ^ wordOf(shown[cell]))
          : pins,
      0,
    );
    expect(fold.gather(2 + CLOCKS)).toEqual({ raster: differing & 4, picture: differing });
  };
  fc.assert(fc.property(cases, agrees), RUNS);
});

test('a whole fold foretells samples that repeat, and the eyes show where the words change', () => {
  const agrees = ({ seed, rate }) => {
    const random = seededRandom(seed);
    const words = Array.from({ length: CLOCKS }, () => Math.floor(8 * random()));
    const levels = Array.from(
      { length: 2000 },
      (_, tick) => words[Math.round(tick * rate) % CLOCKS],
    );
    const spoilt = levels.findIndex(
      (_, tick) => tick * rate > 3 * CLOCKS && (tick * rate) % 1 < 0.3,
    );
    levels[spoilt] ^= 2;
    const samples = sampled(levels, rate);
    const eyes = new FoldedEyes(samples, 0);
    const fold = new Fold(samples, CLOCKS, windows, new Int32Array(10));
    fold.levels.set(words);
    fold.seen.fill(LANES);
    const periods = [...Array(10).keys()];
    const belied = periods.filter((period) => !fold.foretells(period * CLOCKS));
    expect(belied).toEqual([Math.floor((spoilt * rate) / CLOCKS)]);

    for (const period of periods)
      eyes.add(fold, period * CLOCKS, { pins: 1, wraps: true, isForetold: false });
    const rises = (cell) => (~words[cell % CLOCKS] & words[(cell + 1) % CLOCKS] & 1) === 1;
    const bins = [...levels.keys()]
      .filter((tick) => tick * rate < 10 * CLOCKS && rises(Math.floor(tick * rate)))
      .map((tick) => Math.floor(1024 * ((tick * rate) % 1)) + 0.5);
    const { setup, hold } = eyes.finish(1024, 1, 0)[0].rising;
    expect(hold.nearest).toBeCloseTo(Math.min(...bins.filter((bin) => bin > 512)));
    expect(1024 - setup.nearest).toBeCloseTo(Math.max(...bins.filter((bin) => bin < 512)));
  };
  fc.assert(fc.property(cases, agrees), RUNS);
});
