/** What can be wrong with a profile of the right shape: widths, overlaps, order and references. */
import { coversVariant, variantsOf } from '../situation.ts';
import { addressOf, bitNames, fieldMask, LAYOUT_PIECE, parseLayout } from '../word.ts';
import type { Path } from './layers.ts';
import { bitsOf, conditionOf, isParameter, rowNameFault } from './notation.ts';
import type { ConditionEntry, FieldEntry, Profile, RuleEntry } from './schema.ts';

export interface Fault {
  readonly path: Path;
  readonly problem: string;
}

type Faults = Generator<Fault>;

/** What conditions may name: the modes, and the fields with their widths. */
interface Names {
  readonly modes: readonly string[];
  readonly widths: ReadonlyMap<string, number>;
}

const MAX_ADDRESS_BITS = 16;
const MAX_DATA_BITS = 24;

export function* faultsIn(profile: Profile): Faults {
  const fields = Object.values(profile.registers).flatMap(({ fields }) => Object.entries(fields));
  const names: Names = {
    modes: Object.keys(profile.modes),
    widths: new Map(fields.map(([name, { bits }]) => [name, bitsOf(bits).width])),
  };
  yield* modeFaults(profile);
  yield* limitFaults(profile, names);
  yield* serialFaults(profile, names);
  for (const [setting, rules] of Object.entries<Record<string, RuleEntry>>(profile.settings)) {
    for (const [name, rule] of Object.entries(rules)) {
      const path = ['settings', setting, name];
      yield* ruleFaults(path, rule, names);
      if (setting === 'modes')
        yield* unknownModes([...path, 'value'], rule.value as string[], names);
    }
  }
}

function* modeFaults({ modes, settings }: Profile): Faults {
  if (Object.keys(modes).length === 0)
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
    for (const [name, { min, typ, max }] of Object.entries(rows)) {
      const path = ['limits', table, 'rows', name];
      const typical = [typ ?? []].flat().sort((a, b) => a - b);
      const figures = [min ?? [], typical, max ?? []].flat();
      const problem = rowNameFault(name);
      if (problem) yield { path, problem };
      if (figures.length === 0) yield { path, problem: 'expected min, typ or max' };
      if (figures.some((figure, i) => i > 0 && figure < figures[i - 1])) {
        yield { path, problem: `expected min <= typ <= max, found ${figures.join(', ')}` };
      }
    }
  }
}

function* serialFaults({ serial, registers }: Profile, names: Names): Faults {
  if (!serial) {
    if (names.widths.size > 0) yield { path: ['registers'], problem: 'they need a "serial" entry' };
    return;
  }
  const problem = layoutFault(serial.word, serial.length);
  if (problem) {
    yield { path: ['serial', 'word'], problem };
    return;
  }
  if (serial.reset)
    yield* valueFaults(['serial', 'reset'], serial.reset.field, [serial.reset.value], names);

  const { address: addressBits, data: dataBits } = parseLayout(serial.word);
  const [addresses, fieldNames] = [new Set<number>(), new Set(['mode', 'standard'])];
  for (const [register, { fields, dontCare }] of Object.entries(registers)) {
    const path = ['registers', register];
    const address = addressOf(register);
    if (address === null) yield { path, problem: 'expected a name such as R13 or R0Dh' };
    else if (address >= 2 ** addressBits.length) {
      yield {
        path,
        problem: `address ${address} does not fit the word’s ${addressBits.length} address bits`,
      };
    } else if (addresses.has(address))
      yield { path, problem: `address ${address} is described twice` };
    addresses.add(address ?? -1);

    const spans = Object.entries(fields).map(([name, { bits }]) => ({
      name,
      bits,
      at: ['fields', name, 'bits'],
    }));
    if (dontCare !== undefined) spans.push({ name: 'dontCare', bits: dontCare, at: ['dontCare'] });
    for (const [i, { bits, at }] of spans.entries()) {
      const { lowBit, width } = bitsOf(bits);
      const other = spans.find(
        (span, j) => j !== i && fieldMask(bitsOf(span.bits)) & fieldMask(bitsOf(bits)),
      );
      if (lowBit + width > dataBits.length) {
        yield {
          path: [...path, ...at],
          problem: `the word has only the data bits ${dataBits.length - 1}-0`,
        };
      } else if (other) yield { path: [...path, ...at], problem: `overlaps ${other.name}` };
    }
    for (const [name, field] of Object.entries(fields)) {
      const fieldPath = [...path, 'fields', name];
      if (fieldNames.has(name))
        yield { path: fieldPath, problem: 'the name is taken; each field needs its own' };
      else yield* fieldFaults(fieldPath, name, field, names);
      fieldNames.add(name);
    }
  }
}

