import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DCS, draw, init, simulateDcs, type Step, sunset, windowOf } from '../board/index.ts';
import { scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const folder = scratchFolder();
const SAMPLE = 'captures/samples/dcs-window.sr';
const AREA = { width: 40, height: 30 };

async function saved(name: string, script: Step[]): Promise<string> {
  const path = join(folder, name);
  await simulateDcs({ bus: '4-line', clockHz: 1e6, script }, { sampleRateHz: 8e6 }).writeSr(path);
  return path;
}

it('shows the sample’s commands, picture and fix in every report, and again from a saved one', async () => {
  const [html, md, csv, msgpack] = ['html', 'md', 'csv', 'msgpack'].map((ending) =>
    join(folder, `report.${ending}`),
  );
  const outputs = ['--html', html, '--md', md, '--csv', csv, '--msgpack', msgpack];
  const { code, stdout } = await runCli(['analyze', SAMPLE, '--panel', 'st7789v', ...outputs], {
    columns: 200,
  });
  expect(code).toBe(1);
  for (const text of [stdout, readFileSync(html, 'utf8'), readFileSync(md, 'utf8')]) {
    for (const part of [
      'CASET (2A 00 28 00 4F)',
      '4-line SPI',
      'RAMWR, 1,200 pixels',
      '00 28 00 50',
    ])
      expect(text).toContain(part);
  }
  expect(readFileSync(html, 'utf8')).toContain('The controller’s memory');
  expect(readFileSync(csv, 'utf8')).toMatch(/0x2C,true,write,RAMWR,.*,1200\n/);
  expect(stdout).toContain((await runCli(['report', msgpack], { columns: 200 })).stdout);
});

it('cuts around a command’s fault', async () => {
  const { code, stdout } = await runCli([
    'cut',
    SAMPLE,
    '--panel',
    'st7789v',
    '-o',
    join(folder, 'cut.sr'),
  ]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('Cut around dcs.window')]);
});

it('compares the init and the last picture, but not how often that was drawn', async () => {
  const picture = draw(sunset(40, 30), AREA);
  const good = await saved('good.sr', [...init(), ...picture]);
  const longer = await saved('longer.sr', [...init(), ...picture, ...picture]);
  const blot = [
    ...windowOf({ x: 3, y: 4, width: 1, height: 1 }),
    { command: DCS.RAMWR, data: [0xff, 0xff] },
  ];
  const other = await saved('other.sr', [...init({ madctl: 0x08 }), ...picture, ...blot]);
  expect((await runCli(['diff', good, longer, '--panel', 'st7789v'])).code).toBe(0);
  const { code, stdout } = await runCli(['diff', good, other, '--panel', 'st7789v'], {
    columns: 200,
  });
  expect(code).toBe(1);
  for (const part of ['BGR = BGR', '0x36 08 (MADCTL)', '1 of 1,200 pixels'])
    expect(stdout).toContain(part);
});
