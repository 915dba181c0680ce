/** The report as JSON: everything but the evidence. */
import type { Report } from '../../../decoders/report/report.ts';
import { toJson } from '../../terminal/text.ts';

export function renderJson(report: Report): string {
  return toJson({ ...report, evidence: undefined });
}
