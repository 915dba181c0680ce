/** Measurements in; the checks, their causes and the verdict out. */
import type { Capture, Span } from '../../captures/capture.ts';
import { PIXEL_BUS } from '../buses/pixel/layout.ts';
import { rolesOf, type Wiring } from '../buses/roles.ts';
import { serialAssumptions } from '../control/assumptions.ts';
import { summarizeCommands } from '../control/dcs/command-summary.ts';
import { summarizeRegisters } from '../control/register-summary.ts';
import type { HostTiming } from '../hosts/timing/host-timing.ts';
import { tidy } from '../measure/quantities.ts';
import { hintsFor, type HintSources } from '../modes/hints.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import { significantSegments } from '../raster/video-measurements.ts';
import { mainOf } from '../report/ranking.ts';
import type { Place, Report } from '../report/report.ts';
import type { Signals } from '../signals/resolve.ts';
import type { Analyzer, SignalSpan } from './analyzer.ts';
import { checkSpikes, powerUpAssumptions } from './bench.ts';
import { checkSignals, checkWholeness, notSpi } from './capture-checks.ts';
import { causesOf } from './causes.ts';
import { checkCommandBus } from './dcs/dcs-checks.ts';
import { asCheck, type Finding } from './finding.ts';
import { checkHost, hostAssumptions, withHostFixes } from './host/host-checks.ts';
import type { Measurements } from './measurements.ts';
import { checkSampleRate } from './sample-rate.ts';
import { missingInit } from './serial/recommended-init.ts';
import { checkSerial } from './serial/serial-checks.ts';
import { verdictOf, withWaivers } from './verdict.ts';
import { videoAssumptions } from './video/assumptions.ts';
import { checkCrossedSyncs } from './video/crossed-syncs.ts';
import { checkLaneOrder } from './video/lane-order.ts';
import { checkLanes } from './video/lanes.ts';
import { checkShifts } from './video/picture-shift.ts';
import { summarizePins } from './video/pin-summary.ts';
import { powerHistoryOf } from './video/power-history.ts';
import { checkPower, leftAsleep } from './video/power.ts';
import { checkRgbPort } from './video/rgb-port.ts';
import { checkVideo, specFor, type VideoCase } from './video/video-checks.ts';

interface JudgeSetup extends HintSources {
  readonly capture: Pick<Capture, 'timeBase' | 'damage' | 'channels'>;
  readonly options: AnalyzeOptions;
  readonly signals: Signals;
  readonly host: HostTiming | null;
  readonly codedLanes: Wiring | null;
  readonly supplied: readonly number[];
  readonly powerUp: Span | null;
  readonly initNotes?: readonly string[];
}

type Judged = Pick<
  Report,
  | 'verdict'
  | 'summary'
  | 'commands'
  | 'commandsLeftOut'
  | 'registers'
  | 'checks'
  | 'causes'
  | 'pins'
  | 'assumptions'
  | 'notes'
>;

export function judgeCapture(
  setup: JudgeSetup,
  measured: Measurements,
): Judged & { findings: Finding[]; analyzer: Analyzer } {
  const { video, serial, edges, endTick } = measured;
  const { capture, options, panel } = setup;
  const { timeBase } = capture;
  const { wiring } = setup.signals;
  const locate = ({ tick, endTick: end, signal }: SignalSpan): Place => ({
    timeNs: timeBase.tickNs === null ? null : tidy(tick * timeBase.tickNs),
    tick,
    endTick: end,
    ...video.lines.positionOf(tick),
    signal,
  });
  const analyzer: Analyzer = { timeBase, skewNs: options.skewNs ?? 0, locate };
  const roles = rolesOf(wiring);
  const power = powerHistoryOf(panel, serial.timeline);
  const [areRolesDetected, isModeGiven] = [setup.signals.detected, options.mode !== undefined];
  const given: VideoCase = {
    video,
    panel,
    roles,
    areRolesDetected,
    isModeGiven,
    isClockGiven: options.pixelClockHz !== undefined,
    power,
    analyzer,
  };
  const main = significantSegments(video)
    .toSorted((a, b) => (b.timing?.period.count ?? 0) - (a.timing?.period.count ?? 0))
    .at(0);
  const spec = specFor(mainOf(main?.stretches ?? []), given);
  const likelyClockHz = hintsFor(setup, power.finalState).likelyClocksHz.at(0) ?? null;

  const { traffic } = setup.signals;
  const dcs = checkCommandBus(measured, {
    wiring,
    analyzer,
    isRecognised: traffic.protocol === 'dcs',
    hasPanel: panel !== null,
  });
  const port = checkRgbPort({ video, wiring, edges, channels: capture.channels, power });
  const findings = withWaivers(
    [
      ...checkWholeness(capture),
      ...checkCrossedSyncs(setup.signals, capture.channels, panel !== null),
      ...(traffic.protocol === 'i2c' ? notSpi() : checkSignals(roles, measured, analyzer)),
      ...checkSampleRate(video, likelyClockHz, analyzer),
      // Where edges of the clock are lost, data that they latched looks like spikes.
      ...(dcs.findings.some(({ id }) => id === 'capture.samplerate')
        ? []
        : checkSpikes(measured, analyzer)),
      ...(serial.commands && video.spans.length === 0
        ? []
        : checkPower(power, video, endTick, spec)),
      ...checkHost(setup.host, given),
      ...withHostFixes(checkVideo(given), given),
      ...checkShifts(video.shifts, analyzer),
      ...checkLanes(video, rolesOf(wiring, PIXEL_BUS), edges),
      ...checkLaneOrder({ ...setup, video, channels: capture.channels }),
      ...checkSerial(serial, wiring, video.fieldStarts, specFor(undefined, given)),
      ...dcs.findings,
      ...port.findings,
    ],
    options.ignore ?? [],
  );
  const causes = causesOf(findings);
  const probed = { hasCs: 'cs' in wiring, hasVideo: video.fieldStarts.length > 0 };
  const assumptions = [
    ...(setup.initNotes ?? []),
    ...hostAssumptions(given),
    ...powerUpAssumptions(setup.powerUp, analyzer),
    ...videoAssumptions(given, findings, options),
    ...serialAssumptions(panel, serial, probed),
    ...dcs.assumptions,
  ];
  return {
    findings,
    analyzer,
    ...verdictOf(findings, causes, {
      hasLimits: panel !== null || setup.host !== null,
      hasVideo: video.spans.length > 0,
    }),
    commands: serial.transactions.map(({ command }) => command),
    ...(serial.leftOut > 0 && { commandsLeftOut: serial.leftOut }),
    registers:
      serial.commands && panel
        ? summarizeCommands(serial.commands, serial.timeline)
        : summarizeRegisters(panel, serial),
    checks: findings.map(asCheck),
    causes,
    pins: main ? summarizePins(main, roles, spec) : [],
    assumptions: [...new Set(assumptions)],
    notes: [
      ...(panel ? missingInit(panel, serial, setup.supplied, spec.context) : []),
      ...(panel?.serial ? leftAsleep(panel, power, video) : []),
      ...dcs.notes,
      ...port.notes,
    ],
  };
}
