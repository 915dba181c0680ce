/** The timing as a `panel-timing` node of a Linux device tree. */
import type { Report } from '../../../decoders/report/report.ts';
import { linuxTimingOf } from './timing.ts';

export function renderDeviceTree(report: Report): string {
  const { video, clockHz, horizontal: h, vertical: v, comment } = linuxTimingOf(report);
  const cells = {
    'clock-frequency': Math.round(clockHz),
    hactive: h.active,
    'hfront-porch': h.front,
    'hsync-len': h.sync,
    'hback-porch': h.back,
    vactive: v.active,
    'vfront-porch': v.front,
    'vsync-len': v.sync,
    'vback-porch': v.back,
    'hsync-active': video.hsyncActive && Number(video.hsyncActive === 'high'),
    'vsync-active': video.vsyncActive && Number(video.vsyncActive === 'high'),
    'de-active': video.deActive && Number(video.deActive === 'high'),
    // 1 drives data on the rising edge, which is for a panel that latches on the falling one.
    'pixelclk-active': video.latchEdge && Number(video.latchEdge === 'falling'),
  };
  const properties = Object.entries(cells).flatMap(([name, value]) =>
    value === null ? [] : `\t${name} = <${value}>;`,
  );
  if (video.interlaced) properties.push('\tinterlaced;');
  return [comment, 'panel-timing {', ...properties, '};\n'].join('\n');
}
