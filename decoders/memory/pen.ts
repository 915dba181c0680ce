/** Unpacks a write's words into pixels, and moves the pointer through its window. */
import type { Words } from '../buses/strobe/words.ts';
import { type PixelDepth, wireBitsOf } from '../model/command-bus.ts';
import type { Image } from '../model/frame.ts';
import type { Rectangle } from '../report/report.ts';
import { swapped } from './byte-order.ts';

export interface Surface extends Image {
  /** For each pixel, the ticks of its last word and of its write's command; NaN if it has none. */
  readonly sources: Float64Array | null;
}

/** The index of the pixel at a column and a row is `origin + column × perColumn + row × perRow`. */
export interface Placement {
  readonly origin: number;
  readonly perColumn: number;
  readonly perRow: number;
  /** Pixels outside it are dropped. */
  readonly valid: Rectangle;
}

interface Stroke {
  readonly area: Rectangle;
  readonly depth: PixelDepth;
  readonly wordBits: number;
  readonly littleEndian: boolean;
  readonly wraps: boolean;
}

export class Pen {
  private column: number;
  private row: number;
  private held = 0;
  private heldBits = 0;
  private writeTick = NaN;

  constructor(
    private readonly surface: Surface,
    private readonly placement: Placement,
    private readonly stroke: Stroke,
  ) {
    this.column = stroke.area.x;
    this.row = stroke.area.y;
  }

  /** An unfinished pixel is dropped. */
  startWrite(tick: number): void {
    this.heldBits = 0;
    this.writeTick = tick;
  }

  addWords({ values, ticks }: Words, from: number, to: number): void {
    const { depth, wordBits } = this.stroke;
    const pixelBits = wireBitsOf(depth, wordBits);
    for (let at = from; at < to; at++) {
      for (let shift = wordBits - 8; shift >= 0; shift -= 8) {
        const byte = (values[at] >> shift) & 0xff;
        // Two pixels of three bits are the low six of a byte.
        this.held = (this.held << 8) | (depth === 3 ? ((byte & 0x38) << 1) | (byte & 7) : byte);
        for (this.heldBits += 8; this.heldBits >= pixelBits;) {
          this.heldBits -= pixelBits;
          this.put(this.held >> this.heldBits, ticks[at]);
        }
      }
    }
  }

  private put(bits: number, tick: number): void {
    const { column, row } = this;
    const { area, wraps } = this.stroke;
    const { origin, perColumn, perRow, valid } = this.placement;
    const bottom = area.y + area.height;
    if (row === bottom) return;
    if (++this.column === area.x + area.width) {
      this.column = area.x;
      if (++this.row === bottom && wraps) this.row = area.y;
    }
    if (column < valid.x || column >= valid.x + valid.width) return;
    if (row < valid.y || row >= valid.y + valid.height) return;
    const index = origin + column * perColumn + row * perRow;
    const { rgb, sources } = this.surface;
    const colour = this.colourOf(bits);
    rgb[3 * index] = colour >> 16;
    rgb[3 * index + 1] = colour >> 8;
    rgb[3 * index + 2] = colour;
    if (!sources) return;
    sources[2 * index] = tick;
    sources[2 * index + 1] = this.writeTick;
  }

  /** As 0xRRGGBB, each colour's high bits repeated below them. */
  private colourOf(bits: number): number {
    switch (this.stroke.depth) {
      case 3:
        return (((bits & 4) << 14) | ((bits & 2) << 7) | (bits & 1)) * 0xff;
      case 12:
        return (((bits & 0xf00) << 8) | ((bits & 0xf0) << 4) | (bits & 0xf)) * 0x11;
      case 16: {
        const pixel = this.stroke.littleEndian ? swapped(bits & 0xffff) : bits;
        const redAndBlue = ((pixel & 0xf800) << 8) | ((pixel & 0x1f) << 3);
        const green = (pixel & 0x7e0) << 5;
        return redAndBlue | ((redAndBlue >> 5) & 0x070007) | green | ((green >> 6) & 0x0300);
      }
      case 18:
        return (bits & 0xfcfcfc) | ((bits >> 6) & 0x030303);
      case 24:
        return bits;
    }
  }
}
