/** A segment lasts for as long as the wire's format stays the same. */
import type { Span } from '../../../captures/capture.ts';
import { type SetupAndHold, Tally } from '../../measure/tally.ts';
import type { Sweep } from './timing/eye.ts';
import type { WireFormat } from './wire-format.ts';

export interface Segment extends Span {
  /** Null where no clock was latched. */
  readonly lastClockTick: number | null;
  /** The pins as it ends. */
  readonly lastLevels: number;
  readonly format: WireFormat;
  /** Null without a clock channel. */
  readonly timing: BusTiming | null;
  /** Null where the samples showed every clock. */
  readonly folding: Folding | null;
}

export interface Folding {
  /** `direct`: every clock has a sample. Otherwise what fills in: other fields, or only other lines. */
  readonly kind: 'direct' | 'fields' | 'lines';
  /** No VSYNC pulse, and no BT.656 flag, can have been missed every time. */
  readonly areFieldsSure: boolean;
  /** Each busy lane has shown where in the cycle it is stable, so no word can be a clock off. */
  readonly areLanesSure: boolean;
  /** The tick from which the clock or the raster no longer kept time. Nothing was read after it. */
  readonly lostAt: number | null;
}

/** Some clocks have no sample of their own, and are filled in. */
export function isFolded({ folding }: Pick<Segment, 'folding'>): boolean {
  return folding !== null && folding.kind !== 'direct';
}

/** In ticks. */
export interface BusTiming {
  readonly period: Tally;
  /** From the latching edge to the other edge, and from there to the next latching edge. */
  readonly firstHalf: Tally;
  readonly secondHalf: Tally;
  /** By bit. */
  readonly pins: readonly SetupAndHold[];
  /** Null where times are exact. */
  readonly sweep: Sweep | null;
  /** Those of which some change was on an unknown side of its latching edge. */
  readonly doubtfulPins: number;
}
