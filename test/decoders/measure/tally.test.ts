import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Tally } from '../../../decoders/measure/tally.ts';

test('however many values there are, the count and the extremes stay exact in few buckets', () => {
  const property = fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
    const values = Array.from({ length: 20_000 }, (_, i) => 5000 + ((seed + i * 7919) % 90_001));
    const tally = new Tally();
    values.forEach((value, tick) => tally.add(value, tick));
    const buckets = tally.buckets();
    expect([buckets[0].value, buckets.at(-1).value]).toEqual([
      Math.min(...values),
      Math.max(...values),
    ]);
    expect(buckets.reduce((sum, { count }) => sum + count, 0)).toBe(values.length);
    expect(buckets.length).toBeLessThan(4000);
  });
  fc.assert(property, { seed: 7, numRuns: 5 });
});
