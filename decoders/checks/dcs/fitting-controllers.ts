/** Which controllers a captured init would suit, for a user who has named none. */
import { applyCommands } from '../../control/dcs/apply-commands.ts';
import type { CommandMeasurements } from '../../control/dcs/command-protocol.ts';
import { transposed } from '../../memory/addressing.ts';
import type { MemoryMeasurements } from '../../memory/memory-meter.ts';
import { contains } from '../../memory/rectangles.ts';
import type { CommandStep } from '../../model/command-bus.ts';
import { writesMemory } from '../../panels/commands.ts';
import type { Panel } from '../../panels/panel.ts';

/** Longer than any init. */
const COMMANDS_TRIED = 400;

/** A vendor's command with the wrong number of parameters says more than one with the right number. */
const MISCOUNT = 2;

/** Those that nothing rules out, and that know the most of its commands. */
export function fittingControllers(
  { port, transactions }: CommandMeasurements,
  memory: MemoryMeasurements | null,
  panels: readonly Panel[],
): string[] {
  const unknown = new Set(
    transactions
      .filter(({ command }) => command.register === null)
      .map(({ command }) => command.opcode),
  );
  const steps = transactions
    .slice(0, COMMANDS_TRIED)
    .flatMap(({ command: { opcode, parameters } }): CommandStep[] =>
      opcode === undefined || !parameters ? [] : [{ kind: 'command', opcode, parameters }],
    );
  const scored = panels
    .filter((panel) => panel.id !== port.profile?.id && canTake(panel, port.bus, memory))
    .map((panel) => {
      const { transactions: read, miscounts } = applyCommands(panel, steps).commands;
      const named = read.filter(
        ({ command }) => command.register !== null && unknown.has(command.opcode),
      );
      const known = new Set(named.map(({ command }) => command.register)).size;
      return { id: panel.id, score: known - (1 + MISCOUNT) * miscounts.length };
    });
  const best = Math.max(...scored.map(({ score }) => score));
  return scored.filter(({ score }) => score === best).map(({ id }) => id);
}

function canTake(
  { controller }: Panel,
  bus: CommandMeasurements['port']['bus'],
  memory: MemoryMeasurements | null,
): boolean {
  const depths = controller?.buses[bus]?.depths;
  if (!controller || !depths) return false;
  if (!memory?.extent) return true;
  const { extent } = memory;
  const room = controller.memory && { x: 0, y: 0, ...controller.memory };
  return (
    controller.commands.some(writesMemory) &&
    [...memory.depths.values()].every(({ first }) => depths.includes(first.depth)) &&
    (!room || contains(room, extent) || contains(transposed(room), extent))
  );
}
