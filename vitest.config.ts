import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'sweeps' ? 'test/**/*.sweep.ts' : 'test/**/*.test.ts'],
    globalSetup: 'test/announce-skips.ts',
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