function layoutFault(word: string, length: number): string | null {
  const stray = word.split(/\s+/).find((piece) => !LAYOUT_PIECE.test(piece));
  if (stray) return `expected pieces such as A6, A5-A0, D7-D0, R, W, X, 0 or 1, found "${stray}"`;
  const { address, data, length: found } = parseLayout(word);
  if (found !== length) return `it has ${found} bits, but length is ${length}`;
  if (bitNames(word).filter((name) => name === 'R' || name === 'W').length > 1) {
    return 'expected at most one R or W bit';
  }
  if (data.length === 0 || [...address, ...data].includes(-1)) {
    return 'expected each of A0 and up, and of D0 and up, exactly once';
  }
  const fits = address.length <= MAX_ADDRESS_BITS && data.length <= MAX_DATA_BITS;
  return fits
    ? null
    : `expected at most ${MAX_ADDRESS_BITS} address bits and ${MAX_DATA_BITS} data bits`;
}

function* fieldFaults(path: Path, name: string, field: FieldEntry, names: Names): Faults {
  for (const key of ['default', 'advised', 'atOnce'] as const) {
    const values = [field[key]].flat().filter((value) => typeof value === 'number');
    yield* valueFaults([...path, key], name, values, names);
  }
  const cases = Object.entries(field.cases).map(([key, entry]) => ({
    at: [...path, 'cases', key],
    entry,
  }));
  for (const { at, entry } of cases) yield* conditionFaults([...at, 'when'], entry.when, names);
  for (const { at, entry } of [{ at: path, entry: field }, ...cases]) {
    const { min = 0, max = min } = { ...field, ...entry };
    yield* valueFaults([...at, 'values'], name, Object.keys(entry.values ?? {}).map(Number), names);
    yield* valueFaults(at, name, [entry.min ?? 0, entry.max ?? 0], names);
    if (min > max) yield { path: at, problem: `expected min <= max, found ${min}, ${max}` };
  }
}

function* ruleFaults(path: Path, { when, plus = {} }: RuleEntry, names: Names): Faults {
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

function* conditionFaults(path: Path, entry: ConditionEntry, names: Names): Faults {
  const { modes, fields } = conditionOf(entry);
  yield* unknownModes([...path, 'mode'], modes ?? [], names);
  for (const { field, ranges } of fields)
    yield* valueFaults([...path, field], field, ranges.flat(), names);
}

function* unknownModes(path: Path, modes: readonly string[], names: Names): Faults {
  const stray = modes.find((mode) => !names.modes.includes(mode));
  if (stray)
    yield { path, problem: `"${stray}" is not one of the modes ${names.modes.join(', ')}` };
}

function* valueFaults(path: Path, field: string, values: readonly number[], names: Names): Faults {
  const width = names.widths.get(field);
  const stray = values.find((value) => value >= 2 ** (width ?? 0));
  if (width === undefined) yield { path, problem: `no register has a field ${field}` };
  else if (stray !== undefined)
    yield { path, problem: `${stray} does not fit the ${width}-bit field ${field}` };
}
