import { expect, test } from 'vitest';
import { rateWarning, suitableLengthNs, suitableRateHz } from '../../cli/jobs/capture-plan.ts';
import { loadPanel } from '../../decoders/panels/load.ts';

const panel = await loadPanel('a027dn02');
const probes = [{ channel: 'D0', role: 'dclk' }];

test('takes the lowest ample rate that does not lock to the clock', () => {
  expect(suitableRateHz(panel, 'ups051', probes, [50e6, 100e6, 200e6])).toBe(100e6);
  // 27 MHz goes 4 times into 108, and 9 times into 40 of 120.
  expect(suitableRateHz(panel, 'ups051', probes, [108e6, 120e6, 200e6])).toBe(200e6);
});

test('records for longer the lower the rate is', () => {
  expect([500e6, 100e6, 24e6, 1e6].map(suitableLengthNs)).toEqual([80e6, 400e6, 1680e6, 2e9]);
});

test.each([
  [100e6, /^null$/],
  [24e6, /only as an alias. Keep the picture still/],
  [54e6, /cannot resolve/],
  [8e6, /cannot resolve.*100 MS/],
])('says what to expect of %d S/s', (rateHz, warning) => {
  expect(String(rateWarning(panel, 'ups051', probes, rateHz))).toMatch(warning);
});
