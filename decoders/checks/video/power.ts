/** Whether the panel is awake while video is sent, and whether video outlasts its going to sleep. */
import { powerInWords } from '../../control/expectations.ts';
import { stateAt } from '../../model/timeline.ts';
import { isKnown } from '../../panels/expectation.ts';
import { ANY_VIDEO, statusOf } from '../../panels/limits.ts';
import type { Panel } from '../../panels/panel.ts';
import { settingOf } from '../../panels/settings.ts';
import { significantStretches, type VideoMeasurements } from '../../raster/video-measurements.ts';
import { writeFix } from '../advice.ts';
import { type Finding, makeFinding, statusAgainst, unsettled } from '../finding.ts';
import { GIVE_INIT } from '../fix-wording.ts';
import { type Advice, captureFix } from '../fix.ts';
import { citing, judge } from '../judge.ts';
import { basisOf } from '../phrases.ts';
import { momentAt } from '../places.ts';
import { estimateReading } from '../readings.ts';
import type { Spec } from '../spec.ts';
import { isAsleep, type PowerChange, type PowerHistory } from './power-history.ts';
import { checkScreen } from './screen.ts';

const NOT_YET_JUDGED =
  'The mode, polarities and porches are held against the registers only once it is awake.';

function howToWake(panel: Panel, { finalState: state }: PowerHistory): Advice {
  if (state.resetPinLow) return 'Drive the reset pin high, and then send the init sequence.';
  const occasion = 'at the end of the init sequence';
  const fixes = writeFix('write', { power: 'on' }, { panel, state, context: ANY_VIDEO }, occasion);
  return fixes.at(0) ?? `Wake the panel ${occasion}.`;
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
  const places = [momentAt(tick, analyzer)];
  const advice = [howToWake(panel, history)];
  if (video.lastCompleteFieldStart < last.tick) {
    const message = `The panel is ${state} as the capture ends, less than a whole field later.`;
    return unsettled({ ...about, places }, message, captureFix('time'), ...advice);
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
      ...estimateReading(value, 0, null),
      spans: [{ tick, endTick: stop, signal: null }],
    };
    const hasStopped = fieldTicks != null && endTick - stop > fieldTicks / 4;
    if (!hasStopped && statusOf(reading, limit) !== 'pass') {
      const message = `The capture ends too soon after standby to show whether video goes on for ${limit.min ?? 0} fields.`;
      return [unsettled(citing(limit), message, captureFix('time'))];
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
