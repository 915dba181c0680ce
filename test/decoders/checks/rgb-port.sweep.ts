/** A simulated host sends a 9-bit init and then RGB video. Bytes and figures are the datasheets'. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pinsOf, stripes, testCard } from '../../board/index.ts';
import { runCli } from '../../cli/run-cli.ts';
import { scratchFolder } from '../../environment.ts';
import { analyzeBoard, keepIn, messagesWith, statusesOf } from '../analyze-board.ts';

const BK0 = 'FF 77 01 00 00 10';
const WAKE = '11; 29';
/** 16 lines, with porches of 3 and 4. */
const ST7701S = `${BK0}; C0 01 00; C1 03 04; C2 31 00; C3 00 10 08; CD 00; 3A 70`;

const WIDE = {
  encoding: 'rgb24',
  framing: 'sync+de',
  clockHz: 12e6,
  clocksPerLine: 520,
  hSyncClocks: 10,
  hStart: 30,
  activeClocks: 480,
  linesPerField: 25,
  vSyncClocks: 2 * 520,
  vStart: 5,
  activeLines: 16,
  picture: stripes,
};

function transfersOf(init) {
  return init.split(';').flatMap((command) =>
    command
      .trim()
      .split(' ')
      .map((byte, at) => ({
        word: (at > 0 ? 0x100 : 0) | parseInt(byte, 16),
        bits: 9,
        ...(at === 0 && byte === '11' && { csHighNs: 125e6 }),
      })),
  );
}

function run(panel, init, { faults, ...video }, analyzer = {}, options = {}) {
  const board = { video, faults, ...(init && { serial: transfersOf(`${init}; ${WAKE}`) }) };
  return analyzeBoard(board, { sampleRateHz: 200e6, ...analyzer }, { panel, ...options });
}

const st7701s = (more = '', video = {}, analyzer = {}, options = {}) =>
  run(
    'st7701s',
    [ST7701S, more].filter(Boolean).join('; '),
    { ...WIDE, ...video },
    analyzer,
    options,
  );

const faultsOf = (report) => [...messagesWith(report, 'fail'), ...messagesWith(report, 'warn')];

/** The first cause, whose bytes, sent after the same init, must leave no fault. */
async function cured(runWith, more) {
  const [cause] = (await runWith(more)).causes;
  const bytes = [...cause.fixes[0].matchAll(/\(([0-9A-F ]+)\)/g)].map(([, sent]) => sent);
  expect(faultsOf(await runWith([more, ...bytes].filter(Boolean).join('; ')))).toEqual([]);
  return { ...cause, bytes };
}

/** The host's lanes under the names of these pins, and no others. */
function onPins(video, [red, green, blue], prefix = 'DB') {
  const probes = pinsOf({ video: { ...WIDE, ...video }, serial: [] });
  const tops = { r: red, g: green, b: blue };
  const nameOf = (pin) =>
    /^[rgb]\d$/.test(pin) ? `${prefix}${tops[pin[0]] - 7 + Number(pin[1])}` : pin.toUpperCase();
  return { probes, names: probes.map(nameOf) };
}

const RGB666 = { encoding: 'rgb666' };
const RGB565 = { encoding: 'rgb565', busBits: 16 };

