/** Where in a host a serial time is set, to follow the bare "raise it to 50 ns". */
import { formatHz, nsPer } from '../../measure/quantities.ts';
import type { Limit } from '../../panels/panel.ts';
import type { Parameter } from '../../panels/parameters.ts';

const REMEDIES: Partial<Record<Parameter, (leastNs: number) => string>> = {
  'spi.sda_setup': (ns) =>
    `Change SDA as SCL falls (SPI mode 0 or 3), with SCL at ${atMost(2 * ns)}.`,
  'spi.sda_hold': (ns) =>
    `Change SDA as SCL falls (SPI mode 0 or 3), with SCL at ${atMost(2 * ns)}.`,
  'spi.scl_high': (ns) => `With an even duty, run SCL at ${atMost(2 * ns)}.`,
  'spi.scl_low': (ns) => `With an even duty, run SCL at ${atMost(2 * ns)}.`,
  'spi.scl_period': (ns) => `Run SCL at ${atMost(ns)}.`,
  'spi.scl_duty': () => 'Use an even clock divider, or equal delays after both edges of SCL.',
  'spi.cs_setup': () => 'Add a delay between lowering CS and the first clock.',
  'spi.cs_hold': () => 'Wait until the last bit is out, not just queued, before raising CS.',
  'spi.cs_high': () => 'Add a delay between one word and the next.',
  'spi.cs_to_vsync': () => 'Send the words just after VSYNC, for instance from its interrupt.',
  'spi.dc_setup': () => 'Set D/C before the word is sent.',
  'spi.dc_hold': () => 'Wait until the last bit is out, not just queued, before changing D/C.',
  'spi.read_period': (ns) => `For reads, run SCL at ${atMost(ns)}.`,
  'wr.cycle': (ns) => `Run WR at ${atMost(ns)}.`,
  'wr.high': (ns) => `With an even duty, run WR at ${atMost(2 * ns)}.`,
  'wr.low': (ns) => `With an even duty, run WR at ${atMost(2 * ns)}.`,
  'wr.data_setup': () => 'Put the data out as WR falls, or before.',
  'wr.data_hold': () => 'Keep the data until WR falls again.',
  'power.reset': () => 'Hold the pin low for longer; if no reset was meant, look for noise on it.',
};

export function serialRemedy({ parameter, min, unit }: Limit): string[] {
  const remedy = REMEDIES[parameter];
  return remedy && min ? [remedy(min * (nsPer(unit) ?? 1))] : [];
}

/** Rounded down, so that the figure itself is legal. */
function atMost(periodNs: number): string {
  const hz = 1e9 / periodNs;
  const step = 10 ** (Math.floor(Math.log10(hz)) - 1);
  return `${formatHz(Math.floor(hz / step + 1e-9) * step)} or less`;
}
