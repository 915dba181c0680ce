/** No output takes a capture's place, and every output may take its own. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { checkDestinations } from '../../cli/files/destinations.ts';
import { flagOf, OUTPUTS } from '../../cli/options/output-options.ts';
import {
  randomTrace,
  saleaeChunk,
  saleaeFile,
  salMembers,
  TEXT_EXPORTS,
  zipOf,
} from '../captures/exports.ts';
import { fakeBench } from '../captures/fake-bench.ts';
import { captureFiles } from '../captures/reading.ts';
import { runCli } from './run-cli.ts';

const { folder, save } = captureFiles();
const trace = randomTrace(3, 50);
const table = TEXT_EXPORTS.logic2(trace);
const input = save(table, 'input.csv');
const REPORT = 'test/fixtures/report-v1.json';

async function expectSpared(path: string, argv: string[]): Promise<void> {
  const before = readFileSync(path);
  const { code, stderr } = await runCli(argv);
  expect(stderr).toContain('would overwrite what looks like a capture');
  expect([code, readFileSync(path).equals(before)]).toEqual([2, true]);
}

let session: Buffer;
beforeAll(async () => {
  session = await zipOf({ version: '2', metadata: '[global]\n[device 1]\n' });
});

test.each([
  ['a table', () => table],
  ['a table with no times', () => 'clk,cs\n0,1\n1,1\n'],
  ['a table that is cut off', () => table.slice(0, -3)],
  ['a gzipped dump', () => gzipSync(TEXT_EXPORTS.analyzerVcd(trace))],
  ['a .sal', () => zipOf(salMembers(trace))],
  ['half a session', () => session.subarray(0, 60)],
  ['a Saleae export', () => saleaeFile([saleaeChunk(trace, 0)])],
  ['a file that must be exported first', () => 'kvdat\0\0\0'],
])('%s is known by its content', async (_, content) => {
  const path = save(await content());
  await expectSpared(path, ['analyze', '--csv', path, input]);
});

test.each([
  ...Object.keys(OUTPUTS).map((name) => `analyze ${input} ${flagOf(name)}`),
  `analyze ${input} ${input} --csv`,
  `report ${REPORT} --md`,
  `info ${input} --json`,
  `diff ${input} ${input} --json`,
  'regs --panel a027dn02 0x055F --json',
  'panels --json',
  'devices --json',
  `cut ${input} --at 1us -o`,
  'capture -d demo --samples 10 -o',
])('a command spares a capture (%#)', async (command) => {
  const path = save(table);
  await expectSpared(path, [...command.split(' '), path]);
});

test('every report may replace itself', async () => {
  const outputs = Object.keys(OUTPUTS).flatMap((name) => [
    flagOf(name),
    join(folder, `again-${name}`),
  ]);
  for (let run = 0; run < 2; run++)
    expect((await runCli(['report', REPORT, ...outputs])).stderr).toBe('');
});

test.skipIf(process.platform === 'win32')(
  'a cut replaces only a cut, and a recording only a recording',
  async () => {
    const { capture, output: recording } = fakeBench(folder);
    const cut = (path: string): string[] => ['cut', input, '--at', '1us', '-o', path];
    for (let run = 0; run < 2; run++) {
      expect((await capture('--samples 10 --samplerate 1M')).code).toBe(0);
      expect((await runCli(cut(join(folder, 'cut.sr')))).code).toBe(0);
    }
    await expectSpared(recording, cut(recording));
    writeFileSync(recording, session);
    await expectSpared(recording, ['capture', '-d', 'demo', '--samples', '10', '-o', recording]);
  },
);

test('a cut spares a profile, which the given one may extend', async () => {
  const path = save('extends: a027dn02\n', 'base.yaml');
  await expectSpared(path, ['cut', input, '--at', '1us', '-o', path]);
});

test('a cut replaces no cut that may be what standard input brings', async () => {
  const path = join(folder, 'piped.sr');
  await runCli(['cut', input, '--at', '1us', '-o', path]);
  const output = { flag: '--output', path, replaces: 'cut' } as const;
  await expect(checkDestinations([output], [input])).resolves.toBeUndefined();
  await expect(checkDestinations([output], ['-'])).rejects.toThrow('looks like a capture');
  await expect(checkDestinations([output], [path])).rejects.toThrow('overwrite the input');
});

test('a pattern that the shell left alone is expanded', async () => {
  const runs = join(folder, 'runs (new) [2]');
  mkdirSync(runs);
  for (const name of ['b.csv', 'a.csv', 'notes.txt']) writeFileSync(join(runs, name), table);
  const { stdout } = await runCli(['analyze', join(runs, '*.cs?'), join(runs, '*.sr')]);
  expect(stdout.match(/\S+\.(csv|txt|sr)(?= {2})/g)?.map((path) => path.slice(4))).toEqual([
    'a.csv',
    'b.csv',
    '*.sr',
  ]);
  expect(stdout).toContain('*.sr does not exist');
});
