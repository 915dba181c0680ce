/** Each fix is applied to the file by its words, and the host that results is simulated. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkTiming } from '../../../../decoders/check-timing.ts';
import { chooseTiming } from '../../../../decoders/hosts/timing/read.ts';
import { loadPanel } from '../../../../decoders/panels/load.ts';
import { painted } from '../../../board/index.ts';
import { scratchFolder } from '../../../environment.ts';
import { analyzeBoard } from '../../analyze-board.ts';
import { applyFix, read } from '../../hosts/timing/sources.ts';
import { saved, sourceOf, timingOf, videoOf } from './hosts.ts';

const scratch = scratchFolder();
/** PD050QX1 §12-3: the picture starts on clock 68 and line 18. */
const QVGA = timingOf(6.43e6, [30, 38, 320, 20], [3, 15, 240, 4]);
/** Jitter makes an exact trace several times as slow to tally. */
const STEADY = { blanking: 'rest', jitterNs: 0, sweeps: [] };
const picture = painted(() => [255, 255, 255]);

const changed = (axis, counts, timing = QVGA) => ({
  ...timing,
  [axis]: { ...timing[axis], ...counts },
});

/** `slip` is what the driver does to its counts. */
function run(text, { slip = (timing) => timing, perPixel = 1 } = {}) {
  const timing = slip({ ...read(text)[0], clockHz: read(text)[0].clockHz ?? QVGA.clockHz });
  const video = videoOf(timing, { framing: 'sync', picture }, perPixel);
  const options = {
    panel: 'pd050qx1',
    mode: perPixel === 3 ? 'serial-rgb' : 'rgb24-hv',
    expect: saved(scratch, text, 'host'),
  };
  return analyzeBoard({ video, untidiness: STEADY }, { sampleRateHz: 'exact' }, options);
}

test.each([
  ['dts', changed('h', { backPorch: 42 }), 'host line 6: set hback-porch to 38, or write R'],
  ['drm', changed('h', { backPorch: 80, frontPorch: 10 }), 'host line 6: set htotal to 398'],
  [
    'ltdc',
    changed('v', { backPorch: 12, frontPorch: 7 }),
    'host line 6: set AccumulatedVBP to 17; line 7: set AccumulatedActiveH to 257',
  ],
  [
    'esp-idf',
    changed('h', { sync: 2, backPorch: 66 }),
    'set hsync_pulse_width to 30; line 6: set hsync_back_porch to 38',
  ],
  ['pi-kms', { ...QVGA, clockHz: 26e6 }, 'host line 1: set clock-frequency to 6430000.'],
  ['modeline', { ...QVGA, hsyncActive: 'high' }, 'host line 1: set hsync to -hsync'],
])('%s: %#', async (format, timing, words) => {
  const text = sourceOf(timing, format);
  const [
    {
      fixes: [fix],
    },
  ] = (await run(text)).causes;
  expect(fix).toContain(words);
  const after = await run(applyFix(text, fix));
  expect([after.verdict, after.causes.filter(({ id }) => id !== 'h.period')]).toEqual(['pass', []]);
});

test('a sum that is worked out from an edited one is pinned', async () => {
  const text = sourceOf(changed('h', { backPorch: 42, frontPorch: 16 }), 'ltdc').replace(
    'TotalWidth = 407',
    'TotalWidth = hltdc.Init.AccumulatedActiveW + 16',
  );
  const { causes } = await checkTiming(read(text)[0], await loadPanel('pd050qx1'), 'rgb24-hv');
  expect(read(applyFix(text, causes[0].fixes[0]))[0].h).toEqual(QVGA.h);
});

test('a clock that only --define gives is not to be set in the file', async () => {
  const [timing] = read(sourceOf(QVGA, 'ltdc'), { clock: 26e6 });
  const { causes } = await checkTiming(timing, await loadPanel('pd050qx1'), 'rgb24-hv');
  expect(causes).toMatchObject([
    { status: 'fail', fixes: [expect.not.stringContaining('line 1')] },
  ]);
});

test('data that changes on the latching edge', async () => {
  const causesOf = async (text) => {
    const video = videoOf(read(text)[0], { framing: 'sync', encoding: 'delta-rgb' });
    const options = { panel: 'a027dn02', init: '055F', expect: saved(scratch, text, 'host') };
    return (await analyzeBoard({ video, untidiness: STEADY }, { sampleRateHz: 'exact' }, options))
      .causes;
  };
  const text = sourceOf(
    timingOf(13.6e6, [1, 69, 960, 10], [1, 20, 240, 1], { latchEdge: 'falling' }),
  );
  const [fix] = (await causesOf(text))[0].fixes;
  expect(fix).toMatch(/^host line 14: set pixelclk-active to 0/);
  expect(await causesOf(applyFix(text, fix))).toEqual([]);
});

