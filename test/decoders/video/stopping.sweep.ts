/** Hosts that stop their clock, or drop every pin, for a while or for good. */
import { describe, expect, test } from 'vitest';
import { BlockBuilder } from '../../../captures/blocks/block-builder.ts';
import { analyze } from '../../../decoders/analyze.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../../../decoders/buses/pixel/layout.ts';
import {
  type Board,
  type Fault,
  type Pin,
  simulate,
  UPS051 as WHOLE_UPS051,
  BT656_NTSC as WHOLE_BT656_NTSC,
  RGB24_QVGA as WHOLE_RGB24_QVGA,
} from '../../board/index.ts';
import { analyzeBoard, difference, keepIn, messagesWith, statusesOf } from '../analyze-board.ts';
import { A027DN02, RGB24_QVGA, UPS051 } from '../cropped.ts';

const SAMPLE_NS = 4;
const VIDEO_PINS = DATA_PINS | SYNC_PINS | PIN.dclk;

/** Holds `pins` low within each span, given as field and line at either end. */
async function holdingLow(pins: number, spans: [number, number, number, number][], fields = 4) {
  const board = { video: { ...UPS051, fields }, serial: [0x051e, 0x055f] };
  const { capture, lineStartNs, frame } = simulate(board, { sampleRateHz: 1e9 / SAMPLE_NS });
  const ticks = spans.map(([f0, l0, f1, l1]) =>
    [lineStartNs(f0, l0) + 20_000, f1 < Infinity ? lineStartNs(f1, l1) + 20_000 : f1].map(
      (ns) => ns / SAMPLE_NS,
    ),
  );
  async function* read(selection) {
    const builder = new BlockBuilder();
    for await (const block of capture.read(selection)) {
      if (block.startTick === 0) builder.set(0, block.before);
      for (let i = 0; i < block.count; i++) {
        const isHeld = ticks.some(([from, to]) => block.ticks[i] >= from && block.ticks[i] < to);
        builder.set(block.ticks[i], isHeld ? block.levels[i] & ~pins : block.levels[i]);
      }
      yield* builder.take(block.endTick);
    }
  }
  const frames = [];
  const report = await analyze({ ...capture, read }, { panel: A027DN02, onFrame: keepIn(frames) });
  return { report, errors: frames.map((drawn) => difference(drawn, frame(0))) };
}

test('pins that drop as the host powers down make no short line or field', async () => {
  const { report, errors } = await holdingLow(VIDEO_PINS, [[2, 30, Infinity, 0]]);
  expect(messagesWith(report, 'fail')).toEqual([]);
  expect(errors).toEqual([0, 0]);
});

test('a host that restarts makes no long line or field', async () => {
  const { report, errors } = await holdingLow(VIDEO_PINS, [[1, 30, 5, 45]], 7);
  expect(report.causes).toMatchObject([{ id: 'clock.pause', status: 'warn' }]);
  expect(errors).toEqual([0, 0]);
});

test('a clock that rests in vertical blanking loses no line', async () => {
  const { report, errors } = await holdingLow(
    PIN.dclk,
    [0, 1, 2, 3].map((field) => [field, 4, field, 12]),
  );
  expect(report.causes).toMatchObject([{ id: 'clock.pause', status: 'warn' }]);
  expect(report.video).toMatchObject([{ linesPerField: 54, vBackPorch: 21, hBackPorch: 70 }]);
  expect(errors).toEqual([0, 0, 0, 0]);
});

describe('what stops for good', () => {
  const INIT = [0x051e, 0x055f];
  const from = { field: 0, line: 30 };
  const stuck = (level: 0 | 1, ...pins: Pin[]): Fault[] =>
    pins.map((pin) => ({ kind: 'stuck', pin, level, from }));
  const causesOf = async (board: Board) => {
    const { causes } = await analyzeBoard(board, { sampleRateHz: 125e6 }, { panel: 'a027dn02' });
    return causes.filter(({ title }) => title.includes(' stops'));
  };
  const short = { ...WHOLE_UPS051, linesPerField: 250, activeLines: 220 };
  const embedded = { ...WHOLE_BT656_NTSC, fields: 1 };
  const withDe = { ...RGB24_QVGA, fields: 4 } as const;

  test.for<[string, Board, string]>([
    ['VSYNC', { video: { ...short, fields: 2 }, faults: stuck(1, 'vsync') }, 'v.period'],
    ['HSYNC', { video: short, faults: stuck(1, 'hsync', 'vsync') }, 'h.period'],
    ['EAV', { video: embedded, faults: stuck(0, 'd7') }, 'h.period'],
    ['Video', { video: short, serial: INIT, faults: [{ kind: 'stop', from }] }, 'h.period'],
  ])('fails where it is %s', async ([name, board, id]) => {
    expect(await causesOf(board)).toMatchObject([{ id, status: 'fail', title: `${name} stops` }]);
  });

  test.for<[string, Board]>([
    ['a027dn02', { video: { ...WHOLE_UPS051, fields: 3 }, serial: INIT }],
    ['pd050qx1', { video: { ...WHOLE_RGB24_QVGA, fields: 4 } }],
  ])('is no change of polarity where VSYNC sticks active on the %s', async ([panel, board]) => {
    const faults: Fault[] = [
      { kind: 'stuck', pin: 'vsync', level: 0, from: { field: 1, line: 30 } },
    ];
    const report = await analyzeBoard({ ...board, faults }, { sampleRateHz: 125e6 }, { panel });
    expect(messagesWith(report, 'fail')).toEqual([expect.stringMatching(/^v.period: VSYNC stops/)]);
    expect(report.frames.filter(({ complete }) => complete)).toHaveLength(1);
  });

  test.for<[string, Fault[], string[]]>([
    ['VSYNC', [{ kind: 'stuck', pin: 'vsync', level: 1, from: { field: 1, line: 5 } }], ['fail']],
    ['nothing', [], []],
  ])('is seen without HSYNC where it is %s', async ([, faults, statuses]) => {
    const video = { ...WHOLE_UPS051, linesPerField: 20, vStart: 4, activeLines: 12, fields: 4 };
    const analyzer = { sampleRateHz: 125e6, probes: ['dclk', 'vsync', 'd7'] } as const;
    const report = await analyzeBoard({ video, faults }, analyzer, { panel: 'a027dn02' });
    expect(statusesOf(report, 'v.period').filter((status) => status !== 'skipped')).toEqual(
      statuses,
    );
  });

  test('fails where it is DCLK', async () => {
    const { report } = await holdingLow(PIN.dclk, [[2, 30, Infinity, 0]], 7);
    expect(report.causes[0]).toMatchObject({ status: 'fail', title: 'DCLK stops' });
  });

  test.for(['de', 'sync+de'] as const)('warns of DE under %s with no limit', async (framing) => {
    const board = {
      video: { ...withDe, framing },
      faults: [{ ...stuck(0, 'de')[0], from: { field: 1, line: 30 } }],
    };
    const { causes } = await analyzeBoard(board, { sampleRateHz: 50e6 });
    expect(causes).toContainEqual(expect.objectContaining({ status: 'warn', title: 'DE stops' }));
  });

  test('only warns where all video stops and the panel may have been told', async () => {
    const causes = await causesOf({ video: short, faults: [{ kind: 'stop', from }] });
    expect(causes).toMatchObject([{ status: 'warn' }]);
  });

  test('is nothing once the panel is in standby', async () => {
    const serial = [...INIT, { word: 0x055e, at: { field: 0, line: 5 } }];
    expect(await causesOf({ video: short, serial, faults: stuck(1, 'hsync') })).toEqual([]);
  });
});
