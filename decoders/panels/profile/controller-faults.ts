/** Finds what is wrong with a profile's commands, banks and waits. */
import { RESET_PIN } from '../controller.ts';
import type { Path } from './layers.ts';
import { bitsOf, bytesOf, rangeOf } from './notation.ts';
import { assignmentFaults, conditionFaults, type Faults, type Names } from './references.ts';
import type { CommandEntry, Profile } from './schema.ts';
import { fieldFaults } from './serial-faults.ts';

const MAX_FIELD_BYTES = 3;

export function* controllerFaults(profile: Profile, names: Names): Faults {
  const { controller, commands, waits, serial } = profile;
  if (!controller) {
    for (const key of ['commands', 'waits'] as const) {
      if (Object.keys(profile[key]).length > 0)
        yield { path: [key], problem: 'they need a "controller" entry' };
    }
    return;
  }
  if (serial)
    yield { path: ['serial'], problem: 'a controller takes commands, not register words' };
  for (const [bank, values] of Object.entries(controller.banks))
    yield* assignmentFaults(['controller', 'banks', bank], values, names);
  for (const [name, command] of Object.entries(commands)) {
    const path = ['commands', name];
    const others = Object.entries(commands).filter(([other]) => other !== name);
    const rival = others.find(
      ([, { opcode, bank }]) => opcode === command.opcode && bank === command.bank,
    );
    if (rival) yield { path, problem: `it has the opcode of ${rival[0]}` };
    if (command.bank !== undefined && !Object.hasOwn(controller.banks, command.bank))
      yield { path: [...path, 'bank'], problem: `controller > banks has no ${command.bank}` };
    yield* assignmentFaults([...path, 'sets'], command.sets ?? {}, names);
    yield* parameterFaults(path, command, others, names);
  }
  for (const [name, { after, before = [], when }] of Object.entries(waits)) {
    const named = [...[after].flat().filter((one) => one !== RESET_PIN), ...[before].flat()];
    const stray = named.find((one) => !Object.hasOwn(commands, one));
    if (stray) yield { path: ['waits', name], problem: `there is no command ${stray}` };
    yield* conditionFaults(['waits', name, 'when'], when, names);
  }
}

function* parameterFaults(
  path: Path,
  { fields, parameters, sets = {} }: CommandEntry,
  others: readonly [string, CommandEntry][],
  names: Names,
): Faults {
  const isOpen = parameters === undefined || parameters === 'any';
  const most = isOpen ? Infinity : Math.max(...[parameters].flat().flatMap(rangeOf));
  // Bits are numbered through the parameters, from the top of the first.
  const spans = Object.entries(fields).map(([name, entry]) => {
    const place = bytesOf(entry);
    const { lowBit, width } = bitsOf(place.bits);
    const end = 8 * (place.lastByte + 1) - lowBit;
    return { name, entry, ...place, start: end - width, end };
  });
  for (const { name, entry, firstByte, lastByte, start, end } of spans) {
    const at = [...path, 'fields', name];
    const owner = others.find(([, other]) => Object.hasOwn(other.fields, name));
    const rival = spans.find(
      (other) => other.name !== name && other.start < end && start < other.end,
    );
    if (owner) yield { path: at, problem: `${owner[0]} has a field of that name` };
    else if (firstByte < 0 || lastByte - firstByte >= MAX_FIELD_BYTES)
      yield {
        path: [...at, 'byte'],
        problem: `expected up to ${MAX_FIELD_BYTES} parameters, counted from 1`,
      };
    else if (lastByte >= most && !Object.hasOwn(sets, name))
      yield { path: [...at, 'byte'], problem: `the command has only ${most} parameters` };
    else if (start < 8 * firstByte)
      yield { path: [...at, 'bits'], problem: 'they do not fit its bytes' };
    else if (rival) yield { path: [...at, 'bits'], problem: `overlaps ${rival.name}` };
    else yield* fieldFaults(at, name, { ...entry, atOnce: true }, names);
  }
}
