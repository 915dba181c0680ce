import { expect, test } from 'vitest';
import { cadenceOf } from '../../../decoders/measure/pulses.ts';

test.for([0, 1, 2, 3, 4, 5, 6, 7])(
  'a clock in bursts of 8 keeps its period from clock %i on',
  (first) => {
    const starts = Array.from(
      { length: 8000 },
      (_, n) => 10 * (n + first) + 500 * ((n + first) >> 3),
    );
    const { usual, pauses } = cadenceOf(starts);
    expect(usual).toBe(10);
    expect(new Set(pauses)).toEqual(new Set([510]));
  },
);
