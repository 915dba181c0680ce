/** The controllers' profiles against their datasheets' figures, and against inits as drivers send them. */

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NO_CAPTURE } from '../../../decoders/checks/analyzer.ts';
import { checkCommands } from '../../../decoders/checks/dcs/dcs-checks.ts';
import { fittingControllers } from '../../../decoders/checks/dcs/fitting-controllers.ts';
import { asCheck } from '../../../decoders/checks/finding.ts';
import { applyCommands } from '../../../decoders/control/dcs/apply-commands.ts';
import { expectationsOf } from '../../../decoders/control/expectations.ts';
import { stateAt } from '../../../decoders/model/timeline.ts';
import { ANY_VIDEO, limitsFor, statusOf } from '../../../decoders/panels/limits.ts';
import { builtInsOf, loadPanel } from '../../../decoders/panels/load.ts';
import { settingOf, writesFor } from '../../../decoders/panels/settings.ts';

/** `11; B0 00*16`. */
async function apply(id, init) {
  const steps = init.split(';').flatMap((command) => {
    const [opcode, ...parameters] = command
      .trim()
      .split(' ')
      .flatMap((word) => Array(Number(word.split('*')[1] ?? 1)).fill(parseInt(word, 16)));
    return [
      { kind: 'command', opcode, parameters },
      { kind: 'delay', ms: 150 },
    ];
  });
  const profile = await loadPanel(id);
  const applied = applyCommands(profile, steps);
  return { profile, ...applied, state: stateAt(applied.timeline, Infinity), analyzer: NO_CAPTURE };
}

async function faultsOf(id, init) {
  const { findings } = checkCommands(await apply(id, init));
  return findings.filter(({ status }) => status === 'fail' || status === 'warn').map(asCheck);
}

const bank = (n) => `FF 77 01 00 00 ${n}`;
const BK0 = 'C0 3B 00; C1 0D 02; C2 31 05; B0 01*16; B1 01*16';
const BK1 = 'B0 60; B1 32; B2 07; B5 49; B8 21; C1 78; C2 78; E0 00*3; E1 00*11';

/** With the opcodes and lengths that public drivers send. */
const INITS = {
  st7789v: '11; 3A 55; B2 0C*5; B7 35; BB 28; C0 0C; C2 01; C3 10; C6 0F; D0 A4 A1; E0 01*14; 29',
  st7735: '01; 11; B1 01*3; B3 01*6; B4 07; C0 A2*3; C1 C5; C2 0A 00; C5 0E; E0 01*16; 29',
  ili9341: 'EF 03*3; CF 00*3; ED 64*4; E8 85*3; CB 39*5; C0 23; C5 3E 28; B6 08 82 27; E0 01*15',
  ili9488: 'E0 01*15; C0 17 15; C1 41; C5 00 12 80; B0 00; B1 A0; B6 02 02; F7 A9*4; 11; 29',
  gc9a01: 'FE; EF; 84 40; B6 00 20; C3 13; C9 22; F0 45*6; F1 43*6; 62 18*12; E8 34; 35; 11; 29',
  st7701s: `${bank(13)}; EF 08; ${bank(10)}; ${BK0}; C3 02; ${bank(11)}; ${BK1}; ${bank('00')}; 11 00; 29`,
};

it.each(Object.entries(INITS))(
  'an init of the %s fits it alone, and has no fault',
  async (id, init) => {
    const { commands } = await apply('dcs', init);
    expect(fittingControllers(commands, null, await builtInsOf('controller'))).toEqual([id]);
    expect(await faultsOf(id, init)).toEqual([]);
  },
);

it.each([
  ['st7789v', 'BB 3F', 'VCOMS', '1.675 V'],
  ['st7789v', 'C3 27', 'VRHS', '5.50 V'],
  ['st7789v', 'C4 1D', 'VDVS', '-0.075 V'],
  ['st7789v', 'C6 0F', 'RTNA', '60 Hz'],
  ['st7789v', 'B7 35', 'VGLS', '-10.43 V'],
  ['st7789v', 'D0 A4 A1', 'AVCL', '-4.8 V'],
  ['ili9341', 'C0 23', 'VRH', '4.60 V'],
  ['ili9341', 'C5 20 14', 'VMH', '3.500 V'],
  ['ili9341', 'C5 20 14', 'VML', '-2.000 V'],
  ['ili9341', 'B1 00 18', 'RTNA', '79 Hz'],
  ['ili9341', 'B6 0A 82 27 04', 'PCDIV', 'DCLK divided by 10'],
  ['gc9a01', 'C3 3C', 'vreg1_vbp_d', '1.50 V'],
  ['gc9a01', 'C9 28', 'vrh', '4.50 V'],
  ['st7701s', `${bank(10)}; C2 31 05`, 'RTNI', '592 clocks'],
  ['st7701s', `${bank(11)}; B0 4D`, 'VRHA', '4.5000 V'],
  ['st7701s', `${bank(11)}; B8 21`, 'AVCL', '-4.6 V'],
])('the %s reads %s as %s = %s', async (id, init, field, meaning) => {
  const { commands } = await apply(id, init);
  expect(commands.transactions.at(-1).command.fields[field].meaning).toBe(meaning);
});

