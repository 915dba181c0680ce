/** What the datasheets say beyond their timing tables, and how firmly they say it. */
import { describe, expect, test } from 'vitest';
import { decodeWords } from '../../../decoders/decode-words.ts';
import { limitsFor } from '../../../decoders/panels/limits.ts';
import { loadPanel } from '../../../decoders/panels/load.ts';
import { settingOf, writesFor, writesInWords } from '../../../decoders/panels/settings.ts';
import { TIDY } from '../../board/index.ts';
import { scratchFolder } from '../../environment.ts';
import { analyzeBoard, statusesOf } from '../analyze-board.ts';
import { saveProfile, stateAfter } from '../panels/profiles.ts';
import { BT656_NTSC, croppedPanel, RGB24_QVGA, UPS051 } from '../cropped.ts';

const folder = scratchFolder();
const regs = async (id: string, ...words: number[]) => decodeWords(await loadPanel(id), words);
const problems = async (id: string, ...words: number[]) =>
  (await regs(id, ...words)).checks.filter(({ status }) => status !== 'pass');
const exact = async (id: string, board) =>
  analyzeBoard(
    { ...board, untidiness: TIDY },
    { sampleRateHz: 'exact' },
    { panel: await croppedPanel(id) },
  );
const pvi = (...words: number[]) => words.map((word) => ({ word, bits: 13 }));

describe('a panel that is awake and blank', () => {
  test.for([
    ['a027dn02', [0x051e, 0x055b], 'SHDB2 = 0', '0x055F'],
    ['a027dn02', [0x051e, 0x0559], 'SHDB2 = 0', '0x055D'],
    ['a027dn02', [0x051e, 0x0d00, 0x055f], 'CONTRAST_RGB = 0', '0x0D40'],
    ['a025bn02', [0x0516, 0x0553], 'SHDB2 = 0', '0x0557'],
    ['a024cn02', [0x000e], 'SHCB = 0', '0x000F'],
    ['pd050qx1', [0x514], 'AUTO_DP = 0', '0x0554'],
  ] as const)('%s after %j', async ([id, words, reason, fix]) => {
    expect(await problems(id, ...words)).toMatchObject([
      {
        id: 'power.blank',
        message: expect.stringContaining(reason),
        advice: [expect.stringContaining(fix)],
      },
    ]);
  });

  test('is not one in standby, or with a backlight driver of its own', async () => {
    expect(await problems('a027dn02', 0x051e, 0x055a)).toEqual([]);
    expect(await problems('a027dn02', 0x051e, 0x055d)).toEqual([]);
  });

  test.for([
    ['from the start fails', [0x055b], 'fail'],
    ['for a step of the init is no finding', [0x055b, 0x055f], undefined],
    [
      'after showing the picture warns',
      [0x055f, { word: 0x055b, at: { field: 0, line: 20 } }],
      'warn',
    ],
    [
      'as the capture ends is unsettled',
      [0x055f, { word: 0x055b, at: { field: 1, line: 40 } }],
      'inconclusive',
    ],
  ] as const)('under video %s', async ([, words, status]) => {
    const board = { video: { ...UPS051, fields: 2 }, serial: [0x051e, ...words] };
    expect(statusesOf(await exact('a027dn02', board), 'power.blank').at(0)).toBe(status);
  });
});

describe('settings that the mode’s table forbids', () => {
  test.for([
    ['a025bn02', [0x0516, 0x07c8], 'the maximum is 121 clocks', '0x0779'],
    ['a025bn02', [0x0516, 0x0601], 'the minimum is 3 lines', '0x0603'],
    ['a027dn02', [0x051e, 0x0413, 0x0695, 0x0702], 'the minimum is 3 clocks', '0x0703'],
    ['pd050qx1', [0x102, 0x4b2, 0x007], 'no table', 'PAL'],
  ] as const)('%s after %j', async ([id, words, reason, fix]) => {
    expect(await problems(id, ...words)).toMatchObject([
      {
        id: 'reg.range',
        status: 'fail',
        message: expect.stringContaining(reason),
        advice: [expect.stringContaining(fix)],
      },
    ]);
  });

  test('are not those that one of the detected standards allows', async () => {
    expect(await problems('a027dn02', 0x051e, 0x041b, 0x0695, 0x0702)).toEqual([]);
  });

  test('a value outside its own range is one cause, with a headline', async () => {
    const { causes } = await exact('a027dn02', { serial: [0x051e, 0x0710] });
    expect(causes.map(({ title }) => title)).toEqual(['HBLK is set outside its range']);
  });
});

