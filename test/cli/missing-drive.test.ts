import { expect, test, vi } from 'vitest';
import { checkDestinations } from '../../cli/files/destinations.ts';

// Only on Windows can the root of a path be missing.
vi.mock('node:fs', async (original) => ({ ...(await original()), existsSync: () => false }));

test('an output on a missing drive is refused', async () => {
  await expect(checkDestinations([{ flag: '--html', path: '/out/a.html' }], [])).rejects.toThrow(
    /does not exist.\nConnect that drive/,
  );
});
