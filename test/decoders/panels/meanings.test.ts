import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeWords } from '../../../decoders/decode-words.ts';
import { builtInPanels, loadPanel } from '../../../decoders/panels/load.ts';
import { sheetOf } from '../../../decoders/panels/sheet.ts';
import { parseLayout, splitWord, writeWord } from '../../../decoders/panels/word.ts';
import { scratchFolder } from '../../environment.ts';
import { saveProfile } from './profiles.ts';

const folder = scratchFolder();

describe('the datasheets’ worked examples', () => {
  it.each<[string, number[], string, string]>([
    ['a027dn02', [0x0180], 'VCOM_DC', '0.50 V'],
    ['a027dn02', [0x018a], 'VCOM_DC', '0.70 V'],
    ['a027dn02', [0x01bf], 'VCOM_DC', '1.76 V'],
    ['a025bn02', [0x019e], 'VCOM_DC', '0.84 V'],
    ['a025bn02', [0x01bf], 'VCOM_DC', '1.50 V'],
    ['a027dn02', [0x0003], 'VCOM_AC', '6.5 V'],
    ['a027dn02', [0x0008], 'VCOM_AC', '6.0 V'],
    ['a027dn02', [0x000d], 'VCOM_AC', '5.7 V'],
    ['a025bn02', [0x0003], 'VCOM_AC', '4.2 V'],
    ['a025bn02', [0x000c], 'VCOM_AC', '4.5 V'],
    ['a027dn02', [0x0300], 'Brightness', '-64 steps'],
    ['a027dn02', [0x03ff], 'Brightness', '+191 steps'],
    ['a027dn02', [0x055f], 'PFM_DUTY', '70 %'],
    ['a025bn02', [0x0557], 'PFM_DUTY', '65 %'],
    ['a027dn02', [0x0635], 'LED_Current', '25 mA (0.75 V)'],
    ['a027dn02', [0x0dff], 'CONTRAST_RGB', 'gain 3.984'],
    ['a027dn02', [0x0e7f], 'SUB-CONTRAST_R', 'gain 1.246'],
    ['a027dn02', [0x117f], 'SUB-BRIGHTNESS_B', '+63 steps'],
    ['a027dn02', [0x1579], 'LED_ON_CYCLE', '128 lines'],
    ['a027dn02', [0x1579], 'LED_ON_RATIO', 'on 10/16 of the time'],
    ['a025bn02', [0x1711], 'GMA_V8', '1.95/0.65 V'],
    ['a024cn02', [0xc006], 'VSCL', '5.8 V'],
    ['a090vw01', [0x0888], 'VDL', '32 lines'],
    ['pd050qx1', [0x0218], 'STHD', '+24 clocks'],
    ['pd050qx1', [0x0220], 'STHD', '-1 clock'],
    ['pd050qx1', [0x0238], 'STHD', '-25 clocks'],
    ['pd050qx1', [0x032c], 'STVP', '-4 lines'],
    ['pd050qx1', [0x0595], 'A_TIME', '16 fields'],
    ['pd050qx1', [0x0595], 'B_TIME', '5 fields'],
    // Meanings that depend on the mode, the standard or another register.
    ['a025bn02', [0x0557], 'DRV_FREQ', 'DCLK / 32'],
    ['a025bn02', [0x041b, 0x0557], 'DRV_FREQ', 'DCLK / 64'],
    ['a027dn02', [0x0413, 0x0615], 'VBLK', '24 lines'],
    ['a027dn02', [0x0417, 0x0615], 'VBLK', '21 lines'],
    ['a027dn02', [0x041b, 0x0615], 'VBLK', '21 lines in NTSC, 3 more in PAL'],
    ['a027dn02', [0x046b], 'SEL', 'CCIR656'],
    ['a027dn02', [0x0043, 0x046b], 'SEL', 'YUV 720'],
    ['a027dn02', [0x046b, 0x0c46], 'PAIR', 'even field 1 line later'],
    ['a027dn02', [0x0c46], 'PAIR', 'even field 1 line earlier'],
  ])('%s, %j: %s = %s', async (id, words, field, meaning) => {
    const { commands } = decodeWords(await loadPanel(id), words);
    expect(commands.at(-1)?.fields[field].meaning).toBe(meaning);
  });

  it('have the defaults of the register tables', async () => {
    const defaults = (await builtInPanels())
      .filter(({ serial }) => serial)
      .map((panel) =>
        sheetOf(panel)
          .registers.slice(0, 9)
          .map((register) => register.default),
      );
    expect(defaults).toEqual([
      [null, 0x03, null, 0x06, 0x03],
      [0x03, 0x9e, 0x40, 0x0b, 0x56, 0x15, 0x1e, 0x00, 0x06],
      [0x03, 0x8a, 0x40, 0x0b, 0x5e, 0x15, 0x46, 0x00, 0x06],
      [0x01, 0x08, 0x00],
      [0x01, 0x11, 0x00, 0x00, 0xb1, 0x94],
    ]);
  });
});

describe('word layouts', () => {
  const layouts = [
    {
      chip: 'ILI9322',
      word: 'R A6-A0 D7-D0',
      write: 0b0_0000110_10100101,
      read: 0b1_0000110_00000000,
      data: 0xa5,
    },
    {
      chip: 'NT39016',
      word: 'A5-A0 W X D7-D0',
      write: 0b000110_1_0_10100101,
      read: 0b000110_0_1_00000000,
      data: 0xa5,
    },
    {
      chip: 'TPG110',
      word: 'A5-A0 R X D7-D0',
      write: 0b000110_0_1_10100101,
      read: 0b000110_1_0_00000000,
      data: 0xa5,
    },
    {
      chip: 'OTA5182A',
      word: 'A3-A0 R D10-D0',
      write: 0b0110_0_10010100101,
      read: 0b0110_1_00000000000,
      data: 0x4a5,
    },
  ];

  it.each(layouts)('describe the $chip', async ({ word, write, read, data }) => {
    const profile = `name: Test
modes: { rgb: { encoding: serial-rgb, activeClocks: 960 } }
settings: { activeLines: { always: { value: 240 } } }
serial: { length: 16, word: ${word}, keeps: first }
registers: { R6: { fields: { LOW: { bits: 3-0, default: 0 } } } }`;
    const { commands, registers } = decodeWords(await loadPanel(saveProfile(folder, profile)), [
      write,
      read,
    ]);
    expect(commands).toMatchObject([
      { access: 'write', register: 'R6', value: data, fields: { LOW: { value: 5 } } },
      { access: 'read', register: 'R6', changed: [] },
    ]);
    expect(registers).toMatchObject([{ value: data }]);
  });

  it('split what they compose, in any bit order and up to 32 bits', () => {
    const words = [
      ...layouts.map(({ word }) => word),
      'A6 R A5-A0 D7-D0',
      'D0-D7 A0-A3 1 W',
      'A13-A0 1 W D15-D0',
    ];
    const property = fc.property(
      fc.constantFrom(...words.map(parseLayout)),
      fc.nat(),
      fc.nat(),
      (layout, a, d) => {
        const [address, data] = [a % 2 ** layout.address.length, d % 2 ** layout.data.length];
        const parts = splitWord(layout, writeWord(layout, address, data));
        expect(parts).toEqual({ access: 'write', address, data, breaksFixedBit: false });
      },
    );
    fc.assert(property, { seed: 1 });
  });
});
