/** Tests a profile's conditions, where the mode, the standard or a field may be unknown. */
import type { RegisterState } from '../model/timeline.ts';
import type { Standard } from '../model/video.ts';
import type { Condition } from './condition.ts';
import type { Mode, Panel, VideoContext } from './panel.ts';

/** A mode together with one of its standards, or with null if it has none. */
export interface Variant {
  readonly mode: string;
  readonly standard: Standard | null;
}

export interface OperatingPoint {
  /** Every variant that the video could be. */
  readonly variants: readonly Variant[];
  readonly valueOf: (field: string) => number | null;
}

/** Null where what is known does not settle it. */
type Truth = boolean | null;

export function variantsOf(
  modes: readonly Pick<Mode, 'id' | 'standards'>[],
  context: VideoContext,
): Variant[] {
  const known = modes.filter(({ id }) => id === context.mode);
  return (known.length > 0 ? known : modes).flatMap(({ id, standards }): Variant[] => {
    if (standards.length === 0) return [{ mode: id, standard: null }];
    const stated = standards.filter((standard) => standard === context.standard);
    return (stated.length > 0 ? stated : standards).map((standard) => ({ mode: id, standard }));
  });
}

export function operatingPointOf(
  panel: Panel,
  state: RegisterState,
  context: VideoContext,
): OperatingPoint {
  return {
    variants: variantsOf(panel.modes, context),
    valueOf: (field) => state.fields[field].value,
  };
}

export function coversVariant({ modes, standard }: Condition, variant: Variant): boolean {
  return (
    (modes?.includes(variant.mode) ?? true) && (standard ?? variant.standard) === variant.standard
  );
}

export function videoHolds(when: Condition, variants: readonly Variant[]): Truth {
  const covered = variants.filter((variant) => coversVariant(when, variant)).length;
  if (covered === variants.length) return true;
  return covered === 0 ? false : null;
}

export function fieldHolds(part: Condition['fields'][number], point: OperatingPoint): Truth {
  const value = point.valueOf(part.field);
  return value === null ? null : part.ranges.some(([low, high]) => value >= low && value <= high);
}

export function holds(when: Condition, point: OperatingPoint): Truth {
  const truths = when.fields.map((part) => fieldHolds(part, point));
  truths.push(videoHolds(when, point.variants));
  if (truths.includes(false)) return false;
  return truths.includes(null) ? null : true;
}
