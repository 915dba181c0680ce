/** A frame of a pixel bus, which knows the clock that carried each of its pixels. */
import type { Span } from '../../captures/capture.ts';
import { type Crop, startOf, woven } from '../frames/views.ts';
import { pixelGroup, pixelsIn } from '../pictures/pixels.ts';
import type { Rectangle } from '../report/report.ts';
import type { StoredField } from './field-store.ts';
import {
  colourAt,
  type Drawing,
  type Origin,
  type PixelSpan,
  type TracedPicture,
  type View,
  VIEWS,
} from './model.ts';
import type { RasterClocks, RasterWord } from './raster-clocks.ts';

export class RasterPicture implements TracedPicture {
  readonly tick: number;
  readonly endTick: number;
  readonly views: View[];

  /** A woven frame has two fields, which take turns by the row. */
  constructor(
    private readonly fields: readonly StoredField[],
    private readonly clocks: RasterClocks,
  ) {
    this.tick = fields[0].tick;
    this.endTick = fields[fields.length - 1].endTick;
    this.views = VIEWS.filter((view) => fields.every(({ crops }) => crops[view]));
  }

  draw(view: View): Drawing {
    const [first] = this.fields;
    const image = this.fields
      .map((field) => this.clocks.store.paint(field, cropOf(field, view)))
      .reduce((odd, even) => woven(odd, even));
    const inPixels = (window: Rectangle | null | undefined): Rectangle | null => {
      if (view !== 'raster' || !window) return null;
      const { format, window: whole } = cropOf(first, view);
      const [clocks, pixels] = pixelGroup(format);
      const [across, down] = [pixels / clocks, this.fields.length];
      const { x, y, width, height } = window;
      return {
        x: (x - whole.x) * across,
        y: y * down,
        width: width * across,
        height: height * down,
      };
    };
    const window = inPixels(first.crops.wire?.window);
    return { ...image, window, expectedWindow: inPixels(first.expectedWindow) };
  }

  async originOf(view: View, x: number, y: number): Promise<Origin | null> {
    const field = this.fields[y % this.fields.length];
    const crop = cropOf(field, view);
    const [column, row] = mirroredIn(crop, x, Math.floor(y / this.fields.length));
    const lineAt = crop.window.y + row;
    if (!holds(crop, column, row) || lineAt < 0) return null;
    const start = startOf(crop, this.clocks.store.load(field).lines.at(lineAt));
    if (start === undefined) return null;
    const [clocks, pixels] = pixelGroup(crop.format);
    const first = start + Math.floor(column / pixels) * clocks;
    const line = this.clocks.linesOf(field)[lineAt];
    const words = await this.clocks.wordsOf(line, first, first + clocks);
    const own = words.at(Math.floor(((column % pixels) * clocks) / pixels));
    if (!own) return null;
    const place = this.clocks.placeOf(line, own.clock);
    const plain = words.map(({ tick, endTick, value }) => ({ tick, endTick, value }));
    return { tick: own.tick, words: plain, place, commandTick: null };
  }

  async pixelsAt(view: View, tick: number): Promise<Rectangle | null> {
    const word = await this.clocks.wordAt(tick);
    const pixels = word && this.pixelsOf(word, view);
    if (!pixels) return null;
    return { ...pixels, y: pixels.y * this.fields.length + this.fields.indexOf(word.line.field) };
  }

  async pixelsDuring(span: Span, view: View): Promise<PixelSpan[]> {
    const spans: PixelSpan[] = [];
    const words = await this.clocks.wordsDuring(span);
    for (const field of this.fields) {
      const own = words.filter(({ line }) => line.field === field);
      if (own.length === 0) continue;
      const image = this.clocks.store.paint(field, cropOf(field, view));
      let last: Rectangle | null = null;
      for (const word of own) {
        const pixels = this.pixelsOf(word, view);
        if (!pixels) continue;
        const { x, y, width } = pixels;
        const { cell } = word;
        // A pixel of several clocks grows by each, and the pixels of one clock share it.
        const start = last?.x === x && last.y === y && width === 1 ? spans.pop()?.tick : undefined;
        const share = (cell.endTick - cell.tick) / width;
        for (let at = 0; at < width; at++) {
          const [tick, endTick] = [start ?? cell.tick + at * share, cell.tick + (at + 1) * share];
          spans.push({ tick, endTick, colour: colourAt(image, x + at, y) });
        }
        last = pixels;
      }
    }
    return spans;
  }

  /** Within the word's own field. */
  private pixelsOf({ line: { field, row }, clock }: RasterWord, view: View): Rectangle | null {
    if (!this.fields.includes(field)) return null;
    const crop = cropOf(field, view);
    const start = startOf(crop, this.clocks.store.load(field).lines[row]);
    if (start === undefined) return null;
    const [clocks, pixels] = pixelGroup(crop.format);
    const column = Math.floor(((clock - start) * pixels) / clocks);
    if (!holds(crop, column, row - crop.window.y)) return null;
    const width = Math.ceil(pixels / clocks);
    const [x, y] = mirroredIn(
      crop,
      crop.mirrorX ? column + width - 1 : column,
      row - crop.window.y,
    );
    return { x, y, width, height: 1 };
  }
}

function cropOf({ crops }: StoredField, view: View): Crop {
  const crop = crops[view];
  if (!crop) throw new Error(`the field has no ${view} view`);
  return crop;
}

function holds({ window, format }: Crop, x: number, y: number): boolean {
  return x >= 0 && x < pixelsIn(window.width, format) && y >= 0 && y < window.height;
}

/** It is its own inverse. */
function mirroredIn({ window, format, mirrorX, mirrorY }: Crop, x: number, y: number): number[] {
  return [
    mirrorX ? pixelsIn(window.width, format) - 1 - x : x,
    mirrorY ? window.height - 1 - y : y,
  ];
}
