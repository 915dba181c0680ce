/** Crossed lanes and syncs, and names that behaviour contradicts. */
import { describe, expect, test } from 'vitest';
import { encodePicture } from '../../board/encodings.ts';
import {
  colourBars,
  type Fault,
  menu,
  noise,
  painted,
  photo,
  pinsOf,
  testCard,
  textConsole,
  TINY,
  type Video,
} from '../../board/index.ts';
import { analyzeBoard, difference, keepIn, statusesOf } from '../analyze-board.ts';
import { diagnose, INIT } from './diagnose.ts';

const SERIAL: Video = {
  ...TINY,
  encoding: 'serial-rgb',
  framing: 'sync+de',
  clocksPerLine: 410,
  activeClocks: 384,
  linesPerField: 104,
  activeLines: 96,
  picture: photo,
};
const COLOUR: Video = { ...SERIAL, encoding: 'rgb24', clocksPerLine: 150, activeClocks: 128 };

const crossed = (...pairs: string[]) =>
  pairs.map((pair) => ({ kind: 'crossed', pins: pair.split(' ') }) as Fault);
const offeredMap = ({ advice }) => /--map (\S+)/.exec(advice.at(-1))[1];

async function seen(video, faults = [], options = {}, analyzer = {}) {
  const frames = [];
  const report = await analyzeBoard({ video, faults }, analyzer, {
    encoding: video.encoding,
    onFrame: keepIn(frames),
    ...options,
  });
  const error = frames.length > 0 ? difference(frames[0], encodePicture(video).frame) : null;
  return { ...report, error, found: (id) => report.checks.filter((check) => check.id === id) };
}

describe('lanes out of order', () => {
  test.for([
    ['D5 and D6 look crossed', SERIAL, crossed('d5 d6')],
    ['D1 and D7 look crossed', SERIAL, crossed('d1 d7')],
    ['D0 to D7 look reversed', SERIAL, crossed('d0 d7', 'd1 d6', 'd2 d5', 'd3 d4')],
    ['G4 and G5 look crossed', COLOUR, crossed('g4 g5')],
    ['R7 and G0 look crossed', COLOUR, crossed('r7 g0')],
    [
      'B2 to B7 look reversed',
      { ...COLOUR, encoding: 'rgb666' },
      crossed('b2 b7', 'b3 b6', 'b4 b5'),
    ],
  ] as const)('%s, and the offered map mends the picture', async ([title, video, faults]) => {
    const report = await seen(video, faults);
    expect(report.causes).toMatchObject([{ id: 'data.lanes', status: 'warn', title }]);
    const mended = await seen(video, faults, { map: offeredMap(report.found('data.lanes')[0]) });
    expect(mended.causes).toEqual([]);
    expect(mended.error).toBeLessThanOrEqual(video.encoding === 'rgb666' ? 3 : 0);
  });

  test.for([
    ['D5 and D6 look crossed', crossed('d5 d6')],
    ['D0 to D7 look reversed', crossed('d0 d7', 'd1 d6', 'd2 d5', 'd3 d4')],
  ] as const)('%s in BT.656, which explains its broken codes', async ([title, faults]) => {
    const video = { ...SERIAL, encoding: 'yuv422', framing: 'embedded', hStart: 26 };
    const { causes } = await seen(video, faults);
    expect(causes).toMatchObject([{ id: 'data.lanes', status: 'fail', title }]);
  });

  const graded = (levelOf) => (width, height) => photo(width, height).map(levelOf);
  const pattern = (levelAt) =>
    painted((x, y) => [0, 9, 18].map((c) => (levelAt(~~(x * 128), ~~(y * 96)) + c) % 256));

  test.for(
    Object.entries({
      photo,
      testCard,
      menu,
      textConsole,
      colourBars,
      noise: noise(4),
      'six bits': graded((level) => level & 0xfc),
      'six bits repeated into the low two': graded((level) => (level & 0xfc) | (level >> 6)),
      dither: graded((level, dot) => Math.min(255, level + 2 * (dot % 4)) & 0xf8),
      'an XOR pattern': pattern((x, y) => 64 + (x ^ y)),
      'a steep ramp': pattern((x, y) => 3 * x + y),
    }),
  )('are not imagined in %s', async ([, picture]) => {
    for (const video of [SERIAL, COLOUR])
      expect((await seen({ ...video, picture })).found('data.lanes')).toEqual([]);
  });
});

describe('crossed syncs', () => {
  const faults = crossed('hsync vsync');
  const video = { ...SERIAL, framing: 'sync' };

  test('are the one failure, and the rest is still judged', async () => {
    const report = await diagnose({ faults });
    expect(report.causes).toMatchObject([{ id: 'sync.crossed', status: 'fail' }]);
    expect(statusesOf(report, 'h.back_porch')).toContain('pass');
  });

  test('are drawn, and the offered map clears the finding', async () => {
    const report = await seen(video, faults);
    expect(report).toMatchObject({ error: 0, causes: [{ id: 'sync.crossed', status: 'warn' }] });
    const map = offeredMap(report.found('sync.crossed')[0]);
    expect(await seen(video, faults, { map })).toMatchObject({ error: 0, causes: [] });
  });

  test('are named but not exchanged against a map', async () => {
    const report = await seen(video, faults, { map: 'hsync=HSYNC,vsync=VSYNC' });
    expect(report.signals).toMatchObject({ hsync: 'HSYNC', vsync: 'VSYNC' });
    expect(report.found('sync.crossed')).toHaveLength(1);
  });

  test('are not blamed for an HSYNC that is dead', async () => {
    const dead = [{ kind: 'stuck', pin: 'hsync', level: 1 }];
    expect((await seen({ ...TINY, fields: 20 }, dead)).found('sync.crossed')).toEqual([]);
  });
});

describe('a name that behaviour contradicts', () => {
  const named = (probes, names, options = {}) =>
    analyzeBoard({ serial: INIT }, { probes, names: names.split(' ') }, options);

  test.for([
    [['cs', 'scl', null, 'sda'], 'CS SCLK MOSI MISO', { sda: 'MISO' }],
    [['cs', 'sda', 'scl'], 'CS SCLK MOSI', { scl: 'MOSI', sda: 'SCLK' }],
    [['cs', null, 'sda', 'scl'], 'CS SCLK MOSI LED', { scl: 'LED', sda: 'MOSI' }],
  ] as const)('is overruled, with a note: %j as %s', async ([probes, names, signals]) => {
    const report = await named(probes, names);
    expect(report.signals).toMatchObject(signals);
    expect(report.commands.map(({ word }) => word)).toEqual(INIT);
    expect(report.map.doubts[0]).toMatch(/is named like .* behaves as it/);
  });

  test('is kept where the map gives it', async () => {
    const report = await named(['cs', 'scl', null, 'sda'], 'CS SCLK MOSI MISO', {
      map: 'sda=MOSI',
    });
    expect(report.signals.sda).toBe('MOSI');
  });

  test('is noted where nothing can replace it', async () => {
    const { map } = await named(['cs', 'scl', null], 'CS SCLK MOSI');
    expect(map.doubts).toEqual([expect.stringContaining('"MOSI" stands still')]);
  });

  test('is overruled for the pixel clock too', async () => {
    const pins = pinsOf({ video: SERIAL });
    const names = [...pins.map((pin) => (pin === 'dclk' ? 'SPARE' : pin.toUpperCase())), 'PCLK'];
    const report = await seen(SERIAL, [], {}, { probes: [...pins, null], names });
    expect(report).toMatchObject({ error: 0, signals: { dclk: 'SPARE' } });
  });
});
