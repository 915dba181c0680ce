/** A timing in the quantities of a datasheet. */
import { type Axis, type AxisName, type Timing, totalOf } from '../../hosts/timing/timing.ts';
import { nsPer } from '../../measure/quantities.ts';
import type { Limit } from '../../panels/panel.ts';
import type { Parameter } from '../../panels/parameters.ts';

/** By a parameter's name, less its axis. */
const ALONG_AN_AXIS: Record<string, ((axis: Axis) => number) | undefined> = {
  period: totalOf,
  frame: (axis) => 2 * totalOf(axis),
  blanking: (axis) => totalOf(axis) - axis.active,
  sync: (axis) => axis.sync,
  back_porch: (axis) => axis.sync + axis.backPorch,
  after_sync: (axis) => axis.backPorch,
  sync_clearance: (axis) => axis.backPorch,
  front_porch: (axis) => axis.frontPorch,
  active: (axis) => axis.active,
};

/** Which part of a timing decides a parameter. Null for one that no timing does, such as setup. */
export function partDeciding(parameter: Parameter): AxisName | 'clock' | null {
  const [family] = parameter.split('.');
  if (family === 'h' || family === 'v') return family;
  return parameter === 'clock.frequency' || parameter === 'clock.period' ? 'clock' : null;
}

/** In the row's unit, of a timing in bus clocks and a field's lines. Null if the row does not apply. */
export function measureOf(timing: Timing, { parameter, unit, parity }: Limit): number | null {
  const part = partDeciding(parameter);
  const { clockHz, h, interlaced } = timing;
  const ns = nsPer(unit);
  const timeOf = (clocks: number): number | null => clockHz && (1e9 * clocks) / clockHz / (ns ?? 1);
  if (part === 'clock') return ns === null ? clockHz && clockHz / 1e6 : timeOf(1);
  if (part === null || (!interlaced && (parity === 'even' || parameter === 'v.frame'))) return null;
  const count = ALONG_AN_AXIS[parameter.slice(2)]?.(timing[part]) ?? null;
  if (count === null) return null;
  if (ns !== null) return timeOf(count);
  if (part === 'v' && unit === 'clocks') return count * totalOf(h);
  // An even field's VSYNC comes half a line ahead of its line 0.
  return parity === 'even' && parameter === 'v.back_porch' ? count + 0.5 : count;
}
