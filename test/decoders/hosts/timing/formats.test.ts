/** Each source is VESA's 800 × 600 at 60 Hz, in the shapes that board-support projects give it. */
import { describe, expect, test } from 'vitest';
import { chooseTiming, readTimings, timingsNamed } from '../../../../decoders/hosts/timing/read.ts';
import { countsOf, flagsOf, read } from './sources.ts';

const SVGA = [128, 88, 800, 40, 4, 23, 600, 1];

const PORCHES = `hsync-len = <128>; hback-porch = <88>; hfront-porch = <40>;
  vsync-len = <4>; vback-porch = <23>; vfront-porch = <1>;`;
const NODE = `clock-frequency = <40000000>; hactive = <800>; vactive = <600>; ${PORCHES}`;
const ESP = `.pclk_hz = 40 * 1000 * 1000, .h_res = 800, .v_res = 600, .hsync_pulse_width = 128, .hsync_back_porch = 88, .hsync_front_porch = 40, .vsync_pulse_width = 4, .vsync_back_porch = 23, .vsync_front_porch = 1`;
const MODE = `.clock = 40000, .hdisplay = 800, .hsync_start = 840, .hsync_end = 968, .htotal = 1056,
  .vdisplay = 600, .vsync_start = 601, .vsync_end = 605, .vtotal = 628`;
const ltdc = (width = '1015') => `h->Init.HorizontalSync = 127; h->Init.AccumulatedHBP = 215;
  h->Init.AccumulatedActiveW = ${width}; h->Init.TotalWidth = h->Init.AccumulatedActiveW + 40;
  h->Init.VerticalSync = 3; h->Init.AccumulatedVBP = 26;
  h->Init.AccumulatedActiveH = 626; h->Init.TotalHeigh = 627;`;
const PINS = Array(20).fill('PIN').join();
const GFX = `Arduino_ESP32RGBPanel *bus = new Arduino_ESP32RGBPanel(${PINS}, 0, 40, 128, 88, 1, 1, 4, 23, 1, 40000000);
  Arduino_RGB_Display *gfx = new Arduino_RGB_Display(800, 600, bus);`;

