import { expect, test } from 'vitest';
import { formatReading } from '../../../decoders/measure/quantities.ts';

test.for([
  [0.8662, 0.1804, 'ns', '0.87 ± 0.18 ns'],
  [102.4, 20, 'ns', '102 ± 20 ns'],
  [4.60731, 0.00628, 'MHz', '4.6073 ± 0.0063 MHz'],
  [1.004, 0.0007, 'lines', '1.004 lines'],
  [262, 0.5, 'lines', '262 ± 0.5 lines'],
] as const)('%d ± %d %s is worded as %s', ([value, error, unit, text]) => {
  expect(formatReading({ value, low: value - error, high: value + error }, unit, 1e-4)).toBe(text);
});
