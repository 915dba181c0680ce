/** From a porch put wrong on the simulated board to the cause and the fix. */
import { describe, expect, test } from 'vitest';
import { bordered, painted, testCard, UPS051 as WHOLE_UPS051 } from '../../board/index.ts';
import { statusesOf } from '../analyze-board.ts';
import { RGB24_HV, UPS051, UPS052_320, YUV720 } from '../cropped.ts';
import { diagnose, INIT, YUV_INIT } from './diagnose.ts';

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
      { width: 320, height: 32 },
    ]);
  });

  test('cannot be told vertically where every line carries data', async () => {
    const report = await diagnose({ video: { ...UPS051, vStart: 0, activeLines: 54 } });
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

describe('with no panel', () => {
  const alone = (video) => diagnose({ video, serial: undefined }, { panel: undefined });

  test('an unknown raster takes its window and porches from the data', async () => {
    const video = {
      ...RGB24_HV,
      clockHz: 9e6,
      clocksPerLine: 525,
      hStart: 43,
      activeClocks: 480,
      linesPerField: 50,
      vStart: 12,
      activeLines: 36,
      hSyncClocks: 30,
      vSyncClocks: 1050,
    };
    expect((await alone(video)).video).toMatchObject([
      { hBackPorch: 43, vBackPorch: 12, hActive: 480, vActive: 36 },
    ]);
    const { frames } = await alone({ ...video, gated: true });
    expect(frames.filter(({ complete }) => complete)).toMatchObject([{ width: 480, height: 36 }]);
  });

  test('a small grey picture in a known timing bounds the porch, and states none', async () => {
    const { video } = await alone({
      ...WHOLE_UPS051,
      picture: bordered(
        painted(() => [99, 99, 99]),
        30,
      ),
    });
    expect(video).toMatchObject([
      { hBackPorch: null, hBackPorchRange: { high: 160 }, vBackPorch: null },
    ]);
  });

  test('typical timing names the mode behind a black border, and leaves the porch a range', async () => {
    const { video, frames } = await alone({ ...WHOLE_UPS051, picture: bordered(testCard, 8) });
    expect(video).toMatchObject([
      { mode: 'ups051', hBackPorch: null, hBackPorchRange: { low: 46, high: 94 } },
    ]);
    expect(frames.filter(({ complete }) => complete)).toMatchObject([{ width: 320, height: 240 }]);
  });
});
