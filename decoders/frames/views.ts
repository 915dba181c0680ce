/** Draws a field: as the wire carries it, as the glass would show it, or whole with its blanking. */
import { UNSEEN } from '../buses/pixel/doubts.ts';
import type { Field, Line } from '../buses/pixel/field.ts';
import { DATA_PINS, PIXEL_BUS } from '../buses/pixel/layout.ts';
import { wiredPins, type Wiring } from '../buses/roles.ts';
import { sum, upTo } from '../measure/statistics.ts';
import type { Image } from '../model/frame.ts';
import type { DotOrder } from '../model/video.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { byteOrderOf, panelWindow, wireWindow } from '../modes/windows.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import { expectationOf, isKnown, isKnownAsleep } from '../panels/expectation.ts';
import { wordsOf } from '../pictures/picture-extent.ts';
import {
  adjustLevels,
  BT601,
  paintLine,
  type PixelFormat,
  pixelGroup,
  pixelsIn,
} from '../pictures/pixels.ts';
import type { Rectangle } from '../report/report.ts';
import conventions from '../panels/built-in/shared/conventions.json' with { type: 'json' };

/** Magenta, which few pictures hold. */
const UNSEEN_COLOUR = [255, 0, 255];

/** A picture whose size is known, and whose pixels cost nothing until they are asked for. */
export interface LazyImage {
  readonly width: number;
  readonly height: number;
  /** The share of its words that some sample showed. */
  readonly seenShare: number;
  /** Must be called before the next field is decoded. */
  paint(): Image;
}

export type ViewOptions = Pick<AnalyzeOptions, 'byteOrder' | 'invert' | 'encoding'> & {
  readonly lanes: number;
};

export function viewOptionsOf(
  { byteOrder, invert, encoding }: AnalyzeOptions,
  wiring: Wiring,
): ViewOptions {
  return { byteOrder, invert, encoding, lanes: wiredPins(wiring, PIXEL_BUS) & DATA_PINS };
}

/** Which of a field's words a view shows, and how. It is plain data, and outlasts them. */
export interface Crop {
  readonly window: Rectangle;
  readonly format: PixelFormat;
  /** Each line starts at its own DE or SAV, and a line without one stays black. */
  readonly byMarks: boolean;
  readonly mirrorX?: boolean;
  readonly mirrorY?: boolean;
  /** The level of every dot, where the words are not shown at all. */
  readonly blank?: number;
}

function pixelFormatOf(field: DecodedField, options: ViewOptions): PixelFormat {
  return {
    encoding: field.encoding,
    lanes: options.lanes,
    byteOrder: options.byteOrder ?? byteOrderOf(field),
    dotOrder:
      field.expectation?.settings.dotOrder?.value ?? (conventions.dotOrder as [DotOrder, DotOrder]),
    yuv: BT601,
    // On passive glass, which is what a guess of mono means, a set bit darkens its pixel.
    invert: options.invert ?? (field.encoding === 'mono' && !options.encoding && !field.candidate),
    fullScale:
      !field.candidate && (options.encoding !== undefined || (options.lanes & 0x1f1f1f) === 0),
  };
}

export function wireView(field: DecodedField, options: ViewOptions): LazyImage | null {
  const crop = wireCrop(field, options);
  return crop && viewOf(field, crop);
}

export function panelView(field: DecodedField, options: ViewOptions): LazyImage | null {
  const crop = panelCrop(field, options);
  return crop && viewOf(field, crop);
}

export function wireCrop(field: DecodedField, options: ViewOptions): Crop | null {
  const window = wireWindow(field);
  if (!window || options.lanes === 0) return null;
  const byMarks = field.picture.evidence === 'marks';
  return { window, format: pixelFormatOf(field, options), byMarks };
}

/** The panel reads the wire in the mode of its registers, through its own window. */
export function panelCrop(field: DecodedField, options: ViewOptions): Crop | null {
  const { programmed, candidate } = field;
  const wire = wireWindow(field);
  if (!field.expectation || !programmed || !wire || options.lanes === 0) return null;
  const { panel, state } = field.expectation;
  const { modes } = field.expectation.settings;
  const { mode, standard } = modes && isKnown(modes) ? programmed : (candidate ?? programmed);
  const expectation = expectationOf(panel, state, { mode: mode.id, standard });
  const { power, byteOrder, dotOrder, yuvFormula, mirrorX, mirrorY, activeLines } =
    expectation.settings;
  const { screen, inverted } = expectation.settings;
  const own = pixelFormatOf(field, options);
  const format: PixelFormat = {
    ...own,
    encoding: mode.encoding,
    byteOrder: byteOrder?.value ?? own.byteOrder,
    dotOrder: dotOrder?.value ?? own.dotOrder,
    yuv: yuvFormula?.value ?? BT601,
    invert: own.invert !== (inverted?.value ?? false),
  };
  const counted = panelWindow({ ...field, programmed: { ...programmed, mode } }, expectation);
  const height = activeLines?.value ?? wire.height;
  // Of more marked lines than it has, the panel shows the last: encoders open V early.
  const marked = {
    ...wire,
    y: wire.y + Math.max(0, wire.height - height),
    width: mode.activeClocks,
    height,
  };
  const isDark =
    isKnownAsleep(power) ||
    (modes !== null && isKnown(modes) && modes.value.length === 0) ||
    mode.framing.every((framing) => field.seen.lacks.includes(framing));
  const shown = isDark ? 'dark' : (screen?.value ?? 'picture');
  return {
    window: counted ?? marked,
    format,
    byMarks: !counted,
    mirrorX: mirrorX?.value,
    mirrorY: mirrorY?.value,
    blank: { picture: undefined, dark: 0, white: 255 }[shown],
  };
}

