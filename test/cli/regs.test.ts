import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const folder = scratchFolder();
const regs = (...args: string[]) => runCli(['regs', '--panel', 'a027dn02', ...args]);

it('decodes words in each form, and says where they leave the panel', async () => {
  const { code, stdout } = await regs('0x051E', '018Ah', 'R7=4A', '055F');
  expect(code).toBe(0);
  expect(stdout).toContain('VCOM_DC = 0.70 V');
  expect(stdout).toContain('*STB = normal operation');
  expect(stdout).toContain('It takes ups051, data from clock 74, picture from line 21.');
});

it.each([
  ['a027dn02', '051E', 'R5 = 0x5F (word 0x055F)'],
  ['st7789v', '3A 55; 29', 'SLPOUT (11)'],
])('says what would wake the %s', async (panel, init, write) => {
  const { stdout } = await runCli(['regs', '--panel', panel, init]);
  expect(stdout).toContain(`in standby. It shows nothing until ${write} wakes it.`);
});

it('exits 1 on a forbidden value, and 2 on a word that is none', async () => {
  expect(await regs('051E', '0710')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('the range is 50 to 255'),
  });
  expect(await regs('05XF')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('"05XF" is not a word'),
  });
});

it('writes JSON alone to standard output', async () => {
  const { stdout } = await regs('055F', '--json', '-');
  expect(JSON.parse(stdout)).toMatchObject({
    panel: { id: 'a027dn02' },
    commands: [{ register: 'R5', fields: { STB: { value: 1 } } }],
  });
});

it('reads a file, and will not overwrite it', async () => {
  const path = join(folder, 'init.c');
  writeFileSync(path, 'send(0x055F);');
  expect((await regs(path)).stdout).toContain('The panel is running.');
  expect((await regs(path, '--json', path)).code).toBe(2);
  expect(readFileSync(path, 'utf8')).toBe('send(0x055F);');
});

it.each([
  ['a027dn02', '055F'],
  ['st7789v', '11'],
])('speaks of no capture for the %s', async (panel, init) => {
  const { stdout } = await runCli(['regs', '--panel', panel, init]);
  expect(stdout).toContain('After power-on');
  expect(stdout).not.toMatch(/capture/i);
});

it('names a definition that matches nothing, as timing does', async () => {
  const [init, timing] = [join(folder, 'wide.c'), join(folder, 'mode.c')];
  writeFileSync(init, 'send(0x051E); if (dev->wide) send(0x055F);');
  writeFileSync(
    timing,
    'struct drm_display_mode m = { .hdisplay = W, .hsync_start = 330, .hsync_end = 340, .htotal = 400,' +
      ' .vdisplay = 240, .vsync_start = 244, .vsync_end = 246, .vtotal = 262 };',
  );
  const idle = ({ stdout }: { stdout: string }) => stdout.match(/--\w+ \S+(?= matches no name)/g);
  expect(idle(await regs(init, '--define', 'dev.wide,wdie', '--undefine', 'X'))).toEqual([
    '--define wdie',
    '--undefine X',
  ]);
  expect(idle(await runCli(['timing', timing, '--define', 'W=320,clock=9MHz,clokc=1']))).toEqual([
    '--define clokc',
  ]);
});
