/** Spells out the short forms and defaults of a valid profile's commands and waits. */
import { parameterValue } from '../commands.ts';
import type { Controller, ControllerCommand, ParameterField } from '../controller.ts';
import type { Wait } from '../panel.ts';
import { fieldOf } from './build-field.ts';
import type { Cite, Path } from './layers.ts';
import { bytesOf, conditionOf, rangeOf } from './notation.ts';
import type { CommandEntry, Profile } from './schema.ts';

export function controllerOf(profile: Profile, cite: Cite): Controller | null {
  const { controller, commands } = profile;
  if (!controller) return null;
  const built = Object.entries(commands).map(([name, entry]) => {
    const path = ['commands', name];
    return commandOf(
      name,
      entry,
      cite(path, entry.section ?? commandSectionFor(path, profile, cite)),
    );
  });
  return {
    buses: controller.buses,
    memory: controller.memory ?? null,
    banks: controller.banks,
    commands: built.sort(
      (a, b) => Number(a.bank === null) - Number(b.bank === null) || a.opcode - b.opcode,
    ),
    source: cite(['controller'], controller.section),
  };
}

/** It is a section of one datasheet, and means nothing for an entry inherited from another. */
export function commandSectionFor(
  path: Path,
  { controller }: Profile,
  cite: Cite,
): string | number | undefined {
  const isOwn = cite(path, undefined) === cite(['controller', 'commandSection'], undefined);
  return isOwn ? controller?.commandSection : undefined;
}

export function waitsOf({ waits }: Profile, cite: Cite): Wait[] {
  return Object.entries(waits).map(([name, wait]): Wait => ({
    name,
    after: [wait.after].flat(),
    before: wait.before === undefined ? null : [wait.before].flat(),
    when: conditionOf(wait.when),
    habit: wait.habit ?? null,
    parameter: 'dcs.wait',
    unit: 'ms',
    min: wait.ms,
    typ: [],
    max: null,
    parity: null,
    symbol: null,
    source: cite(['waits', name], wait.section),
    assumption: wait.assumption ?? null,
    ...(wait.exceeded === undefined ? {} : { exceeded: wait.exceeded }),
  }));
}

function commandOf(name: string, entry: CommandEntry, source: string): ControllerCommand {
  const takesAny =
    entry.parameters === 'any' || ['write', 'continue', 'read'].includes(entry.does ?? '');
  const fields = Object.entries(entry.fields).map(([field, rest]): ParameterField => {
    const place = bytesOf(rest);
    const built = {
      ...fieldOf(field, { ...rest, bits: place.bits, atOnce: true }),
      firstByte: place.firstByte,
      lastByte: place.lastByte,
    };
    const byDefault =
      entry.default && built.lastByte < entry.default.length
        ? parameterValue(built, entry.default)
        : null;
    return { ...built, default: built.default ?? byDefault };
  });
  const implied = Math.max(
    entry.default?.length ?? 0,
    ...fields.map(({ lastByte }) => lastByte + 1),
  );
  return {
    name,
    about: entry.about ?? '',
    opcode: entry.opcode,
    bank: entry.bank ?? null,
    does: entry.does ?? null,
    parameters: takesAny
      ? null
      : [entry.parameters ?? implied]
          .flat()
          .map(rangeOf)
          .sort((a, b) => a[0] - b[0]),
    default: entry.default ?? null,
    fields,
    sets: entry.sets ?? null,
    survivesReset: entry.survivesReset,
    source,
    assumption: entry.assumption ?? null,
  };
}