describe('the same timing, however it is written', () => {
  test.each([
    [
      'a node',
      `/ { panel { panel-timing { ${NODE} hsync-active = <1>; de-active = <0>; pixelclk-active = <1>; }; }; };`,
      'high - low falling',
    ],
    [
      'an overlay with macros, includes and cell counts',
      `/dts-v1/;\n/plugin/;\n#include <gpio.h>\n/include/ "a.dtsi"\n#define W 0x320\n#define MHZ(n) ((n) * 1000000)
       &{/} {\n#address-cells = <1>;\n p { gpios = <&g 1 GPIO_ACTIVE_LOW>; display-timings { t: 800x600 {
       clock-frequency = <MHZ(40)>; hactive = <W>; vactive = /bits/ 32 <(W * 3 / 4)>; ${PORCHES} }; }; }; };`,
      '- - - -',
    ],
    [
      'a node that is changed later',
      `/ { p { t:panel-timing { ${NODE} hback-porch = <9>; de-active = <1>; }; gone: x { ${NODE} }; }; };
       &t { hback-porch = <88>; /delete-property/ de-active; }; /delete-node/ &gone;`,
      '- - - -',
    ],
    [
      'a Raspberry Pi overlay with parameters',
      `/ { f { __overlay__ { t: panel-timing { ${NODE} }; }; }; __overrides__ { hback-porch = <&t>, "a:0"; }; };`,
      '- - - -',
    ],
    [
      'Zephyr',
      `&lcdif { width = <800>; height = <600>; display-timings { compatible = "zephyr,panel-timing";
       clock-frequency = <DT_FREQ_M(40)>; ${PORCHES} de-active= <1>; pixelclk-active = <0>; }; };`,
      '- - high rising',
    ],
    [
      'Zephyr on an LTDC',
      `&ltdc { width = <800>; height = <600>; display-timings { clock-frequency = <40000000>; ${PORCHES}
       de-active = <0>; pixelclk-active = <0>; }; };`,
      '- - high falling',
    ],
    [
      'a DRM mode and its descriptor',
      `static const struct drm_display_mode m = { ${MODE}, .flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC };
       static const struct panel_desc d = { .modes = &m, .bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE };`,
      'high low high rising',
    ],
    [
      'the kernel’s DRM_MODE',
      `struct drm_display_mode m[] = { { DRM_MODE("a", DRM_MODE_TYPE_DRIVER, 40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628, 0, DRM_MODE_FLAG_PHSYNC) } };`,
      'high - - -',
    ],
    [
      'U-Boot’s typical values',
      `struct display_timing t = { .pixelclock.typ = 40000000, .hactive.typ = 800, .hfront_porch.typ = 40, .hback_porch.typ = 88,
       .hsync_len.typ = 128, .vactive.typ = 600, .vfront_porch.typ = 1, .vback_porch.typ = 23, .vsync_len = { .typ = 4 },
       .flags = DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_PIXDATA_POSEDGE };`,
      '- - low falling',
    ],
    [
      'a macro in a header',
      `#pragma once\n#define T() \\\n { ${ESP}, .flags.pclk_active_neg = true }`,
      'low low high falling',
    ],
    [
      'a macro that is used',
      `#define T() { ${ESP} }\nvoid f() { config_t c = { .timings = T() }; c.timings.flags.de_idle_high = 1; }`,
      'low low low rising',
    ],
    [
      'nested flags',
      `t c = { .timings = { ${ESP}, .flags = { .hsync_idle_low = 1 } } };`,
      'high low high rising',
    ],
    [
      'a C++ wrapper',
      `auto c = Bus::Config{ ${ESP}, .flags_pclk_active_neg = 1 };`,
      'low low high falling',
    ],
    [
      'a DSI link',
      `t c = { .dpi_clock_freq_mhz = 40, .video_timing = { ${ESP.replace(/.pclk_hz.*?,/, '').replaceAll('_res', '_size')} } };`,
      '- - - -',
    ],
    ['Arduino_GFX', GFX, 'high low high falling'],
    [
      'ESPHome',
      `substitutions: { w: "800" }\nwifi:\n  ssid: !secret ssid\n.porches: &p\n  hsync_back_porch: 88\ndisplay:\n  - platform: ssd1306\n  - platform: st7701s
    <<: *p\n    dimensions: \${w}x600\n    pclk_frequency: 40MHz\n    hsync_pulse_width: 128\n    hsync_front_porch: 40
    vsync_pulse_width: 4\n    vsync_back_porch: 23\n    vsync_front_porch: 1\n    lambda: !lambda return;`,
      'low low high falling',
    ],
    [
      'the KMS overlay',
      `dtoverlay=vc4-kms-dpi-generic,hfp=40,hsync=128 # wide\ndtparam=hbp=88,vactive=600,vfp=1,vsync=4,vbp=23
       dtparam=clock-frequency=40000000,vsync-invert,pixclk-invert\ndtoverlay=other\ndtparam=hbp=1`,
      'high low high rising',
    ],
    [
      'dpi_timings',
      `#dpi_timings=1\ndpi_timings=1\ndpi_output_format=0x50216\ndpi_timings=800 0 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1`,
      'high low low rising',
    ],
    [
      'hdmi_timings',
      'hdmi_timings 800 1 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1',
      'high low - -',
    ],
    [
      'a modeline',
      '  ModeLine "800x600" 40.00  800 840 968 1056  600 601 605 628 +HSync -VSync',
      'high low - -',
    ],
    ['xrandr', 'xrandr --newmode svga 40 800 840 968 1056 600 601 605 628', '- - - -'],
    [
      'a script',
      `# xrandr --newmode old 9 1 2 3 4 5 6 7 8
       /bin/xrandr -d :1 --newmode 'svga' 40 800 840 968 1056 600 601 605 628 +hsync +vsync; true`,
      'high high - -',
    ],
    [
      'the log of X',
      '[  7.5] (II) modeset(0): Modeline "800x600"x60.3  40.00  800 840 968 1056  600 601 605 628 +hsync +vsync (37.9 kHz e)',
      'high high - -',
    ],
    [
      'a Zephyr shield for a board with an LTDC',
      `&zephyr_lcd_controller { width = <800>; height = <600>; display-timings { clock-frequency = <40000000>;
       ${PORCHES} de-active = <0>; }; };`,
      '- - high -',
    ],
  ])('%s', (_, text, flags) => {
    const timings = read(text);
    expect(timings.map(countsOf)).toEqual([SVGA]);
    expect([timings[0].clockHz, flagsOf(timings[0]), timings[0].unresolved]).toEqual([
      40e6,
      flags,
      [],
    ]);
  });

  test('the LTDC, whose clock is set elsewhere', () => {
    const text = `void f() { ${ltdc()} h->Init.DEPolarity = LTDC_DEPOLARITY_AL; }`;
    const [timing] = read(text);
    expect([countsOf(timing), timing.clockHz, flagsOf(timing), timing.line]).toEqual([
      SVGA,
      null,
      '- - high -',
      1,
    ]);
    expect(read(text, { clock: 40e6 })[0].clockHz).toBe(40e6);
  });
});

