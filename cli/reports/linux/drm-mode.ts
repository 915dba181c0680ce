/** The timing as a `drm_display_mode` for a Linux panel driver. */
import type { Level } from '../../../decoders/model/video.ts';
import type { Report } from '../../../decoders/report/report.ts';
import { type Axis, linuxTimingOf } from './timing.ts';

export function renderDrmMode(report: Report): string {
  const { video, clockHz, horizontal, vertical, comment } = linuxTimingOf(report);
  const syncFlag = (level: Level | null, pin: string): string | null =>
    level && `DRM_MODE_FLAG_${level === 'high' ? 'P' : 'N'}${pin}`;
  const modeFlags = [
    syncFlag(video.hsyncActive, 'HSYNC'),
    syncFlag(video.vsyncActive, 'VSYNC'),
    video.interlaced && 'DRM_MODE_FLAG_INTERLACE',
  ].filter(Boolean);
  const edge = video.latchEdge && (video.latchEdge === 'rising' ? 'NEGEDGE' : 'POSEDGE');
  const busFlags = [
    edge && `DRM_BUS_FLAG_PIXDATA_DRIVE_${edge}`,
    video.deActive && `DRM_BUS_FLAG_DE_${video.deActive.toUpperCase()}`,
  ].filter(Boolean);

  const lines = [
    comment,
    'static const struct drm_display_mode measured_mode = {',
    `\t.clock = ${Math.round(clockHz / 1000)},`,
    ...members('h', horizontal),
    ...members('v', vertical),
    modeFlags.length > 0 && `\t.flags = ${modeFlags.join(' | ')},`,
    '};',
    busFlags.length > 0 && `/* .bus_flags = ${busFlags.join(' | ')} */`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

function members(prefix: string, { active, front, sync, back }: Axis): string[] {
  const terms = [active, front, sync, back];
  return ['display', 'sync_start', 'sync_end', 'total'].map(
    (name, i) => `\t.${prefix}${name} = ${terms.slice(0, i + 1).join(' + ')},`,
  );
}
