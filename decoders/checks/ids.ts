import { PARAMETERS } from '../panels/parameters.ts';

/** The id of every check: those that hold a quantity against a limit, and the rest. */
export const CHECK_IDS: readonly string[] = [
  ...new Set(Object.values(PARAMETERS).map(({ check }) => check)),
  ...['samplerate', 'signals', 'partial'].map((name) => `capture.${name}`),
  ...['data', 'hsync', 'vsync', 'de'].map((pins) => `${pins}.edge`),
  ...['protection', 'sequence', 'reserved', 'blanking'].map((name) => `bt656.${name}`),
  ...['unknown', 'reserved', 'range'].map((name) => `reg.${name}`),
  'clock.glitch',
  'clock.pause',
  'data.lanes',
  'sync.polarity',
  'spi.length',
  'config.mode',
  'config.byte_order',
  'power.standby',
].sort();
