/** What the readers need to know of a panel. */
import { InputError } from '../../../captures/input-error.ts';
import { writesMemory } from '../../panels/commands.ts';
import type { ControllerCommand } from '../../panels/controller.ts';
import type { Panel } from '../../panels/panel.ts';
import type { SerialPort } from '../../panels/serial-port.ts';
import type { Target } from './sequence.ts';

export function targetOf(panel: Panel): Target {
  if (!panel.controller)
    return { kind: 'words', panelName: panel.name, layout: serialPortOf(panel).word };
  const { commands } = panel.controller;
  const withOpcode = (opcode: number): ControllerCommand[] =>
    commands.filter((command) => command.opcode === opcode);
  return {
    kind: 'commands',
    opcodeOf: (name) =>
      commands.find((command) => command.name.toUpperCase() === name)?.opcode ?? null,
    parameterCounts: (opcode) => withOpcode(opcode).flatMap(countsOf),
    writesMemory: (opcode) => withOpcode(opcode).some(writesMemory),
  };
}

function countsOf({ parameters }: ControllerCommand): number[] {
  return (parameters ?? []).flatMap(([low, high]) =>
    Array.from({ length: high - low + 1 }, (_, i) => low + i),
  );
}

export function serialPortOf(panel: Panel): SerialPort {
  if (panel.serial) return panel.serial;
  throw new InputError(
    `The profile of ${panel.name} describes no serial port.`,
    'Add "serial" and "registers" to it.',
  );
}
