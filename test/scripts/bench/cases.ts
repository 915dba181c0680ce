/** What the benchmark measures. See inputs.ts for the inputs' names. */
import { join } from 'node:path';
import { FOLDER } from './inputs.ts';

const FRAMES = ['--frames', join(FOLDER, 'frames')];
const HTML = ['--html', join(FOLDER, 'report.html')];

export interface SpeedCase {
  readonly title: string;
  readonly input: string;
  /** Default: a027dn02. */
  readonly panel?: string;
  readonly flags?: readonly string[];
  /** Default: 3. */
  readonly rounds?: number;
}

// prettier-ignore
export const SPEED_CASES: Record<string, SpeedCase> = {
  main: { title: '**1 s of UPS051**', input: 'photo.sr', rounds: 7 },
  frames: { title: 'with `--frames`', input: 'photo.sr', flags: FRAMES },
  html: { title: 'with `--frames` and `--html`', input: 'photo.sr', flags: [...FRAMES, ...HTML] },
  violations: { title: 'with a violation on every edge', input: 'photo-violations.sr' },
  folded: { title: 'at 24 MS/s, folded', input: 'photo-24msps.sr' },
  dsl: { title: 'as .dsl', input: 'photo.dsl' },
  sal: { title: 'as .sal', input: 'photo.sal' },
  vcd: { title: 'a quarter of it as VCD', input: 'photo-quarter.vcd' },
  csv: { title: 'an eighth of it as CSV', input: 'photo-eighth.csv' },
  field: { title: 'one field of it', input: 'photo-field.sr', rounds: 7 },
  rgb24: { title: '0.5 s of 24-bit RGB', input: 'photo-rgb24.sr', panel: 'a090vw01' },
  bt656: { title: '1 s of BT.656', input: 'photo-bt656.sr' },
  spi: { title: '10 s of pixels on 40 MHz SPI', input: 'spi-x320.sr', panel: 'st7789v' },
  'spi-frames': { title: 'with `--frames`', input: 'spi-x320.sr', panel: 'st7789v', flags: FRAMES, rounds: 1 },
  i8080: { title: '2 s of pixels on a 15 MHz 8080 bus', input: 'i8080-x170.sr', panel: 'st7789v' },
  commands: { title: 'A million small commands', input: 'commands-x100.sr', panel: 'st7789v' },
};

export interface MemoryCase {
  readonly title: string;
  /** The second is ten times as long as the first. */
  readonly inputs: readonly [string, string];
  readonly panel?: string;
}

function tenfold(
  title: string,
  scene: string,
  format: string,
  panel?: string,
  times = 1,
): MemoryCase {
  const named = (count: number): string => `${scene}${count > 1 ? `-x${count}` : ''}.${format}`;
  return { title, inputs: [named(times), named(10 * times)], panel };
}

/** All but the first have faults, changes of mode and stops throughout. */
export const MEMORY_CASES: Record<string, MemoryCase> = {
  'memory-main': tenfold('The main case', 'photo', 'sr'),
  'memory-sr': tenfold('UPS051, .sr', 'troubled', 'sr'),
  'memory-dsl': tenfold('UPS051, .dsl', 'troubled', 'dsl'),
  'memory-sal': tenfold('UPS051, .sal', 'troubled', 'sal'),
  'memory-vcd': tenfold('UPS051, VCD', 'troubled-short', 'vcd'),
  'memory-csv': tenfold('UPS051, CSV', 'troubled-short', 'csv'),
  'memory-rgb24': tenfold('24-bit RGB', 'troubled-rgb24', 'sr', 'a090vw01'),
  'memory-bt656': tenfold('BT.656', 'troubled-bt656', 'sr'),
  'memory-spi': tenfold('4-line SPI', 'troubled-spi', 'sr', 'st7789v', 10),
  'memory-3-line': tenfold('3-line SPI', 'troubled-3-line', 'sr', 'st7789v', 10),
  'memory-i8080': tenfold('8080', 'troubled-i8080', 'sr', 'st7789v', 10),
};
