import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { capture } from '../../cli/commands/capture.ts';

test('capture reads the table’s flags as analyze does', () => {
  const words = '-d demo -o a.sr --map cs=D0 --map scl=D1 --samplerate 1M'.split(' ');
  const flags = capture.define().parse(words, { from: 'user' }).opts();
  expect(flags).toMatchObject({ map: 'cs=D0,scl=D1', sampleRateHz: 1e6 });
});

test('--help loads one package, and of the decoders only the options', async () => {
  const { metafile } = await build({
    entryPoints: ['cli/main.ts'],
    ...{ bundle: true, packages: 'external', platform: 'node', format: 'esm' },
    ...{ metafile: true, write: false },
  });
  const loaded = new Set(['cli/main.ts']);
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) {
      if (kind === 'import-statement' && !path.startsWith('node:')) loaded.add(path);
    }
  }
  const others = [...loaded].filter((path) => !/^(cli|captures)\//.test(path));
  expect(others.filter((path) => !/^decoders\/.*(option.*|model\/video)\.ts$/.test(path))).toEqual([
    'commander',
  ]);
});

test('capture does not take the next flag for the folder of --frames', () => {
  const command = capture
    .define()
    .exitOverride()
    .configureOutput({ writeErr: () => undefined });
  const words = '-d demo -o a.sr --frames --strict'.split(' ');
  expect(() => command.parse(words, { from: 'user' })).toThrow('needs a path');
});
