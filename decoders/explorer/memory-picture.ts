/** A frame of a controller's memory, which knows the write that carried each of its pixels. */
import type { Span } from '../../captures/capture.ts';
import { countWhile } from '../../captures/ranges/spans.ts';
import type { Spool } from '../../captures/ranges/spool.ts';
import { glassView, lookOf, shownAt } from '../memory/glass-view.ts';
import type { MemoryMeasurements, Painter } from '../memory/memory-meter.ts';
import { MemoryPainter } from '../memory/memory-painter.ts';
import type { RegisterState } from '../model/timeline.ts';
import { runPass } from '../pass.ts';
import type { Rectangle } from '../report/report.ts';
import type { Setup } from '../setup.ts';
import { CanvasHistory, type TracedImage, UNWRITTEN } from './canvas-history.ts';
import {
  colourAt,
  type Drawing,
  type Origin,
  type PixelSpan,
  type TracedPicture,
  type View,
  VIEWS,
} from './model.ts';
import type { ControlWord, WordLog } from './word-log.ts';

/** What the frames of a capture share. */
interface Drawn {
  readonly memory: MemoryMeasurements;
  readonly words: WordLog;
  readonly wire: CanvasHistory;
  readonly whole: CanvasHistory;
  /** Wherever it changes. */
  readonly depths: { readonly tick: number; readonly wordsPerPixel: number }[];
}

/** Draws them all, in one more pass. */
export async function memoryPicturesOf(
  setup: Setup,
  { memory, words, spool }: Pick<Drawn, 'memory' | 'words'> & { readonly spool: Spool },
  onProgress: (done: number) => void,
): Promise<TracedPicture[]> {
  const [wire, whole] = [new CanvasHistory(spool), new CanvasHistory(spool)];
  const drawn: Drawn = { memory, words, wire, whole, depths: [] };
  const pictures: TracedPicture[] = [];
  const inner = new MemoryPainter(
    memory,
    { views: ['wire', 'memory'], isTraced: true },
    (frame) => {
      wire.add(frame.index, frame.canvasOf('wire'));
      whole.add(frame.index, frame.canvasOf('memory'));
      pictures[frame.index] = new MemoryPicture(drawn, frame.index, frame.state);
    },
  );
  const painter: Painter = {
    startWrite(fill, tick) {
      const { wordsPerPixel } = fill;
      if (drawn.depths.at(-1)?.wordsPerPixel !== wordsPerPixel)
        drawn.depths.push({ tick, wordsPerPixel });
      inner.startWrite(fill, tick);
    },
    addWords: inner.addWords.bind(inner),
    endFrame: inner.endFrame.bind(inner),
  };
  await runPass(setup, { sentDepths: memory.sentDepths, painter, onProgress });
  return pictures;
}

class MemoryPicture implements TracedPicture {
  readonly views = VIEWS;
  readonly tick: number;
  readonly endTick: number;

  constructor(
    private readonly drawn: Drawn,
    private readonly index: number,
    private readonly state: RegisterState,
  ) {
    ({ tick: this.tick, endTick: this.endTick } = drawn.memory.frames[index]);
  }

  draw(view: View): Drawing {
    const { display, reached } = this.drawn.memory;
    const stored = this.stored(view);
    const { width, height, rgb } =
      view === 'panel' ? glassView(stored, display, this.state) : stored;
    const [window, expectedWindow] = view === 'raster' ? [reached, display.glass] : [null, null];
    return { width, height, rgb, window, expectedWindow };
  }

  originOf(view: View, x: number, y: number): Promise<Origin | null> {
    const { ticks, commandTicks } = this.stored(view);
    const { width, height, indexOf } = this.layoutOf(view);
    const at = indexOf(x, y);
    if (x >= width || y >= height || ticks[at] === UNWRITTEN) return Promise.resolve(null);
    const { words, own } = this.wordsEndingAt(ticks[at]);
    return Promise.resolve({ tick: own.tick, words, place: null, commandTick: commandTicks[at] });
  }

  pixelsAt(view: View, tick: number): Promise<Rectangle | null> {
    const word = this.drawn.words.at(tick);
    if (!word) return Promise.resolve(null);
    const { ticks } = this.stored(view);
    const { width, height, indexOf } = this.layoutOf(view);
    let next = { tick: Infinity, x: 0, y: 0 };
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const completed = ticks[indexOf(x, y)];
        if (completed >= word.tick && completed < next.tick) next = { tick: completed, x, y };
      }
    }
    const isOwn = next.tick < Infinity && this.wordsEndingAt(next.tick).words[0].tick <= word.tick;
    return Promise.resolve(isOwn ? { x: next.x, y: next.y, width: 1, height: 1 } : null);
  }

  pixelsDuring(span: Span): Promise<PixelSpan[]> {
    const image = this.stored('wire');
    const words = this.drawn.words.during(span, Infinity) ?? [];
    const from = Math.max(this.tick, words.at(0)?.tick ?? Infinity);
    const spans: PixelSpan[] = [];
    image.ticks.forEach((completed, at) => {
      if (completed < from || completed > span.endTick) return;
      const last = countWhile(words, ({ tick }) => tick < completed);
      const first = Math.max(0, last + 1 - this.ownWordsAt(completed));
      const colour = colourAt(image, at, 0);
      spans.push({ tick: words[first].tick, endTick: words[last].endTick, colour });
    });
    return Promise.resolve(spans.sort((a, b) => a.tick - b.tick));
  }

  private stored(view: View): TracedImage {
    return (view === 'wire' ? this.drawn.wire : this.drawn.whole).load(this.index);
  }

  /** A view's size, and where each of its pixels is in what is stored. */
  private layoutOf(view: View): Pick<Rectangle, 'width' | 'height'> & {
    readonly indexOf: (x: number, y: number) => number;
  } {
    const stored = this.stored(view);
    if (view !== 'panel') return { ...stored, indexOf: (x, y) => y * stored.width + x };
    const { display } = this.drawn.memory;
    const look = lookOf(display, this.state);
    const indexOf = (x: number, y: number): number => {
      const [column, row] = shownAt(stored, display, look, x, y);
      return row * stored.width + column;
    };
    return { ...(display.glass ?? stored), indexOf };
  }

  /** A pixel's words, and the first of them that no earlier pixel can have ended in. */
  private wordsEndingAt(tick: number): { words: ControlWord[]; own: ControlWord } {
    const words = this.drawn.words.upTo(tick, Math.ceil(this.wordsPerPixelAt(tick)));
    return { words, own: words[words.length - this.ownWordsAt(tick)] };
  }

  private ownWordsAt(tick: number): number {
    return Math.max(1, Math.floor(this.wordsPerPixelAt(tick)));
  }

  private wordsPerPixelAt(tick: number): number {
    const { depths } = this.drawn;
    return depths[countWhile(depths, (depth) => depth.tick <= tick) - 1].wordsPerPixel;
  }
}