/** Every clock of every line, with pixels in step with those of the picture in `window`. */
export function rasterCrop(field: DecodedField, window: Rectangle, options: ViewOptions): Crop {
  const format = pixelFormatOf(field, options);
  const [first, second] = format.dotOrder;
  const dotOrder = window.y % 2 === 0 ? format.dotOrder : ([second, first] as const);
  const whole = {
    x: window.x % pixelGroup(format)[0],
    y: 0,
    width: Math.max(field.picture.lineClocks ?? 0, window.x + window.width),
    height: Math.max(field.lines.length, Math.floor(field.period?.lines ?? 0)),
  };
  return { window: whole, format: { ...format, dotOrder }, byMarks: false };
}

/** The clock of a line at which the crop begins; undefined where it shows nothing of that line. */
export function startOf({ window, byMarks }: Crop, line: Line | undefined): number | undefined {
  return byMarks ? line?.window?.start : line && window.x;
}

export function viewOf(field: Field, crop: Crop): LazyImage {
  const { window, format, mirrorX = false, mirrorY = false, blank } = crop;
  const { height } = window;
  const width = pixelsIn(window.width, format);
  const rows = upTo(height).flatMap((row) => {
    const line = window.y + row < 0 ? undefined : field.lines.at(window.y + row);
    const start = startOf(crop, line);
    if (!line || start === undefined) return [];
    const words = wordsOf(field, line).subarray(start, start + window.width);
    return { row, words, unseen: field.folded?.isWhole === false ? unseenAmong(words) : 0 };
  });
  const paint = (): Image => {
    const rgb = new Uint8ClampedArray(3 * width * height);
    if (blank !== undefined) return { width, height, rgb: new Uint8Array(rgb.fill(blank).buffer) };
    const padded = new Int32Array(window.width + pixelGroup(format)[0]);
    const pixelsOf = (row: number, clocks: number): Uint8ClampedArray =>
      rgb.subarray(3 * width * row).subarray(0, 3 * pixelsIn(clocks, format));
    for (const { row, words } of rows) {
      padded.fill(0, words.length).set(words);
      paintLine(padded, pixelsOf(row, words.length), format, row);
    }
    adjustLevels(rgb, format);
    for (const { row, words, unseen } of rows)
      if (unseen > 0) paintUnseen(words, pixelsOf(row, words.length), format);
    return mirrored({ width, height, rgb: new Uint8Array(rgb.buffer) }, mirrorX, mirrorY);
  };
  const seenShare = 1 - sum(rows.map(({ unseen }) => unseen)) / (window.width * height);
  return { width, height, seenShare, paint };
}

function unseenAmong(words: Int32Array): number {
  let unseen = 0;
  for (let i = 0; i < words.length; i++) if (words[i] & UNSEEN) unseen++;
  return unseen;
}

function paintUnseen(words: Int32Array, rgb: Uint8ClampedArray, format: PixelFormat): void {
  const [clocks, pixels] = pixelGroup(format);
  const [red, green, blue] = UNSEEN_COLOUR;
  for (let i = 0; i < words.length; i++) {
    if (!(words[i] & UNSEEN)) continue;
    const first = 3 * pixels * Math.floor(i / clocks);
    for (let at = first; at < first + 3 * pixels; at += 3) {
      rgb[at] = red;
      rgb[at + 1] = green;
      rgb[at + 2] = blue;
    }
  }
}

function mirrored(image: Image, inX: boolean, inY: boolean): Image {
  if (!inX && !inY) return image;
  const { width, height } = image;
  const rgb = image.rgb.map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    return image.rgb[
      3 * ((inY ? height - 1 - y : y) * width + (inX ? width - 1 - x : x)) + (at % 3)
    ];
  });
  return { width, height, rgb };
}

/** Odd lines first: the even field starts half a line later. */
export function woven(odd: Image, even: Image): Image {
  const stride = 3 * odd.width;
  const height = odd.height + even.height;
  const rgb = new Uint8Array(stride * height);
  for (let row = 0; row < height; row++) {
    const [own, other] = row % 2 === 0 ? [odd, even] : [even, odd];
    const source = row >> 1 < own.height ? own : other;
    rgb.set(source.rgb.subarray((row >> 1) * stride, ((row >> 1) + 1) * stride), row * stride);
  }
  return { width: odd.width, height, rgb };
}