describe('what the file does not settle is named, and can be given', () => {
  test.each<[string, string, number, number]>([
    [`p { panel-timing { ${NODE}\nhback-porch = <HBP>; }; };`, 'HBP', 3, 88],
    [`&timing0 { ${NODE.replace('hactive = <800>;', '')} };`, 'hactive', 1, 800],
    [`p { t { ${NODE}\n#ifdef CONFIG_A\nhback-porch = <88>;\n#endif\n}; };`, 'CONFIG_A', 3, 1],
    [`void f(int Width) { ${ltdc('215 + Width')} }`, 'Width', 2, 800],
    [`t c = { ${ESP.replace('800', 'panel->width')} };`, 'panel.width', 1, 800],
    [`t c = { ${ESP.replace('800', '*width')} };`, 'h_res', 1, 800],
    [`t c = { ${ESP} };\nvoid f() { if (narrow) c.h_res = 640; }`, 'h_res', 2, 800],
    [`t c = { ${ESP},\n#if CONFIG_A\n.flags.de_idle_high = 1,\n#endif\n};`, 'CONFIG_A', 2, 0],
    [
      `#if CONFIG_A\n#define NARROW 1\n#endif\nt c = { ${ESP},\n#if NARROW\n.h_res = 640,\n#endif\n};`,
      'NARROW',
      5,
      0,
    ],
    ['Modeline "a" 40 800 840 968 900 600 601 605 628', 'htotal', 1, 1056],
    ['dpi_timings=800 0 40 128 88 600 0 1 4 23', 'pixel_freq', 1, 40e6],
    ['dpi_timings=800 0 040 128 88 600 0 01 4 23 0 0 0 60 0 40000000 1', 'h_front_porch', 1, 40],
    [`t { ${NODE}\nhsync-active; };`, 'hsync-active', 3, 0],
  ])('%#: %j', (text, name, line, value) => {
    expect(read(text)[0].unresolved).toMatchObject([{ name, line }]);
    expect(() => chooseTiming(read(text))).toThrow(
      new RegExp(`line ${line}: .*\n.*--define ${name}=`),
    );
    expect(countsOf(chooseTiming(read(text, { [name]: value })))).toEqual(SVGA);
  });

  test.each([
    `t c = { ${ESP}, .flags = FLAGS };`,
    `t c = { ${ESP}, .flags = { 0, 0, 1 } };`,
    `t c = { MORE, ${ESP} };`,
    'void f() { t c = { .timings = FROM_A_HEADER() }; c.timings.hsync_back_porch = 1; }',
  ])('a member that may be set out of sight is not taken for 0: %#', (text) => {
    expect(read(text)[0].unresolved.map(({ name }) => name)).toContain('flags.de_idle_high');
  });

  test('by a header', () => {
    const source = { name: 'a.c', text: `#include "a.h"\nt c = { ${ESP.replace('88', 'HBP')} };` };
    const [{ settings }] = readTimings(source, {
      headers: [{ name: 'a.h', text: '\n#define HBP (88)' }],
    });
    expect(settings.get('hsync_back_porch')).toMatchObject({
      file: 'a.h',
      line: 2,
      name: 'HBP',
      value: 88,
    });
  });

  test('an ESPHome model’s own values are not known', () => {
    const [{ unresolved }] = read(
      'display:\n  - platform: mipi_rgb\n    model: A\n    hsync_back_porch: $hbp',
    );
    expect(unresolved.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['hsync_pulse_width', 'hbp']),
    );
  });

  test('boards that are all switched off', () => {
    const text = `#include <a.h>\n// #define BOARD_A\n#if defined(BOARD_A)\n${GFX}\n#endif`;
    expect(() => read(text)).toThrow(/sets none.*\n.*--define/);
    expect(read(text, { BOARD_A: 1 })).toHaveLength(1);
  });
});

