import { describe, expect, it, type TestContext } from 'vitest';
import type { Capture } from '../../../captures/capture.ts';
import { openCapture } from '../../../captures/open.ts';
import { resolveSignals } from '../../../decoders/signals/resolve.ts';
import { shuffled } from '../../board/index.ts';
import { requireOutsideCapture } from '../../environment.ts';
import { namesOf, pairs } from './channels.ts';

/** The roles found, as the file's own channel names: first as it is, then numbered and shuffled. */
async function rolesIn(context: TestContext, path: string) {
  const capture = await openCapture(requireOutsideCapture(context, path));
  context.onTestFinished(() => capture.close());
  const order = shuffled([...capture.channels.keys()], path.length);
  const disguised: Capture = {
    ...capture,
    channels: order.map((_, channel) => ({ name: `D${channel}` })),
    read: (selection, options) =>
      capture.read(
        selection.map((channel) => (channel === null ? null : order[channel])),
        options,
      ),
  };
  return {
    named: namesOf((await resolveSignals(capture, {})).wiring, capture.channels),
    unnamed: namesOf(
      (await resolveSignals(disguised, {})).wiring,
      order.map((channel) => capture.channels[channel]),
    ),
  };
}

describe('roles in captures made elsewhere', () => {
  it.for([
    'a024cn02-ups051',
    'a027dn02-ups052-320',
    'a027dn02-yuv640',
    'a025bn02-ccir656-pal',
    'a027dn02-inverted',
    'below-one-sample',
    'pd050qx1-serial',
    'spi-fast',
  ])('behaviour agrees with the names in %s', async (name, context) => {
    const { named, unnamed } = await rolesIn(context, `reference/${name}.sr`);
    expect(Object.keys(named).length).toBeGreaterThan(2);
    expect(unnamed).toEqual(named);
  });

  it.for([
    ['velo500', pairs('d4…7 vsync hsync dclk', '0…6')],
    ['gameboy-clock-vsync.sr', pairs('dclk vsync', 'PX_CLK VSYNC')],
    ['sigrok-dumps/max7219.sr', pairs('cs scl sda', 'CS# CLK MOSI')],
  ] as const)('finds the same in %s with and without names', async ([path, roles], context) => {
    expect(await rolesIn(context, `corpus/${path}`)).toEqual({ named: roles, unnamed: roles });
  });

  it.for([
    ['atari-st.sr', pairs('vsync hsync r7 g7 b7', 'D0…4')],
    ['ibm5150-crtc.sr', pairs('dclk hsync vsync de', 'CLK HS VS DEN')],
    ['sigrok-dumps/tca6408a.sr', pairs('scl sda', 'SCL SDA')],
    ['dsview-v2-spi.dsl', pairs('cs scl sda', 'cs clk mosi')],
  ] as const)('reads %s', async ([path, roles], context) => {
    expect((await rolesIn(context, `corpus/${path}`)).named).toEqual(roles);
  });

  it.for([
    'hub75-not-video.sr',
    'sigrok-dumps/hub75.sr',

    'sigrok-dumps/zp_a0_uart_a_115200_unitsize4.sr',
    'sigrok-jtag.vcd',
    'signaltap.csv',
    'dsview-v3-mfm.dsl',
  ])('invents no syncs, pixels or serial data in %s', async (path, context) => {
    const { named, unnamed } = await rolesIn(context, `corpus/${path}`);
    expect(Object.keys(named).filter((role) => /sync|de|\d/.test(role))).toEqual([]);
    expect(Object.keys(unnamed).filter((role) => role !== 'dclk')).toEqual([]);
  });
});