describe('an ST7701S', () => {
  it.each([
    ['24 lanes', '', {}],
    ['18 lanes', '3A 60', RGB666],
    ['16 lanes into 18 pins', '3A 60; CD 08', RGB565],
    ['narrow glass', '', { activeClocks: 320 }],
    ['HV mode', 'C3 80 1E 05', { framing: 'sync' }],
    ['a DE that HV mode ignores', 'C3 81 1E 05', {}],
    [
      'every polarity turned',
      'C3 0F',
      { hsyncActive: 'high', vsyncActive: 'high', deActive: 'low', edge: 'falling' },
    ],
  ])('passes with %s', async (_, more, video) => {
    const report = await st7701s(more, { ...video, picture: testCard });
    expect(faultsOf(report)).toEqual([]);
    expect(report.verdict).toBe('pass');
  });

  it.each([
    ['sync.polarity', 'fail', 'C3 00 10 08', 'C3 01 10 08', {}],
    ['sync.polarity', 'warn', 'C3 0C 10 08', '', { hsyncActive: 'high', vsyncActive: 'high' }],
    [
      'sync.polarity',
      'fail',
      'C3 84 1E 05',
      'C3 80 1E 05',
      { framing: 'sync', hsyncActive: 'high' },
    ],
    ['h.back_porch', 'warn', 'C3 80 1E 05', 'C3 80 1A 05', { framing: 'sync' }],
    ['v.active', 'fail', 'C0 01 00', 'C0 00 00', {}],
    ['v.active', 'warn', 'C0 01 00', 'C0 02 00', {}],
    ['v.active', 'fail', 'C0 01 00', 'C0 3B 00', {}],
    ['v.active', 'fail', 'C0 01 00', 'C0 3B 00; C3 80 1E 05', { framing: 'sync' }],
    ['v.active', 'fail', 'C0 81 01', '', { activeLines: 18 }],
  ])('gets %s as %s, cured by %s, after "%s"', async (id, status, fix, more, video) => {
    const cause = await cured((sent) => st7701s(sent, video), more);
    expect(cause).toMatchObject({ id, status, bytes: [BK0, fix] });
    expect(cause.effect).not.toBeNull();
  });

  it('is told to latch on the edge that the data suits', async () => {
    const cause = await cured((sent) => st7701s(sent, { edge: 'falling' }), '');
    expect(cause.bytes).toEqual([BK0, 'C3 02 10 08']);
  });

  it('needs DE in DE mode, and the syncs too', async () => {
    const without = (...pins) =>
      st7701s('', { faults: pins.map((pin) => ({ kind: 'stuck', pin, level: 0 })) });
    const [noDe] = (await without('de')).causes;
    expect(noDe).toMatchObject({ id: 'config.mode', status: 'fail' });
    expect(noDe.fixes[0]).toContain('RGBCTRL (C3 80 ');
    const [noSyncs] = (await without('hsync', 'vsync')).causes;
    expect(noSyncs).toMatchObject({ status: 'fail', title: 'The host sends DE alone' });
    expect(faultsOf(await st7701s('', { framing: 'de' }))).toEqual([]);
  });

  it('holds the back porch without its sync against the table, and excuses a sync of 1', async () => {
    expect(messagesWith(await st7701s('', { vStart: 3 }), 'fail')).toEqual([
      expect.stringMatching(/End of VSYNC to first line is 1 line.*minimum is 2/),
    ]);
    expect(statusesOf(await st7701s('', { hSyncClocks: 1 }), 'h.sync')).toEqual(['warn']);
  });

  it.each(['sync', 'sync+de'])(
    'fails nothing where the init was missed, with %s',
    async (framing) => {
      const frames = [];
      const report = await run(
        'st7701s',
        '',
        { ...WIDE, framing },
        {},
        { onFrame: keepIn(frames) },
      );
      expect(messagesWith(report, 'fail')).toEqual([]);
      expect(frames).toMatchObject([{ width: 480, height: 16 }]);
    },
  );

  it.each(['sync+de', 'sync'])(
    'is not judged while its init is under way, with %s',
    async (framing) => {
      const from = (field, init) =>
        transfersOf(init).map(({ word, bits }, at) => ({
          word,
          bits,
          ...(at === 0 && { at: { field, line: 1 } }),
        }));
      const runWith = (port) => {
        const serial = [
          ...from(0, '01'),
          ...from(1, '11'),
          ...from(4, `${ST7701S}; C3 ${port}; 29`),
        ];
        const board = { video: { ...WIDE, framing, fields: 7, startNs: 0 }, serial };
        return analyzeBoard(
          board,
          { sampleRateHz: 200e6 },
          { panel: 'st7701s', ignore: ['dcs.wait'] },
        );
      };
      const [right, wrong] = framing === 'sync' ? ['80 1E 05', '84 1E 05'] : ['00', '01'];
      expect(messagesWith(await runWith(right), 'fail')).toEqual([]);
      expect((await runWith(wrong)).causes[0]).toMatchObject({
        id: 'sync.polarity',
        status: 'fail',
      });
    },
  );

  it('only notes PORCTRL and RTNI', async () => {
    const report = await st7701s('C1 0D 02; C2 31 05');
    expect(faultsOf(report)).toEqual([]);
    expect(report.notes.slice(-2)).toEqual([
      expect.stringMatching(/are 3 lines .* and 4 .* 13 and 2 .*PORCTRL \(C1 03 04\)/),
      expect.stringMatching(/520 clocks.* at least 592 .*INVSET \(C2 31 00\)/),
    ]);
    expect((await st7701s()).notes.join()).not.toMatch(/PORCTRL|INVSET/);
  });

  it.each([
    ['3A 60; CD 08', [BK0, 'CD 00'], RGB666, [21, 13, 5]],
    ['3A 50', ['3A 60'], RGB666, [21, 13, 5]],
    ['3A 70', ['3A 50'], RGB565, [20, 13, 4]],
    ['3A 60', ['3A 70'], {}, [23, 15, 7]],
  ])('reads other pins after %s, until %s', async (more, bytes, video, tops) => {
    const cause = await cured((sent) => st7701s(sent, video, onPins(video, tops)), more);
    expect(cause).toMatchObject({ id: 'dcs.pixel_format', bytes });
  });

  it('warns of more lanes than COLMOD takes', async () => {
    const [cause] = (await st7701s('3A 50', RGB666)).causes;
    expect(cause).toMatchObject({ id: 'dcs.pixel_format', status: 'warn' });
    expect(cause.fixes).toEqual([
      expect.stringMatching(/\(3A 60\) if .* DB21-16/),
      expect.stringMatching(/\(CD 08\) if .* DB17-12/),
    ]);
  });

  it.each([
    [RGB666, [17, 11, 5]],
    [RGB565, [15, 10, 4]],
  ])(
    'draws a module’s own DB lanes in colour, and leaves their wiring open',
    async (lanes, tops) => {
      const video = { ...lanes, picture: testCard };
      const [named, numbered] = [[], []];
      await st7701s('3A 60', video, {}, { onFrame: keepIn(named) });
      const report = await st7701s('3A 60', video, onPins(video, tops), {
        onFrame: keepIn(numbered),
      });
      expect(faultsOf(report)).toEqual([]);
      expect(report.notes.join()).toMatch(/If the colours are wrong.*COLCTRL \(CD 08\)/);
      expect(named).toHaveLength(1);
      expect(Buffer.from(numbered[0].rgb).equals(named[0].rgb)).toBe(true);
    },
  );

  it('is blank with all pixels off', async () => {
    const [cause] = (await st7701s('22')).causes;
    expect(cause).toMatchObject({ id: 'power.blank', status: 'fail' });
    expect(cause.fixes).toEqual(['Write NORON (13).']);
  });
});

