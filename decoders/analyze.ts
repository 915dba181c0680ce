/** The main job: a capture in, a Report out. It measures in one pass, and then judges. */
import type { Capture } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import { openCapture } from '../captures/open.ts';
import { bitOf, DATA_PINS, rolesOf, wiredPins } from './buses/roles.ts';
import { judgeCapture } from './checks/judge-capture.ts';
import { FrameSequence } from './frames/frame-sequence.ts';
import { formatTime } from './measure/quantities.ts';
import type { AnalyzeOptions } from './options.ts';
import { runPass } from './pass.ts';
import { provenanceOf } from './provenance.ts';
import { VideoMeasurements } from './raster/video-measurements.ts';
import { summarizeStretch } from './raster/video-summary.ts';
import { summarizeCapture } from './report/capture-summary.ts';
import type { Report } from './report/report.ts';
import { setUp } from './setup.ts';

/**
 * Analyzes a capture file, or a capture that is already open, which it then leaves open.
 * @throws InputError where the capture, the profile or an option is at fault
 */
export async function analyze(
  source: string | Capture,
  options: AnalyzeOptions = {},
): Promise<Report> {
  if (typeof source !== 'string') return analyzeOpen(source, options);
  const capture = await openCapture(source, { sampleRateHz: options.sampleRateHz });
  try {
    return await analyzeOpen(capture, options);
  } finally {
    await capture.close();
  }
}

async function analyzeOpen(opened: Capture, options: AnalyzeOptions): Promise<Report> {
  const setup = await setUp(opened, options);
  const { capture, panel } = setup;
  const { wiring, mapText, detected, doubts } = setup.signals;
  const video = new VideoMeasurements();
  const frames = new FrameSequence(
    { ...options, lanes: wiredPins(wiring) & DATA_PINS },
    capture.timeBase.tickNs,
  );

  const { serial, edges, runs } = await runPass(setup, {
    onScene: (scene) => frames.add(scene, video.add(scene)),
    onProgress: options.onProgress,
  });
  await frames.finish();
  video.runs.push(...runs);
  if (options.fromNs && edges.endTick <= (setup.window.fromTick ?? 0)) {
    const problem = `--from ${formatTime(options.fromNs)} is past the end of ${capture.name}.`;
    throw new InputError(problem, '`panelscope info` shows how long the capture is.');
  }

  const roles = rolesOf(wiring);
  const edgesByBit = edges.edges();
  const channels = roles.map((role) => ({
    name: capture.channels[wiring[role] ?? 0].name,
    edges: edgesByBit[bitOf(role)],
  }));
  const { verdict, summary, ...judged } = judgeCapture(setup, {
    video,
    serial,
    edgesByBit,
    endTick: edges.endTick,
  });
  const report: Report = {
    schemaVersion: 1,
    verdict,
    summary,
    capture: summarizeCapture(capture, {
      channels,
      startTick: edges.startTick,
      endTick: edges.endTick,
    }),
    panel: panel && { id: panel.id, name: panel.name },
    signals: Object.fromEntries(roles.map((role, index) => [role, channels[index].name])),
    map: { text: mapText, detected, doubts },
    video: video.significantStretches.map((stretch) =>
      summarizeStretch(stretch, capture.timeBase, options),
    ),
    frames: frames.frames,
    ...judged,
    provenance: await provenanceOf(setup),
  };
  if (!options.evidence) return report;
  const { collectEvidence } = await import('./evidence/collect.ts');
  return { ...report, evidence: await collectEvidence(setup, report, video) };
}
