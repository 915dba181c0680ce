/** Rules of measurement that no picture or limit would notice the loss of. */
import { describe, expect, it } from 'vitest';
import { type Board, type Fault, simulate, TIDY } from '../board/index.ts';
import { analyzeBoard, messagesWith, statusesOf } from './analyze-board.ts';
import { auoHost } from './hosts.ts';
import { A027DN02, croppedPanel, UPS051, UPS052_360 } from './cropped.ts';

const PANEL = { panel: A027DN02, mode: 'ups051' };
const PERIOD_NS = 1e9 / UPS051.clockHz;

/** Whole lines, but only a few of them. */
const BOARD: Board = {
  ...auoHost('a027dn02', 'ups051', null, { ...UPS051, linesPerField: 32, activeLines: 8 }),
  untidiness: TIDY,
};

describe('a sampled interval', () => {
  it.each([0, 0.5])('is known to one sample either way, and a skew of %d ns', async (skewNs) => {
    const faults: Fault[] = [{ kind: 'setup', pins: ['hsync'], ns: 12 }];
    const { checks } = await analyzeBoard(
      { ...BOARD, faults },
      { sampleRateHz: 500e6 },
      { ...PANEL, skewNs },
    );
    expect(checks.find(({ id }) => id === 'hsync.setup').worst).toEqual({
      value: 12,
      low: 10 - skewNs,
      high: 14 + skewNs,
    });
  });

  it('puts no clock count beyond doubt where skew could have moved a sync across the edge', async () => {
    const faults: Fault[] = [{ kind: 'hold', pins: ['hsync'], ns: PERIOD_NS + 2.5 }];
    const porchWith = async (skewNs: number) => {
      const options = { ...PANEL, skewNs };
      const report = await analyzeBoard({ ...BOARD, faults }, { sampleRateHz: 1e9 }, options);
      return statusesOf(report, 'h.back_porch');
    };
    expect(await porchWith(0)).toContain('fail');
    expect(await porchWith(4)).not.toContain('fail');
  });
});

describe('line 0', () => {
  it.each([
    [-0.2, 21],
    [0.2, 21],
    [0.3, 20],
  ])('with VSYNC %d of a line after HSYNC makes a back porch of %d', async (share, lines) => {
    const lateClocks = Math.round(share * UPS051.clocksPerLine);
    const faults: Fault[] = [
      { kind: 'setup', pins: ['vsync'], ns: (0.5 - lateClocks) * PERIOD_NS },
    ];
    const board = { ...BOARD, video: UPS051, faults };
    const { video, frames } = await analyzeBoard(board, {}, PANEL);
    expect(video).toMatchObject([{ linesPerField: 54, interlaced: false }]);
    expect(Math.floor(video[0].vBackPorch)).toBe(lines);
    expect(frames.filter(({ complete }) => complete)).toHaveLength(1);
  });
});

it('a sync pulse that no clock edge sees starts no line', async () => {
  const board = { ...BOARD, video: UPS051 };
  // Each period opens at the idle edge, half a period from the latching one.
  const atNs = simulate(board).lineStartNs(0, 30) + 500 * PERIOD_NS;
  const report = await analyzeBoard(board, { spikes: [{ pin: 'hsync', atNs }] }, PANEL);
  expect(messagesWith(report, 'fail')).toEqual([]);
  expect(report.video).toMatchObject([{ linesPerField: 54 }]);
});

it('differing from a value that is only typical warns', async () => {
  // A025BN02 gives UPS052-360 a typical clock of 27 MHz, and no minimum or maximum.
  const video = { ...UPS052_360, clockHz: 26.5e6 };
  const host = auoHost('a025bn02', 'ups052-360', 'ntsc', video);
  const report = await analyzeBoard(host, {}, { panel: await croppedPanel(host.panel) });
  expect(statusesOf(report, 'clock.frequency')).toContain('warn');
  expect(messagesWith(report, 'fail')).toEqual([]);
});