describe('the recommended init', () => {
  test.for([
    [[0x0516, 0x040b, 0x0557]],
    [[0x0516, 0x0418, 0x0555]],
    [[0x0516, 0x044b, 0x0557]],
    [[0x0516, 0x0043, 0x046b, 0x0557]],
    [[0x0340]],
  ])('is not missed in %j', async ([words]) => {
    expect((await regs('a025bn02', ...words)).notes).toEqual([]);
  });

  test('names the step that is missing, and fails nothing', async () => {
    const report = await exact('a025bn02', { serial: [0x041b, 0x0557] });
    expect(report.notes).toEqual([expect.stringMatching(/§G.3.*global reset, R5 = 0x16/)]);
    expect(report.causes).toEqual([]);
  });

  test('takes one register a step', async () => {
    const path = saveProfile(
      folder,
      'extends: a027dn02\ninit: { both: { set: { STB: 1, YUV: 0 } } }',
    );
    await expect(loadPanel(path)).rejects.toThrow(/:3:.*exactly one register/);
  });
});

describe('PD050QX1', () => {
  test.for([
    ['a read', [0x1000], 'reg.reserved', /read bit/],
    ['PSC = 1 with RESL at its default', [0x007], 'reg.range', /RESL is 2/],
    ['FRP', [0x101, 0x007, 0x4f1], 'config.inverted', /FRP = 1/],
  ] as const)('warns of %s', async ([, words, id, message]) => {
    expect(await problems('pd050qx1', ...words)).toMatchObject([
      { id, status: 'warn', message: expect.stringMatching(message) },
    ]);
  });

  test('is never advised to set PSC and leave RESL reserved', async () => {
    const panel = await loadPanel('pd050qx1');
    const context = { mode: null, standard: null };
    const writes = writesFor({ modes: ['rgb24-hv'] }, { panel, state: stateAfter(panel), context });
    expect(writesInWords(writes ?? [])).toMatch(/R0 = 0x07.*R1 = 0x01/);
  });

  test.for([
    [0x590, 'pass', 3],
    [0x59e, 'warn', 10],
  ] as const)('after R5 word %i, four fields of video %s', async ([word, status, min]) => {
    const serial = [
      ...pvi(0x101, 0x007, word),
      { word: 0x005, bits: 13, at: { field: 0, line: 42 } },
    ];
    const faults = [{ kind: 'stop', field: 5, lines: [0] }];
    const { checks } = await exact('pd050qx1', {
      video: { ...RGB24_QVGA, fields: 6 },
      serial,
      faults,
    });
    expect(checks.filter(({ id }) => id === 'power.off')).toMatchObject([
      { status, limit: { min } },
    ]);
  });

  test.for([
    [18, 'pass'],
    [20, 'warn'],
  ] as const)('DEN %i lines after VS: %s', async ([vStart, status]) => {
    const video = { ...RGB24_QVGA, framing: 'sync+de', vStart };
    const { checks } = await exact('pd050qx1', { video, serial: pvi(0x101, 0x007) });
    expect(checks.filter(({ title }) => title.startsWith('VSYNC to first DE'))).toMatchObject([
      { status },
    ]);
  });
});

describe('how firm a figure is', () => {
  test('the A025BN02’s own CCIR656 init raises nothing', async () => {
    const report = await exact('a025bn02', { video: BT656_NTSC, serial: [0x0516, 0x044b, 0x0557] });
    expect(statusesOf(report, 'v.back_porch')).toContain('pass');
    expect(statusesOf(report, 'v.back_porch')).not.toContain('warn');
  });

  test('the default VBLK is 22 lines in CCIR656 NTSC alone', async () => {
    const panel = await loadPanel('a027dn02');
    const start = (mode: string) =>
      settingOf(panel, 'vStartOdd', stateAfter(panel), { mode, standard: 'ntsc' });
    expect(start('ccir656')).toMatchObject({
      value: 22,
      assumption: expect.stringContaining('21'),
    });
    expect(start('yuv720')).toMatchObject({ value: 21, assumption: null });
  });

  const [printed, assumed] = [{ assumption: null }, { assumption: expect.any(String) }];
  const typical = { min: null, max: null };
  test.for([
    ['a027dn02', 'ups051', 'v.active', [{ min: 240, max: 240, ...printed }]],
    ['a027dn02', 'yuv720', 'v.active', [{ ...typical, typ: [240] }]],
    ['a027dn02', 'ccir656', 'v.active', [{ max: 244, ...assumed }]],
    ['a027dn02', 'ccir656', 'h.active', [assumed]],
    ['a025bn02', 'ccir656', 'h.active', [{ source: 'A025BN02 §B.5.c', ...printed }]],
    ['a025bn02', 'ups051', 'h.period', [{ max: 67, ...assumed }, { max: 68.03 }, { max: 864 }]],
    ['a024cn02', 'ups051', 'h.active', [{ source: 'A024CN02 §A', ...assumed }]],
    ['pd050qx1', 'yuv720', 'h.active', [{ ...typical, typ: [1440] }]],
    ['pd050qx1', 'rgb24-hv', 'v.active', [{ ...typical, source: 'PD050QX1 §3' }]],
  ] as const)('%s %s %s', async ([id, mode, parameter, rows]) => {
    expect(limitsFor(await loadPanel(id), parameter, { mode, standard: 'ntsc' })).toMatchObject(
      rows,
    );
  });
});
