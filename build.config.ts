/**
 * `npm run build`. The sources are bundled, and the built-in profiles are validated ahead of time:
 * loading some 200 modules, or yaml and zod, takes as long as analyzing a short capture.
 */
import { cp, rm, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { BUILT_IN_FOLDER, builtInPath } from './decoders/panels/built-ins.ts';
import { builtInPanels } from './decoders/panels/load.ts';

await rm('dist', { recursive: true, force: true });
await build({
  entryPoints: { main: 'cli/main.ts', index: 'decoders/index.ts', reports: 'cli/reports/index.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
});

await cp(BUILT_IN_FOLDER, 'dist/built-in', { recursive: true });
for (const panel of await builtInPanels()) {
  const place = relative(BUILT_IN_FOLDER, builtInPath(panel.id, 'json'));
  await writeFile(join('dist/built-in', place), JSON.stringify(panel));
}
