/** Faults of single pins and single events, and captures that cannot decide. */
import { describe, expect, test } from 'vitest';
import { bordered, noise, pinsOf, testCard } from '../../board/index.ts';
import { messagesWith, statusesOf } from '../analyze-board.ts';
import { croppedPanel, UPS051, UPS052_320, YUV720 } from '../cropped.ts';
import { diagnose, INIT } from './diagnose.ts';

describe('lanes and the clock', () => {
  const video = { ...UPS051, picture: noise(3) };

  test.for([
    [{ kind: 'stuck', pin: 'd2', level: 1 }, ['d2']],
    [{ kind: 'duplicate', pin: 'd5', of: 'd4' }, ['d4', 'd5']],
  ] as const)('%o warns', async ([fault, signals]) => {
    const { checks } = await diagnose({ video, faults: [fault] });
    expect(checks.filter(({ id }) => id === 'data.lanes')).toMatchObject([
      { status: 'warn', signals },
    ]);
  });

  test('a glitch is the one cause of the long line that it makes', async () => {
    const faults = [{ kind: 'glitch', clock: 500, ns: 5, field: 0, lines: [40] }] as const;
    const { causes, checks } = await diagnose({ faults }, {}, { sampleRateHz: 500e6 });
    expect(causes).toMatchObject([{ id: 'clock.glitch', status: 'fail' }]);
    expect(checks[causes[0].checks[0]].places[0]).toMatchObject({
      line: 40,
      clock: expect.closeTo(500.5, -0.5),
    });
    expect(
      (await diagnose({ faults }, { glitchNs: 9 }, { sampleRateHz: 500e6 })).causes.filter(
        ({ id }) => id === 'clock.glitch',
      ),
    ).toEqual([]);
  });

  test('faults on two lanes are two causes', async () => {
    const faults = [
      { kind: 'setup', pins: ['d1'], ns: 2 },
      { kind: 'hold', pins: ['d6'], ns: 2 },
    ] as const;
    const { causes } = await diagnose({ faults }, {}, { sampleRateHz: 1e9 });
    expect(causes.map(({ id }) => id)).toEqual(['data.setup', 'data.hold']);
  });

  test('stated skew widens the doubt', async () => {
    const faults = [{ kind: 'setup', pins: ['d1'], ns: 4.5 }] as const;
    expect((await diagnose({ faults }, {}, { sampleRateHz: 1e9 })).verdict).toBe('fail');
    expect((await diagnose({ faults }, { skewNs: 2 }, { sampleRateHz: 1e9 })).verdict).toBe(
      'inconclusive',
    );
  });
});

describe('the capture before the board', () => {
  test('an alias with no lines to tell the clock by decides nothing', async () => {
    const probes = ['dclk', 'd0', 'd1', 'cs', 'scl', 'sda'];
    const report = await diagnose({}, {}, { sampleRateHz: 24e6, probes });
    expect(report.causes[0]).toMatchObject({
      id: 'capture.samplerate',
      fixes: [expect.stringContaining('100 MS/s'), 'Probe HSYNC or DE too.'],
    });
    expect(messagesWith(report, 'fail')).toEqual([]);
    expect(report.commands.map(({ word }) => word)).toEqual(INIT);
  });

  test('syncs alone give the raster, and skip the rest with a reason', async () => {
    const report = await diagnose({}, {}, { probes: ['hsync', 'vsync'] });
    expect(report.video).toMatchObject([
      { linesPerField: 54, clockHz: null, clocksPerLine: null, hBackPorch: null },
    ]);
    expect(statusesOf(report, 'v.period')).toEqual(['pass']);
    expect(messagesWith(report, 'skipped')).toContainEqual(
      expect.stringMatching(/^data.setup.*DCLK is not in the capture/),
    );
    expect(report.frames).toEqual([]);
  });

  test('with no clock, neither a guessed mode nor alternating blanking fails', async () => {
    const probes = pinsOf({ video: YUV720 }).filter((pin) => pin !== 'dclk');
    for (const panel of ['pd050qx1', 'a024cn02']) {
      const report = await diagnose(
        { video: YUV720, serial: undefined },
        { panel: await croppedPanel(panel) },
        { probes },
      );
      expect(messagesWith(report, 'fail')).toEqual([]);
    }
  });

  test('noise on four lanes is not taken for BT.656 codes', async () => {
    const probes = ['dclk', 'hsync', 'vsync', 'd4', 'd5', 'd6', 'd7'];
    for (const seed of [1, 2, 3, 4]) {
      const report = await diagnose({ video: { ...UPS051, picture: noise(seed) } }, {}, { probes });
      expect(report.video).toMatchObject([{ framing: 'sync' }]);
    }
  });

  test('a dead VSYNC is named', async () => {
    const { causes, verdict } = await diagnose({
      video: { ...UPS051, fields: 24 },
      faults: [{ kind: 'stuck', pin: 'vsync', level: 1 }],
    });
    expect(causes[0]).toMatchObject({ id: 'capture.signals', title: 'VSYNC is missing' });
    expect(verdict).toBe('inconclusive');
  });

  test('an init that ends before the first line does not split the video', async () => {
    expect((await diagnose({}, { toNs: 2.3e6 })).video).toHaveLength(1);
  });

  test('a window shorter than a field is no pass', async () => {
    const report = await diagnose({}, { fromNs: 1e6, toNs: 3e6 });
    expect(report.causes[0].title).toBe('No complete field');
    expect(report.frames).toMatchObject([{ complete: false }]);
    expect(messagesWith(report, 'fail')).toEqual([]);
  });
});

describe('one stray event', () => {
  test('a warning does not hide a doubt from the verdict', async () => {
    const video = { ...UPS052_320, picture: bordered(testCard, 8) };
    expect((await diagnose({ video, serial: undefined })).verdict).toBe('inconclusive');
  });

  test('a reset after the init is named', async () => {
    const serial = [...INIT, { word: 0x051e, at: { field: 0, line: 20 } }];
    const { causes } = await diagnose({ video: { ...UPS051, fields: 2 }, serial });
    expect(causes[0].message).toContain('a global reset leaves it in standby');
  });

  test('a place in a field whose start is cut off still has its line', async () => {
    const faults = [{ kind: 'line-length', clocks: 1000, field: 0, lines: [45] }] as const;
    const { checks } = await diagnose({ video: { ...UPS051, fields: 2 }, faults }, { fromNs: 1e6 });
    expect(checks.find(({ status }) => status === 'fail').places).toMatchObject([
      { field: 0, line: 45 },
    ]);
  });
});

test('a waived check stays in the report, and leaves the verdict', async () => {
  const report = await diagnose({ video: { ...UPS051, hStart: 74 } }, { ignore: ['h.back_porch'] });
  expect(report.verdict).toBe('pass');
  expect(report.checks.filter(({ waived }) => waived)).toMatchObject([
    { id: 'h.back_porch', status: 'skipped', waived: 'fail' },
  ]);
  await expect(diagnose({}, { ignore: ['h.backporch'] })).rejects.toThrow('h.back_porch');
});
