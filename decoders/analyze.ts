/** The main job: a capture in, a Report out. It measures in one pass, and then judges. */
import type { Capture } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import { openCapture } from '../captures/open.ts';
import { rolesOf } from './buses/roles.ts';
import { fittingControllers } from './checks/dcs/fitting-controllers.ts';
import { judgeCapture } from './checks/judge-capture.ts';
import type { Measurements } from './checks/measurements.ts';
import { FrameSequence } from './frames/frame-sequence.ts';
import { viewOptionsOf } from './frames/views.ts';
import { summarizeTiming } from './hosts/timing/summary.ts';
import { formatTime } from './measure/quantities.ts';
import { memoryFramesOf, withDepthsSettled } from './memory-frames.ts';
import { summarizeCommandBus } from './memory/command-bus-summary.ts';
import type { AnalyzeOptions } from './options/options.ts';
import { builtInsOf } from './panels/load.ts';
import { type PassListeners, runPass } from './pass.ts';
import { provenanceOf } from './provenance.ts';
import { summarizeVideo } from './raster/video-summary.ts';
import { summarizeCapture } from './report/capture-summary.ts';
import type { CommandBusSummary, Evidence, Report } from './report/report.ts';
import { type Setup, setUp } from './setup.ts';
import { lanesByCodes } from './signals/coded-lanes.ts';
import { wellTyped } from './validate-options.ts';

/**
 * Analyzes a capture file, or a capture that is already open, which it then leaves open.
 * @throws InputError where the capture, the profile or an option is at fault
 */
export async function analyze(
  source: string | Capture,
  options: AnalyzeOptions = {},
): Promise<Report> {
  if (typeof source !== 'string') return analyzeOpen(source, options);
  const capture = await openCapture(source, { sampleRateHz: wellTyped(options).sampleRateHz });
  try {
    return await analyzeOpen(capture, options);
  } finally {
    await capture.close();
  }
}

async function analyzeOpen(opened: Capture, given: AnalyzeOptions): Promise<Report> {
  const setup = await setUp(opened, given);
  const { report, gatherEvidence } = await analysisOf(setup);
  return setup.options.evidence ? { ...report, evidence: await gatherEvidence() } : report;
}

export interface Analysis {
  readonly report: Report;
  readonly measured: Measurements;
  /** Which pictures and waveforms matter is known only at the end, so this is a second pass. */
  readonly gatherEvidence: () => Promise<Evidence>;
}

/** `listeners` hear the first pass. */
export async function analysisOf(
  setup: Setup,
  listeners: Pick<PassListeners, 'onField' | 'onWords'> = {},
): Promise<Analysis> {
  const { capture, panel, options } = setup;
  const { wiring, mapText, detected, doubts } = setup.signals;
  const view = viewOptionsOf(options, wiring);
  const frames = new FrameSequence({ ...options, ...view }, capture.timeBase.tickNs);
  const firstPass = await runPass(setup, {
    onField: async (field, number) => {
      await listeners.onField?.(field, number);
      await frames.add(field, number);
    },
    onWords: listeners.onWords,
    onProgress: options.onProgress,
  });
  await frames.finish();
  const measured = await withDepthsSettled(setup, firstPass);
  if (options.fromNs && measured.endTick <= (setup.window.fromTick ?? 0)) {
    const problem = `--from ${formatTime(options.fromNs)} is past the end of ${capture.name}.`;
    throw new InputError(problem, '`panelscope info` shows how long the capture is.');
  }

  const roles = rolesOf(wiring);

  const channels = roles.map((role) => ({
    name: capture.channels[wiring[role] ?? 0].name,
    edges: measured.edges[role] ?? 0,
  }));
  const hasVideo = measured.video.stretches.length > 0;
  const codedLanes =
    hasVideo || setup.commandPort ? null : await lanesByCodes(capture, setup.signals, measured);
  const { findings, analyzer, verdict, summary, ...judged } = judgeCapture(
    { ...setup, codedLanes },
    measured,
  );
  const commandBus = await commandBusOf(setup, measured);
  const report: Report = {
    schemaVersion: 1,
    verdict,
    summary,
    capture: summarizeCapture(capture, channels, measured),
    panel: panel && { id: panel.id, name: panel.name },
    ...(setup.host && { host: summarizeTiming(setup.host) }),
    signals: Object.fromEntries(roles.map((role, index) => [role, channels[index].name])),
    map: { text: mapText, detected, doubts },
    video: summarizeVideo(measured.video, capture.timeBase, options),
    frames: [
      ...frames.frames,
      ...(await memoryFramesOf(setup, measured.memory, frames.frames.length)),
    ],
    ...judged,
    ...(commandBus && { commandBus }),
    provenance: await provenanceOf(setup),
  };
  const gatherEvidence = async (): Promise<Evidence> => {
    const { EvidenceCollector } = await import('./evidence/collect.ts');
    const collector = new EvidenceCollector({
      report,
      findings,
      video: measured.video,
      memory: measured.memory,
      roles,
      view,
      analyzer,
    });
    await runPass(setup, collector);
    return collector.finish();
  };
  return { report, measured, gatherEvidence };
}

async function commandBusOf(
  { capture, panel, signals: { wiring } }: Setup,
  { serial, memory }: Measurements,
): Promise<CommandBusSummary | null> {
  const summary = summarizeCommandBus(serial, memory, capture.timeBase);
  if (!summary || !serial.commands || !('scl' in wiring || 'wr' in wiring)) return null;
  const rivals = !panel && summary.protocol === 'dcs' ? await builtInsOf('controller') : [];
  return { ...summary, fits: fittingControllers(serial.commands, memory, rivals) };
}
