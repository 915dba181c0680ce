import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../captures/input-error.ts';
import { decodeWords } from '../../../decoders/decode-words.ts';
import { ANY_VIDEO, limitsFor } from '../../../decoders/panels/limits.ts';
import { builtInPanels, loadPanel } from '../../../decoders/panels/load.ts';
import { settingOf } from '../../../decoders/panels/settings.ts';
import { sheetOf } from '../../../decoders/panels/sheet.ts';
import { scratchFolder } from '../../environment.ts';
import { FIXTURE, saveProfile, stateAfter } from './profiles.ts';

const folder = scratchFolder();
const extending = (body: string) => loadPanel(saveProfile(folder, `extends: a027dn02\n${body}`));

describe('built-in panels', () => {
  it('survive JSON, which is how they ship', async () => {
    const panels = await builtInPanels();
    expect(panels.map(({ id }) => id)).toEqual([
      'a024cn02',
      'a025bn02',
      'a027dn02',
      'a090vw01',
      'dcs',
      'gc9a01',
      'ili9341',
      'ili9488',
      'pd050qx1',
      'st7701s',
      'st7735',
      'st7789v',
    ]);
    expect(JSON.parse(JSON.stringify(panels))).toStrictEqual(panels);
  });

  it('are found in any letter case, and listed when the id is wrong', async () => {
    expect((await loadPanel('A027DN02')).name).toBe('AUO A027DN02');
    await expect(loadPanel('a027')).rejects.toThrow(/"a027" is neither[^]*a025bn02, a027dn02/);
  });

  it.each([
    ['ST7789', 'Did you mean st7789v? Use'],
    ['gc9a01a', 'Did you mean gc9a01? Use'],
    ['ili9', 'file.\nUse'],
  ])('are suggested for %s, if only one is like it', async (id, remedy) => {
    await expect(loadPanel(id)).rejects.toThrow(remedy);
  });
});

