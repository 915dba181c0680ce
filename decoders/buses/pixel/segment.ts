/** A segment lasts for as long as the wire's format stays the same. */
import type { Span } from '../../../captures/capture.ts';
import { type SetupAndHold, Tally } from '../../measure/tally.ts';
import type { MeanTiming } from './timing/averager.ts';
import type { WireFormat } from './wire-format.ts';

export interface Segment extends Span {
  /** Null where no clock was latched. */
  readonly lastClockTick: number | null;
  /** The pins as it ends. */
  readonly lastLevels: number;
  readonly format: WireFormat;
  /** Null without a clock channel. */
  readonly timing: BusTiming | null;
}

/** In ticks. */
interface BusTiming {
  readonly period: Tally;
  /** From the latching edge to the other edge, and from there to the next latching edge. */
  readonly firstHalf: Tally;
  readonly secondHalf: Tally;
  /** How far any mean over all clocks may be off: 1 where averaging gains nothing. */
  readonly clockError: number;
  /** By bit. */
  readonly pins: readonly (SetupAndHold & { readonly mean: MeanTiming | null })[];
}
