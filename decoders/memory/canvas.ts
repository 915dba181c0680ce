/** Draws memory writes: as the host meant them, or as the controller stores them. */
import type { Words } from '../buses/strobe/words.ts';

import type { Image } from '../model/frame.ts';
import type { Size } from '../model/glass.ts';
import type { Rectangle } from '../report/report.ts';
import { inMemory, transposed } from './addressing.ts';
import type { Fill } from './fill.ts';
import type { MemoryMeasurements } from './memory-meter.ts';
import { Pen, type Placement, type Surface } from './pen.ts';

/** Where a pixel came from. */
export interface PixelSource {
  /** Of the word that completed it, and of the command that the word followed. */
  readonly tick: number;
  readonly commandTick: number;
}

const NOTHING: Rectangle = { x: 0, y: 0, width: 1, height: 1 };

export class Canvas {
  private readonly surface: Surface;
  private fill: Fill | null = null;
  private pen: Pen | null = null;

  /** `measured` is from an earlier pass, which alone can know how much there is to draw. */
  constructor(
    private readonly measured: MemoryMeasurements,
    private readonly view: { readonly of: 'host' | 'memory'; readonly isTraced?: boolean },
  ) {
    const { width, height } = view.of === 'host' ? extentOf(measured) : memorySizeOf(measured);
    const sources = view.isTraced ? new Float64Array(2 * width * height).fill(NaN) : null;
    this.surface = { width, height, rgb: new Uint8Array(3 * width * height), sources };
  }

  /** It changes with the next words. */
  get image(): Image {
    const { width, height, rgb } = this.surface;
    return { width, height, rgb };
  }

  /** Null unless it is traced. */
  get sources(): Surface['sources'] {
    return this.surface.sources;
  }

  sourceOf(x: number, y: number): PixelSource | null {
    const { width, sources } = this.surface;
    const [tick = NaN, commandTick = NaN] =
      x >= 0 && x < width && y >= 0 ? (sources?.subarray(2 * (y * width + x)) ?? []) : [];
    return Number.isNaN(tick) ? null : { tick, commandTick };
  }

  startWrite(fill: Fill, tick: number): void {
    if (fill !== this.fill) this.pen = fill.room > 0 ? this.penFor(fill) : null;
    this.fill = fill;
    this.pen?.startWrite(tick);
  }

  addWords(words: Words, from: number, to: number): void {
    this.pen?.addWords(words, from, to);
  }

  private penFor(fill: Fill): Pen | null {
    const { area, addressing, write } = fill;
    const { profile, bus, wordBits } = this.measured.display;
    const stroke = { ...addressing, area, wordBits, depth: fill.depth };
    if (this.view.of === 'host') {
      const valid = extentOf(this.measured);
      const origin = -valid.x - valid.y * valid.width;
      return new Pen(this.surface, { origin, perColumn: 1, perRow: valid.width, valid }, stroke);
    }
    const depth = write.depth ?? fill.depth;
    const isTaken = profile.controller?.buses[bus]?.depths.includes(depth);
    return isTaken
      ? new Pen(this.surface, placementOf(fill, this.surface), { ...stroke, depth })
      : null;
  }
}

export function extentOf({ extent }: MemoryMeasurements): Rectangle {
  return extent ?? NOTHING;
}

/** Where the profile has no size, as much as the glass and the writes reach. */
export function memorySizeOf({ display: { profile, glass }, reached }: MemoryMeasurements): Size {
  const parts = [reached ?? NOTHING, glass ?? NOTHING];
  return (
    profile.controller?.memory ?? {
      width: Math.max(...parts.map(({ x, width }) => x + width)),
      height: Math.max(...parts.map(({ y, height }) => y + height)),
    }
  );
}

function placementOf({ addressing: set, area }: Fill, { width, height }: Size): Placement {
  const memory = { x: 0, y: 0, width, height };
  // Where the capture missed MADCTL, a window that fits only sideways shows that it was set so.
  const isSideways = !set.isKnown && area.x + area.width > width && width < height;
  const addressing = isSideways ? { ...set, swapAxes: true, flipColumns: true } : set;
  const indexOf = (x: number, y: number): number => {
    const pixel = inMemory({ x, y, width: 1, height: 1 }, addressing, memory);
    return pixel.y * width + pixel.x;
  };
  const origin = indexOf(0, 0);
  const valid = addressing.swapAxes ? transposed(memory) : memory;
  return { origin, perColumn: indexOf(1, 0) - origin, perRow: indexOf(0, 1) - origin, valid };
}
