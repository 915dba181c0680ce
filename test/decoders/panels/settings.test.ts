import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Standard } from '../../../decoders/model/video.ts';
import { ANY_VIDEO, limitsFor } from '../../../decoders/panels/limits.ts';
import { builtInPanels, loadPanel } from '../../../decoders/panels/load.ts';
import { variantsOf } from '../../../decoders/panels/operating-point.ts';
import type { SettingName, VideoContext } from '../../../decoders/panels/panel.ts';
import type { Parameter } from '../../../decoders/panels/parameters.ts';
import { settingOf, writesFor, writesInWords } from '../../../decoders/panels/settings.ts';
import { stateAfter } from './profiles.ts';

const panels = await builtInPanels();

/** `yuv720 pal`, `ups051` or nothing. */
function video(text: string): VideoContext {
  const [mode, standard] = text.split(' ');
  return { mode: mode || null, standard: (standard as Standard | undefined) ?? null };
}

const hex = (words: string): number[] =>
  words.match(/\w+/g)?.map((word) => parseInt(word, 16)) ?? [];

describe('settingOf', () => {
  it.each<[string, string, string, SettingName, unknown]>([
    // What public firmware sends, and what its authors meant by it.
    ['a027dn02', '051E 055E 040B 0188 0615 9607 018A 0746 0C06 055F', '', 'modes', ['ups051']],
    ['a027dn02', '051E 055E 040B 0188 0615 9607 018A 0746 0C06 055F', 'ups051', 'hStart', 70],
    ['a027dn02', '051E 055E 040B 0188 0615 9607 018A 0746 0C06 055F', '', 'power', 'on'],
    ['a027dn02', '0003 042B 055D', '', 'modes', ['ups052-360']],
    ['a027dn02', '0043 044B 055D', '', 'modes', ['yuv640']],
    ['a027dn02', '0043 044B 055D 055E', '', 'power', 'standby'],
    ['a027dn02', '0526 0477 0616 0003 0C26 032E 0D4B 0000 0830 0567', '', 'modes', ['ccir656']],
    ['a027dn02', '0526 0477 0616 0003 0C26 032E 0D4B 0000 0830 0567', '', 'standard', 'ntsc'],
    ['a027dn02', '0526 0477 0616 0C26', 'ccir656 ntsc', 'vStartOdd', 22],
    ['a024cn02', '6000 4003 C006 000F', '', 'modes', ['ups051']],
    ['a024cn02', '6000 4003 C006 000F', 'ups051 ntsc', 'hStart', 100],
    ['a024cn02', '6001 4003 C006 E013 000F', '', 'modes', ['ups052-320']],
    ['a024cn02', '6007 4003 C006 000F', '', 'modes', ['ccir656']],
    ['a024cn02', '000B', '', 'power', 'standby'],
    // The power-on sequences of A025BN02 §G.3.
    ['a025bn02', '0516 040B 0557', '', 'modes', ['ups051']],
    ['a025bn02', '0516 041B 0557', '', 'modes', ['ups052-320']],
    ['a025bn02', '0516 042B 0557', '', 'modes', ['ups052-360']],
    ['a025bn02', '0516 044B 0557', '', 'modes', ['ccir656']],
    ['a025bn02', '0516 046B 0043 0557', '', 'modes', ['yuv720']],
    ['a025bn02', '0516 044B 0043 0557', '', 'modes', ['yuv640']],
    ['a025bn02', '0516 040B 0557', '', 'power', 'on'],
    ['a025bn02', '0557 0556', '', 'power', 'standby'],
    // The tables of HBLK, VBLK, PAIR and the byte order.
    ['a027dn02', '07FF', 'ups051', 'hStart', 255],
    ['a027dn02', '0702', 'ups052-320 ntsc', 'hStart', 241],
    ['a027dn02', '0695 0702', 'ups052-320 ntsc', 'hStart', 2],
    ['a025bn02', '0695 0702', 'ups052-320 ntsc', 'hStart', 241],
    ['a025bn02', '0702', 'yuv720 pal', 'hStart', 240],
    ['a025bn02', '0695 0702', 'yuv720 pal', 'hStart', 2],
    ['a027dn02', '0600', 'ups052-360 pal', 'vStartOdd', 3],
    ['a027dn02', '061F', 'yuv640 pal', 'vStartOdd', 34],
    ['a027dn02', '', 'ups051 pal', 'vStartOdd', 21],
    ['a027dn02', '0C46', 'ups051', 'vStartOdd', 21],
    ['a027dn02', '0C46', 'ups051', 'vStartEven', 20],
    ['a027dn02', '0616 0C46', 'yuv720 ntsc', 'vStartEven', 23],
    ['a027dn02', '0616 0C86', 'yuv720 ntsc', 'vStartOdd', 23],
    ['a027dn02', '0616 0C86', 'yuv720 ntsc', 'vStartEven', 22],
    ['a027dn02', '00C3 0C16', 'yuv720 ntsc', 'byteOrder', 'YCrYCb'],
    ['a027dn02', '00C3', 'yuv640 ntsc', 'byteOrder', 'YCbYCr'],
    ['a027dn02', '0083 0C16', 'ccir656 ntsc', 'byteOrder', 'CrYCbY'],
    ['a027dn02', '0C01', '', 'clockEdge', 'falling'],
    ['a027dn02', '0C04', '', 'hsyncActive', 'high'],
    ['a027dn02', '0C04', '', 'vsyncActive', 'low'],
    ['a027dn02', '040A', '', 'dotOrder', ['BGR', 'RBG']],
    ['a027dn02', '0409', '', 'mirrorY', true],
    ['a024cn02', '0007', '', 'power', 'reset'],
    ['a024cn02', '6005', 'yuv640 ntsc', 'byteOrder', 'CrYCbY'],
    ['a024cn02', '6009', 'ups052-320 pal', 'activeLines', 280],
    ['a024cn02', '6019', 'ups052-320 pal', 'activeLines', 288],
    ['a090vw01', '', '', 'modes', ['rgb24-hv', 'rgb24-de']],
    ['a090vw01', '088F', 'rgb24-hv', 'vStartOdd', 39],
    ['a090vw01', '0003', '', 'power', 'standby'],
    ['a090vw01', '0003 0000', '', 'power', 'on'],
    // PD050QX1 tables 11.6, 11.8 and 11.9: the upper half of each field counts down from -1.
    ['pd050qx1', '021F', 'serial-rgb ntsc', 'hStart', 235],
    ['pd050qx1', '0220', 'serial-rgb ntsc', 'hStart', 203],
    ['pd050qx1', '023F', 'rgb24-hv ntsc', 'hStart', 36],
    ['pd050qx1', '033C', 'rgb24-hv pal', 'vStartOdd', 18],
    ['pd050qx1', '0301', 'yuv720 ntsc', 'vStartEven', 18],
    ['pd050qx1', '0302', 'yuv720 ntsc', 'vStartOdd', 18],
    ['pd050qx1', '', '', 'power', 'on'],
    ['pd050qx1', '0005', '', 'power', 'standby'],
    ['pd050qx1', '0007 0100', '', 'modes', ['serial-rgb']],
    ['pd050qx1', '04B2', '', 'standard', 'pal'],
    // What is not known.
    ['pd050qx1', '0100', '', 'modes', undefined],
    ['a024cn02', '0007 000F', '', 'modes', undefined],
    ['a090vw01', '', 'rgb24-hv', 'hStart', undefined],
    ['a027dn02', '', '', 'hStart', undefined],
    ['a027dn02', '', 'yuv720', 'vStartOdd', undefined],
    ['a027dn02', '', 'ccir656 pal', 'hStart', undefined],
  ])('%s after [%s] in [%s]: %s is %j', async (id, words, context, name, expected) => {
    const panel = await loadPanel(id);
    expect(settingOf(panel, name, stateAfter(panel, ...hex(words)), video(context))?.value).toEqual(
      expected,
    );
  });

  it('rests on the weakest of the fields that it reads', async () => {
    const panel = await loadPanel('a027dn02');
    const basisAfter = (...words: number[]) =>
      settingOf(panel, 'hStart', stateAfter(panel, ...words), video('yuv720 pal'));
    expect(basisAfter(0x0695)).toMatchObject({
      basis: 'default',
      because: 'HBLK_EN = 1, HBLK = 70',
    });
    expect(basisAfter(0x0695, 0x0750)).toMatchObject({
      basis: 'supplied',
      source: 'A027DN02 §B.6.4',
      assumption: null,
    });
    expect(settingOf(panel, 'activeLines', stateAfter(panel), video('ups051'))).toMatchObject({
      basis: 'fixed',
      because: '',
    });
  });

  it.each(panels)('gives $id a height in every mode and standard', (panel) => {
    for (const variant of variantsOf(panel.modes, ANY_VIDEO)) {
      expect(
        settingOf(panel, 'activeLines', stateAfter(panel), variant)?.value,
      ).toBeGreaterThanOrEqual(240);
    }
  });
});

