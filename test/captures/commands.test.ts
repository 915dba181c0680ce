/** `info`, `devices` and `capture`. The real sigrok-cli is only ever asked for its demo driver. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { openCapture } from '../../captures/open.ts';
import { bundleCli } from '../cli/bundled-cli.ts';
import { runCli } from '../cli/run-cli.ts';
import { requireTool } from '../environment.ts';
import { sessionMembers, zipOf } from './exports.ts';
import { fakeBench } from './fake-bench.ts';
import { captureFiles, namesOf, readAll, readingOf } from './reading.ts';

const { folder, save } = captureFiles();
const words = (text: string): string[] => text.split(' ');

describe('info', () => {
  const trace = { names: ['CLK', '\x1b[2Jidle'], rateHz: 2e6, samples: [0, 1, 0, 1] };

  test('lists the rate, the length and every channel, with no escape codes', async () => {
    const { code, stdout } = await runCli(['info', save(await zipOf(sessionMembers(trace)))]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/Rate +2 MS\/s\n +Length +2 µs, 4 samples/);
    expect(stdout).toMatch(/0 +CLK +3 edges\n +@1 +\\x1b\[2Jidle +constant/);
  });

  test('writes JSON, but never over its input', async () => {
    const path = save(await zipOf(sessionMembers(trace)));
    const { stdout } = await runCli(['info', path, '--json', '-']);
    expect(JSON.parse(stdout)).toMatchObject({
      sampleRateHz: 2e6,
      samples: 4,
      durationNs: 2000,
      channels: [{ name: 'CLK', edges: 3 }, { edges: 0 }],
    });
    expect((await runCli(['info', path, '--json', path])).stderr).toMatch(/would overwrite/);
  });
});

describe('with the real sigrok-cli', () => {
  test('devices describes the demo driver', async (context) => {
    requireTool(context, 'sigrok-cli');
    const { stdout } = await runCli(words('devices --driver demo'));
    expect(stdout).toMatch(
      /Channels +D0 D1 .*\n +Rates +1 Hz - 1 GHz.*\n +Triggers +low, high, rising, falling, edge/,
    );
  });

  test('capture saves what the demo driver sends, named by role, and sigrok-cli reads it back', async (context) => {
    const sigrok = requireTool(context, 'sigrok-cli');
    const output = join(folder, 'demo.sr');
    const { code } = await runCli([
      ...words(
        'capture -d demo --map dclk=D0,hsync=D1,vsync=D2 --samplerate 1.5M --duration 2ms -o',
      ),
      output,
    ]);
    expect(code).toBe(0);
    const run = (...args: string[]): Buffer => execFileSync(sigrok, args);
    expect(String(run('-i', output, '--show'))).toMatch(
      /Samplerate: 1500000\nChannels: 3\n- DCLK: logic\n- HSYNC: logic\n- VSYNC: logic\n.*\n.*count: 3000/,
    );
    const direct = run(
      ...words('-d demo -c samplerate=1500000 -C D0,D1,D2 --samples 3000 -O binary'),
    );
    expect([...run('-i', output, '-O', 'binary')]).toEqual([...direct].map((sample) => sample & 7));
  });

  test('the bounds of a frame are not saved as samples', async (context) => {
    requireTool(context, 'sigrok-cli');
    const readings = [];
    for (const driver of ['demo', 'demo:limit_frames=1']) {
      const output = join(folder, 'framed.sr');
      await runCli([...words(`capture -d ${driver} --samples 500 -o`), output]);
      readings.push(await readAll(await openCapture(output)));
    }
    expect(readings[1]).toEqual({ ...readings[0], endTick: 500 });
  });

  test.for([
    ['-d nonesuch', /Driver nonesuch not found/],
    ['-d demo --channels D0,A0', /A0 is not a logic channel/],
    ['-d demo --map cs=D99', /D99/],
    ['-d demo --map cs=D0 --trigger sda=rising', /"sda" is not among the signals/],
  ] as const)('capture %s is refused', async ([flags, message], context) => {
    requireTool(context, 'sigrok-cli');
    const output = join(folder, 'refused.sr');
    const { code, stderr } = await runCli([...words(`capture ${flags} --samples 100 -o`), output]);
    expect([code, existsSync(output)]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });
});

describe.skipIf(process.platform === 'win32')('with a stand-in for sigrok-cli', () => {
  const bench = (behaviour?: Record<string, string>) => fakeBench(folder, behaviour);

  test('devices lists each one, and the rates of the one asked for', async () => {
    const several = await runCli(['devices'], bench({ FAKE_DEVICES: '2' }));
    expect(several.stdout).toMatch(/^Fake \\x1b\[31mLA.*fx2lafw:conn=1\.0.*fx2lafw:conn=1\.1/s);
    const one = await runCli(words('devices -d saleae-logic16 --json -'), bench());
    expect(JSON.parse(one.stdout)).toMatchObject([
      {
        sampleRates: ['500 kHz', '16 MHz', '25 MHz', '50 MHz', '100 MHz'],
        triggers: ['0', '1', 'r', 'f'],
        thresholds: [
          [0.7, 1.4],
          [1.4, 3.6],
        ],
      },
    ]);
    expect((await runCli(['devices'], bench({ FAKE_DEVICES: '0' }))).stdout).toMatch(
      /No device was found/,
    );
  });

  test('capture passes the device’s names and whole numbers, and repacks the channels', async () => {
    const { capture, output, runs } = bench();
    const { code, stderr } = await capture(
      '--map cs=D9,scl=D2 --samplerate 12.5M --duration 100us --trigger cs=falling --pre-trigger 10',
    );
    expect(code).toBe(0);
    expect(stderr).toMatch(/samples at 12 MS\/s, not 12.5 MS\/s/);
    expect(runs().at(-1)).toBe(
      '-d fx2lafw -c samplerate=12000000 -C D2,D9 -c captureratio=10 -t D9=f --samples 1200 -O binary',
    );
    const saved = await openCapture(output);
    expect(namesOf(saved)).toEqual(['SCL', 'CS']);
    expect(await readAll(saved)).toEqual(
      readingOf(Array.from({ length: 1200 }, (_, n) => ((n >> 2) & 1) | ((n >> 8) & 2))),
    );
  });

  test.each([
    [{}, '', /only 300 of 1,000 samples arrived before the device stopped/],
    [{ FAKE_THEN: 'fail' }, '', /sigrok-cli failed.*transfer failed/],
    [{ FAKE_THEN: 'ignore signals' }, ' --timeout 2s', /timed out/],
  ])(
    'a short capture is kept and reported, and the child is gone (%j)',
    async (behaviour, flags, message) => {
      const { capture, output, read } = bench({ FAKE_SAMPLES: '300', ...behaviour });
      const { code, stderr } = await capture(`--samplerate 1M --samples 1000${flags}`);
      expect([code, (await readAll(await openCapture(output))).endTick]).toEqual([2, 300]);
      expect(stderr).toMatch(message);
      expect(() => process.kill(Number(read('pid')), 0)).toThrow(/ESRCH/);
    },
  );

  test('Ctrl-C keeps what has arrived', async () => {
    const { env, output, read } = bench({ FAKE_SAMPLES: '300', FAKE_THEN: 'hang' });
    const child = spawn(
      process.execPath,
      [bundleCli(folder), ...words('capture -d fx2lafw --samplerate 1M --samples 1000 -o'), output],
      { env },
    );
    const sigrokPid = await vi.waitFor(
      () => Number(/\d+/.exec(read('pid'))?.[0] ?? read('not yet')),
      { timeout: 30_000 },
    );
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(2);
    expect((await readAll(await openCapture(output))).endTick).toBe(300);
    expect(() => process.kill(sigrokPid, 0)).toThrow(/ESRCH/);
  });

  test('no samples leave no file', async () => {
    const { capture, output } = bench({ FAKE_SAMPLES: '0' });
    const { code, stderr } = await capture('--samples 1000 --trigger D0=r');
    expect([code, existsSync(output)]).toEqual([2, false]);
    expect(stderr).toMatch(/No samples arrived.*\n.*trigger condition/);
  });

  test('with a panel it warns of a low rate, but not for the serial bus, and analyzes at once', async () => {
    const { capture } = bench();
    const video = await capture(
      '--map dclk=D0,hsync=D5,vsync=D9 --samples 2000 --panel a027dn02 --json -',
    );
    expect(video.stderr).toMatch(/12 MS\/s shows .* 27 MHz only as an alias/);
    expect(JSON.parse(video.stdout)).toMatchObject({
      signals: { dclk: 'DCLK', vsync: 'VSYNC' },
      capture: { samples: 2000 },
    });
    const serial = await capture('--map cs=D9,scl=D3,sda=D5 --samples 2000 --panel a027dn02');
    expect(serial.stderr).not.toMatch(/alias/);
  });

  test('several devices must be told apart', async () => {
    const { capture } = bench({ FAKE_DEVICES: '2' });
    expect((await capture('--samples 10')).stderr).toMatch(
      /one of fx2lafw:conn=1.0, fx2lafw:conn=1.1/,
    );
  });
});

test.each(['devices', `capture -d demo --samples 10 -o ${join(folder, 'never.sr')}`])(
  'without sigrok-cli, it says how to install it (%#)',
  async (command) => {
    const { code, stderr } = await runCli(words(command), { env: { PATH: folder } });
    expect(code).toBe(2);
    expect(stderr).toMatch(/not installed.*\n.*apt install sigrok-cli/);
  },
);
