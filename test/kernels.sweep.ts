import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble, KERNELS } from './scripts/assemble-kernels.ts';

test.for(KERNELS)('kernel %# is what its source assembles to', async (path) => {
  expect(readFileSync(`${path}.generated.ts`, 'utf8')).toBe(await assemble(path));
});
