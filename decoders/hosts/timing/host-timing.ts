/** A timing that remembers where in a host's file each of its values stands. */
import type { SourceLine, Unknown } from '../source.ts';
import type { Dialect, Setting } from './dialect.ts';
import type { Axis, Bounds, Quantity, Timing } from './timing.ts';

/** A count is null only if `unresolved` says why. */
export interface HostTiming<Count = number> extends Timing<Count>, SourceLine {
  /** The id of its format. */
  readonly format: string;
  /** What else `FILE:NAME` may call it. */
  readonly aliases: readonly string[];
  /** The file marks it as not the one in use. */
  readonly isSpare: boolean;
  /** From min/typ/max triples. The counts themselves are the typical values. */
  readonly bounds: Partial<Record<Quantity, Bounds>>;
  /** In bus clocks, where the file is an export that had to round them to pixels. */
  readonly unroundedLine: Axis | null;
  readonly dialect: Dialect;
  /** What the file says and where, by the names in the dialect. */
  readonly settings: ReadonlyMap<string, Setting>;
  readonly unresolved: readonly Unknown[];
  /** Whole sentences. */
  readonly notes: readonly string[];
}

export function isResolved(timing: HostTiming<number | null>): timing is HostTiming {
  return timing.unresolved.length === 0;
}
