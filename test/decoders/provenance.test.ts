import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../decoders/analyze.ts';
import { simulate } from '../board/index.ts';
import { runCli } from '../cli/run-cli.ts';
import { requireTool, scratchFolder } from '../environment.ts';

const scratch = scratchFolder();

test.for([
  ['a raw file', '--raw-width 3 --samplerate 100M'],
  [
    'a file that sigrok reads',
    '--input-format binary:numchannels=3:samplerate=100000000 --glitch 1ns',
  ],
])('the recorded command repeats the analysis of %s', async ([, reading], context) => {
  if (reading.includes('--input-format')) requireTool(context, 'sigrok-cli');
  const path = join(scratch, 'init.bin');
  const { samples } = simulate(
    { serial: [0x051e, 0x055f] },
    { sampleRateHz: 100e6, probes: ['cs', 'scl', 'sda'] },
  );
  writeFileSync(path, Buffer.concat([...samples()]));
  const flags = [...reading.split(' '), '--map', 'cs=0,scl=1,sda=2'];

  const first = await runCli(['analyze', path, ...flags, '--json', '-']);
  const { commands, provenance } = JSON.parse(first.stdout);
  expect(commands.map(({ word }) => word)).toEqual([0x051e, 0x055f]);

  const again = await runCli([...provenance.command.with(1, path), '--json', '-']);
  expect(again.stdout).toBe(first.stdout);
});

test('an end at infinity needs no flag', async () => {
  const { provenance } = await analyze('captures/samples/init-only.sr', { toNs: Infinity });
  expect(provenance.command).toEqual(['analyze', 'init-only.sr']);
});