test('a driver that is off stays off, so the fix makes up for it', async () => {
  const slip = (timing) => changed('h', { backPorch: timing.h.backPorch + 1 }, timing);
  const { causes } = await run(sourceOf(QVGA), { slip });
  expect(causes.find(({ id }) => id === 'h.back_porch').fixes[0]).toMatch(
    /^host line 6: set hback-porch to 37/,
  );
});

test('on a serial bus, the fix is in the file’s pixels', async () => {
  const text = sourceOf(changed('h', { backPorch: 40 }));
  const [
    {
      fixes: [fix],
    },
  ] = (await run(text, { perPixel: 3 })).causes;
  expect(fix).toContain('set hback-porch to 38');
  expect((await run(applyFix(text, fix), { perPixel: 3 })).verdict).toBe('pass');
});

describe('before any board exists', () => {
  const judge = async (text, panel, mode?) =>
    checkTiming(chooseTiming(read(text)), await loadPanel(panel), mode);
  /** A090VW01 §C.4.c, typical. */
  const WVGA = timingOf(33.26e6, [128, 88, 800, 40], [3, 29, 480, 13]);

  test('a datasheet’s typical timing passes', async () => {
    expect(await judge(sourceOf(WVGA), 'a090vw01')).toMatchObject({
      verdict: 'pass',
      mode: 'rgb24-hv',
      causes: [],
    });
  });

  test.each([
    [changed('h', { sync: 136, backPorch: 80 }, WVGA), []],
    [changed('h', { sync: 137, backPorch: 79 }, WVGA), ['h.sync']],
    [{ ...WVGA, clockHz: 30.2e6 }, ['clock.frequency']],
    [changed('h', { active: 801, frontPorch: 39 }, WVGA), ['h.active']],
    [changed('v', { frontPorch: 21 }, WVGA), ['v.period']],
  ])('limits hold to the count: %#', async (timing, ids) => {
    const { causes } = await judge(sourceOf(timing), 'a090vw01');
    expect(causes.filter(({ status }) => status === 'fail').map(({ id }) => id)).toEqual(ids);
  });

  test('a profile with no video modes is refused, with what to do', async () => {
    const panel = { ...(await loadPanel('a090vw01')), modes: [] };
    await expect(checkTiming(chooseTiming(read(sourceOf(WVGA))), panel)).rejects.toThrow(
      /no video modes.*\n.*panelscope analyze.*add "modes"/,
    );
  });

  test('a mode with fewer limits is offered, and not taken for granted', async () => {
    const text = sourceOf(changed('h', { sync: 10, backPorch: 36, frontPorch: 210 }, WVGA));
    expect(await judge(text, 'a090vw01')).toMatchObject({
      verdict: 'fail',
      assumptions: [expect.stringContaining('--mode rgb24-de')],
    });
    expect((await judge(text, 'a090vw01', 'rgb24-de')).verdict).toBe('pass');
  });

  test('a start that falls between the file’s pixels is said to', async () => {
    const { mode, causes } = await judge(
      sourceOf(timingOf(9e6, [1, 22, 320, 229], [1, 20, 240, 1])),
      'a027dn02',
    );
    expect([mode, ...causes[0].fixes]).toEqual([
      'ups051',
      expect.stringContaining('write R7 = 0x45'),
      expect.stringContaining('pixels of 3 clocks'),
    ]);
  });

  test.each(['rgb24-hv', 'rgb24-de'])(
    'in %s, following the first fix three times makes any timing legal',
    async (mode) => {
      const [h, v] = [fc.integer({ min: 1, max: 400 }), fc.integer({ min: 1, max: 60 })];
      const timings = fc.tuple(
        fc.integer({ min: 5e6, max: 60e6 }),
        fc.tuple(h, h, fc.constantFrom(480, 800, 1024), h),
        fc.tuple(v, v, fc.constantFrom(272, 480), v),
      );
      for (const [clockHz, across, down] of fc.sample(timings, { seed: 14, numRuns: 40 })) {
        let text = sourceOf(timingOf(clockHz, across, down));
        // One for the clock, one for the line and one for the field.
        for (let round = 0; round < 3; round++) {
          const failure = (await judge(text, 'a090vw01', mode)).causes.find(
            ({ status }) => status === 'fail',
          );
          if (failure) text = applyFix(text, failure.fixes[0]);
        }
        expect((await judge(text, 'a090vw01', mode)).verdict, text).toBe('pass');
      }
    },
  );
});
