/** A run of DCS commands, with all that its checks need to know. */
import type { Span } from '../../../captures/capture.ts';
import type { CommandMeasurements } from '../../control/dcs/command-protocol.ts';
import { PLACES_KEPT } from '../../measure/tally.ts';
import type { PanelTimeline, RegisterState } from '../../model/timeline.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel, SettingValues } from '../../panels/panel.ts';
import { writesFor } from '../../panels/settings.ts';
import type { Place } from '../../report/report.ts';
import type { Analyzer } from '../analyzer.ts';
import type { Fix } from '../fix.ts';

export interface CommandCase {
  /** The panel's own, or that of the standard commands. */
  readonly profile: Panel;
  readonly commands: CommandMeasurements;
  readonly timeline: PanelTimeline;
  readonly analyzer: Analyzer;
}

export function placesAt(
  spans: readonly Span[],
  { analyzer }: CommandCase,
  signal: string | null = null,
): Place[] {
  return spans
    .slice(0, PLACES_KEPT)
    .map(({ tick, endTick }) => analyzer.locate({ tick, endTick, signal }));
}

/** The commands that would give these settings, if any can. `occasion` completes "Send …". */
export function sendFor(
  wanted: Partial<SettingValues>,
  state: RegisterState,
  occasion: string,
  { profile: panel }: CommandCase,
): Fix[] {
  const writes = writesFor(wanted, { panel, state, context: ANY_VIDEO });
  return writes ? [{ kind: 'send', writes, occasion }] : [];
}
