/** The `panelscope/reports` entry: a Report in, text or bytes out, and back again. */
import type { Report } from '../../decoders/report/report.ts';
import { createScreen } from '../terminal/screen.ts';
import { summaryOf } from './terminal/summary.ts';

export { renderInit } from './captured-init.ts';
export { renderCsv } from './csv.ts';
export type { Comparison, Difference } from './diff/comparison.ts';
export { diffReports } from './diff/diff.ts';
export { renderTiming } from './host-source.ts';
export { renderHtml } from './html/page.ts';
export { renderJunit } from './junit.ts';
export { renderDeviceTree } from './linux/device-tree.ts';
export { renderDrmMode } from './linux/drm-mode.ts';
export { renderMarkdown } from './markdown.ts';
export { renderJson } from './saved/json.ts';
export { loadReport } from './saved/load.ts';
export { renderMsgpack } from './saved/msgpack.ts';

export interface SummaryOptions {
  readonly verbose?: boolean;
  readonly colour?: boolean;
  readonly width?: number;
}

/** What the command line prints. */
export function renderSummary(report: Report, options: SummaryOptions = {}): string {
  return summaryOf(report, createScreen(options.colour, options.width), options.verbose ?? false);
}
