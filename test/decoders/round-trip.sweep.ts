import { describe, expect, it } from 'vitest';
import { analyze } from '../../decoders/analyze.ts';
import type { Frame } from '../../decoders/model/frame.ts';
import type { AnalyzeOptions } from '../../decoders/options/options.ts';
import { builtInsOf } from '../../decoders/panels/load.ts';
import {
  type Analyzer,
  type Board,
  BT656_NTSC_244,
  SERIAL_RGB,
  simulate,
  TINY,
  UPS051,
  UPS052_320,
  type Video,
  YUV640,
  YUV720,
} from '../board/index.ts';
import { difference, keepIn, messagesWith } from './analyze-board.ts';
import { cropped, croppedPanel } from './cropped.ts';
import { auoHost, type Host, HOSTS, titleOf } from './hosts.ts';

/** Every field must come back as its picture, with nothing failed. */
async function roundTrip(
  board: Board & { video: Video },
  options: AnalyzeOptions,
  analyzer: Analyzer = {},
) {
  const { video } = board;
  const { capture, frame } = simulate(board, { sampleRateHz: 500e6, driftPpm: 30, ...analyzer });
  const frames: Frame[] = [];
  const report = await analyze(capture, { ...options, onFrame: keepIn(frames) });
  expect(messagesWith(report, 'fail')).toEqual([]);
  expect(frames).toHaveLength(video.fields ?? 1);
  // Bits that are not sent may come back as 0 or as copies of the high ones.
  const tolerance =
    { yuv422: 1, rgb666: 3, rgb565: 7, 'rgb565-le': 7 }[video.encoding as string] ?? 0;
  frames.forEach((decoded, field) => {
    expect([decoded.width, decoded.height]).toEqual([frame(field).width, frame(field).height]);
    expect(difference(decoded, frame(field))).toBeLessThanOrEqual(tolerance);
  });
  return report;
}

async function roundTripOnPanel(whole: Host) {
  const host = { ...whole, video: cropped(whole.video) };
  const report = await roundTrip(host, { panel: await croppedPanel(host.panel) });
  expect(report.verdict).toBe('pass');
  const { clocksPerLine, linesPerField, clockHz } = host.video;
  const [stretch] = report.video.toSorted((a, b) => b.fields - a.fields);
  expect(stretch).toMatchObject({
    mode: host.mode,
    clocksPerLine,
    linesPerField,
    interlaced: !Number.isInteger(linesPerField),
  });
  if (host.standard) expect(stretch.standard).toBe(host.standard);
  expect((stretch.clockHz ?? 0) / clockHz).toBeCloseTo(1, 3);
}

describe('a picture sent to a panel', () => {
  it('is tried in every mode and standard of every video panel', async () => {
    const variants = (await builtInsOf('video')).flatMap(({ id, modes }) =>
      modes.flatMap((mode) =>
        mode.standards.length === 0
          ? `${id} ${mode.id}`
          : mode.standards.map((standard) => `${id} ${mode.id} ${standard}`),
      ),
    );
    expect(HOSTS.map(titleOf).sort()).toEqual(variants.sort());
  });

  it.each(HOSTS.map((host) => [titleOf(host), host] as const))('comes back from %s', (_, host) =>
    roundTripOnPanel(host),
  );

  it.each<[string, string, Video]>([
    ['ups051', 'interlaced', { ...UPS051, linesPerField: 262.5, fields: 2 }],
    ['ups052-320', 'progressive', { ...UPS052_320, linesPerField: 263, fields: 1 }],
    ['ups051', 'on the falling edge', { ...UPS051, edge: 'falling' }],
    ['ups051', 'with HSYNC high', { ...UPS051, hsyncActive: 'high' }],
    ['yuv720', 'with both syncs high', { ...YUV720, hsyncActive: 'high', vsyncActive: 'high' }],
    ['yuv640', 'as Cr Y Cb Y', { ...YUV640, byteOrder: 'CrYCbY' }],
    ['yuv640', 'as Y Cb Y Cr', { ...YUV640, byteOrder: 'YCbYCr' }],
    ['yuv720', 'as Y Cr Y Cb', { ...YUV720, byteOrder: 'YCrYCb' }],
    ['ccir656', 'with 244 and 243 lines', BT656_NTSC_244],
  ])('comes back in %s %s', (mode, _, video) =>
    roundTripOnPanel(auoHost('a027dn02', mode, mode === 'ups051' ? null : 'ntsc', video)),
  );

  it('comes back in the dot order of a rotated scan', () => {
    const host = auoHost('a027dn02', 'ups051', null, { ...UPS051, dotOrder: ['RBG', 'BGR'] });
    return roundTripOnPanel({ ...host, serial: [...host.serial, 0x0408] });
  });

  it('comes back as serial RGB framed by DE', async () => {
    const report = await roundTrip(
      { video: cropped({ ...SERIAL_RGB, framing: 'de' }) },
      { panel: await croppedPanel('pd050qx1') },
    );
    expect(report.video[0]).toMatchObject({ mode: 'serial-rgb', framing: 'de' });
  });
});

describe('a picture sent with no panel named', () => {
  const RASTER: Video = {
    ...TINY,
    clocksPerLine: 160,
    activeClocks: 96,
    linesPerField: 60,
    activeLines: 48,
    fields: 2,
  };

  it.each<[string, Partial<Video>]>([
    ['delta RGB', {}],
    ['serial RGB', { encoding: 'serial-rgb' }],
    ['RGB with a dummy', { encoding: 'rgb-dummy' }],
    ['YUV', { encoding: 'yuv422' }],
    ['24 bits', { encoding: 'rgb24' }],
    ['24 bits under DE', { encoding: 'rgb24', framing: 'de' }],
    [
      '24 bits under syncs and a low DE',
      { encoding: 'rgb24', framing: 'sync+de', deActive: 'low' },
    ],
    ['RGB666', { encoding: 'rgb666' }],
    ['RGB565 in one clock', { encoding: 'rgb565', busBits: 16 }],
    ['RGB565, high byte first', { encoding: 'rgb565', framing: 'sync+de' }],
    ['RGB565, low byte first', { encoding: 'rgb565-le', framing: 'sync+de' }],
    ['grey', { encoding: 'grey' }],
    ['mono', { encoding: 'mono', framing: 'sync+de' }],
    [
      'mono, leftmost lowest, on four lanes',
      { encoding: 'mono-lsb', busBits: 4, framing: 'sync+de' },
    ],
    [
      'grey with every polarity reversed',
      { encoding: 'grey', edge: 'falling', hsyncActive: 'high', vsyncActive: 'high' },
    ],
    // A gated clock runs for pixels only, so such a host has no blank lines.
    ['grey on a gated clock', { encoding: 'grey', gated: true, vStart: 0, activeLines: 60 }],
  ])('comes back as %s', async (_, changes) => {
    const video = { ...RASTER, ...changes };
    await roundTrip({ video }, { encoding: video.encoding });
  });
});
