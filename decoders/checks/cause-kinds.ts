/** What each kind of fault does to the screen, and which other findings follow from it. */
import type { Consequences } from './finding.ts';

export interface CauseKind extends Consequences {
  /** The ids, or starts of ids, of its root. */
  readonly ids: readonly string[];
  readonly effect?: string;
}

const PIN_TIMING = ['data.', 'hsync.', 'vsync.', 'de.'];
const RASTER = ['h.', 'v.'];
const SPARKLE = 'Pixels sparkle or take wrong colours, perhaps only on some boards or when warm.';
const JITTER = 'Lines or fields jitter, or the colours of a line rotate.';
const UNSTEADY = 'The picture may tear, roll or not appear.';

/** In order of precedence. */
export const KINDS: readonly CauseKind[] = [
  {
    ids: ['capture.samplerate'],
    explains: ['clock.', 'bt656.', 'power.', 'host.', ...PIN_TIMING, ...RASTER],
  },
  {
    ids: ['sync.crossed'],
    blurs: ['capture.signals'],
    effect: 'The panel finds no lines or fields, and stays blank or shows streaks.',
  },
  { ids: ['capture.'], blurs: ['host.'] },
  { ids: ['dcs.alignment'] },
  { ids: ['power.standby', 'power.blank'] },
  { ids: ['host.'] },
  { ids: ['config.mode'], explains: ['config.', 'sync.', 'clock.frequency', ...RASTER] },
  { ids: ['sync.polarity'], explains: ['sync.polarity'] },
  { ids: ['spi.length'], effect: 'A setting that the panel never took stays as it was.' },
  { ids: ['dcs.wait'] },
  { ids: ['dcs.pixel_format'], explains: ['dcs.byte_order'] },
  { ids: ['dcs.'] },
  {
    ids: ['wr.cycle'],
    explains: ['wr.', 'data.'],
    effect: 'The controller may miss a write, which splits the picture and shifts its colours.',
  },
  { ids: ['wr.'], effect: 'The controller may miss a write, or take a command for data.' },
  {
    ids: ['clock.glitch'],
    explains: ['clock.', 'bt656.', 'h.', ...PIN_TIMING],
    effect: 'From each glitch to the end of its line, pixels shift and colours rotate.',
  },
  { ids: ['h.back_porch'], explains: ['h.back_porch', 'h.front_porch', 'config.byte_order'] },
  { ids: ['v.back_porch'], explains: ['v.back_porch', 'v.front_porch'] },
  { ids: ['config.'] },
  { ids: ['clock.frequency'], explains: ['clock.frequency'], effect: UNSTEADY },
  { ids: ['h.period'], explains: ['h.period', 'h.front_porch', 'h.active'], effect: UNSTEADY },
  { ids: ['v.period'], explains: ['v.period', 'v.front_porch', 'v.active'], effect: UNSTEADY },
  { ids: ['data.setup', 'data.hold', 'data.edge'], effect: SPARKLE },
  { ids: ['hsync.', 'vsync.', 'de.'], blurs: ['h.sync', 'v.sync', 'h.period'], effect: JITTER },
  {
    ids: ['bt656.protection', 'bt656.sequence'],
    effect: 'A line may be lost or the picture may jump.',
  },
  { ids: ['data.lanes'], effect: 'Gradients show bands or false colours.' },
  { ids: ['picture.shift'] },
  { ids: ['h.active', 'v.active'], effect: 'The picture is cropped or does not fill the screen.' },
  {
    ids: ['spi.scl_period'],
    explains: ['spi.scl_', 'spi.sda_', 'spi.cs_setup', 'spi.cs_hold'],
    effect: 'The panel may take a wrong value, or none.',
  },
  { ids: ['spi.'], effect: 'The panel may take a wrong value, or none.' },
  { ids: ['power.off'], effect: 'The panel may keep a ghost image, or flash as it turns off.' },
  { ids: [''] },
];
