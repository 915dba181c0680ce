/** A controller's commands: from an opcode and bytes to fields, and back. */
import type { PixelDepth } from '../model/command-bus.ts';
import { patched, type RegisterState } from '../model/timeline.ts';
import type { Controller, ControllerCommand, ParameterField } from './controller.ts';
import { ANY_VIDEO } from './limits.ts';
import { operatingPointOf } from './operating-point.ts';
import type { Panel } from './panel.ts';
import { applyRules } from './rules.ts';

export interface CommandWrite {
  readonly command: ControllerCommand;
  readonly parameters: readonly number[];
}

/** The one of the selected bank, or else the one that every bank has. */
export function commandAt(
  { commands, banks }: Controller,
  opcode: number,
  state: RegisterState,
): ControllerCommand | undefined {
  return commands.find(
    (command) =>
      command.opcode === opcode && (command.bank === null || selects(banks[command.bank], state)),
  );
}

export function selects(bank: Controller['banks'][string], { fields }: RegisterState): boolean {
  return Object.entries(bank).every(([name, value]) => fields[name].value === value);
}

export function writesMemory(command: ControllerCommand | undefined): boolean {
  return command?.does === 'write' || command?.does === 'continue';
}

export function takesCount({ parameters }: ControllerCommand, count: number): boolean {
  return parameters?.some(([low, high]) => count >= low && count <= high) ?? true;
}

/** `4`, `0 to 1` or `2 or 4`. */
export function countsInWords({ parameters }: Pick<ControllerCommand, 'parameters'>): string {
  const counts = parameters?.map(([low, high]) => (low === high ? `${low}` : `${low} to ${high}`));
  return counts?.join(' or ') ?? 'any';
}

export function parameterValue(
  {
    firstByte,
    lastByte,
    lowBit,
    width,
  }: Pick<ParameterField, 'firstByte' | 'lastByte' | 'lowBit' | 'width'>,
  parameters: readonly number[],
): number {
  const whole = parameters
    .slice(firstByte, lastByte + 1)
    .reduce((sum, byte) => (sum << 8) | byte, 0);
  return (whole >> lowBit) & (2 ** width - 1);
}

/** Bits in no field, and fields with no value, are as after a reset, or else 0. */
export function parametersOf(
  command: ControllerCommand,
  valueOf: (field: ParameterField) => number | null,
): number[] {
  const length = Math.max(
    command.default?.length ?? 0,
    command.parameters?.at(0)?.[0] ?? 0,
    ...command.fields.map(({ lastByte }) => lastByte + 1),
  );
  const bytes = Array.from({ length }, (_, at) => command.default?.at(at) ?? 0);
  for (const field of command.fields) {
    const flipped =
      (parameterValue(field, bytes) ^ (valueOf(field) ?? parameterValue(field, bytes))) <<
      field.lowBit;
    for (let at = field.firstByte; at <= field.lastByte; at++)
      bytes[at] ^= (flipped >> (8 * (field.lastByte - at))) & 0xff;
  }
  return bytes;
}

/** The commands that give these fields their values, each after the one that selects its bank. */
export function commandsSetting(
  controller: Controller,
  values: Readonly<Record<string, number>>,
  valueOf: (field: ParameterField) => number | null,
): CommandWrite[] {
  const { commands, banks } = controller;
  const setters = Object.entries(values).flatMap(
    ([name, value]) =>
      commands.find(({ sets }) => sets?.[name] === value) ??
      commands.find(({ does, fields }) => does !== 'read' && fields.some((f) => f.name === name)) ??
      [],
  );
  return [...new Set(setters)].flatMap((command) => [
    ...(command.bank === null ? [] : commandsSetting(controller, banks[command.bank], valueOf)),
    {
      command,
      parameters: parametersOf(command, (field) =>
        Object.hasOwn(values, field.name) ? values[field.name] : valueOf(field),
      ).slice(0, command.parameters?.at(-1)?.[1]),
    },
  ]);
}

/** The fields with the values that these commands give them, and no firmer a basis than before. */
export function stateAfter(state: RegisterState, writes: readonly CommandWrite[]): RegisterState {
  const fields = writes.flatMap(({ command, parameters }) =>
    command.fields.map(
      (field) =>
        [
          field.name,
          { ...state.fields[field.name], value: parameterValue(field, parameters) },
        ] as const,
    ),
  );
  return patched(state, { fields: Object.fromEntries(fields) });
}

const depths = new WeakMap<RegisterState, PixelDepth | null>();

/** Null unless the capture or the supplied init shows it: most hosts change it from its default. */
export function depthSet(panel: Panel, state: RegisterState): PixelDepth | null {
  if (!depths.has(state)) {
    const outcome = applyRules(panel, 'pixelBits', operatingPointOf(panel, state, ANY_VIDEO));
    const isKnown = outcome?.deciding.every((name) => state.fields[name].basis !== 'default');
    depths.set(state, outcome && isKnown ? outcome.value : null);
  }
  return depths.get(state) ?? null;
}
