/** Applies commands that come from a driver's source, rather than from a capture. */
import type { TimeBase } from '../../../captures/capture.ts';
import type { CommandStep } from '../../model/command-bus.ts';
import type { PanelTimeline } from '../../model/timeline.ts';
import type { Panel } from '../../panels/panel.ts';
import { RegisterHistory } from '../register-history.ts';
import { type CommandMeasurements, CommandProtocol } from './command-protocol.ts';

/** Time passes in the delays, and a nanosecond with each command, so that each has a tick of its own. */
export const SOURCE_TIME = { kind: 'exact', tickNs: 1 } as const satisfies TimeBase;

/** To a controller that has just been powered on. */
export function applyCommands(
  profile: Panel,
  steps: readonly CommandStep[],
): { commands: CommandMeasurements; timeline: PanelTimeline } {
  const history = new RegisterHistory(profile);
  const port = { profile, bus: '4-line', lanes: 1, wordStarts: [] } as const;
  const protocol = new CommandProtocol(port, { timeBase: SOURCE_TIME }, history);
  let tick = 0;
  for (const step of steps) {
    if (step.kind === 'delay') tick += Math.round(step.ms * 1e6);
    else protocol.addCommand(step.opcode, step.parameters, tick++);
  }
  return { commands: protocol.finish(), timeline: history.timeline };
}
