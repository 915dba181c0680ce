import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { publicInterface } from './public-interface.ts';

// The list is that of release 0.1.0. A later release adds lines to it, and none is ever taken out.
test('every released command, flag, export, report field and check id is still there', () => {
  const released = readFileSync('test/fixtures/released-interface.txt', 'utf8')
    .trim()
    .split(/\r?\n/);
  const present = new Set(publicInterface());
  expect(released.filter((fact) => !present.has(fact))).toEqual([]);
});
