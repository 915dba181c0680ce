import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { renderDeviceTree, renderDrmMode } from '../../../cli/reports/index.ts';
import type { VideoStretch } from '../../../decoders/report/report.ts';
import { read } from '../../decoders/hosts/timing/sources.ts';
import { requireTool } from '../../environment.ts';
import { exampleReport, exampleStretch, reportSaying } from '../example-report.ts';

const reportOf = (video: Partial<VideoStretch>) =>
  exampleReport({ video: [exampleStretch(video)] });

function nodeOf(video: Partial<VideoStretch>): Record<string, number> {
  const cells = renderDeviceTree(reportOf(video)).matchAll(/([\w-]+) = <(\d+)>;/g);
  return Object.fromEntries([...cells].map(([, name, value]) => [name, Number(value)]));
}

test('the sync is counted apart from the back porch', () => {
  expect(nodeOf({})).toEqual({
    'clock-frequency': 33_260_000,
    ...{ hactive: 800, 'hfront-porch': 40, 'hsync-len': 128, 'hback-porch': 88 },
    ...{ vactive: 480, 'vfront-porch': 10, 'vsync-len': 2, 'vback-porch': 33 },
    ...{ 'hsync-active': 0, 'vsync-active': 1, 'pixelclk-active': 0 },
  });
});

test('the named clock edge is the one that drives data', () => {
  expect(nodeOf({ latchEdge: 'falling' })['pixelclk-active']).toBe(1);
  expect(renderDrmMode(reportOf({ latchEdge: 'falling' }))).toContain('PIXDATA_DRIVE_POSEDGE');
});

test('the DRM mode of VESA 800 × 600 at 60 Hz has its published figures', () => {
  const horizontal = { clockHz: 40e6, clocksPerLine: 1056, hSync: 128, hBackPorch: 216 };
  const vertical = { linesPerField: 628, vSync: 4, vBackPorch: 27, vActive: 600 };
  const mode = renderDrmMode(reportOf({ ...horizontal, ...vertical, hsyncActive: 'high' }));
  const sums = [...mode.matchAll(/\.\w+ = ([\d +]+),/g)].map(([, terms]) =>
    terms.split('+').reduce((sum, term) => sum + Number(term), 0),
  );
  expect(sums).toEqual([40_000, 800, 840, 968, 1056, 600, 601, 605, 628]);
  expect(mode).toContain('DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC');
});

test('interlaced video is given as a frame of two fields', () => {
  const field = { interlaced: true, linesPerField: 262.5, vActive: 240, vSync: 3, vBackPorch: 18 };
  const expected = { vactive: 480, 'vsync-len': 6, 'vback-porch': 30, 'vfront-porch': 9 };
  expect(nodeOf(field)).toMatchObject(expected);
  expect(renderDeviceTree(reportOf(field))).toContain('\tinterlaced;');
});

const serialReport = (video: Partial<VideoStretch>) => {
  const line = { clockHz: 27e6, clocksPerLine: 1716, hActive: 960, hSync: 3, hBackPorch: 72 };
  return { ...reportOf({ ...line, encoding: 'delta-rgb', ...video }), signals: { d7: 'D7' } };
};

test.each<[Partial<VideoStretch>, number, string]>([
  [{}, 320, 'RGB888_3X8_DELTA'],
  [{ encoding: 'rgb666' }, 320, 'RGB888_3X8'],
  [{ encoding: 'yuv422', byteOrder: 'YCrYCb', hSync: 2 }, 480, 'YVYU8_2X8'],
])('a serial bus counts pixels, and gives its format and its clocks: %j', (video, pixels, bus) => {
  for (const render of [renderDeviceTree, renderDrmMode]) {
    const text = render(serialReport(video));
    const [{ clockHz, h, busFormat }] = read(text);
    expect([clockHz, h.active, busFormat]).toEqual([(27e6 * pixels) / 960, pixels, bus]);
    expect(text.replaceAll('\n *', '')).toContain('27000000 Hz, active 960, front porch 684');
    expect(text).not.toContain('NOT');
  }
});

test('clocks that make no whole pixels are rounded, and the line keeps its period', () => {
  const text = renderDeviceTree(serialReport({ hSync: 1, hBackPorch: 70 }));
  expect(read(text)[0].h).toEqual({ sync: 1, backPorch: 22, active: 320, frontPorch: 229 });
  expect(text.replaceAll('\n *', '')).toMatch(/NOT whole pixels.* sync 3, back porch 66/);
});

test('dtc compiles the node', (context) => {
  const node = renderDeviceTree(serialReport({ interlaced: true }));
  const input = `/dts-v1/;\n/ { panel {\n${node}}; };`;
  const { status, stderr } = spawnSync(requireTool(context, 'dtc'), ['-O', 'dtb'], { input });
  expect([status, String(stderr)]).toEqual([0, '']);
});

test.each<[Partial<VideoStretch>, RegExp]>([
  [{ hBackPorch: null, hBackPorchRange: { low: 200, high: 220 } }, /NOT measured.* 72 to 92/],
  [{ hSync: null, hBackPorch: null }, /only the sum of its porches and sync, 256/],
  [{ mode: null, hBackPorch: null, hBackPorchRange: { low: 0, high: 216 } }, /the lit picture/],
  [{ vSync: 0.001 }, /rounded to 1/],
])('what was not measured is called so: %j', (video, remark) => {
  expect(renderDeviceTree(reportOf(video)).replaceAll('\n *', '')).toMatch(remark);
  const node = nodeOf(video);
  expect(node.hactive + node['hfront-porch'] + node['hsync-len'] + node['hback-porch']).toBe(1056);
});

test.each<[Partial<VideoStretch>, RegExp]>([
  [{ hBackPorch: null }, /back porch is unknown/],
  [{ vActive: null }, /active size is unknown/],
  [{ clockHz: null }, /--samplerate/],
  [{ clock: 'undersampled' }, /higher rate/],
])('nothing is invented: %j', (video, reason) => {
  expect(() => renderDeviceTree(reportOf(video))).toThrow(reason);
});

test('a name cannot end the comment', () => {
  expect(renderDeviceTree(reportSaying('a */ b\n*/')).match(/\*\//g)).toHaveLength(1);
});
