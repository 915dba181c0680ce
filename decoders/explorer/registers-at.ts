/** The registers as the writes up to some tick have left them. */
import { countWhile } from '../../captures/ranges/spans.ts';
import type { Transaction } from '../control/command-log.ts';
import type { SerialMeasurements } from '../control/control-port.ts';
import type { CommandMeasurements } from '../control/dcs/command-protocol.ts';
import { summarizeCommands } from '../control/dcs/command-summary.ts';
import { resets, type Written } from '../control/register-history.ts';
import { summarizeRegisters } from '../control/register-summary.ts';
import { type PanelTimeline, stateAt } from '../model/timeline.ts';
import type { Panel } from '../panels/panel.ts';
import { registerAt, splitWord } from '../panels/word.ts';
import type { RegisterSummary } from '../report/report.ts';

export interface RegisterAt extends RegisterSummary {
  /** A transfer that could not be read, or was not kept, may have left another value. */
  readonly isDoubtful: boolean;
}

/** Fields come from the timeline. What no field holds comes from the writes that are listed. */
export function registersAt(
  panel: Panel | null,
  serial: SerialMeasurements,
  tick: number,
): RegisterAt[] {
  const changes = serial.timeline.changes.filter((change) => change.tick <= tick);
  const timeline = { initial: serial.timeline.initial, changes };
  const resetTick = changes.findLast(({ state }) => state.resetPinLow)?.tick;
  const writes = serial.transactions
    .slice(
      0,
      countWhile(serial.transactions, ({ endTick }) => endTick <= tick),
    )
    .filter((sent) => sent.command.accepted && sent.tick > (resetTick ?? -1));
  const past = { timeline, writes, keepsSupplied: resetTick === undefined };
  const registers = serial.commands
    ? commandsAfter(past, serial.commands)
    : summarizeRegisters(panel, { ...serial, timeline, written: writtenBy(past, panel, serial) });
  const { fields } = stateAt(timeline, tick);
  const mayLackWrites = serial.leftOut > 0;
  return registers.map((register) => {
    const names = Object.keys(register.fields);
    const isDoubtful =
      names.length > 0 ? names.some((name) => fields[name].doubtful) : mayLackWrites;
    return { ...register, isDoubtful };
  });
}

interface Past {
  readonly timeline: PanelTimeline;
  /** Since the reset pin was last low. */
  readonly writes: readonly Transaction[];
  readonly keepsSupplied: boolean;
}

function suppliedOf<Key, Write extends { basis: string }>(
  { keepsSupplied }: Past,
  atTheEnd: ReadonlyMap<Key, Write>,
): Map<Key, Write> {
  return new Map([...atTheEnd].filter(([, { basis }]) => keepsSupplied && basis === 'supplied'));
}

function writtenBy(past: Past, panel: Panel | null, serial: SerialMeasurements): Written {
  const written = suppliedOf(past, serial.written);
  const port = panel?.serial;
  for (const { written: word } of past.writes) {
    if (word === null || !port) continue;
    const { address, data } = splitWord(port.word, word);
    const register = registerAt(port, address);
    if (register && resets(panel, register, data)) written.clear();
    else written.set(address, { data, basis: 'seen' });
  }
  // Where writes were left out of the list, a listed one may be stale, and the fields know better.
  for (const address of written.keys())
    if (serial.leftOut > 0 && port && registerAt(port, address)) written.delete(address);
  return written;
}

function commandsAfter(past: Past, commands: CommandMeasurements): RegisterSummary[] {
  const known = commands.port.profile?.controller?.commands ?? [];
  const byName = new Map(known.map((command) => [command.name, command]));
  const written = suppliedOf(past, commands.written);
  for (const { register, parameters = [] } of past.writes.map(({ command }) => command)) {
    const command = byName.get(register ?? '');
    if (command?.does === 'reset') {
      for (const other of written.keys()) if (!other.survivesReset) written.delete(other);
    } else if (command && parameters.length > 0) {
      const mayBeStale = commands.leftOut > 0 && command.fields.length > 0;
      if (!mayBeStale) written.set(command, { parameters, basis: 'seen' });
    }
  }
  return summarizeCommands({ ...commands, written }, past.timeline);
}
