/** Whether the panel is awake while video is sent, and whether video outlasts its going to sleep. */
import { powerInWords } from '../../control/expectations.ts';
import {
  changeTicks,
  type PanelTimeline,
  type RegisterState,
  stateAt,
} from '../../model/timeline.ts';
import { type Expectation, isBeingSetUp, isKnown } from '../../panels/expectation.ts';
import { ANY_VIDEO, statusOf } from '../../panels/limits.ts';
import type { Panel, Setting } from '../../panels/panel.ts';
import { settingOf, writesFor } from '../../panels/settings.ts';
import { significantStretches, type VideoMeasurements } from '../../raster/video-measurements.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { GIVE_INIT } from '../fix-wording.ts';
import { type Advice, captureFix } from '../fix.ts';
import { citing, judge } from '../judge.ts';
import type { Spec } from '../spec.ts';
import { checkScreen } from './screen.ts';
import { basisOf, statusAgainst } from './stretch-case.ts';

interface PowerChange {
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

const NOT_YET_JUDGED =
  'The mode, polarities and porches are held against the registers only once it is awake.';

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

function howToWake(panel: Panel, { finalState: state }: PowerHistory): Advice {
  if (state.resetPinLow) return 'Drive the reset pin high, and then send the init sequence.';
  return { kind: 'wake', writes: writesFor({ power: 'on' }, { panel, state, context: ANY_VIDEO }) };
}

export function checkPower(
  history: PowerHistory,
  video: VideoMeasurements,
  endTick: number,
  spec: Spec,
): Finding[] {
  const last = history.changes.at(-1);
  const screen = checkScreen(history.timeline, video, spec);
  if (!spec.panel || !last || video.spans.length === 0) return screen;
  return [
    checkAwake(spec.panel, last, history, video, spec),
    ...screen,
    ...checkPowerOff(history, video, endTick, spec),
  ];
}

/** With no video it is no fault: the host may be shutting down, or wake the panel once video runs. */
export function leftAsleep(
  panel: Panel,
  history: PowerHistory,
  video: VideoMeasurements,
): string[] {
  const power = history.changes.at(-1)?.power;
  if (!power || power.value === 'on' || history.lastWriteTick === null || video.spans.length > 0)
    return [];
  return powerInWords(panel, history.finalState, ' as the capture ends');
}

function checkAwake(
  panel: Panel,
  last: PowerChange,
  history: PowerHistory,
  video: VideoMeasurements,
  { analyzer }: Spec,
): Finding {
  const { power } = last;
  const about = { id: 'power.standby', title: 'Panel awake', source: power.source };
  const state = `${power.value === 'reset' ? 'held in reset' : 'in standby'}${basisOf(power)}`;
  if (!isKnown(power) && (power.value === 'on' || history.lastWriteTick === null)) {
    const message = 'The capture does not show the panel being woken; it is taken to be running.';
    return makeFinding({ ...about, status: 'skipped', message });
  }
  if (power.value === 'on')
    return makeFinding({
      ...about,
      status: 'pass',
      message: `The panel is running${basisOf(power)}.`,
    });
  if (shutDowns(history, video).includes(last)) {
    return makeFinding({
      ...about,
      status: 'pass',
      message: `The panel ran, and is then put ${state}.`,
    });
  }

  const tick = Math.max(last.tick, video.spans[0].tick);
  const places = [analyzer.locate({ tick, endTick: tick, signal: null })];
  const advice = [howToWake(panel, history)];
  if (video.lastCompleteFieldStart < last.tick) {
    const message = `The panel is ${state} as the capture ends, less than a whole field later.`;
    return makeFinding({
      ...about,
      status: 'inconclusive',
      message,
      places,
      advice: [captureFix('time'), ...advice],
    });
  }
  if (!isKnown(power)) advice.push(GIVE_INIT);
  const wasAwake = history.changes.some(
    (change) => change.power.value === 'on' && isKnown(change.power),
  );
  const isUndone = wasAwake && last.isReset;
  if (isUndone) advice.unshift('Leave out that reset, or send the whole init again after it.');
  const message = isUndone
    ? `The panel was running, but a global reset leaves it ${state} until the capture ends.`
    : `Video is being sent, but the panel is still ${state} as the capture ends.`;
  return makeFinding({
    ...about,
    status: statusAgainst(power),
    message: isAsleep(power, history) ? `${message} ${NOT_YET_JUDGED}` : message,
    places,
    advice,
    headline: `The panel is left in ${power.value}`,
    effect: 'The screen stays blank.',
  });
}

/** The changes to standby that end a time of running with video, as opposed to steps of an init. */
function shutDowns(
  { changes, lastWriteTick }: PowerHistory,
  { spans }: VideoMeasurements,
): PowerChange[] {
  return changes.slice(1).filter(({ tick, power, isReset }, index) => {
    const before = changes[index].power;
    const wasRunning = isKnown(before) ? before.value === 'on' : tick === lastWriteTick;
    return power.value === 'standby' && !isReset && wasRunning && spans[0].tick < tick;
  });
}

function checkPowerOff(
  history: PowerHistory,
  video: VideoMeasurements,
  endTick: number,
  spec: Spec,
): Finding[] {
  const { changes } = history;
  const fieldTicks = significantStretches(video).at(-1)?.fieldTicks.usual;
  const row = spec.limits('power.off').at(0);
  const { panel } = spec;
  if (!row || !panel) return [];
  return shutDowns(history, video).flatMap((change): Finding[] => {
    const { tick } = change;
    const set = settingOf(panel, 'fieldsAfterStandby', stateAt(history.timeline, tick), ANY_VIDEO);
    const limit = { ...row, min: set?.value ?? row.min };
    const stop = Math.max(tick, video.spans.findLast((span) => span.tick < tick)?.endTick ?? tick);
    const wake = changes.at(changes.indexOf(change) + 1)?.tick ?? Infinity;
    if (wake < stop) return [];
    const value = Math.round((10 * (stop - tick)) / (fieldTicks ?? Infinity)) / 10;
    const reading = {
      value,
      low: value,
      high: value,
      count: 1,
      signal: null,
      spans: [{ tick, endTick: stop, signal: null }],
    };
    const hasStopped = fieldTicks != null && endTick - stop > fieldTicks / 4;
    if (!hasStopped && statusOf(reading, limit) !== 'pass') {
      const message = `The capture ends too soon after standby to show whether video goes on for ${limit.min ?? 0} fields.`;
      return [
        makeFinding({
          ...citing(limit),
          status: 'inconclusive',
          message,
          advice: [captureFix('time')],
        }),
      ];
    }
    return judge(limit, [reading], spec.analyzer).map((check) => ({
      ...check,
      headline: 'Video stops too soon after standby',
      advice:
        check.status === 'pass'
          ? []
          : [
              `Keep the clock, the syncs and the data running for ${limit.min ?? 0} fields after the standby write.`,
            ],
    }));
  });
}
