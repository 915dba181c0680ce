/** Everything measured on consecutive fields that share a mode and the panel's settings. */
import type { CodeFaultKind } from '../buses/pixel/field.ts';
import { Tally } from '../measure/tally.ts';
import type { ByteOrder, Parity } from '../model/video.ts';
import type { VideoMode } from '../modes/mode-detector.ts';
import type { ActiveSize } from '../modes/windows.ts';
import { Axis } from './axis.ts';

class FieldTallies {
  readonly period = new Tally();
  readonly picture = new Axis();
}

export class StretchTallies {
  /** Complete ones. */
  fields = 0;
  /** Fields in which the bus never rested. */
  junkFields = 0;
  hasMarks = false;
  /** Neither data nor DE is there to show where the picture is. */
  isUnprobed = true;

  readonly lineClocks = new Tally();
  readonly lineTicks = new Tally();
  readonly hsyncClocks = new Tally();
  readonly columns = new Axis();
  /** The data bits that are not yet blanking in the last clock of a picture one clock too wide. */
  trailingLanes = 0;
  /** Over the lines of usual length in which the clock never paused. */
  readonly steady = { clocks: 0, ticks: 0, spans: 0 };

  readonly byParity: Record<Parity, FieldTallies> = {
    odd: new FieldTallies(),
    even: new FieldTallies(),
  };
  readonly fieldClocks = new Tally();
  readonly fieldTicks = new Tally();
  readonly frameLines = new Tally();
  readonly vsyncClocks = new Tally();
  readonly vsyncTicks = new Tally();
  /** Slack 1 marks a fault in a field that has doubtful words. */
  readonly codeFaults = new Map<CodeFaultKind, Tally>();
}

/** Its mode is that of its first complete field with a picture, or failing that of its first. */
export interface Stretch extends StretchTallies, VideoMode {
  readonly startTick: number;
  readonly byteOrder: ByteOrder;
  readonly active: ActiveSize;
}

export function isInterlaced({ byParity }: Stretch): boolean {
  const period = byParity.odd.period.usual ?? byParity.even.period.usual;
  return period !== null && !Number.isInteger(period);
}
