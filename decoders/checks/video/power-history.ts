/** When the panel is awake, in standby or in reset, and how surely that is known. */
import {
  changeTicks,
  type PanelTimeline,
  type RegisterState,
  stateAt,
} from '../../model/timeline.ts';
import { type Expectation, isBeingSetUp, isKnown } from '../../panels/expectation.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel, Setting } from '../../panels/panel.ts';
import { settingOf } from '../../panels/settings.ts';

export interface PowerChange {
  readonly tick: number;
  readonly power: Setting<'power'>;
  /** Every register went back to its default with it. */
  readonly isReset: boolean;
}

export interface PowerHistory {
  /** The state at the capture's start, then each change of it or of how it is known. */
  readonly changes: readonly PowerChange[];
  readonly timeline: PanelTimeline;
  readonly finalState: RegisterState;
  readonly lastWriteTick: number | null;
}

export function powerHistoryOf(panel: Panel | null, timeline: PanelTimeline): PowerHistory {
  const changes: PowerChange[] = [];
  const ticks = changeTicks(timeline, { tick: 0, endTick: Infinity });
  for (const tick of [-1, ...ticks]) {
    const power = panel && settingOf(panel, 'power', stateAt(timeline, tick), ANY_VIDEO);
    const last = changes.at(-1)?.power;
    if (!power || (power.value === last?.value && isKnown(power) === isKnown(last))) continue;
    const isReset = timeline.changes.some((change) => change.tick === tick && change.isReset);
    changes.push({ tick, power, isReset });
  }
  return {
    changes,
    timeline,
    finalState: stateAt(timeline, Infinity),
    lastWriteTick: ticks.at(-1) ?? null,
  };
}

/** A mere default of standby counts only where the capture goes on to show the panel being woken. */
export function isAsleep(power: Setting<'power'> | null, { changes }: PowerHistory): boolean {
  if (!power || power.value === 'on') return false;
  return isKnown(power) || changes.some((change) => change.power.value !== 'standby');
}

/** Why video is not held against the registers for now, or null if it is. */
export function whyIdle(expectation: Expectation | null, history: PowerHistory): string | null {
  if (isAsleep(expectation?.settings.power ?? null, history))
    return 'the panel is in reset or standby';
  return expectation && isBeingSetUp(expectation) ? 'the display is off' : null;
}