function cureOf(panel, wanted, state, context: VideoContext) {
  const writes = writesFor(wanted, { panel, state, context });
  return writes && `write ${writesInWords(writes)}`;
}

describe('writesFor', () => {
  it.each<[string, string, string, SettingName, unknown, string | null]>([
    ['a027dn02', '', 'ups051', 'hStart', 74, 'write R7 = 0x4A (word 0x074A)'],
    [
      'a027dn02',
      '',
      'ups052-320 ntsc',
      'hStart',
      245,
      'write R6 = 0x95 (word 0x0695) and R7 = 0xF5 (word 0x07F5)',
    ],
    ['a027dn02', '0695 0710', 'ups052-320 ntsc', 'hStart', 241, 'write R6 = 0x15 (word 0x0615)'],
    ['a027dn02', '0635', 'ups051', 'vStartOdd', 24, 'write R6 = 0x38 (word 0x0638)'],
    ['a027dn02', '051E', '', 'power', 'on', 'write R5 = 0x5F (word 0x055F)'],
    ['a027dn02', '', 'ccir656 ntsc', 'modes', ['ccir656'], 'write R4 = 0x6B (word 0x046B)'],
    [
      'a027dn02',
      '0043 046B',
      'ups051',
      'modes',
      ['ups051'],
      'write R0 = 0x03 (word 0x0003) and R4 = 0x0B (word 0x040B)',
    ],
    ['a024cn02', '0007', '', 'power', 'on', 'write R0 = 0x00F (word 0x000F)'],
    ['a090vw01', '', 'rgb24-hv', 'vStartOdd', 35, 'write R4 = 0x0B (word 0x080B)'],
    ['pd050qx1', '', 'serial-rgb ntsc', 'hStart', 200, 'write R2 = 0x23 (word 0x0223)'],
    [
      'pd050qx1',
      '',
      'yuv720 pal',
      'modes',
      ['yuv720'],
      'write R0 = 0x07 (word 0x0007) and R1 = 0x04 (word 0x0104)',
    ],
    ['a027dn02', '', 'ups051', 'hStart', 49, null],
    ['a027dn02', '', 'ups051', 'hStart', 256, null],
    ['a027dn02', '', 'ups051', 'hStart', 70, null],
    ['a025bn02', '', 'ups051', 'hStart', 122, null],
    ['a025bn02', '', 'ups052-320 ntsc', 'hStart', 245, null],
    ['a024cn02', '6000', 'ups051 ntsc', 'hsyncActive', 'high', null],
  ])(
    '%s after [%s] in [%s]: for %s = %j, %s',
    async (id, words, context, name, wanted, expected) => {
      const panel = await loadPanel(id);
      expect(
        cureOf(
          panel,
          { [name]: wanted as never },
          stateAfter(panel, ...hex(words)),
          video(context),
        ),
      ).toBe(expected);
    },
  );

  it('meets several wishes with one write to each register, or not at all', async () => {
    const panel = await loadPanel('a027dn02');
    const cure = (wanted: Parameters<typeof writesFor>[0]) =>
      cureOf(panel, wanted, stateAfter(panel), video('ups051'));
    expect(cure({ hsyncActive: 'high', vsyncActive: 'high', clockEdge: 'rising' })).toBe(
      'write R12 = 0x00 (word 0x0C00)',
    );
    expect(cure({ vStartOdd: 24, vStartEven: 23 })).toBe(
      'write R6 = 0x18 (word 0x0618) and R12 = 0x46 (word 0x0C46)',
    );
    expect(cure({ vStartOdd: 24, vStartEven: 10 })).toBeNull();
    expect(cure({ hsyncActive: 'high', hStart: 10 })).toBeNull();
  });

  it('names words that, once sent, give what was wanted', () => {
    const cases = panels
      .filter(({ serial }) => serial)
      .flatMap((panel) =>
        variantsOf(panel.modes, ANY_VIDEO).map((variant) => ({ panel, variant })),
      );
    let cured = 0;
    const property = fc.property(
      fc.constantFrom(...cases),
      fc.constantFrom('hStart', 'vStartOdd', 'vStartEven' as const),
      fc.integer({ min: -9, max: 9 }),
      ({ panel, variant }, name, shift) => {
        const wanted = (settingOf(panel, name, stateAfter(panel), variant)?.value ?? 0) + shift;
        const advice = cureOf(panel, { [name]: wanted }, stateAfter(panel), variant);
        if (advice === null) return;
        const words = [...advice.matchAll(/word (\w+)/g)].map(([, word]) => Number(word));
        expect(settingOf(panel, name, stateAfter(panel, ...words), variant)?.value).toBe(wanted);
        cured++;
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
    expect(cured).toBeGreaterThan(100);
  });
});

describe('limitsFor', () => {
  it.each<[string, Parameter, string, string[]]>([
    ['a027dn02', 'h.period', 'ups051', ['1024..1728 clocks']],
    ['a027dn02', 'h.period', 'ups051 pal', ['1024..1728 clocks']],
    ['a027dn02', 'h.period', 'ups052-360 pal', ['1466..1920 clocks']],
    ['a027dn02', 'h.period', 'ups052-360', []],
    ['a027dn02', 'clock.frequency', 'ups052-360', ['23..30 MHz']],
    ['a027dn02', 'clock.frequency', '', []],
    ['a027dn02', 'data.setup', '', ['6.. ns']],
    ['a027dn02', 'v.sync', 'yuv720 ntsc', ['..6 lines', '1.. clocks']],
    ['a027dn02', 'v.back_porch', 'yuv640 pal', ['3..34 lines odd', '3.5..34.5 lines even']],
    ['a027dn02', 'h.sync', 'ccir656 pal', []],
    ['a025bn02', 'h.period', 'ups051', ['..67 us', '60..68.03 us', '768..864 clocks']],
    ['a025bn02', 'h.period', '', ['..67 us', '60..68.03 us']],
    ['a090vw01', 'h.period', 'rgb24-de', []],
    ['pd050qx1', 'data.setup', 'serial-rgb ntsc', []],
  ])('%s, %s in [%s]: %j', async (id, parameter, context, expected) => {
    const rows = limitsFor(await loadPanel(id), parameter, video(context));
    const texts = rows.map(({ min, max, unit, parity }) =>
      `${min ?? ''}..${max ?? ''} ${unit} ${parity ?? ''}`.trim(),
    );
    expect(texts.sort()).toEqual(expected);
  });

  it.each(panels)(
    'cites a section of the datasheet for every printed row of $id',
    ({ id, controller, limits }) => {
      for (const { source, assumption } of limits) {
        if (controller && assumption !== null) continue;
        expect(source).toMatch(new RegExp(`^${id.toUpperCase()}A? §\\w`));
      }
    },
  );
});
