import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadReport } from '../../cli/reports/index.ts';
import { HOST_FORMATS } from '../../decoders/hosts/timing/formats/list.ts';
import { simulate } from '../board/index.ts';
import { saved, sourceOf, timingOf, videoOf } from '../decoders/checks/host/hosts.ts';
import { scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const scratch = scratchFolder();
const SMALL = timingOf(9e6, [6, 15, 64, 10], [3, 5, 24, 2]);
const board = saved(scratch, sourceOf(SMALL));
const modes = (count) =>
  Array.from({ length: count }, (_, i) => sourceOf({ ...SMALL, name: `mode${i}` }, 'drm')).join(
    '\n',
  );

describe('timing', () => {
  test('gives a timing as text and as data', async () => {
    expect((await runCli(['timing', board])).stdout).toMatch(
      /sync 6, back porch 15, active 64, front porch 10, total 95/,
    );
    const [timing] = JSON.parse((await runCli(['timing', board, '--json', '-'])).stdout);
    expect(timing).toMatchObject({ ...SMALL, name: 'panel-timing', file: 'board.dts', line: 1 });
    expect(timing.settings).toContainEqual({
      field: 'hback-porch',
      name: 'hback-porch',
      file: 'board.dts',
      line: 6,
      value: 15,
    });
  });

  test('lists many in a line each, and takes one by name', async () => {
    const driver = saved(scratch, modes(6), 'panels.c');
    expect((await runCli(['timing', driver])).stdout.match(/mode\d +64 × 24, 9 MHz/g)).toHaveLength(
      6,
    );
    expect((await runCli(['timing', `${driver}:mode4`, '--as', 'modeline'])).stdout).toMatch(
      /^Modeline "mode4" 9 64 74 80 95 24 26 29 34/m,
    );
    expect(await runCli(['timing', driver, '--as', 'dts'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('panels.c:mode0'),
    });
  });

  test('shows what it has of a timing that is not whole, and exits 2 until it is', async () => {
    const file = saved(scratch, sourceOf(SMALL).replace('<15>', '<HBP>'), 'open.dts');
    const { code, stdout, stderr } = await runCli(['timing', file]);
    expect([code, stdout, stderr]).toEqual([
      2,
      expect.stringContaining('back porch ?'),
      expect.stringMatching(/line 6: HBP.*\n.*--define HBP=/),
    ]);
    for (const flags of [
      ['--define', 'HBP=0xF'],
      ['--include', saved(scratch, '#define HBP 15', 'a.h')],
    ]) {
      expect(await runCli(['timing', file, ...flags])).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('back porch 15'),
      });
    }
  });

  test('exits 1 for a timing that the datasheet forbids', async () => {
    expect(await runCli(['timing', board, '--panel', 'a090vw01'])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/Fix +board.dts line 2: set clock-frequency/),
    });
  });

  test('its help names every format', async () => {
    const { stdout } = await runCli(['timing', '--help']);
    expect(stdout.replace(/\s+/g, ' ')).toContain(HOST_FORMATS.map(({ id }) => id).join(', '));
  });

  test.each([
    [[join(scratch, 'none.dts')], /none.dts does not exist/],
    [[scratch], /is a folder|cannot be read/],
    [[saved(scratch, 'a\0b\0\0\0', 'a.dtb')], /is not text/],
    [[saved(scratch, 'int main;', 'a.c')], /holds no display timing/],
    [[board, '--as', 'vga'], /"vga" is not a format/],
    [[board, '--define', 'A=b'], /gives no name a number/],
    [[`${board}:panel-timing`, '--json', board], /would overwrite the input/],
  ])('refuses %#', async (args, message) => {
    expect(await runCli(['timing', ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test('text from the file stays text', async () => {
    const file = saved(scratch, 'Modeline "a*/\x1b[2J" 9 64 74 80 95 24 26 29 34', 'x.conf');
    for (const flags of [[], ['--as', 'drm']]) {
      expect((await runCli(['timing', file, ...flags])).stdout).not.toContain('\x1b');
    }
    expect((await runCli(['timing', file, '--as', 'drm'])).stdout.match(/\*\//g)).toHaveLength(1);
  });
});

describe('analyze --expect', () => {
  const capture = join(scratch, 'late.sr');
  const late = { ...SMALL, h: { ...SMALL.h, backPorch: 21 } };
  const written = async () =>
    existsSync(capture) ||
    simulate({ video: videoOf(late) }, { sampleRateHz: 100e6 }).writeSr(capture);

  test('is in every report, and in one that is saved and opened again', async () => {
    await written();
    const outputs = ['html', 'md', 'junit', 'json', 'msgpack'].map((format) => [
      `--${format}`,
      join(scratch, `report.${format}`),
    ]);
    const { code, stdout } = await runCli([
      'analyze',
      capture,
      '--expect',
      board,
      ...outputs.flat(),
    ]);
    expect([code, stdout.split('\n')[0]]).toEqual([1, 'FAIL  late.sr against board.dts']);
    for (const [, path] of outputs)
      expect(readFileSync(path, 'utf8'), path).toContain('sync were counted twice');
    const report = loadReport(readFileSync(outputs[4][1]));
    expect(report.host.h).toEqual(SMALL.h);
    expect(report.provenance.command).toEqual(['analyze', 'late.sr', '--expect', 'board.dts']);
  });

  test('a --config file names its source relative to itself', async () => {
    await written();
    const folder = join(scratch, 'bench');
    mkdirSync(folder);
    saved(folder, modes(2).replaceAll('+ 15', '+ HBP'), 'panels.c');
    const config = saved(folder, 'expect: panels.c:mode1\ndefine: { HBP: 21 }', 'bench.yaml');
    const { code, stdout } = await runCli(['analyze', capture, '--config', config, '--json', '-']);
    expect([code, JSON.parse(stdout).provenance.command.slice(2)]).toEqual([
      0,
      ['--expect', 'panels.c:mode1', '--define', 'HBP=21'],
    ]);
  });
});
