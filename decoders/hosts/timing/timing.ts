/**
 * A video timing as a host is told it: the one model that every format is read into and written from.
 *
 *     | sync | back porch |        active        | front porch |
 *     |<--- datasheets' back porch
 */
import type { ClockEdge, Level } from '../../model/video.ts';

/** No host counts the sync into the back porch, though datasheets and reports do. */
export interface Axis<Count = number> {
  readonly sync: Count;
  readonly backPorch: Count;
  readonly active: Count;
  readonly frontPorch: Count;
}

export type AxisName = 'h' | 'v';
export type Part = keyof Axis;
export type Quantity = 'clockHz' | `${AxisName}.${Part}`;

export const AXES: readonly AxisName[] = ['h', 'v'];
/** In the order in which they are sent. */
export const PARTS: readonly Part[] = ['sync', 'backPorch', 'active', 'frontPorch'];

/** Null where the host's source does not say. */
export interface Flags {
  readonly hsyncActive: Level | null;
  readonly vsyncActive: Level | null;
  readonly deActive: Level | null;
  /** The edge on which the panel is to latch. Data changes on the other. */
  readonly latchEdge: ClockEdge | null;
  /** Vertical counts are then for a frame of two fields. */
  readonly interlaced: boolean;
}
export type FlagName = keyof Flags;
export type Polarity = Exclude<FlagName, 'interlaced'>;

export const POLARITIES: readonly Polarity[] = [
  'hsyncActive',
  'vsyncActive',
  'deActive',
  'latchEdge',
];

export interface Timing<Count = number> extends Flags {
  readonly name: string;
  readonly clockHz: number | null;
  readonly h: Axis<Count>;
  readonly v: Axis<Count>;
  /** Linux's name for it, such as `RGB888_3X8`, where a pixel takes several clocks. */
  readonly busFormat: string | null;
}

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

export const TITLES: Record<Quantity | FlagName, string> = {
  clockHz: 'pixel clock',
  'h.sync': 'HSYNC width',
  'h.backPorch': 'horizontal back porch',
  'h.active': 'active width',
  'h.frontPorch': 'horizontal front porch',
  'v.sync': 'VSYNC width',
  'v.backPorch': 'vertical back porch',
  'v.active': 'active height',
  'v.frontPorch': 'vertical front porch',
  hsyncActive: 'HSYNC polarity',
  vsyncActive: 'VSYNC polarity',
  deActive: 'DE polarity',
  latchEdge: 'clock edge',
  interlaced: 'interlace',
};

export function axisOf<Count>(countOf: (part: Part) => Count): Axis<Count> {
  const [sync, backPorch, active, frontPorch] = PARTS.map(countOf);
  return { sync, backPorch, active, frontPorch };
}

export function totalOf(axis: Axis): number {
  return axis.sync + axis.backPorch + axis.active + axis.frontPorch;
}

export function amountOf<Count>(timing: Timing<Count>, quantity: Quantity): Count | number | null {
  if (quantity === 'clockHz') return timing.clockHz;
  const [axis, part] = quantity.split('.') as [AxisName, Part];
  return timing[axis][part];
}

/** Frames a second, or fields if interlaced. */
export function refreshHz({ clockHz, h, v, interlaced }: Timing): number | null {
  return clockHz && (clockHz * (interlaced ? 2 : 1)) / (totalOf(h) * totalOf(v));
}
