import * as fs from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { beforeAll, describe, expect, test } from 'vitest';
import { flagOf, OUTPUTS } from '../../cli/options/output-options.ts';
import { painted, simulate, UPS051, UPS052_320 } from '../board/index.ts';
import { scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const scratch = scratchFolder();
const at = (...names: string[]) => join(scratch, ...names);
const readJson = (...names: string[]) => JSON.parse(fs.readFileSync(at(...names), 'utf8'));

const PANEL = ['--panel', 'a027dn02'];
const INIT = [0x051e, 0x055f];
const healthy = simulate({ video: UPS051, serial: INIT }, { sampleRateHz: 125e6 });
const [good, bad, short, long] = ['good', 'bad', 'short', 'long'].map((name) => at(`${name}.sr`));

beforeAll(async () => {
  await healthy.writeSr(good);
  await simulate(
    { video: { ...UPS051, hStart: 74 }, serial: INIT },
    { sampleRateHz: 125e6 },
  ).writeSr(bad);
  await simulate({ serial: [...INIT, { word: 0x55, bits: 8 }] }).writeSr(short);
  await simulate({ serial: [...INIT, { word: 0x055f0, bits: 20 }] }).writeSr(long);
});

describe('exit status', () => {
  test.each<[string, string[], number]>([
    ['a pass', [good, ...PANEL], 0],
    ['a failure', [short, ...PANEL], 1],
    ['a waived failure', [short, ...PANEL, '--ignore', 'spi.length'], 0],
    ['a warning', [long, ...PANEL], 0],
    ['a warning, strictly', [long, ...PANEL, '--strict'], 1],
    ['nothing to check', [short], 0],
    ['nothing to check, strictly', [short, '--strict'], 1],
  ])('of %s', async (_name, argv, code) => {
    expect(await runCli(['analyze', ...argv])).toMatchObject({ code, stderr: '' });
  });

  test.each<[string[], RegExp]>([
    [[], /Usage/],
    [['analyze'], /missing required argument[^]*--help/],
    [['analyse', good], /Did you mean analyze/],
    [['analyze', at('absent.sr')], /absent\.sr/],
    [['analyze', good, '--samplerate', 'fast'], /--samplerate.*fast/],
    [['analyze', good, '--json', good], /overwrite the input/],
    [['analyze', good, '--json', '-', '--md', '-'], /both write to standard output/],
    [['analyze', good, '--frames', good], /needs a folder/],
    [['analyze', good, '--json', '--md', 'a.md'], /needs a path/],
    [['analyze', '--json', bad, good], /looks like a capture/],
    [['info', good, '--json', '--help'], /needs a path/],
    [['analyze', 'test/fixtures/report-v1.json'], /panelscope report/],
    [['report', good], /not a saved report/],
  ])('of %j is 2, with the reason and no stack trace', async (argv, reason) => {
    const { code, stdout, stderr } = await runCli(argv);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(reason);
    expect(stderr).not.toMatch(/^\s+at |bug/m);
  });
});

test('colour is for terminals, unless NO_COLOR is set', async () => {
  const coloured = async (surroundings: Parameters<typeof runCli>[1]) =>
    (await runCli(['analyze', short, ...PANEL], surroundings)).stdout.includes('\x1b[');
  expect(await coloured({ columns: 80 })).toBe(true);
  expect(await coloured({ columns: 80, env: { NO_COLOR: '1' } })).toBe(false);
  expect(await coloured({})).toBe(false);
});

test('an output on standard output moves the summary to standard error', async () => {
  const { stdout, stderr } = await runCli(['analyze', short, ...PANEL, '--json', '-']);
  expect(JSON.parse(stdout).verdict).toBe('fail');
  expect(stderr).toMatch(/^FAIL/);
});

test('a saved report renders every output again, byte for byte and with no path', async () => {
  const names = Object.keys(OUTPUTS);
  const flags = (folder: string) => names.flatMap((name) => [flagOf(name), at(folder, name)]);
  const first = await runCli(['analyze', bad, ...PANEL, ...flags('first')]);
  const again = await runCli(['report', at('first', 'msgpack'), ...flags('again')]);
  expect([first.code, again.code]).toEqual([1, 1]);
  for (const name of names) {
    const bytes = fs.readFileSync(at('first', name));
    expect(bytes.equals(fs.readFileSync(at('again', name))), name).toBe(true);
    expect(bytes.includes(scratch), name).toBe(false);
  }
  const alone = await runCli(['analyze', bad, ...PANEL, '--json', '-']);
  expect(alone.stdout).toBe(fs.readFileSync(at('first', 'json'), 'utf8'));
  expect(fs.readFileSync(at('first', 'dts'), 'utf8')).toContain('sync 1, back porch 73');
});

test('an output that cannot be made does not cost the others', async () => {
  const { code, stderr } = await runCli([
    'analyze',
    short,
    '--dts',
    at('no.dts'),
    '--csv',
    at('log.csv'),
  ]);
  expect(code).toBe(2);
  expect(stderr).toContain('no video');
  expect(['no.dts', 'log.csv'].map((name) => fs.existsSync(at(name)))).toEqual([false, true]);
});

test('--frames saves the pictures, and clears only the frames of an earlier run', async () => {
  fs.mkdirSync(at('frames'));
  for (const name of ['frame-0099.png', 'mine.png']) fs.writeFileSync(at('frames', name), '');
  await runCli(['analyze', good, ...PANEL, '--frames', at('frames'), '--json', at('frames.json')]);

  const frames: { file: string; complete: boolean }[] = readJson('frames.json').frames;
  expect(fs.readdirSync(at('frames'))).toEqual([...frames.map(({ file }) => file), 'mine.png']);
  for (const { file, complete } of frames) expect(file.includes('incomplete')).toBe(!complete);
  const whole = frames.filter(({ complete }) => complete);
  const { data } = decode(fs.readFileSync(at('frames', whole[0].file)));
  expect(Buffer.from(data).equals(healthy.frame(0).rgb)).toBe(true);
});

test('flags win over --config', async () => {
  fs.writeFileSync(at('bench.yaml'), 'panel: a025bn02\nstrict: true\n');
  const { code, stdout } = await runCli(['analyze', long, '--config', at('bench.yaml'), ...PANEL]);
  expect(stdout).toContain('A027DN02');
  expect(code).toBe(1);
});

describe('several captures', () => {
  test('get a line each, and a bad one stops nothing', async () => {
    const argv = [short, at('absent.sr'), long, ...PANEL, '--json', at('batch', '{name}.json')];
    const { code, stdout } = await runCli(['analyze', ...argv]);
    expect(stdout.match(/^\w+/gm)).toEqual(['FAIL', 'ERROR', 'PASS']);
    expect(code).toBe(2);
    expect(readJson('batch', 'long.json').capture.name).toBe('long.sr');
  });

  test.each([
    ['r.xml', ['r-short-2.xml', 'r-short.xml']],
    ['', ['short-2.xml', 'short.xml']],
  ])('never share a file: --junit %j', async (name, files) => {
    const folder = fs.mkdtempSync(at('batch-'));
    await runCli(['analyze', short, short, '--junit', join(folder, name)]);
    expect(fs.readdirSync(folder)).toEqual(files);
  });
});

describe('diff', () => {
  test('finds none in the same board, caught by another analyzer for longer', async () => {
    const analyzer = { sampleRateHz: 200e6, phase: 0.8, driftPpm: 60, jitterNs: 0.3 };
    await simulate({ video: { ...UPS051, fields: 2 }, serial: INIT }, analyzer).writeSr(
      at('same.sr'),
    );
    const { code, stdout } = await runCli(['diff', good, at('same.sr'), ...PANEL]);
    expect(stdout).toMatch(/^SAME/);
    expect(code).toBe(0);
  });

  test('finds a picture that differs only in the even fields, with --weave too', async () => {
    for (const level of [10, 20]) {
      const perField = (field) => ({ picture: painted(() => [field % 2 ? level : 99, 50, 50]) });
      const board = { video: { ...UPS052_320, fields: 2, perField } };
      await simulate(board, { sampleRateHz: 100e6 }).writeSr(at(`even-${level}.sr`));
    }
    const { stdout } = await runCli([
      'diff',
      at('even-10.sr'),
      at('even-20.sr'),
      ...PANEL,
      '--weave',
    ]);
    expect(stdout).toMatch(/^DIFFERENT[^]*76,800 of 76,800 pixels/);
  });

  test('finds a late porch against a saved report', async () => {
    await runCli(['analyze', good, ...PANEL, '--msgpack', at('golden')]);
    const { code, stdout } = await runCli(['diff', at('golden'), bad, ...PANEL]);
    expect(stdout).toMatch(/Horizontal back porch in clocks\s+A +70\s+B +74/);
    expect(code).toBe(1);
  });
});
