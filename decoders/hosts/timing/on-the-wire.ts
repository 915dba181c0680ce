/** A host's timing in the units of a capture: bus clocks, and the lines of one field. */
import { clocksPerPixelOf, inBusClocks, inPixels } from './bus-formats.ts';
import type { HostTiming } from './host-timing.ts';
import { axisOf, PARTS, type Timing, totalOf } from './timing.ts';

/** What a host is to send on one bus. */
export interface AskedTiming {
  readonly host: HostTiming;
  /** 1 also where the host's file counts the clocks of a serial bus. */
  readonly clocksPerPixel: number;
  readonly wire: Timing;
}

export function onTheWire(
  host: HostTiming,
  clocksPerPixel: number,
  timing: Timing = host,
): AskedTiming {
  const v = axisOf((part) => timing.v[part] / fieldsOf(host));
  return {
    host,
    clocksPerPixel,
    wire: { ...inBusClocks(timing, clocksPerPixel, host.dialect), v },
  };
}

/**
 * Few files state their bus format, and on a serial bus some count pixels and some clocks. This
 * takes the reading whose line is the nearer to the one seen.
 */
export function askedOnBus(
  host: HostTiming,
  busClocksPerPixel: number,
  lineClocks: number | null,
): AskedTiming {
  const readings = host.busFormat ? [clocksPerPixelOf(host)] : [1, busClocksPerPixel];
  const distance = ({ wire }: AskedTiming): number =>
    lineClocks ? Math.abs(Math.log(totalOf(wire.h) / lineClocks)) : 0;
  return readings.map((each) => onTheWire(host, each)).sort((a, b) => distance(a) - distance(b))[0];
}

/** No slip of a porch changes a line by this factor. */
const ANOTHER_LINE = 1.25;

/** Whether the wire has some other timing altogether, of which the file says nothing. */
export function isAnotherTiming({ wire }: AskedTiming, lineClocks: number | null): boolean {
  const ratio = lineClocks ? lineClocks / totalOf(wire.h) : 1;
  return Math.max(ratio, 1 / ratio) > ANOTHER_LINE;
}

/** The way back. Null if the host cannot count so finely. */
export function asTheHostCounts(
  { host, clocksPerPixel }: AskedTiming,
  wire: Timing,
): Timing | null {
  const v = axisOf((part) => wire.v[part] * fieldsOf(host));
  const timing = { ...inPixels(wire, clocksPerPixel, host.dialect), v };
  const again = onTheWire(host, clocksPerPixel, timing).wire;
  const isExact = PARTS.every(
    (part) => again.h[part] === wire.h[part] && Number.isInteger(v[part]),
  );
  return isExact && PARTS.every((part) => wire.h[part] >= 0 && v[part] >= 0) ? timing : null;
}

function fieldsOf({ interlaced }: Pick<Timing, 'interlaced'>): number {
  return interlaced ? 2 : 1;
}
