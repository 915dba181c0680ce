/** What ties a picture to its waveform. */
import type { Span } from '../../captures/capture.ts';
import type { Image } from '../model/frame.ts';
import type { Rectangle } from '../report/report.ts';

/** As the host sent it, as the panel shows it, or the whole raster or memory. */
export const VIEWS = ['wire', 'panel', 'raster'] as const;
export type View = (typeof VIEWS)[number];

export interface Drawing extends Image {
  /** In a raster, where the picture is and where the panel looks for it. In pixels. */
  readonly window: Rectangle | null;
  readonly expectedWindow: Rectangle | null;
}

/** A word as it was decoded. Its span runs from its first latching edge to its last. */
export interface LatchedWord extends Span {
  /** Null where no sample showed it. */
  readonly value: number | null;
}

/** A line counts from the capture's start where its field's start is cut off. */
export interface RasterPlace {
  readonly field: number;
  readonly line: number;
  readonly isNumbered: boolean;
  readonly clock: number;
}

/** What carried a pixel. */
export interface Origin {
  /** The latching edge that leads back to this pixel, and to no neighbour that shares its words. */
  readonly tick: number;
  readonly words: readonly LatchedWord[];
  /** On a pixel bus. */
  readonly place: RasterPlace | null;
  /** Of a memory write, when its command began. */
  readonly commandTick: number | null;
}

/** When a pixel was on the bus. */
export interface PixelSpan extends Span {
  /** 0xRRGGBB */
  readonly colour: number;
}

/** One frame, from a raster or from memory writes. It runs from its first word to its last. */
export interface TracedPicture extends Span {
  readonly views: readonly View[];
  draw(view: View): Drawing;
  /** Null for a pixel that nothing in the capture carried. */
  originOf(view: View, x: number, y: number): Promise<Origin | null>;
  /** The pixels that the word at this tick carries, if the view shows them. */
  pixelsAt(view: View, tick: number): Promise<Rectangle | null>;
  /** For a span of no more than some thousands of words. Memory writes show as they were sent. */
  pixelsDuring(span: Span, view: View): Promise<PixelSpan[]>;
}

export function colourAt({ width, rgb }: Image, x: number, y: number): number {
  const at = 3 * (y * width + x);
  return (rgb[at] << 16) | (rgb[at + 1] << 8) | rgb[at + 2];
}
