/** From a fault put into the simulated board to the cause and the fix. */
import { describe, expect, test } from 'vitest';
import {
  type Board,
  bordered,
  noise,
  PAL,
  pinsOf,
  RGB24_DE,
  RGB24_HV,
  testCard,
  UPS051,
  UPS052_320,
  YUV720,
} from '../../board/index.ts';
import { analyzeBoard, messagesWith, statusesOf } from '../analyze-board.ts';

const INIT = [0x051e, 0x055e, 0x040b, 0x055f];
const YUV_INIT = [0x051e, 0x0043, 0x046b, 0x055f];

function diagnose(board: Board, options = {}, analyzer = {}) {
  const whole = { video: UPS051, serial: INIT, ...board };
  return analyzeBoard(
    whole,
    { driftPpm: 30, jitterNs: 0.1, ...analyzer },
    { panel: 'a027dn02', ...options },
  );
}

describe('a wrong porch', () => {
  test.for([
    [
      { ...UPS051, hStart: 74 },
      INIT,
      'Start the line 4 clocks earlier, or write R7 = 0x4A (word 0x074A).',
      /right, and has rotated colours/,
    ],
    [
      { ...UPS051, hStart: 64 },
      INIT,
      'Start the line 6 clocks later, or write R7 = 0x40 (word 0x0740).',
      /2 pixels too far left\.$/,
    ],
    [
      { ...UPS051, vStart: 19 },
      INIT,
      'Start the picture 2 lines later, or write R6 = 0x13 (word 0x0613).',
      /2 lines too high\.$/,
    ],
    [
      { ...YUV720, hStart: 242 },
      YUV_INIT,
      'Start the line 2 clocks earlier, or write R6 = 0x95 (word 0x0695) and R7 = 0xF2 (word 0x07F2).',
      /swapped chroma/,
    ],
  ] as const)(
    'has one cause, its effect and both fixes: %#',
    async ([video, serial, fix, effect]) => {
      const { causes } = await diagnose({ video, serial });
      expect(causes).toMatchObject([
        { status: 'fail', fixes: [fix], effect: expect.stringMatching(effect) },
      ]);
    },
  );

  test('only warns against a default, and --init makes it pass', async () => {
    const board = { video: { ...UPS051, hStart: 74 }, serial: undefined };
    const { causes, verdict } = await diagnose(board);
    expect(causes).toMatchObject([{ id: 'h.back_porch', status: 'warn' }]);
    expect(causes[0].fixes[0]).toContain('0x074A');
    expect(verdict).toBe('pass');
    expect((await diagnose(board, { init: '051E 074A 055F' })).causes).toEqual([]);
  });

  test('behind a black border is bounded, not stated', async () => {
    const video = { ...UPS051, hStart: 100, picture: bordered(testCard, 4) };
    const {
      causes,
      video: [seen],
    } = await diagnose({ video });
    expect(seen).toMatchObject({ hBackPorch: null, hBackPorchRange: { low: 88, high: 112 } });
    expect(causes[0]).toMatchObject({
      status: 'fail',
      title: 'The picture is at least 18 clocks late',
    });
  });

  test('cannot be told through junk in blanking', async () => {
    const report = await diagnose({ video: { ...UPS051, hStart: 74 }, faults: [{ kind: 'junk' }] });
    expect(report.verdict).toBe('inconclusive');
    expect(statusesOf(report, 'h.back_porch')).toContain('inconclusive');
    expect(report.frames.filter(({ complete }) => complete)).toMatchObject([
      { width: 320, height: 240 },
    ]);
  });

  test('cannot be told vertically where every line carries data', async () => {
    const report = await diagnose({ video: { ...UPS051, vStart: 0, activeLines: 262 } });
    expect(report.causes).toMatchObject([{ id: 'v.back_porch', status: 'inconclusive' }]);
    expect(report.video).toMatchObject([{ hBackPorch: 70, vBackPorch: null }]);
  });

  test('is not blamed for a picture that is too wide', async () => {
    const report = await diagnose({ video: { ...UPS051, activeClocks: 975 } });
    expect(report.causes).toMatchObject([{ id: 'h.active', status: 'fail' }]);
  });

  test('of a dummy byte sent first warns, and gives its phase', async () => {
    const report = await diagnose({
      video: { ...UPS052_320, dummyPhase: 0 },
      serial: [0x051e, 0x041b, 0x055f],
    });
    expect(report.video[0].dummyPhase).toBe(0);
    expect(report.causes).toMatchObject([{ id: 'h.back_porch', status: 'warn' }]);
  });
});

