/** Picks the rows of a profile's tables that hold for the video at hand. */
import type { Limit, Panel, VideoContext } from './panel.ts';
import { nsPer, type Parameter } from './parameters.ts';
import { coversVariant, variantsOf } from './situation.ts';

export const ANY_VIDEO: VideoContext = { mode: null, standard: null };

/** Where the mode or the standard is null, only what is demanded whichever it is. */
export function limitsFor(panel: Panel, parameter: Parameter, context: VideoContext): Limit[] {
  const rows = panel.limits.filter((row) => row.parameter === parameter);
  const [first, ...others] = variantsOf(panel.modes, context).map((variant) =>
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
