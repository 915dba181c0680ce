import { describe, expect, it } from 'vitest';
import type { Encoding } from '../../../decoders/model/video.ts';
import { completeByName } from '../../../decoders/signals/by-name.ts';
import { parseMap } from '../../../decoders/signals/map.ts';
import { channelsOf, namesOf, pairs } from './channels.ts';

function named(text: string, options: { map?: string; encoding?: Encoding } = {}) {
  const channels = channelsOf(text);
  const map = parseMap(options.map ?? '', channels, options.encoding);
  const { wiring, doubts } = completeByName(map, channels, options.encoding);
  return { roles: namesOf(wiring, channels), doubts };
}

describe('control pins by name', () => {
  it.each([
    ['dclk', 'DCLK pclk CLK PX_CLK LCD_CLK tb.pixel_clock lcdDotClk o_lcd_clk'],
    ['hsync', 'HS hsync_n tb.dut.lcd_hsync H_SYNC nHSYNC vga_hs_o HSync'],
    ['vsync', 'VS VSYNC# top|v_sync LTDC_VSYNC'],
    ['de', 'DE DEN top/de lcd_data_enable'],
    ['cs', 'CS CS# CSB SPENA SC nCS /CS spi_cs_n cs_b'],
    ['scl', 'SCL SCK SPCK SPI_CLK sclk'],
    ['sda', 'SDA MOSI SPDA PB1/SDA SDA/PB1'],
  ])('knows the usual names of %s', (role, names) => {
    for (const name of names.split(' ')) expect(named(name).roles).toEqual({ [role]: name });
  });

  it.each(['GRB', 'RES', 'RESETB', 'RST', 'lcd_rst_n'])(
    'takes %s as the reset beside a panel',
    (name) => {
      expect(named(`CS ${name}`).roles).toEqual({ cs: 'CS', reset: name });
      expect(named(`TDI ${name}`).roles).toEqual({});
    },
  );

  it('gives CLK to the serial bus unless video lacks a clock', () => {
    expect(named('MISO CS# MOSI CLK').roles).toEqual(pairs('cs sda scl', 'CS# MOSI CLK'));
    expect(named('CS MOSI CLK D3…7').roles).toEqual(pairs('cs sda scl', 'CS MOSI CLK'));
    expect(named('CS MOSI CLK HS').roles.dclk).toBe('CLK');
    expect(named('CS MOSI CLK HS PCLK').roles).toMatchObject({ scl: 'CLK', dclk: 'PCLK' });
  });

  it('takes one wire called data for SDA, unless there is video', () => {
    const channels = ['data', 'clock', 'chip select', 'D3'].map((name) => ({ name }));
    const { wiring } = completeByName(parseMap('', channels), channels, undefined);
    expect(wiring).toEqual({ sda: 0, scl: 1, cs: 2 });
    expect(named('data clock HS').roles).toEqual(pairs('d7 dclk hsync', 'data clock HS'));
    expect(named('data[8] clock').roles).not.toHaveProperty('sda');
  });

  it('prefers the display to the rest of a design', () => {
    const { roles, doubts } = named(
      'tb.clk tb.sys_clk tb.cpu_data[8] tb.dut.lcd_hs tb.dut.lcd_clk tb.lcd_hs tb.lcd_clk tb.lcd_d[8]',
    );
    expect(roles).toEqual({
      ...pairs('hsync dclk', 'tb.lcd_hs tb.lcd_clk'),
      ...pairs('d0…7', 'tb.lcd_d[8]'),
    });
    expect(doubts).toEqual([]);
  });

  it('trusts any prefix that the syncs share', () => {
    expect(named('j5_hsync j5_clk cpu_clk').roles).toEqual({ hsync: 'j5_hsync', dclk: 'j5_clk' });
  });

  it('says so when two channels claim one role', () => {
    expect(named('HS HSYNC').doubts).toEqual([expect.stringContaining('--map hsync=@1')]);
  });
});

describe('lanes by name', () => {
  const clock = { dclk: 'DCLK' };
  const colours = (r: string, g: string, b: string, lanes = '0…7') => ({
    ...pairs(`r${lanes}`, r),
    ...pairs(`g${lanes}`, g),
    ...pairs(`b${lanes}`, b),
  });

  it.each([
    ['D0…7', pairs('d0…7', 'D0…7')],
    ['D0…7 D9…15', pairs('d0…7', 'D0…7')],
    ['D4…7', pairs('d4…7', 'D4…7')],
    ['D1…15', {}],
    ['D0 D1 D6 D7', {}],
    ['DB0…7', pairs('d0…7', 'DB0…7')],
    ['LCD_D0…7', pairs('d0…7', 'LCD_D0…7')],
    ['D00…07', pairs('d0…7', 'D00…07')],
    ['DATA0…9', pairs('d0…7', 'DATA2…9')],
    ['R0…7 G0…7 B0…7', colours('R0…7', 'G0…7', 'B0…7')],
    ['R0…5 G0…5 B0…5', colours('R0…5', 'G0…5', 'B0…5', '2…7')],
    ['DR0…7 DG0…7 DB0…7', colours('DR0…7', 'DG0…7', 'DB0…7')],
    ['D00…07 D10…17 D20…27', colours('D00…07', 'D10…17', 'D20…27')],
    ['LCD_D0…23', colours('LCD_D16…23', 'LCD_D8…15', 'LCD_D0…7')],
    [
      'vga_r[4] vga_g[4] vga_b[4] HS',
      { hsync: 'HS', ...colours('vga_r[4]', 'vga_g[4]', 'vga_b[4]', '4…7') },
    ],
    ['red green blue HS', pairs('r7 g7 b7 hsync', 'red green blue HS')],
    ['AD0…7 A8…19 DR0 HS', { hsync: 'HS' }],
    ['A0…7 B0…7', {}],
    ['R1 G1 B1 R2 G2 B2', {}],
  ])('reads %s beside a clock', (names, expected) => {
    expect(named(`DCLK ${names}`).roles).toEqual({ ...clock, ...expected });
  });

  it("does not take an analyzer's own names for lanes, even beside a map", () => {
    expect(named('D0…15').roles).toEqual({});
    expect(named('D0…15', { map: 'dclk=D8' }).roles).toEqual({ dclk: 'D8' });
  });

  it('splits a 16-bit bus only when told that it is RGB565', () => {
    expect(named('DCLK DB0…15').doubts).toEqual([expect.stringContaining('rgb565')]);
    expect(named('DCLK DB0…15', { encoding: 'rgb565' }).roles).toEqual({
      ...clock,
      ...pairs('b3…7 g2…7 r3…7', 'DB0…15'),
    });
  });

  it('lets the map override names and leave roles out', () => {
    const map = 'hsync=VS,de=none,data=D7..D4';
    expect(named('DCLK HS VS DE D0…7', { map }).roles).toEqual(
      pairs('dclk hsync d4…7', 'DCLK VS D7 D6 D5 D4'),
    );
  });
});
