/** The timing as a `panel-timing` node of a Linux device tree. */
import { linuxDeviceTree } from '../../../decoders/hosts/timing/formats/device-tree.ts';
import type { Report } from '../../../decoders/report/report.ts';
import { sourceText } from '../host-source.ts';
import { linuxTimingOf } from './timing.ts';

export function renderDeviceTree(report: Report): string {
  const { timing, remarks } = linuxTimingOf(report);
  return sourceText({ remarks, comment: 'c', lines: linuxDeviceTree.write(timing) });
}
