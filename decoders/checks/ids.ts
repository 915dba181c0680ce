/** The ids of the checks, and what each family of them is about. */
import { PARAMETERS } from '../panels/parameters.ts';

/** The id of every check: those that hold a quantity against a limit, and the rest. */
export const CHECK_IDS: readonly string[] = [
  ...new Set(Object.values(PARAMETERS).map(({ check }) => check)),
  ...['samplerate', 'signals', 'partial', 'spikes'].map((name) => `capture.${name}`),
  ...['data', 'hsync', 'vsync', 'de'].map((pins) => `${pins}.edge`),
  ...['protection', 'sequence', 'reserved', 'blanking'].map((name) => `bt656.${name}`),
  ...['unknown', 'reserved', 'range'].map((name) => `reg.${name}`),
  ...['clock', 'timing', 'polarity'].map((name) => `host.${name}`),
  ...['window', 'pixel_format', 'byte_order', 'parameters', 'alignment'].map(
    (name) => `dcs.${name}`,
  ),
  'clock.glitch',
  'clock.pause',
  'data.lanes',
  'picture.shift',
  'sync.crossed',
  'sync.polarity',
  'spi.length',
  'config.mode',
  'config.byte_order',
  'config.inverted',
  'power.standby',
  'power.blank',
].sort();

/** What a check's places lie in, which decides how they are shown. */
export type Scope = 'clock' | 'line' | 'field' | 'transfer' | 'power';

const SCOPES: Record<Scope, readonly string[]> = {
  clock: ['clock', 'data', 'hsync', 'vsync', 'de'],
  line: ['h', 'picture', 'host', 'bt656', 'capture'],
  field: ['v', 'sync', 'config'],
  transfer: ['spi', 'reg', 'wr', 'dcs'],
  power: ['power'],
};

export function scopeOf(id: string): Scope {
  const [family] = id.split('.');
  return (
    (Object.keys(SCOPES) as Scope[]).find((scope) => SCOPES[scope].includes(family)) ?? 'field'
  );
}
