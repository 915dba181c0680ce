/** A run of DCS commands, with all that its checks need to know. */
import type { CommandMeasurements } from '../../control/dcs/command-protocol.ts';
import type { PanelTimeline, RegisterState } from '../../model/timeline.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel, SettingValues } from '../../panels/panel.ts';
import { writeFix } from '../advice.ts';
import type { Analyzer } from '../analyzer.ts';
import type { Fix } from '../fix.ts';

export interface CommandCase {
  /** The panel's own, or that of the standard commands. */
  readonly profile: Panel;
  readonly commands: CommandMeasurements;
  readonly timeline: PanelTimeline;
  readonly analyzer: Analyzer;
}

/** The commands that would give these settings, if any can. `occasion` completes "Send …". */
export function sendFor(
  wanted: Partial<SettingValues>,
  state: RegisterState,
  occasion: string,
  { profile: panel }: CommandCase,
): Fix[] {
  return writeFix('send', wanted, { panel, state, context: ANY_VIDEO }, occasion);
}