describe('choosing', () => {
  const driver = `struct drm_display_mode a_mode = { ${MODE} };
    struct panel_desc a = { .modes = &a_mode, .bus_format = MEDIA_BUS_FMT_RGB888_3X8 };
    struct drm_display_mode shared[] = { { ${MODE} } };
    struct panel_desc b = { .modes = shared, .bus_flags = DRM_BUS_FLAG_DE_LOW };
    struct panel_desc c = { .modes = shared, .bus_flags = DRM_BUS_FLAG_DE_HIGH };
    struct of_device_id ids[] = { { .compatible = "maker,c", .data = &c }, {} };`;
  const named = (name) => chooseTiming(timingsNamed(read(driver), name));

  test('by the variable, the descriptor, the compatible string or the line', () => {
    expect(['a_mode', 'a', 'b', 'maker,c', '1'].map((name) => named(name).name)).toEqual([
      'a_mode',
      'a_mode',
      'b',
      'c',
      'a_mode',
    ]);
    expect([named('a').busFormat, named('b').deActive, named('c').deActive]).toEqual([
      'RGB888_3X8',
      'low',
      'high',
    ]);
  });

  test('never by chance', () => {
    expect(() => chooseTiming(read(driver))).toThrow('holds 3 timings: a_mode, b, c.');
    expect(() => named('maker')).toThrow(/no timing named "maker".\nChoose from c\./);
  });

  test('the native mode is the one in use', () => {
    const list = (native) =>
      `p { display-timings { ${native} a: t0 { ${NODE} }; b: t1 { ${NODE} }; }; };`;
    expect(
      ['', 'native-mode = <&b>;'].map((native) => chooseTiming(read(list(native))).name),
    ).toEqual(['a', 'b']);
  });

  test.each(['<&{/p/display-timings/t1}>', '<0x2b>'])('also if it is given as %s', (native) => {
    const text = `/ { p { display-timings { native-mode = ${native};
      t0 { ${NODE} phandle = <0x2a>; }; t1 { ${NODE} phandle = <0x2b>; }; }; }; };`;
    expect(chooseTiming(read(text)).name).toBe('t1');
  });

  test.each([
    `#if CONFIG_A\nt c = { ${ESP} };\n#else\nt c = { ${ESP.replace('800', '640')} };\n#endif`,
    `void f() { if (a) { ${ltdc()} } else { ${ltdc('855')} } }`,
    `void f() { switch (a) { case 1: ${ltdc()} break; default: ${ltdc('855')} } }`,
    `#if CONFIG_A\n${GFX}\n#else\n${GFX.replace('800', '640')}\n#endif`,
    `#if CONFIG_A\nt { ${NODE} };\n#else\nt { ${NODE.replace('800', '640')} };\n#endif`,
  ])('alternatives are each listed: %#', (text) => {
    expect(read(text).map(({ name, h }) => [name.slice(-2), h.active])).toEqual([
      ['#1', 800],
      ['#2', 640],
    ]);
  });
});

