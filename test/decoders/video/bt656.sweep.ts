import { describe, expect, test } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import { readCode } from '../../../decoders/buses/pixel/framing/bt656-codes.ts';
import {
  type Fault,
  painted,
  simulate,
  BT656_NTSC as WHOLE_BT656_NTSC,
} from '../../board/index.ts';
import { difference, keepIn, messagesWith, statusesOf } from '../analyze-board.ts';
import { A027DN02, BT656_NTSC } from '../cropped.ts';

// ITU-R BT.656, table 3: the codes for F V H = 000 to 111.
const CODES = [0x80, 0x9d, 0xab, 0xb6, 0xc7, 0xda, 0xec, 0xf1];

describe('a timing code', () => {
  const flagsOf = (fvh) => ({
    secondField: fvh >= 4,
    verticalBlanking: (fvh & 2) > 0,
    endsActive: fvh % 2 > 0,
  });

  test('is corrected whichever one bit is wrong, and refused with any two', () => {
    CODES.forEach((code, fvh) => {
      expect(readCode(code, 0xff)).toEqual({ ...flagsOf(fvh), wrongBits: 0 });
      for (let a = 0; a < 8; a++) {
        expect(readCode(code ^ (1 << a), 0xff)).toEqual({ ...flagsOf(fvh), wrongBits: 1 });
        for (let b = 0; b < a; b++)
          expect(readCode(code ^ (1 << a) ^ (1 << b), 0xff).wrongBits).toBe(2);
      }
    });
  });
});

describe('a stream', () => {
  async function withFault(
    fault: Fault | null,
    analyzer = {},
    video = BT656_NTSC,
    panel = A027DN02,
  ) {
    const board = { video, serial: [0x051e, 0x046b, 0x0616, 0x055f], faults: fault ? [fault] : [] };
    const { capture, frame } = simulate(board, { sampleRateHz: 200e6, ...analyzer });
    const frames = [];
    const report = await analyze(capture, { panel, onFrame: keepIn(frames) });
    const failed = report.checks.filter(({ status }) => status === 'fail');
    return {
      report,
      failed,
      errors: frames.map((drawn, field) => difference(drawn, frame(field))),
    };
  }
  const COARSE = { sampleRateHz: 125e6 };
  const SMALL = { ...BT656_NTSC, fields: 1 };
  const BYTE = ['d0', 'd1', 'd2', 'd3', 'd4', 'd5', 'd6', 'd7'] as const;
  const where = { field: 0, lines: [40] };

  test.for([
    ['one wrong bit in EAV', { kind: 'flipped-code', code: 'eav', bits: 0x20 }, 'bt656.protection'],
    [
      'two wrong bits in SAV',
      { kind: 'flipped-code', code: 'sav', bits: 0x11 },
      'bt656.protection',
    ],
    [
      'two wrong bits in EAV',
      { kind: 'flipped-code', code: 'eav', bits: 0x30 },
      'bt656.protection',
    ],
    ['a lost SAV', { kind: 'lost-code', code: 'sav' }, 'bt656.sequence'],
    ['a lost EAV', { kind: 'lost-code', code: 'eav' }, 'bt656.sequence'],
    [
      'an SAV of the other field',
      { kind: 'flipped-code', code: 'sav', bits: 0x80 ^ 0xc7 },
      'bt656.sequence',
    ],
  ] as const)('with %s reports it once and keeps the picture', async ([, fault, id]) => {
    const { failed, errors } = await withFault({ ...fault, ...where });
    expect(failed).toMatchObject([{ id, count: 1 }]);
    expect(errors).toHaveLength(2);
    expect(Math.max(...errors)).toBeLessThanOrEqual(2);
  });

  test('with a short line fails its period', async () => {
    const { failed } = await withFault({ kind: 'line-length', clocks: 1700, ...where });
    expect(failed.map(({ id }) => id)).toContain('h.period');
    expect(failed.find(({ id }) => id === 'h.period')).toMatchObject({
      count: 1,
      worst: { value: 1700 },
    });
  });

  test('with junk in blanking warns of the level', async () => {
    const { report } = await withFault({ kind: 'junk', ...where });
    expect(statusesOf(report, 'bt656.blanking')).toEqual(['warn']);
  });

  // ITU-R BT.1364 on eight lanes: flag, two identifiers, a count in fours, the data, a checksum.
  const packet = (count) => [0, 0xff, 0xff, 0x54, 0x80, count, ...Array(8).fill(0x55), 0x9c];

  test.for([
    ['a whole', packet(0x42), 'pass'],
    ['an overlong', packet(0x02).concat(Array(40).fill(0x55)), 'warn'],
  ] as const)('with %s ancillary packet', async ([, words, status]) => {
    const { report } = await withFault({ kind: 'ancillary', words, ...where }, COARSE, SMALL);
    expect(statusesOf(report, 'bt656.blanking')).toEqual([status]);
  });

  test('in which F never changes is progressive', async () => {
    const { report } = await withFault(null, COARSE, {
      ...SMALL,
      linesPerField: 54,
      fields: 3,
      perField: undefined,
    });
    expect(statusesOf(report, 'bt656.sequence')).toEqual(['pass']);
    expect(report.video).toMatchObject([{ interlaced: false, linesPerField: 54 }]);
  });

  test('whose V falls on lines 10 and 273 is NTSC, and BT.656-3 is named', async () => {
    const perField = (field) => (field % 2 ? { vStart: 7, activeLines: 253 } : undefined);
    const video = { ...WHOLE_BT656_NTSC, vStart: 6, activeLines: 254, perField };
    const { report } = await withFault(null, COARSE, video, 'a027dn02');
    expect(report.video).toMatchObject([{ standard: 'ntsc' }]);
    expect(report.causes[0]).toMatchObject({
      id: 'v.active',
      title: expect.stringContaining('BT.656-3'),
    });
  });

  test.for([
    ['ten bits', ['d7', 'd6', ...BYTE], 'D2'],
    ['eight bits and two strays', [...BYTE, 'hsync', 'vsync'], 'D0'],
  ] as const)('on channels D0 to D9 may be %s', async ([, lanes, lowest]) => {
    const names = [...lanes.map((_, bit) => `D${bit}`), 'PCLK'];
    const analyzer = { ...COARSE, probes: [...lanes, 'dclk'], names };
    const { report } = await withFault(null, analyzer, SMALL);
    expect(report.signals.d0).toBe(lowest);
    expect(statusesOf(report, 'bt656.protection')).toEqual(['pass']);
  });

  test('with 00 in active video warns of it', async () => {
    const black = { ...BT656_NTSC, picture: painted(() => [0, 0, 0]) };
    // Black has luma 10, which a low D4 turns into 00.
    const { report } = await withFault({ kind: 'stuck', pin: 'd4', level: 0, ...where }, {}, black);
    expect(statusesOf(report, 'bt656.reserved')).toEqual(['warn']);
  });

  test('is framed from the four high lanes alone', async () => {
    const { report } = await withFault(null, { probes: ['dclk', 'd4', 'd5', 'd6', 'd7'] });
    expect(report.video).toMatchObject([
      { mode: 'ccir656', clocksPerLine: 1716, linesPerField: 54.5 },
    ]);
    expect(statusesOf(report, 'bt656.protection')).toEqual(['skipped']);
    expect(messagesWith(report, 'fail')).toEqual([]);
  });
});
