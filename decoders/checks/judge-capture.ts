/** Measurements in; the checks, their causes and the verdict out. */
import { rolesOf } from '../buses/roles.ts';
import type { RegisterPort } from '../control/register-port.ts';
import { tidy } from '../measure/quantities.ts';
import { hintsFor } from '../modes/hints.ts';
import type { VideoMeasurements } from '../raster/video-measurements.ts';
import type { Check, Place, Report } from '../report/report.ts';
import type { Setup } from '../setup.ts';
import type { Acquisition, Span } from './acquisition.ts';
import { checkSampleRate, checkSignals, checkWholeness } from './capture-checks.ts';
import { causesOf } from './causes.ts';
import type { Finding } from './finding.ts';
import { judgeSerial } from './serial/serial-checks.ts';
import { verdictOf, withWaivers } from './verdict.ts';
import { videoAssumptions } from './video/assumptions.ts';
import { checkLanes } from './video/lanes.ts';
import { summarizePins } from './video/pin-summary.ts';
import { checkPower, powerHistoryOf } from './video/power.ts';
import { checkVideo, specFor, mainStretchOf, type VideoCase } from './video/video-checks.ts';

export interface Measured {
  readonly video: VideoMeasurements;
  readonly serial: RegisterPort;
  readonly edgesByBit: readonly number[];
  readonly endTick: number;
}

type Judged = Pick<
  Report,
  'verdict' | 'summary' | 'commands' | 'registers' | 'checks' | 'causes' | 'pins' | 'assumptions'
>;

export function judgeCapture(
  setup: Setup,
  { video, serial, edgesByBit, endTick }: Measured,
): Judged {
  const { capture, options, panel } = setup;
  const { timeBase } = capture;
  const locate = ({ tick, endTick: end, signal }: Span): Place => ({
    timeNs: timeBase.tickNs === null ? null : tidy(tick * timeBase.tickNs),
    tick,
    endTick: end,
    ...video.lines.positionOf(tick),
    signal,
  });
  const acquisition: Acquisition = { timeBase, skewNs: options.skewNs ?? 0, locate };
  const roles = rolesOf(setup.signals.wiring);
  const power = powerHistoryOf(panel, serial);
  const [areRolesDetected, isModeGiven] = [setup.signals.detected, options.mode !== undefined];
  const given: VideoCase = {
    video,
    panel,
    roles,
    areRolesDetected,
    isModeGiven,
    power,
    acquisition,
  };
  const mainRun = video.significantRuns
    .toSorted((a, b) => (b.timing?.period.count ?? 0) - (a.timing?.period.count ?? 0))
    .at(0);
  const spec = specFor(mainStretchOf(mainRun, video), given);
  const control = judgeSerial(serial.finish(), video.fieldStarts, acquisition);
  const likelyClockHz = hintsFor(setup, power.finalState).likelyClocksHz.at(0) ?? null;

  const findings = withWaivers(
    [
      ...checkWholeness(capture),
      ...checkSignals({ roles, edgesByBit, video, transfers: control.commands.length }),
      ...checkSampleRate(video, likelyClockHz, acquisition),
      ...checkPower(power, video, endTick, spec),
      ...checkVideo(given),
      ...checkLanes(video, roles, edgesByBit),
      ...control.checks,
    ],
    options.ignore ?? [],
  );
  const causes = causesOf(findings);
  const checks = findings.map(asCheck);
  return {
    ...verdictOf(checks, causes, panel !== null),
    commands: control.commands,
    registers: control.registers,
    checks,
    causes,
    pins: mainRun ? summarizePins(mainRun, roles, spec) : [],
    assumptions: [
      ...new Set([...videoAssumptions(given, checks, options), ...control.assumptions]),
    ],
  };
}

/** Leaves out what only the causes needed. */
function asCheck(finding: Finding): Check {
  const forCauses = ['headline', 'effect', 'explains', 'blurs'];
  return Object.fromEntries(
    Object.entries(finding).filter(([key]) => !forCauses.includes(key)),
  ) as Check;
}
