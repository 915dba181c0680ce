/** Video from other people's benches, analyzed with no options. The figures are their authors'. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../../decoders/analyze.ts';
import { requireOutsideCapture } from '../environment.ts';
import { keepIn } from './analyze-board.ts';

const open = (context, name, options = {}) =>
  analyze(requireOutsideCapture(context, `corpus/${name}`), options);

test('an IBM 5150’s CRTC has 304 clocks by 262 lines', async (context) => {
  const { video } = await open(context, 'ibm5150-crtc.sr');
  expect(video).toMatchObject([{ clocksPerLine: 304, linesPerField: 262 }]);
});

test('a Game Boy has 23,040 clocks a frame at 59.7 Hz', async (context) => {
  const report = await open(context, 'gameboy-clock-vsync.sr');
  const { video } = report;
  // It was running all along: the lone pulse ahead of its first burst is no power-up.
  expect(JSON.stringify(report)).not.toContain('supply');
  expect(video).toMatchObject([
    { clock: 'gated', clocksPerField: 23_040, fieldHz: expect.closeTo(59.72, 1) },
  ]);
});

test('an Atari ST has 313 lines, and a green desktop in a white border', async (context) => {
  const frames = [];
  const { video } = await open(context, 'atari-st.sr', { onFrame: keepIn(frames) });
  expect(video).toMatchObject([{ clocksPerLine: 766, linesPerField: 313, clockHz: null }]);
  const { width, height, rgb } = frames[1];
  const at = (x, y) => [
    ...rgb.subarray(3 * (Math.floor(y * height) * width + Math.floor(x * width))).subarray(0, 3),
  ];
  expect([at(0.05, 0.5), at(0.7, 0.5)]).toEqual([
    [255, 255, 255],
    [0, 255, 0],
  ]);
});

test('a Velo 500 gives six frames of 640 by 240, light and dark where its author’s are', async (context) => {
  const frames = [];
  await open(context, 'velo500', { onFrame: keepIn(frames) });
  expect(frames.map(({ width, height }) => [width, height])).toEqual(Array(6).fill([640, 240]));

  // The author's decode is a bottom-up BMP of another width, so rows are compared by their means.
  const bmp = readFileSync(requireOutsideCapture(context, 'corpus/velo500-frame0.bmp'));
  const [start, width, height, bits] = [
    bmp.readUInt32LE(10),
    bmp.readInt32LE(18),
    bmp.readInt32LE(22),
    bmp.readUInt16LE(28),
  ];
  const stride = Math.ceil((width * bits) / 32) * 4;
  const palette = 14 + bmp.readUInt32LE(14);
  const levelAt = (x, y) => {
    const index =
      (bmp[start + (height - 1 - y) * stride + ((x * bits) >> 3)] >>
        (8 - bits - ((x * bits) & 7))) &
      (2 ** bits - 1);
    return bmp[palette + 4 * index];
  };
  const mean = (length, of) =>
    Array.from({ length }, (_, x) => of(x)).reduce((a, b) => a + b) / length;
  const gap = (y) =>
    Math.abs(
      mean(width, (x) => levelAt(x, y)) - mean(640, (x) => frames[0].rgb[3 * (640 * y + x)]),
    );
  expect(mean(240, gap)).toBeLessThan(25);
});

test('an LED matrix is not taken for video', async (context) => {
  const { video, frames, causes } = await open(context, 'hub75-not-video.sr');
  expect([video, frames]).toEqual([[], []]);
  expect(causes).toMatchObject([{ title: 'No video found' }]);
});