describe('the filters of a config.txt', () => {
  const OVERLAY = 'dtoverlay=vc4-kms-dpi-generic';
  const TIMINGS = 'dpi_timings=800 0 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1';

  test.each([
    [`[pi4]\n${OVERLAY}\n[pi5]\n${OVERLAY}\n[all]\ndtparam=hbp=7`, { pi4: 7, pi5: 7 }],
    [
      `${OVERLAY},hbp=1\n[pi4]\ndtparam=hbp=2\n[gpio4=1]\ndtparam=vbp=3\n[none]\ndtparam=hbp=4`,
      { 'vc4-kms-dpi-generic': 1, pi4: 2, 'pi4+gpio4=1': 2 },
    ],
    [`${OVERLAY}\ndtparam=hbp=1\n[cm4]\ndtparam=audio=on`, { 'vc4-kms-dpi-generic': 1 }],
  ])('give each board its own parameters: %#', (text, porches) => {
    expect(Object.fromEntries(read(text).map(({ name, h }) => [name, h.backPorch]))).toEqual(
      porches,
    );
  });

  test('and the last output format that it obeys', () => {
    const edges = (text) => read(text).map(({ name, latchEdge }) => `${name} ${latchEdge}`);
    expect(edges(`dpi_output_format=6\n${TIMINGS}\n[pi4]\ndpi_output_format=0x206`)).toEqual([
      'dpi_timings falling',
      'pi4 rising',
    ]);
    expect(edges(`[pi4]\n${TIMINGS}\ndpi_output_format=6\n[all]\ndpi_output_format=0x206`)).toEqual(
      ['pi4 rising'],
    );
  });

  test('are bounded', () => {
    const sections = Array.from({ length: 99 }, (_, i) => `[0x${i}]\ndtparam=hbp=1`);
    expect(() => read([OVERLAY, ...sections].join('\n'))).toThrow('over 64 filters');
  });
});

test('the KMS overlay can interlace', () => {
  const isInterlaced = (word) => read(`dtoverlay=vc4-kms-dpi-generic,${word}`)[0].interlaced;
  expect(['interlaced', 'interlaced=off', 'hbp=1'].map(isInterlaced)).toEqual([true, false, false]);
});

test('pins are not taken for porches in the older constructor of Arduino_GFX', () => {
  const text = `auto *bus = new Arduino_ESP32RGBPanel(${Array(23).fill(1).join()});`;
  expect(() => read(text)).toThrow('sets none');
});

test('a triple gives its typical value and its limits, whichever way round they are', () => {
  const [timing] = read(
    `t { ${NODE} hback-porch = <100 88 1>; clock-frequency = <1>, <2>, <3>; };`,
  );
  expect([timing.h.backPorch, timing.bounds]).toEqual([
    88,
    { 'h.backPorch': { min: 1, max: 100 }, clockHz: { min: 1, max: 3 } },
  ]);
});

test.each([
  [
    'dtoverlay=vc4-kms-dpi-generic,clock_frequency=9000000',
    /ignores clock_frequency.*default: clock-frequency 29500000/,
  ],
  [`dtoverlay=vc4-kms-dpi-generic${',hfp=1'.repeat(12)}`, /over 98 characters/],
  ['dtoverlay=vc4-kms-dpi-generic\ndtoverlay=touch\ndtparam=hbp=1', /Line 3 is not taken/],
  ['dtoverlay=vc4-kms-dpi-generic\ninclude lcd.txt', /includes lcd.txt, which is not read/],
  ['dpi_group=2\ndpi_timings=800 0 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1', /dpi_mode=87/],
  [`p { compatible = "panel-mipi-dbi-spi"; panel-timing { ${NODE} }; };`, /offsets/],
])('a trap is pointed out: %#', (text, note) =>
  expect(read(text)[0].notes.join(' ')).toMatch(note),
);
