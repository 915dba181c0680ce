/** Registers and wire changing together in mid-capture. */
import { describe, expect, test } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import {
  type Board,
  pinsOf,
  simulate,
  TINY,
  type Video,
  UPS052_320 as WHOLE_UPS052_320,
} from '../../board/index.ts';
import { analyzeBoard, difference, keepIn, messagesWith } from '../analyze-board.ts';
import { A027DN02, BT656_NTSC, UPS051, UPS052_360 } from '../cropped.ts';

/** Two fields as `UPS051`, then `later`, with the words written during the second. */
async function changing(later: Partial<Video>, words: number[], fields = 5) {
  const video = { ...UPS051, fields, perField: (field) => (field >= 2 ? later : undefined) };
  const serial = [
    0x051e,
    0x055f,
    ...words.map((word, i) => ({ word, at: { field: 1, line: 42 + i } })),
  ];
  const { capture, frame } = simulate({ video, serial }, { sampleRateHz: 200e6, driftPpm: 30 });
  const frames = [];
  const report = await analyze(capture, { panel: A027DN02, onFrame: keepIn(frames) });
  return { report, frames, lastError: difference(frames.at(-1), frame(fields - 1)) };
}

test('a change of mode starts a new stretch, and loses no frame', async () => {
  const { encoding, hStart, activeClocks } = UPS052_360;
  const { report, frames, lastError } = await changing(
    { encoding, hStart, activeClocks },
    [0x042b],
  );
  expect(report.video).toMatchObject([
    { mode: 'ups051', fields: 2 },
    { mode: 'ups052-360', fields: 3 },
  ]);
  expect(frames.map(({ width }) => width)).toEqual([320, 320, 360, 360, 360]);
  expect(lastError).toBe(0);
  expect(messagesWith(report, 'fail')).toEqual([]);
});

test.for([
  ['sync polarity', { hsyncActive: 'high', vsyncActive: 'high' }, 0x0c00, { hsyncActive: 'high' }],
  ['clock edge', { edge: 'falling' }, 0x0c07, { latchEdge: 'falling' }],
] as const)('a change of %s is followed', async ([, later, word, seen]) => {
  const { report, lastError } = await changing(later, [word]);
  expect(messagesWith(report, 'fail')).toEqual([]);
  expect(report.video).toMatchObject([
    { hsyncActive: 'low', latchEdge: 'rising', fields: 2 },
    seen,
  ]);
  expect(lastError).toBe(0);
});

test('a change from sync pins to BT.656 codes is followed', async () => {
  const { framing, encoding, hStart, activeClocks, vStart } = BT656_NTSC;
  const later = { framing, encoding, hStart, activeClocks, vStart };
  const { report, lastError } = await changing(later, [0x046b], 6);
  expect([...new Set(report.video.map(({ mode }) => mode))]).toEqual(['ups051', 'ccir656']);
  expect(lastError).toBeLessThanOrEqual(2);
});

test('a host that does not follow its own write fails from the next VSYNC on', async () => {
  const { report } = await changing({}, [0x074a], 3);
  const porches = report.checks.filter(
    ({ id, limit }) => id === 'h.back_porch' && limit?.min === limit?.max,
  );
  expect(porches).toMatchObject([
    { status: 'pass', limit: { min: 70 } },
    { status: 'fail', limit: { min: 74 }, count: 32 },
  ]);
});

test('video that runs ahead of the init is not held against the defaults', async () => {
  const at = { field: 1, line: 10 };
  const serial = [{ word: 0x051e, at }, 0x0c01, 0x042b, 0x055f];
  const video = {
    ...UPS052_360,
    fields: 4,
    startNs: 0,
    edge: 'falling',
    hsyncActive: 'high',
    vsyncActive: 'high',
  } as const;
  const report = await analyze(simulate({ video, serial }, { driftPpm: 30 }).capture, {
    panel: A027DN02,
  });
  expect([...messagesWith(report, 'fail'), ...messagesWith(report, 'warn')]).toEqual([]);
  expect(report.frames.filter(({ complete }) => complete)).toHaveLength(4);
});