describe('the wire against the registers', () => {
  test.for([
    ['mode', { video: UPS052_320 }, 'config.mode', 'R4 = 0x1B (word 0x041B)'],
    [
      'mode of equal size',
      { video: YUV720, serial: [0x051e, 0x042b, 0x055f] },
      'config.mode',
      'R0 = 0x43 (word 0x0043) and R4 = 0x6B',
    ],
    [
      'standard',
      { video: { ...YUV720, ...PAL }, serial: [0x051e, 0x0043, 0x0467, 0x055f] },
      'config.mode',
      'R4 = 0x63 (word 0x0463)',
    ],
    [
      'polarity of both syncs',
      { video: { ...UPS051, hsyncActive: 'high', vsyncActive: 'high' } },
      'sync.polarity',
      'R12 = 0x00 (word 0x0C00)',
    ],
    [
      'clock edge',
      { faults: [{ kind: 'hold', pins: 'all', ns: 1.5 }] },
      'data.hold',
      'Invert DCLK at the host, or write R12 = 0x07 (word 0x0C07).',
    ],
    ['standby', { serial: [0x051e, 0x040b] }, 'power.standby', 'R5 = 0x5F (word 0x055F)'],
  ] as const)(
    'a wrong %s is one cause, with the write that mends it',
    async ([, board, id, fix]) => {
      const { causes } = await diagnose(board);
      expect(causes).toMatchObject([{ id, status: 'fail', fixes: [expect.stringContaining(fix)] }]);
    },
  );

  test('a mode given by --mode is held against the registers only where the wire bears it out', async () => {
    const forced = { mode: 'ups052-320' };
    expect(statusesOf(await diagnose({}, forced), 'config.mode')).not.toContain('fail');
    expect(statusesOf(await diagnose({ video: UPS052_320 }, forced), 'config.mode')).toContain(
      'fail',
    );
  });

  test('YUV sent to a panel set to UPS052 is a wrong mode in progressive video too', async () => {
    const video = { ...YUV720, linesPerField: 262, fields: 1 };
    expect((await diagnose({ video, serial: [0x051e, 0x042b, 0x055f] })).causes[0].id).toBe(
      'config.mode',
    );
  });

  test('an HSYNC that lasts until the first data is too wide', async () => {
    const { causes } = await diagnose({ video: { ...UPS051, hSyncClocks: 70 } });
    expect(causes).toMatchObject([
      { id: 'h.sync', fixes: [expect.stringContaining('Shorten HSYNC by 1 clock')] },
    ]);
  });

  test('luma in the place of chroma warns', async () => {
    const { causes } = await diagnose({
      video: { ...YUV720, byteOrder: 'YCbYCr' },
      serial: YUV_INIT,
    });
    expect(causes).toMatchObject([{ id: 'config.byte_order', status: 'warn' }]);
    expect(causes[0].fixes[0]).toContain('R0 = 0xC3');
  });

  test('an init that never wakes the panel fails although video ran first', async () => {
    const serial = [{ word: 0x051e, at: { field: 0, line: 50 } }, 0x040b];
    const { causes } = await diagnose({ video: { ...UPS051, fields: 2, startNs: 0 }, serial });
    expect(causes).toMatchObject([{ id: 'power.standby', status: 'fail' }]);
  });

  test('DE of the other level is decoded, and warns', async () => {
    const report = await diagnose(
      { video: { ...RGB24_DE, deActive: 'high' }, serial: undefined },
      { panel: 'a090vw01' },
      { sampleRateHz: 400e6 },
    );
    expect(report.video).toMatchObject([{ mode: 'rgb24-de', hActive: 800, vActive: 480 }]);
    expect(report.causes).toMatchObject([{ id: 'sync.polarity', status: 'warn' }]);
  });

  test('DE beside the syncs does not overrule registers that select HV mode', async () => {
    const board = { video: { ...RGB24_HV, framing: 'sync+de' }, serial: [0x0001, 0x0888] } as const;
    const report = await diagnose(board, { panel: 'a090vw01' }, { sampleRateHz: 400e6 });
    expect(report.video).toMatchObject([{ mode: 'rgb24-hv', hBackPorch: 216, vBackPorch: 32 }]);
    expect(report.verdict).toBe('pass');
  });
});

