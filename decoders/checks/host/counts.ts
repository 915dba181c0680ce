/** What a stretch shows of a line or a field, in the four parts that hosts count. */
import type { AxisName, Part } from '../../hosts/timing/timing.ts';
import type { Tally } from '../../measure/tally.ts';
import type { Axis } from '../../raster/axis.ts';
import { MAY_HAVE_BORDER, NO_FIELD } from '../phrases.ts';
import {
  countReadings,
  estimateReading,
  rangeReading,
  type Reading,
  shifted,
  usualOf,
} from '../readings.ts';
import type { Measured } from '../spec.ts';
import { ticksPerClock, ticksPerLine, whyLineUncounted } from '../video/stretch-case.ts';
import type { HostCase } from './host-case.ts';

export type Counts = Record<Part | 'total', Measured>;

/** VSYNC's edges may lie this share of a line from HSYNC's, and still be meant for that line. */
const VSYNC_OFFSET = 0.1;

export function countsOf(axis: AxisName, given: HostCase): Counts {
  const { stretch, asked } = given;
  const { format, byParity } = stretch;
  const [ticksEach, pin] =
    axis === 'h' ? [ticksPerClock(stretch), 'hsync'] : [ticksPerLine(stretch), 'vsync'];
  const hasSync = format.framing === 'sync';
  const readingsOf = (tally: Tally, signal: string | null): Reading[] =>
    countReadings(tally, ticksEach, signal);
  const periods = axis === 'h' ? [stretch.lineClocks] : [byParity.odd.period, byParity.even.period];
  const total = periods.flatMap((tally) => readingsOf(tally, hasSync ? pin : null));
  const blind = axis === 'h' ? whyLineUncounted(stretch) : total.length === 0 ? NO_FIELD : null;
  if (blind !== null)
    return { sync: blind, backPorch: blind, active: blind, frontPorch: blind, total: blind };

  const picture =
    axis === 'h'
      ? stretch.columns
      : byParity[byParity.odd.picture.starts.count > 0 ? 'odd' : 'even'].picture;
  const size = asked.wire[axis].active;
  const active = activeOf(
    picture,
    size,
    stretch.hasMarks ? readingsOf(picture.sizes, format.active.de && 'de') : null,
  );
  const pulses = axis === 'h' ? readingsOf(stretch.hsyncClocks, pin) : vsyncLines(given);
  const noSync = `${pin.toUpperCase()} is not in the capture`;
  if (!hasSync || pulses.length === 0)
    return { sync: noSync, backPorch: noSync, active, frontPorch: noSync, total };

  const start = startOf(picture, size, readingsOf(picture.exact, null));
  if (start.length === 0) {
    const why = typeof active === 'string' ? active : 'the picture is larger than the window';
    return { sync: pulses, backPorch: why, active, frontPorch: why, total };
  }
  // Of a pulse that ends in mid-line, the line in which it ends is the host's to count either way.
  const usualPulse = usualOf(pulses);
  const sync =
    axis === 'v'
      ? Math.min(usualPulse.high, Math.max(usualPulse.low, asked.wire.v.sync))
      : usualPulse.value;
  const [from, width] = [usualOf(start), typeof active === 'string' ? size : usualOf(active).value];
  const frontPorch = total.map((period) => ({
    ...period,
    value: period.value - from.value - width,
    low: period.low - from.high - width,
    high: period.high - from.low - width,
  }));
  return { sync: pulses, backPorch: shifted(start, -sync), active, frontPorch, total };
}

/** Marks give the size exactly. Data proves only that the picture is at least as large as it. */
function activeOf({ span }: Axis, size: number, marked: Reading[] | null): Measured {
  if (span === null) return 'neither DE nor the data shows where the picture is';
  if (marked) return marked;
  if (span < size) return MAY_HAVE_BORDER;
  return [estimateReading(span, 0, null)];
}

function startOf(picture: Axis, size: number, exact: Reading[]): Reading[] {
  if (exact.length > 0) return exact;
  const range = picture.startRange(size);
  return range ? [rangeReading(range)] : [];
}

/** Hosts count whole lines, so a pulse of 9.5 may be their 9 or their 10. */
function vsyncLines({ stretch }: HostCase): Reading[] {
  const lineTicks = stretch.lineTicks.mean();
  if (lineTicks === null) return [];
  return countReadings(stretch.vsyncTicks, 1, 'vsync').map((pulse) => {
    const lines = pulse.value / lineTicks;
    const [low, high] = [
      Math.floor(lines + VSYNC_OFFSET),
      Math.max(1, Math.ceil(lines - VSYNC_OFFSET)),
    ];
    return { ...pulse, value: low === high ? low : Number(lines.toPrecision(3)), low, high };
  });
}
