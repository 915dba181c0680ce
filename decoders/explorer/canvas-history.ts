/** A canvas as each frame left it. Only the bands of rows that a frame wrote to are stored again. */
import type { Spool, Stored, StoredColumns } from '../../captures/ranges/spool.ts';
import type { Canvas } from '../memory/canvas.ts';
import type { Image } from '../model/frame.ts';
import { Recent } from './recent.ts';

export const UNWRITTEN = -1;

export interface TracedImage extends Image {
  /** For each pixel, the tick of the word that completed it and of its command, or `UNWRITTEN`. */
  readonly ticks: Float64Array;
  readonly commandTicks: Float64Array;
}

interface Band {
  readonly rgb: Stored;
  readonly sources: StoredColumns;
}

const BAND_ROWS = 16;
/** A frame and the one before it. */
const FRAMES_HELD = 2;

export class CanvasHistory {
  private readonly frames: Band[][] = [];
  private readonly loaded = new Recent<number, TracedImage>(FRAMES_HELD);
  private size = { width: 0, height: 0 };
  private latestSources = new Float64Array(0);

  constructor(private readonly spool: Spool) {}

  add(frame: number, { image: { width, height, rgb }, sources }: Canvas): void {
    if (!sources) throw new Error('the canvas is not traced');
    const earlier = this.frames.at(-1);
    if (!earlier) this.latestSources = new Float64Array(sources.length);
    this.size = { width, height };
    const pixels = BAND_ROWS * width;
    this.frames[frame] = Array.from({ length: Math.ceil(height / BAND_ROWS) }, (_, band) => {
      const [now, was] = [sources, this.latestSources].map((all) =>
        all.subarray(2 * band * pixels, 2 * (band + 1) * pixels),
      );
      if (earlier && bytesOf(now).equals(bytesOf(was))) return earlier[band];
      was.set(now);
      return {
        rgb: this.spool.add(rgb.subarray(3 * band * pixels, 3 * (band + 1) * pixels)),
        sources: this.spool.addColumns([columnOf(now, 0), columnOf(now, 1)], now.length / 2),
      };
    });
  }

  load(frame: number): TracedImage {
    return this.loaded.get(frame, () => {
      const { width, height } = this.size;
      const [ticks, commandTicks] = [0, 1].map(() => new Float64Array(width * height));
      const rgb = new Uint8Array(3 * width * height);
      for (const [index, band] of this.frames[frame].entries()) {
        const first = index * BAND_ROWS * width;
        const columns = this.spool.readColumns(band.sources);
        rgb.set(this.spool.read(band.rgb), 3 * first);
        ticks.set(columns[0], first);
        commandTicks.set(columns[1], first);
      }
      return { width, height, rgb, ticks, commandTicks };
    });
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: Float64Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

function columnOf(pairs: Float64Array, which: 0 | 1): Float64Array {
  const column = new Float64Array(pairs.length / 2);
  for (let at = 0; at < column.length; at++) {
    const tick = pairs[2 * at + which];
    column[at] = Number.isNaN(tick) ? UNWRITTEN : tick;
  }
  return column;
}
