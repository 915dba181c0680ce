/** Porches of a host that keeps its last word through blanking, or shows its next word early. */
import { describe, expect, test } from 'vitest';
import { encodePicture } from '../../board/encodings.ts';
import { colourBars, menu, painted, photo, textConsole, TINY } from '../../board/index.ts';
import { difference, keepIn, messagesWith, statusesOf } from '../analyze-board.ts';
import { croppedPanel, RGB24_QVGA, SERIAL_RGB, UPS051, UPS052_320, YUV640 } from '../cropped.ts';
import { diagnose, INIT, YUV_INIT } from './diagnose.ts';

const COARSE = { sampleRateHz: 110e6 };
const ramp = painted((x) => [20 + 200 * x, 30 + 200 * x, 40 + 200 * x]);
const framed = (colour, inside) =>
  painted((x, y) => (Math.min(x, 1 - x) < 1 / 320 ? colour : inside(x, y)));

describe.for(['last-word', 'next-word'] as const)('with %s blanking', (blanking) => {
  async function seen(video, serial = INIT, options = {}) {
    const frames = [];
    const board = { video, serial, untidiness: { blanking } };
    const report = await diagnose(board, { onFrame: keepIn(frames), ...options }, COARSE);
    return { ...report, error: difference(frames[0], encodePicture(video).frame) };
  }

  test.for([
    [UPS051, INIT, 'a027dn02'],
    [{ ...UPS052_320, fields: 1 }, [0x051e, 0x041b, 0x055f], 'a027dn02'],
    [{ ...YUV640, fields: 1 }, YUV_INIT.with(2, 0x044b), 'a027dn02'],
    [SERIAL_RGB, [], 'pd050qx1'],
    [RGB24_QVGA, [], 'pd050qx1'],
  ] as const)('a photo gives exact porches and frames: %#', async ([mode, serial, panel]) => {
    const { video, error } = await seen({ ...mode, picture: photo }, serial, {
      panel: await croppedPanel(panel),
    });
    expect(video).toMatchObject([{ hBackPorch: mode.hStart, vBackPorch: mode.vStart }]);
    expect(error).toBeLessThanOrEqual(mode.encoding === 'yuv422' ? 1 : 0);
  });

  test.for([
    [{ hStart: 71 }, 'The picture is 1 clock late'],
    [{ hStart: 69, picture: ramp }, 'The picture is 1 clock early'],
    [{ vStart: 20 }, 'The picture is 1 line early'],
  ] as const)('the least error fails: %j', async ([change, title]) => {
    const { causes } = await seen({ ...UPS051, picture: photo, ...change });
    expect(causes.filter(({ status }) => status === 'fail')).toMatchObject([{ title }]);
  });

  test.for([
    ['a menu', menu],
    ['a console', textConsole],
    ['colour bars', colourBars],
    ['a blue line at either side', framed([0, 0, 255], () => [0, 0, 0])],
    ['a coloured frame', framed([10, 20, 30], (x, y) => [200 * x, 200 * y, 150])],
  ] as const)('%s is drawn exactly, and nothing warns', async ([, picture]) => {
    const report = await seen({ ...UPS051, picture });
    expect([...messagesWith(report, 'fail'), ...messagesWith(report, 'warn')]).toEqual([]);
    expect(report.error).toBe(0);
  });

  test('a picture whose two edges are alike leaves a range of two clocks', async () => {
    const report = await seen({
      ...UPS051,
      picture: painted(() => [40, 90, 140]),
      dotOrder: ['RGB', 'RGB'],
    });
    const low = blanking === 'last-word' ? 69 : 70;
    expect(report.video).toMatchObject([{ hBackPorchRange: { low, high: low + 1 } }]);
    expect(statusesOf(report, 'h.back_porch')).toContain('inconclusive');
  });

  test('an unknown raster is exact where the picture tells, and a range where not', async () => {
    const alone = (picture) =>
      seen({ ...TINY, encoding: 'grey', linesPerField: 310, activeLines: 300, picture }, [], {
        panel: undefined,
      });
    const told = await alone(painted((x, y) => [20 + 200 * x, 20 + 50 * y, 99]));
    expect(told).toMatchObject({ error: 0, video: [{ hBackPorch: 14, hActive: 48 }] });
    const untold = await alone(painted((x, y) => [20 + 200 * Math.abs(x - 0.5), 20 + 200 * y, 99]));
    const { low, high } = untold.video[0].hBackPorchRange;
    expect([low <= 14 && high >= 14, high - low]).toEqual([true, 1]);
  });
});
