/** The timing as a `drm_display_mode` for a Linux panel driver. */
import { drmMode } from '../../../decoders/hosts/timing/formats/linux-driver.ts';
import type { Report } from '../../../decoders/report/report.ts';
import { sourceText } from '../host-source.ts';
import { linuxTimingOf } from './timing.ts';

export function renderDrmMode(report: Report): string {
  const { timing, remarks } = linuxTimingOf(report);
  return sourceText({ remarks, comment: 'c', lines: drmMode.write(timing) });
}
