/**
 * Panels and hosts with all but 32 lines of the picture taken out, for tests that do not depend on
 * its height. Every other figure is the datasheet's, and a field costs a fifth as much.
 */
import { loadPanel } from '../../decoders/panels/load.ts';
import type { Panel } from '../../decoders/panels/panel.ts';
import * as board from '../board/index.ts';

/** PAL loses as many lines as NTSC, and so stays the longer. */
function linesCutFrom(activeLines: number): number {
  return (activeLines >= 480 ? 480 : 240) - 32;
}

export function cropped(video: board.Video): board.Video {
  const cut = linesCutFrom(video.activeLines);
  const crop = <Part extends Partial<board.Video>>(part: Part): Part => ({
    ...part,
    ...(part.linesPerField && { linesPerField: part.linesPerField - cut }),
    ...(part.activeLines && { activeLines: part.activeLines - cut }),
  });
  const { perField } = video;
  return { ...crop(video), perField: perField && ((field) => crop(perField(field) ?? {})) };
}

export async function croppedPanel(id: string): Promise<Panel> {
  const panel = await loadPanel(id);
  const heights = panel.settings.activeLines ?? [];
  const cut = linesCutFrom(heights[0].value);
  const limits = panel.limits.map((row) => {
    const fields = { 'v.active': 1, 'v.period': 1, 'v.frame': 2 }[row.parameter as string] ?? 0;
    const less = (lines: number) => lines - fields * cut;
    const { min, typ, max } = row;
    return { ...row, min: min && less(min), typ: typ.map(less), max: max && less(max) };
  });
  const activeLines = heights.map((rule) => ({ ...rule, value: rule.value - cut }));
  return { ...panel, limits, settings: { ...panel.settings, activeLines } };
}

export const A027DN02 = await croppedPanel('a027dn02');

/** Of 54 lines, or 54.5. */
export const UPS051 = cropped(board.UPS051);
export const UPS052_320 = cropped(board.UPS052_320);
export const UPS052_360 = cropped(board.UPS052_360);
export const YUV640 = cropped(board.YUV640);
export const YUV720 = cropped(board.YUV720);
export const BT656_NTSC = cropped(board.BT656_NTSC);
export const SERIAL_RGB = cropped(board.SERIAL_RGB);
export const RGB24_QVGA = cropped(board.RGB24_QVGA);
/** Of 77 lines. */
export const RGB24_HV = cropped(board.RGB24_HV);
export const RGB24_DE = cropped(board.RGB24_DE);