describe('with no register write', () => {
  const small: Video = {
    ...UPS051,
    linesPerField: 80,
    vStart: 8,
    activeLines: 70,
    fields: 4,
  };
  const embedded = { framing: 'embedded', encoding: 'yuv422', hStart: 276 } as const;
  const fromField2 = (later: Partial<Video>, first: Partial<Video> = {}) => ({
    video: { ...small, ...first, perField: (field) => (field >= 2 ? later : undefined) },
  });
  const stepAt = (field: number, line: number, hz: number, first: Partial<Video> = {}): Board => ({
    video: { ...small, clockHz: 18e6, ...first },
    faults: [{ kind: 'clock', hz, from: { field, line } }],
  });
  const mhz = (value: number) => ({ clockHz: expect.closeTo(value * 1e6, -4) });

  test.for<[string, Board, object, number]>([
    ['the clock, at VSYNC', stepAt(2, 0, 27e6), mhz(27), 4],
    ['the clock, in mid-field', stepAt(2, 40, 27e6), mhz(27), 3],
    ['the clock, to a slower one', stepAt(1, 79, 6e6), mhz(6), 3],
    ['the clock, within VSYNC', stepAt(2, 7, 9e6, { vSyncClocks: 8 * 1716 }), mhz(9), 3],
    ['the clock, by half a percent', stepAt(2, 40, 18.09e6), mhz(18.09), 3],
    ['the clock, soon after video begins', stepAt(0, 20, 27e6), mhz(27), 3],
    ['the clock, under DE', stepAt(2, 40, 27e6, { framing: 'de' }), mhz(27), 3],
    ['the clock, under codes', stepAt(2, 40, 27e6, embedded), mhz(27), 3],
    ['HSYNC polarity', fromField2({ hsyncActive: 'high' }), { hsyncActive: 'high' }, 3],
    ['VSYNC polarity', fromField2({ vsyncActive: 'high' }), { vsyncActive: 'high' }, 3],
    ['DE polarity', fromField2({ deActive: 'low' }, { framing: 'de' }), { deActive: 'low' }, 3],
    ['the edge', fromField2({ edge: 'falling' }), { latchEdge: 'falling' }, 3],
    ['syncs to codes', fromField2(embedded), { framing: 'embedded' }, 3],
    ['codes to syncs', fromField2({ ...small }, embedded), { framing: 'sync' }, 3],
  ])('a change of %s is followed', async ([, board, seen, leastFields]) => {
    const { capture } = simulate(board, { sampleRateHz: 200e6, probes: probesOf(board) });
    const report = await analyze(capture);
    expect([...messagesWith(report, 'fail'), ...messagesWith(report, 'warn')]).toEqual([]);
    expect(report.video.at(-1)).toMatchObject(seen);
    expect(report.frames.filter(({ complete }) => complete).length).toBeGreaterThanOrEqual(
      leastFields,
    );
  });

  function probesOf({ video }: Board) {
    return pinsOf({ video: { ...video, ...video.perField?.(2) } }).concat(
      video.framing === 'sync' && video.perField?.(2).framing ? ['hsync', 'vsync'] : [],
    );
  }
});

test.for([
  ['for twenty lines', { field: 0, lines: Array.from({ length: 20 }, (_, n) => 25 + n) }],
  ['for less than a field', { from: { field: 0, line: 20 } }],
])('a clock that is too fast %s fails at its own rate', async ([, when]) => {
  const faults = [{ kind: 'clock', hz: 29e6, ...when }];
  const board = { video: { ...UPS051, clockHz: 20e6 }, serial: [0x051e, 0x055f], faults };
  const { checks } = await analyzeBoard(board, { sampleRateHz: 125e6 }, { panel: A027DN02 });
  expect(checks.filter(({ status }) => status === 'fail')).toMatchObject([
    {
      id: 'clock.frequency',
      worst: { value: expect.closeTo(29, 1) },
      places: expect.arrayContaining([expect.objectContaining({ signal: 'dclk' })]),
    },
  ]);
});

test('the period decides the standard, whatever the panel is set to', async () => {
  // A027DN02 §B.6.4: R4 = 0x13 is UPS052 with 320 pixels, fixed to PAL.
  const board = { video: WHOLE_UPS052_320, serial: [0x051e, 0x0413, 0x055f] };
  const report = await analyzeBoard(board, { sampleRateHz: 125e6 }, { panel: 'a027dn02' });
  expect(report.video).toMatchObject([{ mode: 'ups052-320', standard: 'ntsc' }]);
  expect(report.causes[0].message).toMatch(/^The host sends NTSC, but the panel expects PAL/);
});

test('a lone pin named DE is no raster, however regular its pulses', async () => {
  const board = { video: { ...TINY, framing: 'de', clockHz: 1e4, fields: 2 } } as const;
  const report = await analyzeBoard(board, { sampleRateHz: 1e6, probes: ['de'] });
  expect(report).toMatchObject({ video: [], summary: 'No video found.' });
});
