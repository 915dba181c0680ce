/** Whether the registers leave a panel that is awake showing the picture as it is sent. */
import { changeTicks, type PanelTimeline, stateAt } from '../../model/timeline.ts';
import { isKnown } from '../../panels/expectation.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel, Setting, SettingName, SettingValues } from '../../panels/panel.ts';
import { settingOf } from '../../panels/settings.ts';
import type { VideoMeasurements } from '../../raster/video-measurements.ts';
import { writeFix } from '../advice.ts';
import type { Analyzer } from '../analyzer.ts';
import { type Finding, makeFinding, statusAgainst, unsettled } from '../finding.ts';
import { captureFix, type Fix } from '../fix.ts';
import { basisOf } from '../phrases.ts';
import { momentAt } from '../places.ts';
import type { Spec } from '../spec.ts';

type Video = Pick<VideoMeasurements, 'fieldStarts' | 'lastCompleteFieldStart'>;

/** The last state is judged, since an init passes through blank ones. */
export function checkScreen(
  timeline: PanelTimeline,
  video: Video | null,
  { panel, analyzer }: Spec,
): Finding[] {
  if (!panel) return [];
  const screen = new ScreenHistory(panel, timeline);
  if (!screen.isAwake(Infinity)) return [];
  // Half the glass that is put on a controller needs inversion.
  return [
    ...checkBlank(screen, video, analyzer),
    ...(panel.controller ? [] : checkInversion(screen)),
  ];
}

class ScreenHistory {
  readonly changes: readonly number[];

  constructor(
    private readonly panel: Panel,
    private readonly timeline: PanelTimeline,
  ) {
    this.changes = changeTicks(timeline, { tick: 0, endTick: Infinity });
  }

  setting<Name extends SettingName>(name: Name, tick = Infinity): Setting<Name> | null {
    return settingOf(this.panel, name, stateAt(this.timeline, tick), ANY_VIDEO);
  }

  isAwake(tick: number): boolean {
    return (this.setting('power', tick)?.value ?? 'on') === 'on';
  }

  /** By what the capture shows, not merely by default. */
  showsPicture(tick: number): boolean {
    const screen = this.setting('screen', tick);
    return this.isAwake(tick) && screen?.value === 'picture' && isKnown(screen);
  }

  adviceFor(wanted: Partial<SettingValues>): Fix[] {
    const state = stateAt(this.timeline, Infinity);
    return writeFix('write', wanted, { panel: this.panel, state, context: ANY_VIDEO });
  }
}

function checkBlank(history: ScreenHistory, video: Video | null, analyzer: Analyzer): Finding[] {
  const screen = history.setting('screen');
  if (!screen || screen.value === 'picture') return [];
  const about = { id: 'power.blank', title: 'Picture shown', source: screen.source };
  const isBlank = (tick: number): boolean =>
    history.isAwake(tick) && history.setting('screen', tick)?.value === screen.value;
  const tick = history.changes.findLast((at) => !isBlank(at - 1)) ?? 0;
  const blank = {
    ...about,
    message: `The panel is awake, but set to show nothing${basisOf(screen)}.`,
    places: [momentAt(tick, analyzer)],
    advice: history.adviceFor({ screen: 'picture' }),
  };
  const fault = {
    ...blank,
    headline: 'The panel is awake, but blank',
    effect: `The screen stays ${screen.value === 'white' ? 'white' : 'blank'}.`,
  };
  // The write that shows the picture may belong with the start of video.
  if (!video?.fieldStarts.length) return [makeFinding({ ...fault, status: 'warn' })];
  if (video.lastCompleteFieldStart < tick) {
    const message = `${blank.message} The capture ends less than a whole field later.`;
    return [unsettled(blank, message, captureFix('time'), ...blank.advice)];
  }
  if (video.fieldStarts.some((start) => start < tick && history.showsPicture(start))) {
    const message = `${blank.message} It showed the picture before, so that may be meant.`;
    return [makeFinding({ ...fault, status: 'warn', message })];
  }
  return [makeFinding({ ...fault, status: statusAgainst(screen) })];
}

/** A host may send the negative on purpose, so this only warns. */
function checkInversion(history: ScreenHistory): Finding[] {
  const inverted = history.setting('inverted');
  if (!inverted?.value || inverted.basis === 'fixed') return [];
  const finding = makeFinding({
    id: 'config.inverted',
    title: 'Data inversion',
    status: 'warn',
    source: inverted.source,
    message: `The panel inverts the data that it is sent${basisOf(inverted)}.`,
    headline: 'The panel is set to invert the picture',
    effect: 'The picture is a negative.',
    advice: history.adviceFor({ inverted: false }),
  });
  return [finding];
}
