/** A host's file on disk, and a simulated host that does exactly as such a file says. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOST_FORMATS } from '../../../../decoders/hosts/timing/formats/list.ts';
import { stripes, type Video } from '../../../board/index.ts';

type Counts = [sync: number, backPorch: number, active: number, frontPorch: number];

export function timingOf(clockHz: number, h: Counts, v: Counts, more = {}) {
  const axis = ([sync, backPorch, active, frontPorch]: Counts) => ({
    sync,
    backPorch,
    active,
    frontPorch,
  });
  const flags = { hsyncActive: 'low', vsyncActive: 'low', deActive: 'high', latchEdge: 'rising' };
  return {
    name: 'mode',
    clockHz,
    h: axis(h),
    v: axis(v),
    ...flags,
    interlaced: false,
    busFormat: null,
    ...more,
  };
}

export function sourceOf(timing, format = 'dts'): string {
  return HOST_FORMATS.find(({ id }) => id === format)
    .write(timing)
    .join('\n');
}

export function saved(folder: string, text: string, name = 'board.dts'): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** `perPixel` is 3 on a serial RGB bus. */
export function videoOf(timing, more: Partial<Video> = {}, perPixel = 1): Video {
  const { h, v, clockHz, latchEdge, hsyncActive, vsyncActive, deActive } = timing;
  const clocksPerLine = (h.sync + h.backPorch + h.active + h.frontPorch) * perPixel;
  return {
    encoding: perPixel === 3 ? 'serial-rgb' : 'rgb24',
    framing: 'sync+de',
    clockHz: clockHz * perPixel,
    clocksPerLine,
    hSyncClocks: h.sync * perPixel,
    hStart: (h.sync + h.backPorch) * perPixel,
    activeClocks: h.active * perPixel,
    linesPerField: v.sync + v.backPorch + v.active + v.frontPorch,
    vSyncClocks: v.sync * clocksPerLine,
    vStart: v.sync + v.backPorch,
    activeLines: v.active,
    picture: stripes,
    ...{ edge: latchEdge ?? 'rising', hsyncActive, vsyncActive, deActive: deActive ?? 'high' },
    ...more,
  };
}
