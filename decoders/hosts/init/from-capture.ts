/** The init in an earlier capture: what the panel accepted since its last reset. */
import type { Capture } from '../../../captures/capture.ts';
import { InputError } from '../../../captures/input-error.ts';
import { commandFormatOf } from '../../buses/command-bus.ts';
import { readBuses } from '../../buses/read-buses.ts';
import type { Transaction } from '../../control/command-log.ts';
import { controlBusOf, rolesOf, type Wiring } from '../../buses/roles.ts';
import { ControlPort } from '../../control/control-port.ts';
import { stateAt } from '../../model/timeline.ts';
import type { Panel } from '../../panels/panel.ts';
import { resolveSignals } from '../../signals/resolve.ts';
import type { InitSequence, InitWrite } from './sequence.ts';

/** Closes the capture. It gives no delays, which only its own analysis needs. */
export async function initOfCapture(capture: Capture, panel: Panel): Promise<InitSequence> {
  try {
    const steps = await writesOf(capture, panel);
    const origin = { file: capture.name, line: 1, name: 'init', shape: 'a capture' };
    return { ...origin, steps, unresolved: [], passedOver: [], hasAllDelays: false, notes: [] };
  } finally {
    await capture.close();
  }
}

async function writesOf(capture: Capture, panel: Panel): Promise<InitWrite[]> {
  const { wiring: all, traffic } = await resolveSignals(capture, { wordsOnly: !panel.controller });
  const wiring: Wiring = Object.fromEntries(
    rolesOf(all, controlBusOf(all)).map((role) => [role, all[role]]),
  );
  const needed = panel.controller ? ['scl', 'sda'] : ['cs', 'scl', 'sda'];
  if (!needed.every((role) => role in wiring) && !(panel.controller && 'wr' in wiring)) {
    throw new InputError(
      `${capture.name}: ${needed.join(', ').toUpperCase()} were not all found in it.`,
      'Name its channels so, or give the writes themselves.',
    );
  }
  const commandPort = panel.controller && {
    ...commandFormatOf(wiring, traffic.wordStarts),
    profile: panel,
  };
  const port = new ControlPort({ panel, wiring, timeBase: capture.timeBase, commandPort });
  await readBuses(capture, wiring, [port]);
  const refuse = (fault: string): never => {
    throw new InputError(
      `${capture.name}: ${fault}.`,
      'Capture the init sequence alone, at a higher rate, or give the writes themselves.',
    );
  };
  if (capture.damage !== null) refuse(`it is damaged (${capture.damage})`);
  const { transactions, timeline, lastResetTick, leftOut } = port.finish();
  const isUnsure = Object.values(stateAt(timeline, Infinity).fields).some(
    ({ doubtful }) => doubtful,
  );
  if (isUnsure) refuse('some of its transfers cannot be read for sure');
  if (leftOut > 0) refuse('it holds far more than an init');
  const writes = transactions.filter(({ endTick }) => endTick > lastResetTick).flatMap(writeOf);
  return writes.length > 0 ? writes : refuse(`it holds no write that the ${panel.name} accepts`);
}

function writeOf({ written, command }: Transaction): InitWrite[] {
  const { opcode, parameters, accepted, access } = command;
  if (written !== null) return [{ kind: 'word', word: written }];
  const isWrite = accepted && access === 'write' && opcode !== undefined && parameters;
  return isWrite ? [{ kind: 'command', opcode, parameters }] : [];
}
