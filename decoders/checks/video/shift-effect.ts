/** What a wrong porch looks like on the glass. */
import { formatCount } from '../../measure/quantities.ts';
import type { Encoding } from '../../model/video.ts';
import { pixelGroup } from '../../pictures/pixels.ts';

/** `shift` is how many clocks or lines late the host is. */
export function shiftEffect(shift: number, isHorizontal: boolean, encoding: Encoding): string {
  const size = Math.abs(shift);
  if (!isHorizontal) {
    const colours =
      encoding === 'delta-rgb' && size % 2 === 1
        ? ', with wrong colours: odd and even lines trade their dot orders'
        : '';
    return `The picture sits ${formatCount(size, 'line')} too ${shift > 0 ? 'low' : 'high'}${colours}.`;
  }
  const [group, groupPixels] = pixelGroup({ encoding, lanes: 0xff });
  const pixels = Math.round((size / group) * groupPixels);
  const colours = colourEffect(size % group, encoding);
  if (pixels === 0 && colours) return `The picture has ${colours}.`;
  const moved = `The picture sits ${formatCount(pixels, 'pixel')} too far ${shift > 0 ? 'right' : 'left'}`;
  return colours ? `${moved}, and has ${colours}.` : `${moved}.`;
}

function colourEffect(clocksOutOfStep: number, encoding: Encoding): string | null {
  if (clocksOutOfStep === 0) return null;
  if (encoding === 'rgb-dummy') return 'rotated colours, with one of them lost to the dummy byte';
  if (encoding !== 'yuv422') return 'rotated colours';
  return clocksOutOfStep === 2
    ? 'swapped chroma: red and blue trade places'
    : 'luma and chroma swapped, in green and magenta';
}
