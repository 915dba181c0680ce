/** Draws the frames of a controller's memory in a later pass, in whichever views are wanted. */
import type { Words } from '../buses/strobe/words.ts';
import type { Image } from '../model/frame.ts';
import type { RegisterState } from '../model/timeline.ts';
import { Canvas, type PixelSource } from './canvas.ts';
import type { Fill } from './fill.ts';
import { glassView, lookOf, shownAt } from './glass-view.ts';
import type { MemoryMeasurements, Painter } from './memory-meter.ts';

/** As the host drew it, as the glass shows it, or the whole memory. */
export type MemoryView = 'wire' | 'panel' | 'memory';

/** Valid until the painter is given more words. */
export interface DrawnFrame {
  readonly index: number;
  readonly state: RegisterState;
  canvasOf(view: MemoryView): Canvas;
  image(view: MemoryView): Image;
  sourceOf(view: MemoryView, x: number, y: number): PixelSource | null;
}

export class MemoryPainter implements Painter {
  /** What comes ahead of the first frame is left out. */
  private hasBegun = false;
  private isStopped = false;
  private readonly canvases = new Map<'host' | 'memory', Canvas>();

  constructor(
    private readonly measured: MemoryMeasurements,
    { views, isTraced = false }: { views: readonly MemoryView[]; isTraced?: boolean },
    private readonly onFrame: (frame: DrawnFrame) => Promise<void> | void,
  ) {
    for (const of of new Set(views.map(canvasFor)))
      this.canvases.set(of, new Canvas(measured, { of, isTraced }));
  }

  /** Draws no more, so that the last frame stays valid. */
  stop(): void {
    this.isStopped = true;
  }

  startWrite(fill: Fill, tick: number): void {
    this.hasBegun = tick >= this.measured.frames[0].tick;
    if (!this.hasBegun) return;
    for (const canvas of this.canvases.values()) canvas.startWrite(fill, tick);
  }

  addWords(words: Words, from: number, to: number): void {
    if (this.isStopped) return;
    for (const canvas of this.canvases.values()) canvas.addWords(words, from, to);
  }

  endFrame(index: number, state: RegisterState): Promise<void> | void {
    if (!this.hasBegun) return;
    const { display } = this.measured;
    return this.onFrame({
      index,
      state,
      canvasOf: (view) => this.canvasOf(view),
      image: (view) => {
        const { image } = this.canvasOf(view);
        return view === 'panel' ? glassView(image, display, state) : image;
      },
      sourceOf: (view, x, y) => {
        const canvas = this.canvasOf(view);
        const place =
          view === 'panel' ? shownAt(canvas.image, display, lookOf(display, state), x, y) : [x, y];
        return canvas.sourceOf(place[0], place[1]);
      },
    });
  }

  private canvasOf(view: MemoryView): Canvas {
    const canvas = this.canvases.get(canvasFor(view));
    if (!canvas) throw new Error(`the ${view} view was not asked for`);
    return canvas;
  }
}

function canvasFor(view: MemoryView): 'host' | 'memory' {
  return view === 'wire' ? 'host' : 'memory';
}