describe('power-off', () => {
  const video = { ...UPS051, clockHz: 13.5e6, clocksPerLine: 858, hStart: 30, activeClocks: 640 };
  const afterStandby = (fields: number, stops: boolean) =>
    diagnose(
      {
        video: { ...video, fields: fields + 2 },
        serial: [0x0516, 0x0557, { word: 0x0556, at: { field: 0, line: 250 } }],
        faults: stops ? [{ kind: 'stop', field: fields + 1, lines: [0] }] : [],
      },
      { panel: 'a025bn02' },
      { sampleRateHz: 100e6 },
    );

  test.for([
    [2, true, 'fail'],
    [5, true, 'pass'],
    [1, false, 'inconclusive'],
  ] as const)('%i fields of video, which then stops (%s): %s', async ([fields, stops, status]) => {
    const report = await afterStandby(fields, stops);
    expect(statusesOf(report, 'power.off')).toEqual([status]);
    expect(statusesOf(report, 'power.standby')).toEqual(['pass']);
  });
});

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
    const faults = [{ kind: 'glitch', clock: 500, ns: 5, field: 0, lines: [100] }] as const;
    const { causes, checks } = await diagnose({ faults }, {}, { sampleRateHz: 500e6 });
    expect(causes).toMatchObject([{ id: 'clock.glitch', status: 'fail' }]);
    expect(checks[causes[0].checks[0]].places[0]).toMatchObject({
      line: 100,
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
  test.for([12e6, 16e6, 24e6, 25e6, 40e6, 50e6, 60e6])(
    'at %i S/s no video check decides',
    async (sampleRateHz) => {
      const report = await diagnose({ video: { ...UPS051, hStart: 90 } }, {}, { sampleRateHz });
      expect(report.causes[0]).toMatchObject({
        id: 'capture.samplerate',
        fixes: [expect.stringContaining('100 MS/s')],
      });
      expect(messagesWith(report, 'fail')).toEqual([]);
      expect(report.commands.map(({ word }) => word)).toEqual(INIT);
    },
  );

  test.for([16e6, 24e6, 40e6])('at %i S/s an alias is seen with no panel', async (sampleRateHz) => {
    const report = await diagnose({}, { panel: undefined }, { sampleRateHz });
    expect(statusesOf(report, 'capture.samplerate')).toEqual(['inconclusive']);
    expect(report.video).toEqual([]);
  });

  test('syncs alone give the raster, and skip the rest with a reason', async () => {
    const report = await diagnose({}, {}, { probes: ['hsync', 'vsync'] });
    expect(report.video).toMatchObject([{ linesPerField: 262, clockHz: null, hBackPorch: null }]);
    expect(statusesOf(report, 'v.period')).toEqual(['pass']);
    expect(messagesWith(report, 'skipped')).toContainEqual(
      expect.stringMatching(/^data.setup.*DCLK is not in the capture/),
    );
    expect(report.frames).toEqual([]);
  });

  test('with no clock, neither a guessed mode nor alternating blanking fails', async () => {
    const probes = pinsOf({ video: YUV720 }).filter((pin) => pin !== 'dclk');
    for (const panel of ['pd050qx1', 'a024cn02']) {
      const report = await diagnose({ video: YUV720, serial: undefined }, { panel }, { probes });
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
      video: { ...UPS051, fields: 5 },
      faults: [{ kind: 'stuck', pin: 'vsync', level: 1 }],
    });
    expect(causes[0]).toMatchObject({ id: 'capture.signals', title: 'VSYNC is missing' });
    expect(verdict).toBe('inconclusive');
  });

  test('an init that ends before the first line does not split the video', async () => {
    expect((await diagnose({}, { toNs: 11e6 })).video).toHaveLength(1);
  });

  test('a window shorter than a field is no pass', async () => {
    const report = await diagnose({}, { fromNs: 3e6, toNs: 9e6 });
    expect(report.causes[0].title).toBe('No complete field');
    expect(report.frames).toMatchObject([{ complete: false }]);
    expect(messagesWith(report, 'fail')).toEqual([]);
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
