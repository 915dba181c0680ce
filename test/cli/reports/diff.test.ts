import { describe, expect, test } from 'vitest';
import { diffReports } from '../../../cli/reports/index.ts';
import type { Check, Report } from '../../../decoders/report/report.ts';
import {
  examplePicture,
  exampleReport,
  exampleStretch,
  exampleWrite,
  LATE_LANE,
  pngOf,
  STEADY_CLOCK,
} from '../example-report.ts';

const against = (changes: Partial<Report>) => diffReports(exampleReport(), exampleReport(changes));
const withSetup = (changes: Partial<Check>) => ({
  checks: [{ ...LATE_LANE, ...changes }, STEADY_CLOCK],
});
const showing = (...pngs: Uint8Array[]) => ({
  evidence: { pictures: pngs.map((png, i) => examplePicture(i, png)), waveforms: [] },
});
const usualPicture = examplePicture(0).png;
const spottedPicture = pngOf(40, 24, (i) => (i === (5 * 40 + 7) * 3 ? i + 1 : i));

describe('no difference', () => {
  test.each<[string, Partial<Report>]>([
    ['a clock 100 ppm off', { video: [exampleStretch({ clockHz: 33_263_326 })] }],
    ['a longer capture', { video: [exampleStretch({ fields: 9, startNs: 5e6 })] }],
    ['a worst value one sample off', withSetup({ worst: { value: 3, low: 2, high: 4 }, count: 7 })],
    [
      'writes at other times',
      { commands: exampleReport().commands.map((c) => ({ ...c, timeNs: 7 })) },
    ],
    ['more frames of the same picture', showing(usualPicture, usualPicture)],
    [
      'a porch known only as a range',
      { video: [exampleStretch({ hBackPorch: null, hBackPorchRange: { low: 200, high: 220 } })] },
    ],
  ])('%s', (_name, changes) => {
    expect(against(changes)).toMatchObject({ differences: [], notCompared: [] });
  });

  test.each<[RegExp, Partial<Report>]>([
    [
      /fail on R3 against inconclusive/,
      withSetup({ status: 'inconclusive', worst: { value: 5, low: 0, high: 10 } }),
    ],
    [
      /sampling alone/,
      {
        ...withSetup({ status: 'inconclusive', worst: { value: 0, low: -10, high: 10 } }),
        ...showing(spottedPicture),
      },
    ],
    [/--msgpack/, { evidence: undefined }],
    [/no serial pins/, { signals: { dclk: 'CLK', r3: 'R3' }, commands: [], registers: [] }],
  ])('but said not to be compared: %s', (note, changes) => {
    const { differences, notCompared } = against(changes);
    expect(differences).toEqual([]);
    expect(notCompared.join('\n')).toMatch(note);
  });
});

describe('a difference', () => {
  test('in geometry', () => {
    expect(against({ video: [exampleStretch({ hBackPorch: 217 })] }).differences).toEqual([
      { topic: 'timing', what: 'Horizontal back porch in clocks', a: '216', b: '217' },
    ]);
  });

  test('in a finding, and the value behind it', () => {
    const mended = withSetup({ status: 'pass', worst: { value: 15, low: 14, high: 16 } });
    expect(against(mended).differences).toMatchObject([
      { topic: 'findings', a: 'fail on R3', b: 'pass' },
      { topic: 'timing', a: '2 ± 1 ns', b: '15 ± 1 ns' },
    ]);
  });

  test('in a register, by field', () => {
    const fields = { STB: { value: 0, meaning: 'standby', differsFromDefault: false } };
    const registers = [{ ...exampleReport().registers[0], value: 0x5e, fields }];
    expect(against({ registers }).differences).toEqual([
      { topic: 'registers', what: 'R5', a: '0x5F (STB = running)', b: '0x5E (STB = standby)' },
    ]);
  });

  test('in the order of writes alone', () => {
    const { differences } = against({ commands: exampleReport().commands.toReversed() });
    expect(differences.map(({ topic }) => topic)).toEqual(['writes', 'writes']);
  });

  test('of one inserted write, not of all that follow it', () => {
    const commands = [exampleWrite(1, 2), ...exampleReport().commands];
    expect(against({ commands }).differences).toEqual([
      { topic: 'writes', what: 'Transfer 1', a: 'nothing', b: '0x0102 (R1 = 0x02)' },
    ]);
  });

  test('of one byte in a long transfer, with its place', () => {
    const sending = (bytes?: number[]) =>
      exampleReport({ commands: [exampleWrite(1, 2, { word: null, bits: 80, bytes })] });
    const bytes = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    expect(diffReports(sending(bytes), sending([...bytes])).differences).toEqual([]);
    expect(diffReports(sending(bytes), sending(bytes.with(8, 0xff))).differences).toEqual([
      { topic: 'writes', what: 'Transfer 1: 1 of 10 bytes, from offset 8', a: '08 09', b: 'FF 09' },
    ]);
    expect(diffReports(sending(bytes), sending())).toMatchObject({
      differences: [],
      notCompared: [expect.stringContaining('only their number')],
    });
  });

  test('is not ruled out in the even fields of a report saved with --weave', () => {
    const frames = exampleReport().frames.map((frame) => ({ ...frame, height: 48 }));
    expect(against({ frames }).notCompared.join()).toContain('Even fields');
  });

  test('of one pixel in a later frame', () => {
    expect(against(showing(usualPicture, spottedPicture)).differences).toMatchObject([
      { topic: 'pictures', what: '1 of 960 pixels, in x 7 to 7 and y 5 to 5' },
    ]);
  });
});
