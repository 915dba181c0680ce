/** Finds where a profile names a mode or a field that it lacks, or a value too wide for its field. */
import type { Path } from './layers.ts';
import { conditionOf } from './notation.ts';
import type { ConditionEntry } from './schema.ts';

export interface Fault {
  readonly path: Path;
  readonly problem: string;
}

export type Faults = Generator<Fault>;

/** What conditions may name: the modes, and the fields with their widths. */
export interface Names {
  readonly modes: readonly string[];
  readonly widths: ReadonlyMap<string, number>;
}

export function* conditionFaults(path: Path, entry: ConditionEntry, names: Names): Faults {
  const { modes, fields } = conditionOf(entry);
  yield* unknownModes([...path, 'mode'], modes ?? [], names);
  for (const { field, ranges } of fields)
    yield* valueFaults([...path, field], field, ranges.flat(), names);
}

export function* unknownModes(path: Path, modes: readonly string[], names: Names): Faults {
  const stray = modes.find((mode) => !names.modes.includes(mode));
  if (stray)
    yield { path, problem: `"${stray}" is not one of the modes ${names.modes.join(', ')}` };
}

export function* assignmentFaults(
  path: Path,
  values: Record<string, number>,
  names: Names,
): Faults {
  for (const [field, value] of Object.entries(values))
    yield* valueFaults([...path, field], field, [value], names);
}

export function* valueFaults(
  path: Path,
  field: string,
  values: readonly number[],
  names: Names,
): Faults {
  const width = names.widths.get(field);
  const stray = values.find((value) => value >= 2 ** (width ?? 0));
  if (width === undefined) yield { path, problem: `no register has a field ${field}` };
  else if (stray !== undefined)
    yield { path, problem: `${stray} does not fit the ${width}-bit field ${field}` };
}
