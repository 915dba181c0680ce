/** The wire against the registers, and the panel's power state. */
import { describe, expect, test } from 'vitest';
import { PAL } from '../../board/index.ts';
import { statusesOf } from '../analyze-board.ts';
import {
  cropped,
  croppedPanel,
  RGB24_DE,
  RGB24_HV,
  UPS051,
  UPS052_320,
  YUV720,
} from '../cropped.ts';
import { diagnose, YUV_INIT } from './diagnose.ts';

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
      { video: cropped({ ...YUV720, ...PAL }), serial: [0x051e, 0x0043, 0x0467, 0x055f] },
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
    const video = { ...YUV720, linesPerField: 54, fields: 1 };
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
    const serial = [{ word: 0x051e, at: { field: 0, line: 10 } }, 0x040b];
    const { causes } = await diagnose({ video: { ...UPS051, fields: 2, startNs: 0 }, serial });
    expect(causes).toMatchObject([{ id: 'power.standby', status: 'fail' }]);
    expect(causes[0].message).toContain('against the registers only once it is awake');
  });

  test('an init that never wakes the panel gets a note where no video is probed', async () => {
    const notesAfter = async (serial) =>
      (await diagnose({ video: undefined, serial })).notes.join();
    expect(await notesAfter([0x051e, 0x040b])).toMatch(/in standby.*R5 = 0x5F/);
    expect(await notesAfter([0x051e, 0x055f])).not.toContain('standby');
  });

  test('DE of the other level is decoded, and warns', async () => {
    const report = await diagnose(
      { video: { ...RGB24_DE, deActive: 'high' }, serial: undefined },
      { panel: await croppedPanel('a090vw01') },
      { sampleRateHz: 400e6 },
    );
    expect(report.video).toMatchObject([{ mode: 'rgb24-de', hActive: 800, vActive: 32 }]);
    expect(report.causes).toMatchObject([{ id: 'sync.polarity', status: 'warn' }]);
  });

  test('DE beside the syncs does not overrule registers that select HV mode', async () => {
    const board = { video: { ...RGB24_HV, framing: 'sync+de' }, serial: [0x0001, 0x0888] } as const;
    const report = await diagnose(
      board,
      { panel: await croppedPanel('a090vw01') },
      { sampleRateHz: 400e6 },
    );
    expect(report.video).toMatchObject([{ mode: 'rgb24-hv', hBackPorch: 216, vBackPorch: 32 }]);
    expect(report.verdict).toBe('pass');
  });
});

describe('power-off', () => {
  const video = { ...UPS051, clockHz: 13.5e6, clocksPerLine: 858, hStart: 30, activeClocks: 640 };
  const afterStandby = async (fields: number, stops: boolean) =>
    diagnose(
      {
        video: { ...video, fields: fields + 2 },
        serial: [0x0516, 0x0557, { word: 0x0556, at: { field: 0, line: 42 } }],
        faults: stops ? [{ kind: 'stop', field: fields + 1, lines: [0] }] : [],
      },
      { panel: await croppedPanel('a025bn02') },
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

test('a panel set to HV mode, with only DE probed, is not passed', async () => {
  const report = await diagnose(
    { video: RGB24_DE, serial: [0x0001, 0x0888] },
    { panel: await croppedPanel('a090vw01') },
    { sampleRateHz: 400e6 },
  );
  expect(report.causes).toMatchObject([
    {
      id: 'config.mode',
      status: 'inconclusive',
      fixes: ['Probe HSYNC and VSYNC too.', expect.stringContaining('0x0808')],
    },
  ]);
});
