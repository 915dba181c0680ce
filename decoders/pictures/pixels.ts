/** Words to pixels, one line at a time. */
import type { ByteOrder, DotOrder, Encoding, YuvFormula } from '../model/video.ts';

export const BT601: YuvFormula = {
  gain: 255 / 219,
  black: 16,
  rCr: 1.596027,
  gCr: 0.812968,
  gCb: 0.391762,
  bCb: 2.017232,
  luma: 'each',
};

export interface PixelFormat {
  readonly encoding: Encoding;
  /** The data bits that have a channel. */
  readonly lanes: number;
  readonly byteOrder: ByteOrder;
  readonly dotOrder: readonly [DotOrder, DotOrder];
  readonly yuv: YuvFormula;
  readonly invert: boolean;
  /** Stretch a narrow bus to full scale, rather than take its missing low bits as 0. */
  readonly fullScale: boolean;
}

/** Writes the pixels of `words` into `rgb`, which is just long enough. Missing words are 0. */
type Painter = (
  words: Int32Array,
  rgb: Uint8ClampedArray,
  format: PixelFormat,
  row: number,
) => void;

interface Codec {
  /** So many clocks carry so many pixels. */
  readonly group: (lanes: number) => readonly [clocks: number, pixels: number];
  readonly paint: Painter;
}

/** The bits that are set, highest first. */
function bitsOf(lanes: number): number[] {
  return [7, 6, 5, 4, 3, 2, 1, 0].filter((bit) => lanes & (1 << bit));
}

function dots(orderOf: (format: PixelFormat, row: number) => DotOrder, clocks: number): Codec {
  const paint: Painter = (words, rgb, format, row) => {
    const order = orderOf(format, row);
    const [r, g, b] = ['R', 'G', 'B'].map((colour) => order.indexOf(colour));
    for (let i = 0, at = 0; at < rgb.length; i += clocks, at += 3) {
      rgb[at] = words[i + r] & 0xff;
      rgb[at + 1] = words[i + g] & 0xff;
      rgb[at + 2] = words[i + b] & 0xff;
    }
  };
  return { group: () => [clocks, 1], paint };
}

const parallel: Codec = {
  group: () => [1, 1],
  paint: (words, rgb) => {
    for (let i = 0, at = 0; at < rgb.length; i++, at += 3) {
      rgb[at] = words[i] & 0xff;
      rgb[at + 1] = (words[i] >> 8) & 0xff;
      rgb[at + 2] = (words[i] >> 16) & 0xff;
    }
  },
};

const yuv422: Codec = {
  group: () => [4, 2],
  paint: (words, rgb, { byteOrder, yuv }) => {
    const parts = byteOrder.split(/(?=[CY])/);
    const [cbAt, crAt, yAt] = ['Cb', 'Cr', 'Y'].map((part) => parts.indexOf(part));
    for (let i = 0, at = 0; at < rgb.length; i += 4) {
      const cb = (words[i + cbAt] & 0xff) - 128;
      const cr = (words[i + crAt] & 0xff) - 128;
      const first = words[i + yAt] & 0xff;
      const second = words[i + yAt + 2] & 0xff;
      for (let half = 0; half < 2; half++, at += 3) {
        const own = half === 0 || yuv.luma === 'first' ? first : second;
        const luma = yuv.gain * ((yuv.luma === 'mean' ? (first + second) / 2 : own) - yuv.black);
        rgb[at] = luma + yuv.rCr * cr;
        rgb[at + 1] = luma - yuv.gCr * cr - yuv.gCb * cb;
        rgb[at + 2] = luma + yuv.bCb * cb;
      }
    }
  },
};

function twoBytes(highAt: 0 | 1): Codec {
  const paint: Painter = (words, rgb) => {
    for (let i = 0, at = 0; at < rgb.length; i += 2, at += 3) {
      const pixel = ((words[i + highAt] & 0xff) << 8) | (words[i + 1 - highAt] & 0xff);
      rgb[at] = ((pixel >> 8) & 0xf8) | (pixel >> 13);
      rgb[at + 1] = ((pixel >> 3) & 0xfc) | ((pixel >> 9) & 3);
      rgb[at + 2] = ((pixel << 3) & 0xf8) | ((pixel >> 2) & 7);
    }
  };
  return { group: () => [2, 1], paint };
}

function packed(order: (bits: number[]) => number[]): Codec {
  const paint: Painter = (words, rgb, { lanes }) => {
    const bits = order(bitsOf(lanes));
    for (let i = 0, at = 0; at < rgb.length; i++) {
      for (const bit of bits) rgb.fill((words[i] >> bit) & 1 ? 255 : 0, at, (at += 3));
    }
  };
  return { group: (lanes) => [1, Math.max(1, bitsOf(lanes).length)], paint };
}

const grey: Codec = {
  group: () => [1, 1],
  paint: (words, rgb) => {
    for (let at = 0; at < rgb.length; at++) rgb[at] = words[Math.floor(at / 3)] & 0xff;
  },
};

const serialRgb = dots(() => 'RGB', 3);

/** For an 8-bit bus. */
const CODECS: Record<Encoding, Codec> = {
  'delta-rgb': dots(({ dotOrder }, row) => dotOrder[row & 1], 3),
  'serial-rgb': serialRgb,
  'rgb-dummy': dots(() => 'RGB', 4),
  yuv422,
  rgb24: parallel,
  rgb666: serialRgb,
  rgb565: twoBytes(0),
  'rgb565-le': twoBytes(1),
  grey,
  mono: packed((bits) => bits),
  'mono-lsb': packed((bits) => bits.reverse()),
};

/** On a bus with a lane for each colour bit, RGB565 and RGB666 take one clock a pixel. */
function codecOf({ encoding, lanes }: Pick<PixelFormat, 'encoding' | 'lanes'>): Codec {
  return lanes > 0xff && /^rgb\d/.test(encoding) ? parallel : CODECS[encoding];
}

/** The fewest clocks that carry whole pixels, and how many pixels those are. */
export function pixelGroup(
  format: Pick<PixelFormat, 'encoding' | 'lanes'>,
): ReturnType<Codec['group']> {
  return codecOf(format).group(format.lanes);
}

export function pixelsIn(clocks: number, format: PixelFormat): number {
  const [groupClocks, pixels] = pixelGroup(format);
  return Math.ceil(clocks / groupClocks) * pixels;
}

export function paintLine(
  words: Int32Array,
  rgb: Uint8ClampedArray,
  format: PixelFormat,
  row: number,
): void {
  codecOf(format).paint(words, rgb, format, row);
}

/** Applies `fullScale` and `invert` to a painted picture. */
export function adjustLevels(rgb: Uint8ClampedArray, format: PixelFormat): void {
  const { encoding, lanes, fullScale, invert } = format;
  const isScaled = fullScale && !['yuv422', 'mono', 'mono-lsb'].includes(encoding);
  for (let colour = 0; colour < 3; colour++) {
    const own = (codecOf(format) === parallel ? lanes >> (8 * colour) : lanes) & 0xff;
    const depth = isScaled && own !== 0 ? 8 - Math.log2(own & -own) : 8;
    if (depth === 8 && !invert) continue;
    const table = Uint8Array.from({ length: 256 }, (_, level) => {
      // Repeating the high bits below themselves maps all ones to 255, as display hardware does.
      let scaled = level;
      for (let shift = depth; shift < 8; shift += depth) scaled |= level >> shift;
      return invert ? 255 - scaled : scaled;
    });
    for (let at = colour; at < rgb.length; at += 3) rgb[at] = table[rgb[at]];
  }
}
