/** A controller's settings after the last command, for the report. */
import { type PanelTimeline, stateAt } from '../../model/timeline.ts';
import { parametersOf } from '../../panels/commands.ts';
import type { RegisterSummary } from '../../report/report.ts';
import { summarizeFields } from '../register-summary.ts';
import type { CommandMeasurements } from './command-protocol.ts';

/** The commands that hold a state or were written, in the profile's order. */
export function summarizeCommands(
  { port: { profile }, written }: CommandMeasurements,
  timeline: PanelTimeline,
): RegisterSummary[] {
  const state = stateAt(timeline, Infinity);
  if (!profile) return [];
  return (profile.controller?.commands ?? []).flatMap((command): RegisterSummary[] => {
    const write = written.get(command);
    if (command.does === 'columns' || command.does === 'rows') return [];
    const fields = summarizeFields(profile, command.fields, state);
    if (!write && Object.keys(fields).length === 0) return [];
    const parameters =
      write?.parameters ?? parametersOf(command, ({ name }) => state.fields[name].value);
    const bases = command.fields.map(({ name }) => state.fields[name].basis);
    const isUnlike = command.default?.some((byte, at) => byte !== (parameters.at(at) ?? byte));
    return [
      {
        register: command.name,
        value: parameters.length === 1 ? parameters[0] : null,
        parameters,
        default: command.default?.length === 1 ? command.default[0] : null,
        basis: write?.basis ?? bases.find((basis) => basis !== 'default') ?? 'default',
        differsFromDefault: isUnlike ?? write !== undefined,
        fields,
      },
    ];
  });
}
