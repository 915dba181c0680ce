/** Every quantity that a profile can put a limit on. */
import type { Unit } from '../measure/quantities.ts';

interface ParameterInfo {
  /** The id of the check that reports it. */
  readonly check: string;
  readonly title: string;
  /** The units that a limit may use; the first is for showing it where there is no limit. */
  readonly units: readonly Unit[];
}

const TIME = ['ns', 'us', 'ms'] as const;

function parameter(check: string, title: string, units: readonly Unit[] = TIME): ParameterInfo {
  return { check, title, units };
}

export const PARAMETERS = {
  'clock.frequency': parameter('clock.frequency', 'DCLK frequency', ['MHz']),
  'clock.period': parameter('clock.frequency', 'DCLK period'),
  'clock.duty': parameter('clock.duty', 'DCLK duty', ['%']),
  'clock.high': parameter('clock.high', 'DCLK high time'),
  'clock.low': parameter('clock.low', 'DCLK low time'),
  'data.setup': parameter('data.setup', 'Data setup'),
  'data.hold': parameter('data.hold', 'Data hold'),
  'hsync.setup': parameter('hsync.setup', 'HSYNC setup'),
  'hsync.hold': parameter('hsync.hold', 'HSYNC hold'),
  'vsync.setup': parameter('vsync.setup', 'VSYNC setup'),
  'vsync.hold': parameter('vsync.hold', 'VSYNC hold'),
  'de.setup': parameter('de.setup', 'DE setup'),
  'de.hold': parameter('de.hold', 'DE hold'),
  'h.period': parameter('h.period', 'Line period', ['clocks', ...TIME]),
  'h.blanking': parameter('h.period', 'Horizontal blanking', ['clocks']),
  'h.sync': parameter('h.sync', 'HSYNC width', ['clocks']),
  'h.sync_clearance': parameter('h.sync', 'Gap from HSYNC to first data', ['clocks']),
  'h.back_porch': parameter('h.back_porch', 'Horizontal back porch', ['clocks']),
  'h.after_sync': parameter('h.back_porch', 'End of HSYNC to first data', ['clocks']),
  'h.front_porch': parameter('h.front_porch', 'Horizontal front porch', ['clocks']),
  'h.active': parameter('h.active', 'Active clocks in a line', ['clocks']),
  'v.period': parameter('v.period', 'Field period', ['lines']),
  'v.frame': parameter('v.period', 'Period of two fields', ['lines']),
  'v.blanking': parameter('v.period', 'Vertical blanking', ['lines']),
  'v.sync': parameter('v.sync', 'VSYNC width', ['lines', 'clocks']),
  'v.back_porch': parameter('v.back_porch', 'Vertical back porch', ['lines']),
  'v.after_sync': parameter('v.back_porch', 'End of VSYNC to first line', ['lines']),
  'v.sync_to_de': parameter('v.back_porch', 'VSYNC to first DE', ['lines']),
  'v.front_porch': parameter('v.front_porch', 'Vertical front porch', ['lines']),
  'v.active': parameter('v.active', 'Active lines in a field', ['lines']),
  'spi.sda_setup': parameter('spi.sda_setup', 'SDA setup'),
  'spi.sda_hold': parameter('spi.sda_hold', 'SDA hold'),
  'spi.cs_setup': parameter('spi.cs_setup', 'CS setup'),
  'spi.cs_hold': parameter('spi.cs_hold', 'CS hold'),
  'spi.cs_high': parameter('spi.cs_high', 'CS high time'),
  'spi.scl_high': parameter('spi.scl_high', 'SCL high time'),
  'spi.scl_low': parameter('spi.scl_low', 'SCL low time'),
  'spi.scl_period': parameter('spi.scl_period', 'SCL period'),
  'spi.scl_duty': parameter('spi.scl_duty', 'SCL duty', ['%']),
  'spi.cs_to_vsync': parameter('spi.cs_to_vsync', 'CS to VSYNC'),
  'spi.dc_setup': parameter('spi.dc_setup', 'D/C setup'),
  'spi.dc_hold': parameter('spi.dc_hold', 'D/C hold'),
  'spi.read_period': parameter('spi.scl_period', 'SCL period in a read'),
  'wr.cycle': parameter('wr.cycle', 'Write cycle'),
  'wr.high': parameter('wr.high', 'WR high time'),
  'wr.low': parameter('wr.low', 'WR low time'),
  'wr.data_setup': parameter('data.setup', 'Data setup to WR'),
  'wr.data_hold': parameter('data.hold', 'Data hold after WR'),
  'wr.dc_setup': parameter('wr.dc_setup', 'D/C setup'),
  'wr.dc_hold': parameter('wr.dc_hold', 'D/C hold'),
  'wr.cs_setup': parameter('wr.cs_setup', 'CS setup'),
  'wr.cs_hold': parameter('wr.cs_hold', 'CS hold'),
  'dcs.wait': parameter('dcs.wait', 'Wait between commands', ['ms']),
  'power.reset': parameter('power.reset', 'Reset pulse'),
  'power.off': parameter('power.off', 'Video after standby', ['fields']),
} as const;

export type Parameter = keyof typeof PARAMETERS;
