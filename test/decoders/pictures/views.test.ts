import { expect, test } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import { type Board, painted, simulate } from '../../board/index.ts';
import { difference, keepIn } from '../analyze-board.ts';
import { A027DN02, croppedPanel, RGB24_QVGA, UPS051, UPS052_320, YUV720 } from '../cropped.ts';

async function draw(board: Board, options) {
  const { capture, frame } = simulate(board, { sampleRateHz: 100e6 });
  const frames = [];
  const report = await analyze(capture, { panel: A027DN02, ...options, onFrame: keepIn(frames) });
  return { frames, sent: frame(0), report };
}

const pixel = ({ width, rgb }, x, y) => [
  ...rgb.subarray(3 * (y * width + x), 3 * (y * width + x + 1)),
];
const flat = (colour) => painted(() => colour);

test('the panel view of a healthy board is the picture', async () => {
  const { frames, sent } = await draw(
    { video: UPS051, serial: [0x051e, 0x055f] },
    { view: 'panel' },
  );
  expect(difference(frames[0], sent)).toBe(0);
});

test('a porch that is four clocks late shifts the glass by a pixel and rotates its colours', async () => {
  const board = {
    video: { ...UPS051, hStart: 74, picture: flat([10, 20, 30]) },
    serial: [0x051e, 0x055f],
  };
  const [glass] = (await draw(board, { view: 'panel' })).frames;
  expect([pixel(glass, 0, 0), pixel(glass, 5, 0)]).toEqual([
    [0, 0, 0],
    [30, 10, 20],
  ]);
  expect(pixel((await draw(board, {})).frames[0], 0, 0)).toEqual([10, 20, 30]);
});

test('reversed scan directions turn the glass over', async () => {
  const { frames, sent } = await draw(
    { video: UPS052_320, serial: [0x051e, 0x0418, 0x055f] },
    { view: 'panel' },
  );
  expect(pixel(frames[0], 319 - 50, 31 - 20)).toEqual(pixel(sent, 50, 20));
});

test('a panel in standby shows nothing', async () => {
  const { frames } = await draw({ video: UPS051, serial: [0x051e] }, { view: 'panel' });
  expect(frames[0].rgb.every((level) => level === 0)).toBe(true);
});

test('a panel whose charge pump is off shows nothing', async () => {
  const { frames } = await draw({ video: UPS051, serial: [0x051e, 0x055b] }, { view: 'panel' });
  expect(frames[0].rgb.every((level) => level === 0)).toBe(true);
});

test.for([
  ['waits for DISP_ON is white', 0x514, [255, 255, 255]],
  ['has FRP set shows the negative', 0x4f1, [245, 235, 225]],
] as const)('a PD050QX1 that %s', async ([, last, colour]) => {
  const serial = [0x101, 0x007, last].map((word) => ({ word, bits: 13 }));
  const video = { ...RGB24_QVGA, picture: flat([10, 20, 30]) };
  const { frames } = await draw(
    { video, serial },
    { panel: await croppedPanel('pd050qx1'), view: 'panel' },
  );
  expect(pixel(frames[0], 9, 9)).toEqual(colour);
});

test('the glass uses the datasheet’s YUV formula', async () => {
  // White is Y = 235, which A025BN02 §5.c.2 passes on unscaled.
  const board = {
    video: { ...YUV720, picture: flat([255, 255, 255]) },
    serial: [0x0516, 0x0043, 0x046b, 0x0557],
  };
  const { frames } = await draw(board, { panel: await croppedPanel('a025bn02'), view: 'panel' });
  expect(pixel(frames[0], 9, 9)).toEqual([235, 235, 235]);
});

test('--weave takes lines from the odd and the even field in turn', async () => {
  const perField = (field) => ({ picture: flat(field % 2 ? [1, 2, 3] : [200, 100, 50]) });
  const board = { video: { ...UPS052_320, fields: 4, perField }, serial: [0x051e, 0x041b, 0x055f] };
  const { frames, report } = await draw(board, { weave: true });
  expect(report.frames.filter(({ complete }) => complete)).toMatchObject([
    { height: 64 },
    { height: 64 },
  ]);
  expect([0, 1, 62, 63].map((y) => pixel(frames[1], 7, y)[0])).toEqual([200, 1, 200, 1]);
});

test('the evidence marks every line that a rare fault strikes', async () => {
  const lines = Array.from({ length: 30 }, (_, n) => 22 + n + Math.floor(n / 15));
  const faults = [{ kind: 'setup', pins: ['d7'], ns: 2, field: 2, lines }] as const;
  const { capture } = simulate(
    { video: { ...UPS051, fields: 4 }, faults },
    { sampleRateHz: 500e6 },
  );
  const { evidence, frames } = await analyze(capture, { panel: A027DN02, evidence: true });
  expect(
    evidence.pictures.map(({ frame, raster }) => [frames[frame].field, raster.faultyLines]),
  ).toEqual([
    [frames.find(({ complete }) => complete).field, []],
    [frames.find(({ complete }) => complete).field + 2, lines],
  ]);
  expect(evidence.waveforms[0].traces.map(({ role }) => role)).toEqual(['dclk', 'd7']);
});
