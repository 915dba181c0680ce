import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeEdits, editsFor } from '../../../../decoders/hosts/timing/edits.ts';
import { HOST_FORMATS } from '../../../../decoders/hosts/timing/formats/list.ts';
import { POLARITIES } from '../../../../decoders/hosts/timing/timing.ts';
import { chooseTiming } from '../../../../decoders/hosts/timing/read.ts';
import { convertTiming } from '../../../../decoders/hosts/timing/write.ts';
import { requireTool } from '../../../environment.ts';
import { applyFix, countsOf, read } from './sources.ts';

const count = fc.integer({ min: 1, max: 999 });
const axis = fc.record({ sync: count, backPorch: count, active: count, frontPorch: count });
const level = fc.constantFrom('low', 'high');
const timings = fc.record({
  name: fc.constant('mode'),
  clockHz: fc.integer({ min: 1000, max: 99_000 }).map((khz) => khz * 1000),
  h: axis,
  v: axis,
  hsyncActive: level,
  vsyncActive: level,
  deActive: level,
  latchEdge: fc.constantFrom('rising', 'falling'),
  interlaced: fc.constant(false),
  busFormat: fc.constant(null),
});
const RUNS = { seed: 14, numRuns: 25 };

/** What each host has no setting for. */
const LACKS = {
  ltdc: ['clockHz'],
  modeline: ['deActive', 'latchEdge'],
  esphome: ['hsyncActive', 'vsyncActive', 'deActive'],
};

describe.each(HOST_FORMATS.map((format) => [format.id, format]))('%s', (id, format) => {
  const settable = ['clockHz', ...POLARITIES].filter((key) => !LACKS[id]?.includes(key));
  const essence = (timing) => [...countsOf(timing), ...settable.map((key) => timing[key])];
  const sourceOf = (timing) => format.write(timing).join('\n');

  test('reads back what it writes', () => {
    const readsBack = (timing) => {
      const found = read(sourceOf(timing));
      expect(found.map((each) => [each.format, essence(each)])).toEqual([[id, essence(timing)]]);
    };
    fc.assert(fc.property(timings, readsBack), RUNS);
  });

  test('following a fix to the letter turns one timing into another', () => {
    const arrives = (from, to) => {
      const host = chooseTiming(read(sourceOf(from)));
      const wanted = { ...to, ...Object.fromEntries((LACKS[id] ?? []).map((key) => [key, null])) };
      const fixed = applyFix(sourceOf(from), describeEdits(editsFor(host, wanted)));
      expect(essence(chooseTiming(read(fixed)))).toEqual(essence(to));
    };
    fc.assert(fc.property(timings, timings, arrives), RUNS);
  });
});

const svga = (more = '') =>
  chooseTiming(read(`Modeline "800x600" 40 800 840 968 1056 600 601 605 628 ${more}`));

test.each(['dts', 'drm', 'display-timing', 'pi-legacy', 'modeline'])('%s keeps interlace', (id) => {
  expect(read(convertTiming(svga('Interlace'), id).lines.join('\n'))[0].interlaced).toBe(true);
});

test.each([
  ['esphome', '+hsync', /HSYNC polarity \(high\) cannot be set here, and is low/],
  ['esp-idf', '', /source gives no clock edge; here it is rising/],
  ['ltdc', '', /Set the pixel clock to 40000000 Hz elsewhere/],
  ['pi-legacy', '-hsync', /Check the HSYNC polarity/],
  ['esp-idf', 'interlace', /Interlace cannot be set/],
])('what %s would make of it otherwise is said', (id, flags, remark) => {
  expect(convertTiming(svga(flags), id).remarks.join(' ')).toMatch(remark);
});

test('a serial bus keeps its clocks between hosts that count them differently', () => {
  const pixels = 'hactive = <320>; hsync-len = <1>; hback-porch = <22>; hfront-porch = <229>;';
  const lines = 'vactive = <240>; vsync-len = <1>; vback-porch = <20>; vfront-porch = <1>;';
  const linux = `bus-format = <0x101c>; panel-timing { clock-frequency = <9000000>; ${pixels} ${lines} };`;
  const esp = chooseTiming(
    read(convertTiming(chooseTiming(read(linux)), 'esp-idf').lines.join('\n')),
  );
  expect([esp.clockHz, ...countsOf(esp).slice(0, 4)]).toEqual([27e6, 3, 66, 320, 687]);
  expect(convertTiming(esp, 'drm').lines.join()).toMatch(
    /clock = 9000,.*htotal = 320 \+ 229 \+ 1 \+ 22,.*3X8/,
  );
});

describe('a fix names the place to change', () => {
  const fix = (text, h) => {
    const host = chooseTiming(read(text));
    return describeEdits(editsFor(host, { ...host, h: { ...host.h, ...h } }));
  };
  const esp = (porches) =>
    `#define OWN (5)\n#define SHARED 6\nt c = { .pclk_hz = 9, .h_res = 8, .v_res = 8,\n${porches} };`;

  test.each([
    [esp('.hsync_back_porch = OWN'), 'host line 1: set OWN to 39'],
    [esp('.hsync_back_porch = OWN + 1'), 'host line 4: set hsync_back_porch to 39'],
    [
      esp('.hsync_back_porch = SHARED, .vsync_back_porch = SHARED'),
      'host line 4: set hsync_back_porch to 39',
    ],
    ['dtoverlay=vc4-kms-dpi-generic', 'host line 1: add hbp, set to 39'],
  ])('%#', (text, expected) => expect(fix(text, { backPorch: 39 })).toBe(expected));
});

describe('dtc', () => {
  test.for(['dts', 'zephyr'])('compiles %s, and its own output reads the same', (id, context) => {
    const program = requireTool(context, 'dtc');
    const node = convertTiming(svga('+hsync'), id).lines.join('\n');
    const dtc = (to, input) =>
      execFileSync(program, ['-I', to === 'dtb' ? 'dts' : 'dtb', '-O', to], { input });
    const again = dtc('dts', dtc('dtb', `/dts-v1/;\n/ { panel {\n${node}\n}; };`)).toString();
    expect(countsOf(read(again)[0])).toEqual(countsOf(svga()));
  });
});