describe.each([
  {
    panel: 'st7789v',
    on: 'B0 11 F0',
    de: 'B1 40 02 14',
    low: 'B1 41 02 14',
    hv: 'B1 60 04 1E',
    serial: 'B0 11 F4',
    lines: 320,
  },
  {
    panel: 'ili9341',
    on: 'F6 01 00 06',
    de: 'B0 40',
    low: 'B0 41',
    hv: 'B0 60; B5 04 04 0A 1E',
    serial: 'F6 01 00 07',
    lines: 320,
  },
  {
    panel: 'gc9a01',
    on: 'F6 C6',
    de: 'B0 40',
    low: 'B0 41',
    hv: 'B0 60; B5 04 04 1E',
    serial: 'F6 C7',
    lines: 240,
  },
])('the RGB port of the $panel', ({ panel, on, de, low, hv, serial, lines }) => {
  const qvga = {
    ...RGB666,
    framing: 'sync+de',
    clockHz: 6e6,
    clocksPerLine: 280,
    hSyncClocks: 10,
    hStart: 30,
    activeClocks: 240,
    linesPerField: 24,
    vSyncClocks: 2 * 280,
    vStart: 4,
    activeLines: 16,
    picture: stripes,
  };
  const send = (init, video = {}) => run(panel, `3A 66; ${init}`, { ...qvga, ...video });
  // The whole height is slow to simulate, and DE mode does without it.
  const whole = { framing: 'sync', activeLines: lines, linesPerField: lines + 8 };

  it('takes sync mode', async () => {
    expect(faultsOf(await send(`${on}; ${hv}`, whole))).toEqual([]);
  });

  it('takes 6 lanes', async () => {
    const video = {
      encoding: 'serial-rgb',
      busBits: 6,
      clocksPerLine: 840,
      hSyncClocks: 30,
      hStart: 90,
      activeClocks: 720,
      vSyncClocks: 1680,
    };
    const report = await send(`${serial}; ${de}`, video);
    expect(faultsOf(report)).toEqual([]);
    expect(report.video[0].mode).toBe('serial-rgb-de');
  });

  it('has DE the wrong way round', async () => {
    expect(await cured(send, `${on}; ${low}`)).toMatchObject({
      id: 'sync.polarity',
      status: 'fail',
      bytes: [de],
    });
  });

  it('is not switched on', async () => {
    const off = on.replace('11', '00').replace(/6$/, '0');
    expect(await cured(send, `${de}; ${off}`)).toMatchObject({
      title: 'The RGB port is not switched on',
      status: 'fail',
      bytes: [on],
    });
  });

  it('has a fastest clock', async () => {
    expect(statusesOf(await send(`${on}; ${de}`, { clockHz: 11e6 }), 'clock.frequency')).toContain(
      'fail',
    );
  });
});

describe('a host’s own timing', () => {
  const folder = scratchFolder();
  const fileOf = (porch, hsync = 0) => {
    const path = join(folder, 'panel.dts');
    writeFileSync(
      path,
      `/ { panel { panel-timing { clock-frequency = <12000000>;
        hactive = <480>; hsync-len = <10>; hback-porch = <${porch}>; hfront-porch = <10>;
        vactive = <16>; vsync-len = <2>; vback-porch = <3>; vfront-porch = <4>;
        hsync-active = <${hsync}>; vsync-active = <${hsync}>; de-active = <1>; pixelclk-active = <0>; }; }; };`,
    );
    return path;
  };

  it('is held against the wire', async () => {
    expect(faultsOf(await st7701s('', {}, {}, { expect: fileOf(20) }))).toEqual([]);
    expect((await st7701s('', {}, {}, { expect: fileOf(24) })).causes[0].id).toBe('host.timing');
  });

  it('is held against the datasheet, with the init that it needs', async () => {
    const check = async (...timing) => {
      const { code, stdout } = await runCli(['timing', fileOf(...timing), '--panel', 'st7701s']);
      return { code, text: stdout.replace(/\s+/g, ' ') };
    };
    const legal = await check(20);
    expect(legal).toMatchObject({ code: 0, text: expect.stringContaining('LNESET (C0 01 00)') });
    expect(legal.text).not.toContain('WARN');
    expect((await check(20, 1)).text).toContain('RGBCTRL (C3 0C 10 08)');
    expect(await check(300)).toMatchObject({ code: 1, text: expect.stringContaining('255') });
  });
});
