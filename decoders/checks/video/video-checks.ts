/** Runs every video check on what was measured. */
import type { Segment } from '../../buses/pixel/segment.ts';
import { isUndersampled } from '../../buses/pixel/wire-format.ts';
import type { Role } from '../../buses/roles.ts';
import { isKnown } from '../../panels/expectation.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel } from '../../panels/panel.ts';
import type { Stretch } from '../../raster/stretch.ts';
import {
  significantSegments,
  significantStretches,
  type VideoMeasurements,
  type VideoSegment,
} from '../../raster/video-measurements.ts';
import { mainOf } from '../../report/ranking.ts';
import type { Analyzer } from '../analyzer.ts';
import { undecidedVideo } from '../capture-checks.ts';
import { type Finding, inDoubt, merged } from '../finding.ts';
import { Spec } from '../spec.ts';
import { blameRevision, checkCodes } from './bt656.ts';
import { checkClockRate, checkClockShape } from './clock.ts';
import { checkConfiguration } from './configuration.ts';
import { blameLateLanes } from './late-lanes.ts';
import { allowForMissedPulses } from './missed-pulses.ts';
import { checkFields, checkLines } from './periods.ts';
import { checkPins } from './pins.ts';
import { checkColumns, checkRows } from './porches.ts';
import { type PowerHistory, whyIdle } from './power-history.ts';
import { checkStops } from './stops.ts';
import type { StretchCase } from './stretch-case.ts';
import { blameEdge } from './wrong-edge.ts';

export interface VideoCase {
  readonly video: VideoMeasurements;
  readonly panel: Panel | null;
  readonly roles: readonly Role[];
  readonly areRolesDetected: boolean;
  /** By `--mode`. */
  readonly isModeGiven: boolean;
  /** By `--pixel-clock`. */
  readonly isClockGiven: boolean;
  readonly power: PowerHistory;
  readonly analyzer: Analyzer;
}

/** The checks that need no whole field, and how many lines make them more than a host starting up. */
const SHOWN_BY_LINES = ['clock.frequency', 'h.period', 'h.sync', 'sync.polarity'];
const LEAST_LINES = 8;

export function checkVideo(given: VideoCase): Finding[] {
  const { video, panel, analyzer } = given;
  const segments = significantSegments(video);
  const isTooSlow = segments.some(({ format }) => isUndersampled(format, analyzer.timeBase));
  if (isTooSlow && panel) return undecidedVideo();
  // Without lines, nothing confirms that a channel picked by its behaviour is a pixel clock.
  if (video.stretches.length === 0 && (!panel || given.areRolesDetected)) return [];
  const findings = segments.flatMap((segment) =>
    allowForMissedPulses(checkSegment(segment, given), segment, analyzer),
  );
  return merged(isTooSlow ? findings.flatMap(asUndecided) : findings);
}

export function specFor(stretch: Stretch | undefined, { panel, analyzer }: VideoCase): Spec {
  return new Spec(panel, stretch?.expectation?.context ?? ANY_VIDEO, analyzer);
}

function checkSegment(segment: VideoSegment, given: VideoCase): Finding[] {
  const { video, roles } = given;
  const main = mainOf(segment.stretches);
  const spec = specFor(main, given);
  const stretches = significantStretches(video).filter(({ format }) => format === segment.format);
  const pins = blameEdge(
    checkPins(segment, roles, spec),
    segment,
    roles,
    main?.expectation ?? null,
  );
  return [
    ...(main ? [] : checkClockRate(segment, null, spec)),
    ...stretches.flatMap((stretch) => checkStretch(stretch, segment, given)),
    ...(main && stretches.length === 0 ? checkScrap(main, segment, given) : []),
    ...checkStops(segment, spec, given.power),
    ...checkClockShape(segment, spec),
    ...(main ? blameLateLanes(pins, main, roles) : pins),
  ];
}

/** A format that lasted for less than a field is not summarized, but what is wrong with it counts. */
function checkScrap(stretch: Stretch, segment: Segment, given: VideoCase): Finding[] {
  if (stretch.lineTicks.count < LEAST_LINES) return [];
  const faults = checkStretch(stretch, segment, given).filter(
    ({ id, status }) => SHOWN_BY_LINES.includes(id) && (status === 'fail' || status === 'warn'),
  );
  return stretch.isModeSeen || isModeSet(stretch, given) ? faults : faults.map(underGuessedMode);
}

function isModeSet({ expectation }: Stretch, { isModeGiven }: VideoCase): boolean {
  const modes = expectation?.settings.modes;
  return isModeGiven || (modes != null && isKnown(modes));
}

function checkStretch(stretch: Stretch, segment: Segment, given: VideoCase): Finding[] {
  const { expectation, isSettled } = stretch;
  const idle = whyIdle(expectation, given.power);
  const spec = specFor(stretch, given);
  const own: StretchCase = {
    stretch,
    spec,
    expected: isSettled && !idle ? expectation : null,
    whyNoExpectation: idle ?? 'a register takes effect in mid-field',
  };
  const findings = [
    ...checkConfiguration(own),
    ...checkClockRate(segment, stretch, spec),
    ...checkLines(own),
    ...checkColumns(own),
    ...checkFields(own),
    ...blameRevision(checkRows(own), own),
    ...checkCodes(own, given.roles, segment),
  ];
  const isClockGuessed =
    !segment.timing && segment.format.clock.kind !== 'implicit' && !given.isClockGiven;
  return isClockGuessed && !isModeSet(stretch, given) ? findings.map(underGuessedMode) : findings;
}

/** With no registers, and no clock or no whole field, the limits may be those of another mode. */
function underGuessedMode(finding: Finding): Finding {
  if (finding.status !== 'fail' || !finding.limit) return finding;
  return inDoubt(finding, 'that limit belongs to a mode which is only a guess', 'mode');
}

function asUndecided(finding: Finding): Finding[] {
  if (finding.status === 'pass') return [];
  return [
    finding.status === 'skipped' ? finding : { ...finding, status: 'inconclusive', advice: [] },
  ];
}