it.each([
  ['st7701s', `${bank(10)}; C0 6B 00`, 'activeLines', 864],
  ['st7701s', `${bank(10)}; C0 E9 03`, 'activeLines', 854],
  ['st7789v', '36 60', 'swapAxes', true],
  ['st7789v', '36 48', 'bgr', true],
  ['st7789v', '36 48; C0 0C', 'bgr', false],
  ['st7789v', '36 40; C0 2C', 'flipColumns', true],
  ['ili9341', '36 20; F6 21 00 00', 'swapAxes', false],
  ['ili9341', 'F6 00 00 20', 'littleEndian', true],
  ['ili9341', 'F6 00 00 20', 'wraps', false],
])('the %s, after %s, is seen to have %s = %s', async (id, init, name, value) => {
  const { profile, state } = await apply(id, init);
  expect(settingOf(profile, name, state, ANY_VIDEO)).toMatchObject({ value, basis: 'seen' });
});

it('names commands that give an ST7701S any even number of lines, whatever came before', async () => {
  const panel = await loadPanel('st7701s');
  const hex = (bytes) => bytes.map((byte) => byte.toString(16)).join(' ');
  const property = fc.asyncProperty(
    fc.integer({ min: 4, max: 480 }),
    fc.nat(255),
    fc.constantFrom('00', 11),
    async (pairs, old, last) => {
      const init = `${bank(10)}; ${hex([0xc0, old, 3])}; ${bank(last)}`;
      const { state } = await apply('st7701s', init);
      const writes =
        writesFor({ activeLines: 2 * pairs }, { panel, state, context: ANY_VIDEO }) ?? [];
      const sent = writes.map(({ command, parameters }) => hex([command.opcode, ...parameters]));
      const after = await apply('st7701s', [init, ...sent].join(';'));
      expect(settingOf(panel, 'activeLines', after.state, ANY_VIDEO).value).toBe(2 * pairs);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

it('says what an init asks of the pixel bus', async () => {
  const { profile, state } = await apply('st7701s', `${bank(10)}; C0 3B 00; C3 03 10 08`);
  expect(expectationsOf(profile, state)).toContain(
    'It takes rgb24-de, 480 lines, falling edge, HSYNC low, VSYNC low, DE low.',
  );
});

it('excuses a hold time only as far as working boards go', async () => {
  const [limit] = limitsFor(await loadPanel('st7789v'), 'spi.sda_hold', ANY_VIDEO);
  expect([10, 8, 2].map((ns) => statusOf({ low: ns, high: ns }, limit))).toEqual([
    'pass',
    'warn',
    'fail',
  ]);
});

it('cites a section only of the datasheet that has it', async () => {
  const { commands } = (await loadPanel('st7789v')).controller;
  const sourceOf = (name) => commands.find((command) => command.name === name).source;
  expect(['NOP', 'NVMSET', 'VCOMS'].map(sourceOf)).toEqual([
    'DCS',
    'ST7789V §9.2',
    'ST7789V §9.2.9',
  ]);
});

describe('a lost bank command', () => {
  it.each([
    [
      'lacks its opcode',
      `${bank(10)}; ${BK0} 77 01 00 00 11; ${BK1}`,
      'fail',
      11,
      /after 16 parameters/,
    ],
    [
      'is sent as data',
      `${bank(10)}; ${BK0} ${bank(11)}; ${BK1}`,
      'fail',
      11,
      /after 16 parameters/,
    ],
    [
      'ends a command that no datasheet has',
      `${bank(13)}; EF 08 77 01 00 00 10; ${BK0}`,
      'fail',
      10,
      /after 1 parameter/,
    ],
    ['is left out whole', `${bank(10)}; ${BK0}; ${BK1}`, 'warn', 11, /ahead of B0 60/],
    [
      'is left out after a reset',
      `01; ${BK0}; ${bank(11)}; ${BK1}`,
      'warn',
      10,
      /ahead of C0 3B 00/,
    ],
    ['is left out after BK3', `${bank(13)}; EF 08; ${BK0}`, 'warn', 10, /ahead of C0 3B 00/],
  ])('is found where it %s', async (_, init, status, selected, place) => {
    const lost = (await faultsOf('st7701s', init)).filter(({ title }) => title === 'Banks');
    expect(lost).toMatchObject([{ id: 'dcs.parameters', status }]);
    expect(lost[0].advice[0]).toContain(`(${bank(selected)})`);
    expect(lost[0].advice[0]).toMatch(place);
  });

  it('is not supposed where the capture opens after it', async () => {
    expect(await faultsOf('st7701s', `${BK0}; ${bank(11)}; ${BK1}`)).toEqual([]);
  });
});
