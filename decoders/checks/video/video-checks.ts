/** Runs every video check on what was measured. */
import { formatCount } from '../../measure/quantities.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel } from '../../panels/panel.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { VideoMeasurements } from '../../raster/video-measurements.ts';
import { isLane, type Role } from '../../signals/roles.ts';
import type { Run } from '../../video/run.ts';
import { isUndersampled } from '../../video/wire-format.ts';
import type { Bench } from '../bench.ts';
import { undecidedVideo } from '../capture-checks.ts';
import { Examiner } from '../examiner.ts';
import type { Finding } from '../finding.ts';
import { checkCodes } from './bt656.ts';
import { checkClockRate, checkClockShape } from './clock.ts';
import { checkConfiguration } from './configuration.ts';
import { checkFields, checkLines } from './periods.ts';
import { checkPins } from './pins.ts';
import { checkColumns, checkRows } from './porches.ts';
import { isAsleep, type PowerHistory } from './power.ts';
import type { StretchCase } from './stretch-case.ts';
import { blameEdge } from './wrong-edge.ts';

export interface VideoCase {
  readonly video: VideoMeasurements;
  readonly panel: Panel | null;
  readonly roles: readonly Role[];
  readonly power: PowerHistory;
  readonly bench: Bench;
}

export function checkVideo(given: VideoCase): Finding[] {
  const { video, panel, bench } = given;
  const runs = video.significantRuns;
  const isTooSlow = runs.some(({ format }) => isUndersampled(format, bench.timeBase));
  if (isTooSlow && panel) return undecidedVideo();
  if (!panel && video.stretches.length === 0) return [];
  const findings = runs.flatMap((run) => checkRun(run, given));
  return merged(isTooSlow ? findings.flatMap(asUndecided) : findings);
}

/** The stretch that speaks for a run: its longest. */
export function mainStretchOf(run: Run | undefined, video: VideoMeasurements): Stretch | null {
  const own = video.stretches.filter(({ scene }) => scene.run === run);
  return own.toSorted((a, b) => b.lineClocks.count - a.lineClocks.count).at(0) ?? null;
}

export function examinerFor(stretch: Stretch | null, { panel, bench }: VideoCase): Examiner {
  return new Examiner(panel, stretch?.scene.expectation?.context ?? ANY_VIDEO, bench);
}

function checkRun(run: Run, given: VideoCase): Finding[] {
  const { video, roles } = given;
  const main = mainStretchOf(run, video);
  const examiner = examinerFor(main, given);
  const stretches = video.significantStretches.filter(({ scene }) => scene.run === run);
  return [
    ...(main ? [] : checkClockRate(run, null, examiner)),
    ...stretches.flatMap((stretch) => checkStretch(stretch, given)),
    ...checkClockShape(run, examiner),
    ...blameEdge(checkPins(run, roles, examiner), run, roles, main?.scene.expectation ?? null),
  ];
}

function checkStretch(stretch: Stretch, given: VideoCase): Finding[] {
  const { expectation, isSettled, run } = stretch.scene;
  const asleep = isAsleep(expectation?.settings.power ?? null, given.power);
  const examiner = examinerFor(stretch, given);
  const own: StretchCase = {
    stretch,
    examiner,
    held: isSettled && !asleep ? expectation : null,
    unheldReason: asleep
      ? 'the panel is in reset or standby'
      : 'a register takes effect in mid-field',
  };
  return [
    ...checkConfiguration(own),
    ...checkClockRate(run, stretch, examiner),
    ...checkLines(own),
    ...checkColumns(own),
    ...checkFields(own),
    ...checkRows(own),
    ...checkCodes(own, given.roles.filter(isLane).length >= 8),
  ];
}

function asUndecided(finding: Finding): Finding[] {
  if (finding.status === 'pass') return [];
  return [
    finding.status === 'skipped' ? finding : { ...finding, status: 'inconclusive', advice: [] },
  ];
}

/** One finding for each row and status, however many stretches and runs gave it. */
function merged(findings: readonly Finding[]): Finding[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { id, title, status, source, symbol, unit, limit, headline } = finding;
    const key = JSON.stringify([id, title, status, source, symbol, unit, limit, headline]);
    groups.get(key)?.push(finding);
    if (!groups.has(key)) groups.set(key, [finding]);
  }
  return [...groups.values()].map((group) => {
    const worst = group.reduce((a, b) => ((b.margin ?? Infinity) < (a.margin ?? Infinity) ? b : a));
    const recurs = group.length > 1 && worst.status !== 'pass' && worst.status !== 'skipped';
    return {
      ...worst,
      message: recurs
        ? `${worst.message} It recurs in ${formatCount(group.length - 1, 'other part')} of the capture.`
        : worst.message,
      signals: [...new Set(group.flatMap(({ signals }) => signals))],
      count: group.reduce((sum, { count }) => sum + count, 0),
      trials: group.reduce((sum, { trials }) => sum + trials, 0),
    };
  });
}
