/** The library: everything that the command line does short of printing. */

export type { Capture, Channel, TimeBase } from '../captures/capture.ts';
export { InputError } from '../captures/input-error.ts';
export { openCapture, type OpenOptions } from '../captures/open.ts';
export { analyze } from './analyze.ts';
export { checkTiming, type TimingVerdict } from './check-timing.ts';
export type { HostTiming } from './hosts/timing/host-timing.ts';
export { loadTiming, loadTimings } from './hosts/timing/load.ts';
export { type MemoryFrames, openMemoryFrames, type TracedFrame } from './memory-frames.ts';
export type { Frame, Image } from './model/frame.ts';
export type { AnalyzeOptions } from './options/options.ts';
export { builtInPanels, loadPanel } from './panels/load.ts';
export type { ByteOrder, ClockEdge, Encoding, Standard } from './model/video.ts';
export type { Panel } from './panels/panel.ts';
export { describeCapture } from './report/capture-summary.ts';
export type * from './report/report.ts';
