/** One pass of the pointer through a window: a memory write, and those that continue it. */
import type { MemoryWrite } from '../control/dcs/memory-events.ts';
import { depthSent, type PixelDepth, type SentDepths, wireBitsOf } from '../model/command-bus.ts';
import type { Rectangle } from '../report/report.ts';
import { type Addressing, addressingOf, areaOf, type Display } from './addressing.ts';
import { pixelsIn } from './rectangles.ts';

export class Fill {
  readonly addressing: Addressing;
  /** In the host's columns and rows. It has no pixels if an end comes before its start. */
  readonly area: Rectangle;
  readonly room: number;
  /** As the host means its pixels. */
  readonly depth: PixelDepth;
  readonly wordsPerPixel: number;
  /** Of all its writes, and of the one in hand. */
  words = 0;
  wordsOfWrite = 0;
  endTick: number;
  private earlierPixels = 0;

  constructor(
    readonly write: MemoryWrite,
    display: Display,
    sentDepths: SentDepths,
  ) {
    this.addressing = addressingOf(display.profile, write.state);
    this.area = areaOf(write.window, this.addressing, display);
    this.room = pixelsIn(this.area);
    this.depth = depthSent(write.depth, sentDepths);
    this.wordsPerPixel = wireBitsOf(this.depth, display.wordBits) / display.wordBits;
    this.endTick = write.tick;
  }

  get tick(): number {
    return this.write.tick;
  }

  get isWindowKnown(): boolean {
    return this.write.window.columns !== null && this.write.window.rows !== null;
  }

  get pixels(): number {
    return this.earlierPixels + Math.floor(this.wordsOfWrite / this.wordsPerPixel);
  }

  /** The rows that have been written, or as much of the first one. */
  get drawn(): Rectangle | null {
    const { area, pixels, room } = this;
    if (pixels === 0 || room === 0) return null;
    if (pixels >= room) return area;
    return { ...area, width: Math.min(area.width, pixels), height: Math.ceil(pixels / area.width) };
  }

  /** An unfinished pixel is dropped. */
  continue(): void {
    this.earlierPixels = this.pixels;
    this.wordsOfWrite = 0;
  }

  add(words: number, endTick: number): void {
    this.words += words;
    this.wordsOfWrite += words;
    this.endTick = endTick;
  }

  wordsUntil(pixels: number): number {
    return Math.ceil((pixels - this.earlierPixels) * this.wordsPerPixel) - this.wordsOfWrite;
  }
}