describe('a profile of format 1', () => {
  it('opens, with every key in force', async () => {
    const panel = await loadPanel(FIXTURE);
    const pal = { mode: 'yuv720', standard: 'pal' } as const;
    const state = stateAfter(panel, 0x0103, 0x0a64, 0x0bd4);
    expect(limitsFor(panel, 'h.period', pal)).toMatchObject([
      { min: 1600, typ: [1728], max: 1800, unit: 'clocks', symbol: 'Th', source: 'EX035 §7.10' },
      { typ: [64], unit: 'us' },
    ]);
    expect(settingOf(panel, 'hStart', state, pal)?.value).toBe(201);
    expect(settingOf(panel, 'vStartEven', state, pal)?.value).toBe(20);
    expect(decodeWords(panel, [0x0b14]).commands[0].fields.VCOM.meaning).toBe('1.500 V');
  });

  it.each<[string, (text: string) => Buffer]>([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['no-break spaces', (text) => Buffer.from(text.replaceAll(' ', '\u00a0'))],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['a Windows-1252 comment', (text) => Buffer.from(`# 10 µs\n${text}`, 'latin1')],
  ])('reads the same with %s', async (_, encode) => {
    const path = join(folder, 'profile-v1.yaml');
    writeFileSync(path, encode(readFileSync(FIXTURE, 'utf8')));
    expect(await loadPanel(path)).toEqual(await loadPanel(FIXTURE));
  });

  it('gives a usable panel or a clear error, however it is damaged', async () => {
    const text = readFileSync(FIXTURE, 'utf8');
    const tokens = [...text.matchAll(/[\w.-]+/g)];
    const junk = [
      '',
      'null',
      '0',
      '99',
      '-1',
      '1e99',
      '40-2',
      'HBP',
      'constructor',
      '__proto__',
      '[]',
      '{}',
      '*a',
      '"',
    ];
    const property = fc.asyncProperty(
      fc.constantFrom(...tokens),
      fc.constantFrom(...junk),
      async ({ 0: old, index }, put) => {
        const path = join(folder, 'damaged.yaml');
        writeFileSync(path, text.slice(0, index) + put + text.slice(index + old.length));
        try {
          const panel = await loadPanel(path);
          expect(sheetOf(panel).modes.length).toBeGreaterThan(0);
          expect(decodeWords(panel, [0x0103, 0x0aff, 0x0bd4]).commands).toHaveLength(3);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.problem).toContain('damaged.yaml');
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('extending a built-in panel', () => {
  it('puts a clash down to the user’s file alone', async () => {
    await expect(
      extending('registers: { R7: { fields: { MINE: { bits: 0 } } } }'),
    ).rejects.toMatchObject({
      problem: expect.stringMatching(/^.*mine\.yaml:3:\d+: .* overlaps HBLK\.$/),
    });
  });

  it('overrides one limit, and cites the user’s file for it alone', async () => {
    const panel = await extending('limits: { ac: { rows: { data.setup: { min: 9 } } } }');
    expect(panel).toMatchObject({ id: 'mine', name: 'AUO A027DN02' });
    expect(limitsFor(panel, 'data.setup', ANY_VIDEO)).toMatchObject([
      { min: 9, symbol: 'Tdst', source: 'mine.yaml' },
    ]);
    expect(limitsFor(panel, 'data.hold', ANY_VIDEO)).toMatchObject([
      { min: 6, source: 'A027DN02 §B.4' },
    ]);
  });

  it('overrides an assumption, and removes what is set to null', async () => {
    const panel = await extending(
      'settings: { dotOrder: { normal: { value: [GBR, RGB], assumption: null } } }\nlimits: { power: null }',
    );
    expect(settingOf(panel, 'dotOrder', stateAfter(panel), ANY_VIDEO)).toMatchObject({
      value: ['GBR', 'RGB'],
      assumption: null,
    });
    expect(limitsFor(panel, 'power.off', ANY_VIDEO)).toEqual([]);
  });

  it('puts a new rule ahead of the inherited ones', async () => {
    const panel = await extending('settings: { hsyncActive: { strapped: { value: high } } }');
    expect(settingOf(panel, 'hsyncActive', stateAfter(panel), ANY_VIDEO)?.value).toBe('high');
  });

  it('adds a register and changes a field', async () => {
    const panel = await extending(
      'registers:\n  R86: { fields: { VGH: { bits: 2-0 } } }\n  R7: { fields: { HBLK: { default: 80 } } }',
    );
    expect(decodeWords(panel, [0x9607]).commands[0]).toMatchObject({
      fields: { VGH: { value: 7 } },
      notes: [],
    });
    expect(stateAfter(panel).fields.HBLK.value).toBe(80);
  });

  it('follows a path from the profile’s own folder', async () => {
    saveProfile(folder, 'extends: a090vw01\nname: Base', 'base.yaml');
    expect((await loadPanel(saveProfile(folder, 'extends: base.yaml'))).name).toBe('Base');
  });
});

describe('a faulty profile', () => {
  const field = (entry: string) => `registers:\n  R2:\n    fields:\n      ${entry}`;
  const row = (entry: string) => `limits:\n  ac:\n    rows:\n      ${entry}`;

  it.each([
    ['limts: {}', '3:1: limts: unknown key'],
    [
      row('data.setup: { minimum: 3 }'),
      '6:21: limits > ac > rows > data.setup > minimum: unknown key',
    ],
    [
      row('data.setup: { min: 3ns }'),
      '6:21: limits > ac > rows > data.setup > min: expected number',
    ],
    [
      row('clock.duty: { typ: 70 }'),
      '6:7: limits > ac > rows > clock.duty: expected min <= typ <= max, found 40, 70, 60',
    ],
    [
      row('data.stup: { min: 3 }'),
      '6:7: limits > ac > rows > data.stup: unknown parameter; expected one of data.setup, data.hold',
    ],
    [row('h.sync us: { min: 3 }'), '"us" cannot follow h.sync; expected clocks'],
    [row('h.sync: { symbol: T }'), 'expected min, typ or max'],
    [
      field('A: { bits: 8-4 }'),
      '6:12: registers > R2 > fields > A > bits: the word has only the data bits 7-0',
    ],
    [
      field('A: { bits: 3-0 }\n      B: { bits: 3 }'),
      '7:12: registers > R2 > fields > B > bits: overlaps A',
    ],
    [
      field('A: { bits: 1-0, default: 4 }'),
      '6:23: registers > R2 > fields > A > default: 4 does not fit the 2-bit field A',
    ],
    [field('A: { bits: 0, values: [a, b, c] }'), '2 does not fit the 1-bit field A'],
    [field('A: { default: 0 }'), '6:7: registers > R2 > fields > A > bits: missing'],
    [field('STB: { bits: 0 }'), '6:7: registers > R2 > fields > STB: R5 has a field of that name'],
    ['registers: { R128: { fields: {} } }', 'address 128 does not fit'],
    ['registers: { R05h: { fields: {} } }', '3:14: registers > R05h: it has the address of R5'],
    ['serial: { word: R A6-A0 D6-D0 }', '3:11: serial > word: it has 15 bits, but length is 16'],
    ['serial: { word: R A7-A1 D7-D0 }', 'exactly once'],
    ['serial: { word: R ADDR D7-D0 }', 'found "ADDR"'],
    [
      'settings: { power: { off: { when: { PWR: 0 }, value: standby } } }',
      'no register has a field PWR',
    ],
    [
      'settings: { hStart: { x: { when: { mode: ups053 }, value: 1 } } }',
      '"ups053" is not one of the modes',
    ],
    ['settings: { hStart: { x: { plus: { PAIR: [0, 1] } } } }', 'expected 4 entries'],
    [
      'settings: { activeLines: { ntsc: { when: { mode: ups051 } } } }',
      'no rule of settings > activeLines',
    ],
    ['name: [unclosed', 'not valid YAML'],
    ['name: a\nname: b', '4:1: not valid YAML'],
    ['modes: &loop { a: *loop }', 'aliases cannot be resolved'],
  ])('%j is refused: %s', async (body, message) => {
    const error: unknown = await extending(body).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect((error as InputError).problem).toContain(message);
  });

  it.each([
    ['', /expected a profile, with "formatVersion: 1"/],
    ['formatVersion: 2', /format 2[^]*Update panelscope/],
    ['formatVersion: 1\nextends: whole.yaml', /whole.yaml:2:1: .*circle/],
    ['formatVersion: 1\nextends: nothing', /whole.yaml:2:1: "nothing" is neither/],
    ['#'.repeat(300_000), /larger than the 256 KiB/],
    [
      Buffer.from('formatVersion: 1\nname: 10 µs', 'latin1'),
      /whole.yaml:2:7: this text is not UTF-8/,
    ],
    ['['.repeat(10_000), /not valid YAML/],
    ['PK\u0003\u0004\u0000\u0000', /is not text/],
  ])('file %# is refused as a whole', async (text, message) => {
    writeFileSync(join(folder, 'whole.yaml'), text);
    await expect(loadPanel(join(folder, 'whole.yaml'))).rejects.toThrow(message);
  });
});
