/** What needs a process of its own: its standard input. */
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { copyFileSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../environment.ts';
import { bundleCli } from './bundled-cli.ts';
import { runCli } from './run-cli.ts';

const SAMPLE = 'captures/samples/init-only.sr';
const scratch = scratchFolder();
const cli = bundleCli(scratch);

const spawnCli = (argv: string[], options: SpawnSyncOptions) =>
  spawnSync(process.execPath, [cli, ...argv], {
    ...options,
    encoding: 'utf8',
  });

test('a file that is redirected in is not overwritten', () => {
  const path = join(scratch, 'capture');
  copyFileSync(SAMPLE, path);
  const { status, stderr } = spawnCli(['analyze', '-', '--json', path], {
    stdio: [openSync(path, 'r')],
  });
  expect(stderr).toContain('would overwrite the input');
  expect(status).toBe(2);
  expect(readFileSync(path)).toEqual(readFileSync(SAMPLE));
});

test('diff takes a saved report from a pipe', async () => {
  const { stdoutBytes } = await runCli(['analyze', SAMPLE, '--msgpack', '-']);
  const { status, stdout } = spawnCli(['diff', '-', SAMPLE], { input: stdoutBytes });
  expect(stdout).toMatch(/^SAME/);
  expect(status).toBe(0);
});

test('regs takes source code from a pipe', () => {
  const { stdout } = spawnCli(['regs', '--panel', 'a027dn02', '-'], { input: 'send(0x074A);\n' });
  expect(stdout).toContain('HBLK = 74 clocks');
});
