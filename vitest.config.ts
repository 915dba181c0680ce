import { defineConfig } from 'vitest/config';
import { announceSkips } from './test/announce-skips.ts';
import { LOAD_TYPESCRIPT } from './test/tools.ts';

announceSkips();

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'sweeps' ? 'test/**/*.sweep.ts' : 'test/**/*.test.ts'],
    maxWorkers: '100%',
    // Files share their loaded profiles and their warm, compiled code.
    isolate: false,
    // Vite's loader reads every import through a getter, which slows the loops over samples.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    // With both cores busy, the collector's helper threads and deep inlining only add work.
    execArgv: [
      ...LOAD_TYPESCRIPT,
      '--enable-source-maps',
      '--max-inlined-bytecode-size=100',
      '--max-inlined-bytecode-size-cumulative=150',
      '--single-threaded-gc',
      '--min-semi-space-size=32',
      '--max-semi-space-size=32',
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
