import { expect, test } from 'vitest';
import { InputError } from '../../captures/input-error.ts';
import { parseDurationNs, parseRate } from '../../captures/quantities.ts';

test.each([
  ['200M', 2e8],
  ['200MHz', 2e8],
  ['2e8', 2e8],
  ['4.1M', 4_100_000],
  ['200 MS/s', 2e8],
  ['2 mHz', 2e6],
  ['1GSa/s', 1e9],
  ['500k', 5e5],
])('the rate %s is %d Hz', (text, hz) => expect(parseRate(text)).toBe(hz));

test.each([
  ['5ns', 5],
  ['1.5ms', 1.5e6],
  ['2us', 2000],
  ['2µs', 2000],
  ['1 s', 1e9],
  ['250ps', 0.25],
  ['0', 0],
])('the duration %s is %d ns', (text, ns) => expect(parseDurationNs(text)).toBe(ns));

test.each(['', '0', '-5M', 'fast', '1e999', '1,5M', '5ms'])('"%s" is no rate', (text) => {
  expect(() => parseRate(text)).toThrow(InputError);
});

test.each(['', '5', '-5ns', '5 MHz', '1e999s'])('"%s" is no duration', (text) => {
  expect(() => parseDurationNs(text)).toThrow(InputError);
});
