/** The error that a fit claims, against the clock that its edges were made from. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberInOrder } from '../../../decoders/buses/pixel/timing/numbered-edges.ts';
import { CLOCKS_A_BEND, fitPhase } from '../../../decoders/buses/pixel/timing/phase-fit.ts';

const [PERIOD, EDGES] = [8, 1 << 17];
const hundredths = (min: number, max: number) =>
  fc.integer({ min: 100 * min, max: 100 * max }).map((count) => count / 100);
const clocks = fc.record({
  start: hundredths(0, 1),
  ppm: hundredths(2, 8),
  wanderPpm: hundredths(-2, 2),
});

test('a nearly locked clock that wanders stays within the error of its fit', () => {
  const wrong = [];
  let pinned = 0;
  for (const clock of fc.sample(clocks, { seed: 12, numRuns: 60, unbiased: true })) {
    const tickOf = (cycle: number) =>
      clock.start +
      PERIOD * cycle * (1 + (clock.ppm + (clock.wanderPpm * cycle) / EDGES / 2) / 1e6);
    const edges = new Float64Array(EDGES).map((_, cycle) => Math.ceil(tickOf(cycle)));
    const phase = fitPhase(numberInOrder(edges), CLOCKS_A_BEND * PERIOD);
    if (phase.error * PERIOD < 0.25) pinned++;
    const cycles = Array.from({ length: 65 }, (_, n) => (n * EDGES) / 64);
    const off = Math.max(...cycles.map((cycle) => Math.abs(phase.at(tickOf(cycle)) - cycle)));
    // Eyes are drawn in bins of this size.
    if (off > phase.error + 1 / 1024) wrong.push({ ...clock, off, claimed: phase.error });
  }
  expect(wrong).toEqual([]);
  expect(pinned).toBeGreaterThan(30);
});
