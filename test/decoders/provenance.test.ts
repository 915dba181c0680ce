import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../board/index.ts';
import { runCli } from '../cli/run-cli.ts';
import { scratchFolder } from '../environment.ts';

const scratch = scratchFolder();

test('the recorded command repeats the analysis of a raw file', async () => {
  const path = join(scratch, 'init.bin');
  const { samples } = simulate(
    { serial: [0x051e, 0x055f] },
    { sampleRateHz: 100e6, probes: ['cs', 'scl', 'sda'] },
  );
  writeFileSync(path, Buffer.concat([...samples()]));
  const flags = ['--raw-width', '3', '--samplerate', '100M', '--map', 'cs=0,scl=1,sda=2'];

  const first = await runCli(['analyze', path, ...flags, '--json', '-']);
  const { commands, provenance } = JSON.parse(first.stdout);
  expect(commands.map(({ word }) => word)).toEqual([0x051e, 0x055f]);

  const again = await runCli([...provenance.command.with(1, path), '--json', '-']);
  expect(again.stdout).toBe(first.stdout);
});
