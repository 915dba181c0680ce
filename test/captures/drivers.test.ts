/** `capture` with the habits of real drivers, as the stand-in for sigrok-cli has them. */
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openCapture } from '../../captures/open.ts';
import { scratchFolder } from '../environment.ts';
import { fakeBench } from './fake-bench.ts';
import { namesOf, readAll, readingOf } from './reading.ts';

const folder = scratchFolder();
const [FX2, KINGST, DSLOGIC] = ['fx2lafw', 'kingst-la2016', 'dreamsourcelab-dslogic'];
const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

describe.skipIf(process.platform === 'win32')('capture', () => {
  test.each([
    [FX2, '--channels D0..D7', range(8), 24e6],
    [FX2, '--channels D1,D2 --trigger D1=r --pre-trigger 33', [1, 2], 24e6],
    [FX2, '--trigger D1=r --pre-trigger 10', range(16), 12e6],
    [FX2, '--map cs=D9 --map scl=D2 --map sda=D3 --samplerate 1M', [2, 3, 9], 1e6],
    [KINGST, '--samplerate 12M', range(16), 10e6],
    [KINGST, '--channels CH0 --channels CH3', [0, 3], 100e6],
    [KINGST, '--map cs=CH0,scl=CH1', [0, 1], 20e6],
    [DSLOGIC, '--map dclk=0,hsync=8', [0, 8], 100e6],
    ['saleae-logic-pro', '--channels 1,2 --samplerate 2.5M', [1, 2], 2.5e6],
  ])('-d %s %s saves the samples alone, at their true rate', async (driver, flags, bits, hz) => {
    const { capture, output, read } = fakeBench(folder);
    const { code, stderr } = await capture(`${flags} --samples 9000`, driver);
    expect(code, stderr).toBe(0);
    const saved = await openCapture(output);
    const samples = range(9000).map((n) =>
      bits.reduce((all, bit, i) => all | (((n >> bit) & 1) << i), 0),
    );
    expect(namesOf(saved)).toHaveLength(bits.length);
    expect((await readAll(saved)).changes.join()).toBe(readingOf(samples).changes.join());
    expect([saved.timeBase.tickNs, Number(read('rate'))]).toEqual([1e9 / hz, hz]);
    expect(stderr).toContain(`9,000 samples of ${bits.length} channels`);
  });

  test.each([
    [DSLOGIC, '900mV', '0.9-0.9', false],
    [KINGST, '1.65', '1.4-1.4', true],
    ['saleae-logic16', '1.65V', '0.7-1.4', true],
  ])('-d %s --threshold %s sets the nearest in every run', async (driver, volts, pair, warns) => {
    const { capture, runs } = fakeBench(folder);
    const { code, stderr } = await capture(`--samples 10 --threshold ${volts}`, driver);
    expect([code, stderr.includes('nearest threshold')]).toEqual([0, warns]);
    expect(runs().map((run) => /voltage_threshold=(\S+)/.exec(run)?.[1])).toEqual([
      pair,
      pair,
      pair,
    ]);
  });

  test('passes each device option to every run', async () => {
    const { capture, runs } = fakeBench(folder);
    await capture(
      '--samples 10 --device-option external_clock=on --device-option clock_edge=f',
      DSLOGIC,
    );
    expect(
      runs().filter((run) => run.includes('-c external_clock=on -c clock_edge=f')),
    ).toHaveLength(3);
  });

  test('waits for a device that leaves the bus to load its firmware', async () => {
    const { capture } = fakeBench(folder, { FAKE_AWAY: '1' });
    expect((await capture('--samples 10 --channels D0')).stderr).toContain('Sampling at 24 MS/s');
  });

  test.each([
    [FX2, '--threshold 1.2', /no threshold that sigrok can set/],
    [FX2, '--threshold 33', /half the I\/O voltage/],
    [FX2, '--samplerate 24M', /Unable to sample.*\n.*Fewer channels/],
    [FX2, '--samplerate 1M --device-option colour=red', /'colour'.*\n.*--show/],
    [FX2, '--device-option samplerate=1', /Set samplerate with --samplerate/],
    [KINGST, '--channels CH0,PWM1', /PWM1 is not a logic channel/],
  ])('-d %s %s is refused', async (driver, flags, message) => {
    const { capture, output } = fakeBench(folder);
    const { code, stderr } = await capture(`${flags} --samples 10`, driver);
    expect([code, existsSync(output)]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });
});
