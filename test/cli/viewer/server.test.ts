/** The viewer's server with no browser: whom it answers, what it refuses, and what it leaves behind. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { decode as decodePng } from 'fast-png';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { openCapture } from '../../../captures/open.ts';
import { DCS, init, noise, simulate, simulateDcs, TINY } from '../../board/index.ts';
import { requireTool, scratchFolder } from '../../environment.ts';
import { LOAD_TYPESCRIPT } from '../../tools.ts';
import { runCli } from '../run-cli.ts';
import { type Running, runViewer } from './running.ts';

const folder = scratchFolder();
const path = join(folder, 'board.sr');
const board = simulate({
  video: { ...TINY, encoding: 'serial-rgb', framing: 'sync+de', picture: noise(1) },
});
const saveWords = (file: string, serial: number[]) =>
  simulate({ serial }, { sampleRateHz: 50e6 }).writeSr(file);
beforeAll(() => board.writeSr(path));

describe('a running viewer', () => {
  let viewer: Running;
  beforeAll(async () => {
    viewer = await runViewer(path, { encoding: 'serial-rgb' });
  });
  afterAll(() => viewer.stop());

  const statusOf = async (url: URL | string, headers = {}) => {
    const [response] = await once(get(url, { headers }), 'response');
    response.destroy();
    return response.statusCode;
  };

  test('is on loopback, and opens the browser at the address that it prints', () => {
    expect(viewer.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{32}$/);
    expect(viewer.opened).toEqual([viewer.url]);
  });

  test.for(['/', 'page.css', 'status', 'scene', 'save-ticket'])(
    'gives %s only to its own page with the token',
    async (page) => {
      const url = viewer.urlOf(page);
      expect(await statusOf(url, { origin: url.origin })).toBe(200);
      expect(await statusOf(url.origin + url.pathname)).toBe(403);
      expect(await statusOf(viewer.urlOf(page, { token: '0'.repeat(32) }))).toBe(403);
      expect(await statusOf(url, { host: `other.example:${url.port}` })).toBe(403);
      expect(await statusOf(url, { origin: 'http://other.example' })).toBe(403);
    },
  );

  test('lets its page load nothing from elsewhere', async () => {
    const policy = (await fetch(viewer.url)).headers.get('content-security-policy');
    expect(policy).toContain("default-src 'none'; script-src 'self'; style-src 'self'");
    expect(policy).not.toMatch(/unsafe|\*|http/);
  });

  test.for<[string, object, number]>([
    ['steps', { from: 0, to: 10, columns: 1e6, group: 0 }, 400],
    ['steps', { from: 10, to: 10, columns: 10, group: 0 }, 400],
    ['steps', { from: -1, to: 'Infinity', columns: 10, group: 0 }, 400],
    ['steps', { from: 0, to: 10, columns: 10, group: 1 }, 400],
    ['steps', { from: 0, to: 2 ** 52, columns: 4096, group: 0 }, 200],
    ['decoded', { from: 0, to: 2 ** 52, columns: 4096, view: 'wire' }, 200],
    ['picture', { frame: 99, view: 'wire' }, 400],
    ['picture', { frame: 0, view: 'panel' }, 400],
    ['origin', { frame: 0, view: 'wire', x: 1e9, y: 1e9 }, 200],
    ['save-cut', { from: 0, to: 2 ** 40, markFrom: 0, markTo: 0 }, 422],
    ['scene', { revision: 7 }, 409],
    ['board.sr', {}, 404],
    ['constructor', {}, 404],
    ['pause', {}, 404],
  ])('answers %s %j with %i', async ([page, query, status]) => {
    expect(await statusOf(viewer.urlOf(page, query))).toBe(status);
  });

  test('saves the ticket page, a frame and a cut', async () => {
    const ticket = await viewer.ask('save-ticket');
    const html = Buffer.from(ticket.bytes).toString();
    expect(ticket.name).toBe('board.html');
    expect(html).toContain(createHash('sha256').update(readFileSync(path)).digest('hex'));
    expect(html).toContain('data:image/png');
    expect(html).not.toContain('<script');

    const frame = (await viewer.ask('scene')).frames.findIndex(({ isComplete }) => isComplete);
    const png = decodePng((await viewer.ask('save-frame', { frame, view: 'wire' })).bytes);
    expect([...png.data]).toEqual([...board.frame(0).rgb]);

    const cut = await viewer.ask('save-cut', {
      from: 1000,
      to: 1500,
      markFrom: 1100,
      markTo: 1200,
    });
    writeFileSync(join(folder, cut.name), cut.bytes);
    const saved = await openCapture(join(folder, cut.name));
    const blocks = saved.read([saved.channels.length - 1]);
    const { value: marker } = await blocks[Symbol.asyncIterator]().next();
    expect([...marker.ticks.subarray(0, marker.count), marker.endTick]).toEqual([100, 200, 500]);
  });

  test('keeps its port from another', async () => {
    const { code, stderr } = await runCli([
      'view',
      path,
      '--no-open',
      '--port',
      new URL(viewer.url).port,
    ]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('is in use')]);
  });
});

test.for([
  [[], 'no capture'],
  [[path, '--driver', 'demo'], 'both a capture and --driver'],
  [[path, '--duration', '1ms'], '--duration is for a recording'],
  [['-', '--watch'], 'A pipe cannot be watched'],
  [[join(folder, 'missing.sr'), '--watch'], 'does not exist'],
  [[path, '--map', 'dclk=nothing'], 'nothing'],
] as const)('view %j is refused before any address is printed', async ([args, problem]) => {
  expect(await runCli(['view', '--no-open', ...args])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(problem),
  });
});

test('a write is decoded above its pins, with its latching edges and the datasheet’s zones', async () => {
  const file = join(folder, 'write.sr');
  await saveWords(file, [0x074a]);
  const viewer = await runViewer(file, { panel: 'a027dn02' });
  onTestFinished(() => viewer.stop());
  const { span, rows } = await viewer.ask('scene');
  expect(rows.map(({ id }) => id).slice(0, 5)).toEqual(['commands', 'bytes', 'cs', 'scl', 'sda']);
  const screen = { from: span.tick, to: span.endTick, columns: 4000, view: 'wire' } as const;
  const { annotations, latchings } = await viewer.ask('decoded', screen);
  expect(annotations.commands.map(({ texts }) => texts[0])).toEqual([
    'R7 = 0x4A: HBLK = 74 clocks',
  ]);
  expect(parseInt(annotations.bytes.map(({ texts }) => texts[0]).join(''), 2)).toBe(0x074a);
  // A027DN02: SDA is set up and held for 50 ns, and a sample here is 20 ns.
  const { ticks, zones } = latchings.find(({ row }) => row === 'scl');
  expect([ticks.length, zones]).toEqual([16, [{ row: 'sda', setupTicks: 2.5, holdTicks: 2.5 }]]);
});

test('a file that has changed is not read under the old analysis', async () => {
  const file = join(folder, 'changed.sr');
  await saveWords(file, [0x074a]);
  const viewer = await runViewer(file, { open: false });
  onTestFinished(() => viewer.stop());
  await saveWords(file, [0x0750, 0x0751]);
  await expect(viewer.ask('save-cut', { from: 0, to: 9, markFrom: 0, markTo: 0 })).rejects.toThrow(
    'has changed',
  );
  expect(viewer.opened).toEqual([]);
});

test('--watch keeps the last capture while the file is unreadable, and then follows it', async () => {
  const file = join(folder, 'watched.sr');
  await saveWords(file, [0x074a]);
  const viewer = await runViewer(file, { watch: true, panel: 'a027dn02' });
  onTestFinished(() => viewer.stop());
  const actions = async () => (await viewer.ask('scene')).commands.map(({ action }) => action);
  writeFileSync(file, '');
  expect((await viewer.until(({ failure }) => failure !== null)).failure).toContain('is empty');
  expect(await actions()).toEqual(['R7 = 0x4A']);
  await saveWords(file, [0x0750]);
  expect(await viewer.until(({ revision }) => revision === 2)).toMatchObject({ failure: null });
  expect(await actions()).toEqual(['R7 = 0x50']);
});

test('--driver records again and again, and Ctrl-C leaves no file or process', async (context) => {
  const [wrapper, started] = [join(folder, 'sigrok-cli'), join(folder, 'started')];
  const script = `#!/bin/sh\necho $$ >>'${started}'\nexec '${requireTool(context, 'sigrok-cli')}' "$@"\n`;
  writeFileSync(wrapper, script, { mode: 0o755 });
  const temporary = join(folder, 'temporary');
  mkdirSync(temporary);
  const args = 'view --no-open -d demo --map cs=D0,scl=D1,sda=D2 --samplerate 1M --duration 2ms';
  const child = spawn(process.execPath, [...LOAD_TYPESCRIPT, 'cli/main.ts', ...args.split(' ')], {
    env: { ...process.env, TMPDIR: temporary, PANELSCOPE_SIGROK_CLI: wrapper },
  });
  onTestFinished(() => void child.kill());
  const url = String((await once(child.stdout, 'data'))[0])
    .trim()
    .replace('?', 'status?');
  const ours = () => readdirSync(temporary).filter((name) => name.startsWith('panelscope'));
  for await (const text of (await fetch(url)).body.pipeThrough(new TextDecoderStream()))
    if (/"revision":[2-9].*"Recording"/.test(text)) break;
  expect(ours()).not.toEqual([]);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(ours()).toEqual([]);
  expect(readFileSync(started, 'utf8').trim().split('\n').map(Number).filter(isAlive)).toEqual([]);
});

test('commands that the list has no room for are still marked', async () => {
  const file = join(folder, 'busy.sr');
  const script = Array.from({ length: 14_000 }, () => ({ command: DCS.DISPON }));
  await simulateDcs({ bus: '8080', script: [...init(), ...script] }).writeSr(file);
  const viewer = await runViewer(file, { panel: 'st7789v' });
  onTestFinished(async () => void (await viewer.stop()));
  const { commands, unlisted } = await viewer.ask('scene');
  const tick = (commands[9_000].tick + 5 * commands.at(-1).tick) / 6;
  expect(commands.some((listed) => Math.abs(listed.tick - tick) < 100)).toBe(false);
  expect(unlisted.some((run) => run.tick < tick && tick < run.endTick)).toBe(true);
});

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
