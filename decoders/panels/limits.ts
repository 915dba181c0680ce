/** The rows of a profile's tables that hold for the video at hand, and what they allow. */
import { nsPer } from '../measure/quantities.ts';
import { coversVariant, variantsOf } from './operating-point.ts';
import type { Limit, Panel, VideoContext } from './panel.ts';
import type { Parameter } from './parameters.ts';

export const ANY_VIDEO: VideoContext = { mode: null, standard: null };

/** Where the mode or the standard is null, only what is demanded whichever it is. */
export function limitsFor(panel: Panel, parameter: Parameter, context: VideoContext): Limit[] {
  const rows = panel.limits.filter(
    (row) => row.parameter === parameter && (row.buses?.some((bus) => bus === context.bus) ?? true),
  );
  const [first = rows, ...others] = variantsOf(panel.modes, context).map((variant) =>
    rows.filter((row) => coversVariant(row.when, variant)),
  );
  return first.filter((row) =>
    others.every((theirs) => theirs.some((other) => demandOf(other) === demandOf(row))),
  );
}

/** A time limit's minimum in nanoseconds; 0 if it has none. */
export function leastNs({ min, unit }: Pick<Limit, 'min' | 'unit'>): number {
  return (min ?? 0) * (nsPer(unit) ?? 0);
}

/** A typical value demands something only where it stands alone. */
function demandOf({ unit, parity, min, typ, max, assumption }: Limit): string {
  return [unit, parity, min, max, assumption === null, (min ?? max) === null ? typ : ''].join();
}

/** Floating-point noise must not push an exact value over its limit. */
const EPSILON = 1e-9;

/** Typical times and frequencies are printed rounded, so this much is no difference. */
const TYPICAL_TOLERANCE = 0.005;

/** The one rule: a range passes only if all of it is legal, and fails only if none is. */
export function statusOf(
  { low, high }: { low: number; high: number },
  limit: Limit,
): 'pass' | 'inconclusive' | 'warn' | 'fail' {
  if (isTypicalOnly(limit)) {
    const isCount = nsPer(limit.unit) === null && limit.unit !== 'MHz';
    const tolerance = isCount ? EPSILON : TYPICAL_TOLERANCE;
    const near = limit.typ.some((t) => low <= t * (1 + tolerance) && high >= t * (1 - tolerance));
    return near ? 'pass' : 'warn';
  }
  const min = (limit.min ?? -Infinity) - EPSILON;
  const max = (limit.max ?? Infinity) + EPSILON;
  if (low >= min && high <= max) return 'pass';
  if (high >= min && low <= max) return 'inconclusive';
  return isExcused(limit) && high >= (limit.floor ?? -Infinity) ? 'warn' : 'fail';
}

/** Breaking it only warns: it is assumed, or working boards exceed it. */
export function isExcused({ assumption, exceeded }: Limit): boolean {
  return assumption !== null || exceeded !== undefined;
}

export function isTypicalOnly({ min, max }: Limit): boolean {
  return min === null && max === null;
}
