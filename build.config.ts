/**
 * `npm run build`. The sources are bundled, and the built-in profiles are validated ahead of time:
 * loading some 400 modules, or yaml and zod, takes longer than analyzing a short capture.
 */
import { cp, mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { Writable } from 'node:stream';
import { build } from 'esbuild';
import { BUNDLE_NAME, BYTECODE_NAME, loadBundle } from './cli/bundle.ts';
import { PAGE_FOLDER } from './cli/viewer/server/assets.ts';
import { bundlePage } from './cli/viewer/server/bundle-page.ts';
import { BUILT_IN_FOLDER, builtInPath } from './decoders/panels/built-ins.ts';
import { builtInPanels } from './decoders/panels/load.ts';
import manifest from './package.json' with { type: 'json' };

/** Every run needs the first two, and not every Node can `require` the others. */
const BUNDLED_PACKAGES = ['commander', 'chalk', 'fast-png', 'open'];
/** Between them they reach most of what any analysis runs. */
const REHEARSALS = [
  ['analyze', 'captures/samples/late-porch.sr', '--panel', 'a027dn02'],
  ['analyze', 'captures/samples/dcs-window.sr', '--panel', 'st7789v'],
];

const forNode = { bundle: true, platform: 'node', target: 'node20.19' } as const;

await rm('dist', { recursive: true, force: true });
await build({
  ...forNode,
  entryPoints: {
    main: 'cli/launch.ts',
    index: 'decoders/index.ts',
    reports: 'cli/reports/index.ts',
  },
  outdir: 'dist',
  splitting: true,
  packages: 'external',
  format: 'esm',
});

await cp(BUILT_IN_FOLDER, 'dist/built-in', { recursive: true });
for (const panel of await builtInPanels()) {
  const place = relative(BUILT_IN_FOLDER, builtInPath(panel.id, 'json'));
  await writeFile(join('dist/built-in', place), JSON.stringify(panel));
}

const page = await bundlePage();
await mkdir(join('dist', PAGE_FOLDER));
for (const [name, text] of Object.entries(page.files))
  await writeFile(join('dist', PAGE_FOLDER, name), text);

const { metafile } = await build({
  ...forNode,
  entryPoints: ['cli/program.ts'],
  outfile: join('dist', BUNDLE_NAME),
  external: [
    ...Object.keys(manifest.dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)),
    // Only a run from the sources bundles the viewer's page itself.
    './bundle-page.ts',
  ],
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  metafile: true,
});
for (const input of [...Object.keys(metafile.inputs), ...page.inputs]) {
  const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
  if (!folder) continue;
  const licence = (await readdir(folder)).find((file) => /^licen[cs]e/i.test(file)) ?? 'LICENSE';
  await cp(join(folder, licence), join('dist/licenses', name));
}

const { program, script } = loadBundle(new URL('dist/', import.meta.url));
const stdout = new Writable({
  write(_chunk, _encoding, done): void {
    done();
  },
});
for (const argv of REHEARSALS) {
  const exitCode = await program.run(argv, { stdout, stderr: process.stderr, env: {} });
  if (exitCode === 2) throw new Error(`the built program cannot ${argv.join(' ')}`);
}
await writeFile(join('dist', BYTECODE_NAME), script.createCachedData());
