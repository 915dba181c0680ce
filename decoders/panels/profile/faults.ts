/** What can be wrong with a profile of the right shape. */
import { coversVariant, variantsOf } from '../operating-point.ts';
import { controllerFaults } from './controller-faults.ts';
import type { Path } from './layers.ts';
import { bitsOf, bytesOf, conditionOf, isParameter, rowNameFault } from './notation.ts';
import {
  assignmentFaults,
  conditionFaults,
  type Faults,
  type Names,
  unknownModes,
  valueFaults,
} from './references.ts';
import type { Profile, RuleEntry } from './schema.ts';
import { serialFaults } from './serial-faults.ts';

export function* faultsIn(profile: Profile): Faults {
  const fields = Object.values(profile.registers).flatMap(({ fields }) => Object.entries(fields));
  const parameters = Object.values(profile.commands).flatMap(({ fields }) =>
    Object.entries(fields),
  );
  const names: Names = {
    modes: Object.keys(profile.modes),
    widths: new Map([
      ...fields.map(([name, { bits }]) => [name, bitsOf(bits).width] as const),
      ...parameters.map(([name, field]) => [name, bitsOf(bytesOf(field).bits).width] as const),
    ]),
  };
  yield* modeFaults(profile);
  yield* limitFaults(profile, names);
  yield* serialFaults(profile, names);
  yield* controllerFaults(profile, names);
  yield* initFaults(profile, names);
  for (const [setting, rules] of Object.entries<Record<string, RuleEntry>>(profile.settings)) {
    for (const [name, rule] of Object.entries(rules)) {
      const path = ['settings', setting, name];
      yield* ruleFaults(path, rule, names);
      if (setting === 'activeLines' && rule.value === 0 && !rule.plus)
        yield { path, problem: 'expected a value of 1 or more' };
      if (setting === 'modes')
        yield* unknownModes([...path, 'value'], rule.value as string[], names);
    }
  }
}

function* modeFaults({ modes, settings, controller }: Profile): Faults {
  if (Object.keys(modes).length === 0 && !controller)
    yield { path: ['modes'], problem: 'expected at least one mode' };
  const conditions = Object.values(settings.activeLines ?? {}).map(({ when }) => conditionOf(when));
  for (const [id, { standards }] of Object.entries(modes)) {
    const variants = variantsOf([{ id, standards }], { mode: null, standard: null });
    if (!variants.every((variant) => conditions.some((when) => coversVariant(when, variant)))) {
      yield { path: ['modes', id], problem: 'no rule of settings > activeLines gives its height' };
    }
  }
}

function* limitFaults({ limits, symbols }: Profile, names: Names): Faults {
  for (const name of Object.keys(symbols)) {
    if (!isParameter(name)) yield { path: ['symbols', name], problem: 'unknown parameter' };
  }
  for (const [table, { when, rows }] of Object.entries(limits)) {
    yield* conditionFaults(['limits', table, 'when'], when, names);
    for (const [name, { min, typ, max, floor, exceeded }] of Object.entries(rows)) {
      const path = ['limits', table, 'rows', name];
      const typical = [typ ?? []].flat().sort((a, b) => a - b);
      const figures = [min ?? [], typical, max ?? []].flat();
      const problem = rowNameFault(name);
      if (problem) yield { path, problem };
      if (floor !== undefined && (exceeded === undefined || floor >= (min ?? -Infinity)))
        yield {
          path: [...path, 'floor'],
          problem: 'expected "exceeded" beside it, and a min above it',
        };
      if (figures.length === 0) yield { path, problem: 'expected min, typ or max' };
      if (figures.some((figure, i) => i > 0 && figure < figures[i - 1])) {
        yield { path, problem: `expected min <= typ <= max, found ${figures.join(', ')}` };
      }
    }
  }
}

function* initFaults({ init, registers }: Profile, names: Names): Faults {
  for (const [step, { when, set }] of Object.entries(init)) {
    const path = ['init', step, 'set'];
    yield* conditionFaults(['init', step, 'when'], when, names);
    yield* assignmentFaults(path, set, names);
    const written = Object.values(registers).filter(({ fields }) =>
      Object.keys(set).some((field) => Object.hasOwn(fields, field)),
    );
    if (written.length !== 1) yield { path, problem: 'expected fields of exactly one register' };
  }
}

function* ruleFaults(
  path: Path,
  { when, plus = {}, flippedBy = [] }: RuleEntry,
  names: Names,
): Faults {
  const stray = flippedBy.find((field) => names.widths.get(field) !== 1);
  if (stray) yield { path: [...path, 'flippedBy'], problem: `there is no one-bit field ${stray}` };
  yield* conditionFaults([...path, 'when'], when, names);
  for (const [field, by] of Object.entries(plus)) {
    const width = names.widths.get(field);
    yield* valueFaults([...path, 'plus', field], field, [], names);
    if (width !== undefined && Array.isArray(by) && by.length !== 2 ** width) {
      yield {
        path: [...path, 'plus', field],
        problem: `expected ${2 ** width} entries, one for each value`,
      };
    }
  }
}
