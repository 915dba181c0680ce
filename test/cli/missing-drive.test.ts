import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkDestinations } from '../../cli/files/destinations.ts';

test('an output on a missing drive is refused', async () => {
  // Only on Windows can the root of a path be missing.
  const exists = vi.spyOn(fs, 'existsSync').mockReturnValue(false);
  syncBuiltinESMExports();
  onTestFinished(() => {
    exists.mockRestore();
    syncBuiltinESMExports();
  });
  await expect(checkDestinations([{ flag: '--html', path: '/out/a.html' }], [])).rejects.toThrow(
    /does not exist.\nConnect that drive/,
  );
});
