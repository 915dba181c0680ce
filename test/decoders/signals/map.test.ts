import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PARALLEL_LANES } from '../../../decoders/buses/parallel/layout.ts';
import { CONTROL_ROLES, type Role } from '../../../decoders/buses/roles.ts';
import type { Encoding } from '../../../decoders/model/video.ts';
import { COLOURS, lanesOf } from '../../../decoders/signals/data-buses.ts';
import { formatMap, parseMap } from '../../../decoders/signals/map.ts';
import { channelsOf, namesOf, pairs } from './channels.ts';

function mapped(map: string, names: string, encoding?: Encoding) {
  const channels = channelsOf(names);
  return namesOf(parseMap(map, channels, encoding).wiring, channels);
}

describe('reading a map', () => {
  it.each([
    ['DCLK = d3, hsync=1,', 'D0…7', pairs('dclk hsync', 'D3 D1')],
    ['dclk=1,hsync=@1', '1 2 3', pairs('dclk hsync', '1 2')],
    ['data=D8..D15', 'D0…15', pairs('d0…7', 'D8…15')],
    ['data=3..0', 'D0…7', pairs('d4…7', 'D3 D2 D1 D0')],
    ['data=D1..D3', 'D3 X D1 D2', pairs('d5…7', 'D1…3')],
    ['data=A..C', 'A B C', pairs('d5…7', 'A B C')],
    ['data=0..1+none+5', 'D0…7', pairs('d4 d5 d7', 'D0 D1 D5')],
    ['r=3+4+5', 'D0…7', pairs('r5…7', 'D3…5')],
    ['data=lcd_d', 'tb.dut.lcd_d[8] tb.lcd_d[8]', pairs('d0…7', 'tb.lcd_d[8]')],
    ['data=D0..D9', 'D0…9', pairs('d0…7', 'D2…9')],
    ['data=0..23', 'D0…23', pairs('b0…7 g0…7 r0…7', 'D0…23')],
    ['scl=a,b,sda=D+', 'a,b D+', pairs('scl sda', 'a,b D+')],
  ])('%s', (map, names, expected) => {
    expect(mapped(map, names)).toEqual(expected);
  });

  it('splits a wide bus by its encoding', () => {
    expect(mapped('data=0..17', 'D0…17', 'rgb666')).toEqual(pairs('b2…7 g2…7 r2…7', 'D0…17'));
    expect(mapped('data=0..15', 'D0…15')).toEqual(pairs('d0…7', 'D8…15'));
  });

  it.each([
    ['dclk=PCLK', /no channel "PCLK".*\n.*A \(@0\), B \(@1\), NC \(@2\)/],
    ['dclk=9', /no channel "9"/],
    ['data=0..99999999999', /no channel "99999999999"/],
    ['clock=A', /"clock" is not a role.*\n.*dclk/],
    ['dclk', /expected ROLE=CHANNEL/],
    ['dclk=', /expected ROLE=CHANNEL/],
    ['dclk=A,dclk=B', /dclk twice/],
    ['dclk=A,hsync=A', /both dclk and hsync/],
    ['dclk=A+B', /one wire/],
    ['d7=A,r7=B', /both an 8-bit bus and colour lanes/],
    ['dclk=NC', /more than one channel: NC \(@2\), NC \(@3\)/],
  ])('refuses %s', (map, message) => {
    expect(() => mapped(map, 'A B NC NC')).toThrow(message);
  });
});

it('takes a bare number as the analyzer’s own where the file gives those', () => {
  const channels = [0, 2, 4, 5, 6].map((number) => ({ name: `Channel ${number}`, number }));
  expect(parseMap('scl=5,sda=4,cs=@4', channels).wiring).toEqual({ scl: 3, sda: 2, cs: 4 });
  expect(() => parseMap('scl=1', channels)).toThrow('no channel "1"');
  expect(
    parseMap(
      'sda=4',
      channels.map(({ name }) => ({ name })),
    ).wiring,
  ).toEqual({ sda: 4 });
});

describe('writing a map', () => {
  it('uses ranges, vectors and none', () => {
    const channels = channelsOf('CLK HS D0…7 tb.red[6]');
    for (const text of ['dclk=CLK,de=none,data=D7..D0', 'hsync=HS,r=tb.red,g=D0+D2,b=none']) {
      expect(formatMap(parseMap(text, channels), channels)).toBe(text);
    }
  });

  it('never writes a position that looks like the analyzer’s channel number', () => {
    const channels = ['Channel 2', 'Channel 4', 'Channel 5', 'Channel 6', 'a+b'].map((name) => ({
      name,
    }));
    expect(formatMap(parseMap('cs=0,scl=4,data=1..3', channels), channels)).toBe(
      'cs=Channel_2,scl=@4,data=Channel_4..Channel_6',
    );
  });

  it('pastes back to the same wiring, whatever the channels are called', () => {
    const name = fc.oneof(
      fc.constantFrom('none', 'NC', 'D+', 'a..b', 'x,sda=y', '@1', '$(x)', '', ' ', 'D1', 'd1'),
      fc.nat(40).map(String),
      fc.nat(40).map((number) => `D${number}`),
      fc.string(),
    );
    const others = CONTROL_ROLES.filter((role) => role !== 'wr' && role !== 'rd');
    const roles = fc.oneof(
      fc
        .constantFrom<Role[]>(lanesOf('d'), COLOURS.flatMap(lanesOf))
        .chain((lanes) =>
          fc.shuffledSubarray([...others, ...lanes]).map((some) => some.slice(0, 32)),
        ),
      fc
        .shuffledSubarray<Role>(['cs', 'dc', 'rd', ...PARALLEL_LANES])
        .map((rest) => ['wr', ...rest]),
    );
    fc.assert(
      fc.property(fc.array(name, { minLength: 32, maxLength: 40 }), roles, (names, wired) => {
        const channels = names.map((name) => ({ name }));
        const wiring = Object.fromEntries(wired.map((role, channel) => [role, channel]));
        const text = formatMap({ wiring, omitted: new Set() }, channels);
        expect(text).toMatch(/^[\w./#@=,+-]*$/);
        expect(parseMap(text, channels).wiring).toEqual(wiring);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
