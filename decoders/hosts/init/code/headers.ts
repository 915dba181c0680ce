/** What drivers take from their system's headers, which are seldom at hand. */
import type { Vocabulary } from '../../c/c-file.ts';

/** Linux's video/mipi_display.h, without the prefix `MIPI_DCS_`. */
// prettier-ignore
const MIPI_DCS = {
  NOP: 0x00, SOFT_RESET: 0x01, ENTER_SLEEP_MODE: 0x10, EXIT_SLEEP_MODE: 0x11,
  ENTER_PARTIAL_MODE: 0x12, ENTER_NORMAL_MODE: 0x13, EXIT_INVERT_MODE: 0x20, ENTER_INVERT_MODE: 0x21,
  SET_GAMMA_CURVE: 0x26, SET_DISPLAY_OFF: 0x28, SET_DISPLAY_ON: 0x29, SET_COLUMN_ADDRESS: 0x2a,
  SET_PAGE_ADDRESS: 0x2b, WRITE_MEMORY_START: 0x2c, WRITE_LUT: 0x2d, SET_PARTIAL_ROWS: 0x30,
  SET_PARTIAL_AREA: 0x30, SET_PARTIAL_COLUMNS: 0x31, SET_SCROLL_AREA: 0x33, SET_TEAR_OFF: 0x34,
  SET_TEAR_ON: 0x35, SET_ADDRESS_MODE: 0x36, SET_SCROLL_START: 0x37, EXIT_IDLE_MODE: 0x38,
  ENTER_IDLE_MODE: 0x39, SET_PIXEL_FORMAT: 0x3a, WRITE_MEMORY_CONTINUE: 0x3c, SET_TEAR_SCANLINE: 0x44,
  SET_DISPLAY_BRIGHTNESS: 0x51, WRITE_CONTROL_DISPLAY: 0x53, WRITE_POWER_SAVE: 0x55,
  SET_CABC_MIN_BRIGHTNESS: 0x5e,
  PIXEL_FMT_3BIT: 1, PIXEL_FMT_8BIT: 2, PIXEL_FMT_12BIT: 3, PIXEL_FMT_16BIT: 5, PIXEL_FMT_18BIT: 6,
  PIXEL_FMT_24BIT: 7,
};

const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ...Object.entries(MIPI_DCS).map(([name, value]) => [`MIPI_DCS_${name}`, value] as const),
  ['MIPI_DSI_DCS_TEAR_MODE_VBLANK', 0],
  ['MIPI_DSI_DCS_TEAR_MODE_VHBLANK', 1],
  // A tick counts as a millisecond, so that a conversion to ticks changes nothing.
  ['portTICK_PERIOD_MS', 1],
  ['portTICK_RATE_MS', 1],
  ['True', 1],
  ['False', 0],
]);

const unchanged = (value: number): number => value;

export const MACROS: ReadonlyMap<string, (...args: number[]) => number> = new Map([
  ['BIT', (bit: number) => 2 ** bit],
  ['GENMASK', (high: number, low: number) => 2 ** (high + 1) - 2 ** low],
  ['FIELD_PREP', (mask: number, value: number) => (value * (mask & -mask)) & mask],
  ['pdMS_TO_TICKS', unchanged],
  ['K_MSEC', unchanged],
  // MicroPython's.
  ['const', unchanged],
]);

/** For the file's own constants, where only macros of one argument can be given. */
export const VOCABULARY: Vocabulary = new Map<string, number | ((argument: number) => number)>([
  ...CONSTANTS,
  ...[...MACROS].filter(([, macro]) => macro.length === 1),
]);

/** The opcode of a Linux helper that is named after its command, or else null. */
export function opcodeOfHelper(name: string): number | null {
  const command = /^mipi_dsi_dcs_(\w+?)(?:_multi)?$/.exec(name)?.[1].toUpperCase();
  // The others take 16-bit values, in a byte order of their own.
  const takesBytes = !/ADDRESS|SCANLINE|BRIGHTNESS/.test(command ?? '');
  return (takesBytes ? CONSTANTS.get(`MIPI_DCS_${command ?? ''}`) : null) ?? null;
}
