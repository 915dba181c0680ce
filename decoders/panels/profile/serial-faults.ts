/** Finds what is wrong with a profile's serial word and registers: widths, overlaps and clashes. */
import type { WordLayout } from '../serial-port.ts';
import { addressOf, bitNames, fieldMask, LAYOUT_PIECE, parseLayout } from '../word.ts';
import type { Path } from './layers.ts';
import { bitsOf } from './notation.ts';
import { conditionFaults, type Faults, type Names, valueFaults } from './references.ts';
import type { FieldEntry, Profile } from './schema.ts';

type Registers = Profile['registers'];

const MAX_ADDRESS_BITS = 16;
const MAX_DATA_BITS = 24;

export function* serialFaults({ serial, registers }: Profile, names: Names): Faults {
  if (!serial) {
    if (Object.keys(registers).length > 0)
      yield { path: ['registers'], problem: 'they need a "serial" entry' };
    return;
  }
  const problem = layoutFault(serial.word, serial.length);
  if (problem) {
    yield { path: ['serial', 'word'], problem };
    return;
  }
  const { reset, word } = serial;
  if (reset) yield* valueFaults(['serial', 'reset'], reset.field, [reset.value], names);

  const layout = parseLayout(word);
  for (const [register, entry] of Object.entries(registers)) {
    const path = ['registers', register];
    const others = Object.keys(registers).filter((other) => other !== register);
    const misplaced = addressFault(register, others, layout);
    if (misplaced) yield { path, problem: misplaced };
    yield* bitFaults(path, entry, layout);
    for (const [name, field] of Object.entries(entry.fields)) {
      const at = [...path, 'fields', name];
      const rival = others.find((other) => Object.hasOwn(registers[other].fields, name));
      if (rival) yield { path: at, problem: `${rival} has a field of that name` };
      else if (name === 'mode' || name === 'standard')
        yield { path: at, problem: 'conditions keep that name for the video' };
      else yield* fieldFaults(at, name, field, names);
    }
  }
}

function addressFault(
  register: string,
  others: readonly string[],
  layout: WordLayout,
): string | null {
  const address = addressOf(register);
  const { length } = layout.address;
  if (address === null) return 'expected a name such as R13 or R0Dh';
  if (address >= 2 ** length)
    return `address ${address} does not fit the word’s ${length} address bits`;
  const rival = others.find((other) => addressOf(other) === address);
  return rival ? `it has the address of ${rival}` : null;
}

function* bitFaults(
  path: Path,
  { fields, dontCare }: Registers[string],
  { data }: WordLayout,
): Faults {
  const spans = Object.entries(fields).map(([name, { bits }]) => ({
    name,
    ...bitsOf(bits),
    path: [...path, 'fields', name, 'bits'],
  }));
  if (dontCare !== undefined)
    spans.push({ name: 'dontCare', ...bitsOf(dontCare), path: [...path, 'dontCare'] });
  for (const span of spans) {
    const rival = spans.find((other) => other !== span && fieldMask(other) & fieldMask(span));
    if (span.lowBit + span.width > data.length) {
      yield { path: span.path, problem: `the word has only the data bits ${data.length - 1}-0` };
    } else if (rival) {
      yield { path: span.path, problem: `overlaps ${rival.name}` };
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

export function* fieldFaults(
  path: Path,
  name: string,
  field: Omit<FieldEntry, 'bits'>,
  names: Names,
): Faults {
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
