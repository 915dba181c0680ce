/** Turns a picture into the words of its active lines, and into what those words still hold of it. */
import type { Picture, Video } from './board.ts';
import { testCard } from './pictures.ts';

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly rgb: Uint8Array;
}

interface Encoded {
  /** `activeClocks` words for each active line. */
  readonly words: Int32Array;
  /** Bits and dots that are not sent are 0. */
  readonly frame: Frame;
}

/** So many pixels go out as so many words. */
interface Group {
  readonly pixels: number;
  readonly clocks: number;
  /** Returns the words, and leaves in `rgb` what they hold of the pixels. */
  encode(rgb: Uint8Array, line: number, clocksLeft: number): number[];
}

const cache = new WeakMap<Picture, Map<string, Encoded>>();

/** Painting costs more than sending, so each picture is encoded once for each format. */
export function encodePicture(video: Video): Encoded {
  const { picture = testCard, encoding, activeClocks, activeLines } = video;
  const { dotOrder, byteOrder, dummyPhase, busBits } = video;
  const key = [
    encoding,
    activeClocks,
    activeLines,
    dotOrder,
    byteOrder,
    dummyPhase,
    busBits,
  ].join();
  const formats = cache.get(picture) ?? new Map<string, Encoded>();
  const encoded = formats.get(key) ?? encode(video, picture);
  cache.set(picture, formats.set(key, encoded));
  return encoded;
}

/** The words that repeat while the bus rests. */
export function restWords(video: Video): number[] {
  if (video.restWord !== undefined) return [video.restWord];
  if (video.encoding !== 'yuv422') return [0];
  return video.byteOrder?.startsWith('Y') ? [0x10, 0x80] : [0x80, 0x10];
}

function encode(video: Video, picture: Picture): Encoded {
  const { activeClocks, activeLines: height } = video;
  const group = groupOf(video);
  const width = Math.ceil(activeClocks / group.clocks) * group.pixels;
  const rgb = Uint8Array.from(picture(width, height));
  const words = new Int32Array(activeClocks * height);
  for (let line = 0; line < height; line++) {
    for (let clock = 0, x = 0; clock < activeClocks; clock += group.clocks, x += group.pixels) {
      const at = (line * width + x) * 3;
      const left = activeClocks - clock;
      const sent = group.encode(rgb.subarray(at, at + group.pixels * 3), line, left);
      words.set(sent.slice(0, left), line * activeClocks + clock);
    }
  }
  return { words, frame: { width, height, rgb } };
}

function groupOf(video: Video): Group {
  const { encoding, busBits = 8, dummyPhase = 3 } = video;
  switch (encoding) {
    case 'delta-rgb':
      return dots(video.dotOrder ?? ['RGB', 'GBR']);
    case 'serial-rgb':
      return dots(['RGB', 'RGB']);
    case 'rgb-dummy':
      return { pixels: 1, clocks: 4, encode: (rgb) => [...rgb].toSpliced(dummyPhase, 0, 0) };
    case 'yuv422':
      return yuv(video.byteOrder ?? 'CbYCrY');
    case 'rgb24':
      return parallel([0xff, 0xff, 0xff]);
    case 'rgb666':
      return parallel([0xfc, 0xfc, 0xfc]);
    case 'rgb565':
    case 'rgb565-le':
      return busBits === 16 ? parallel([0xf8, 0xfc, 0xf8]) : twoBytes(encoding === 'rgb565-le');
    case 'grey':
      return grey(busBits);
    case 'mono':
    case 'mono-lsb':
      return mono(busBits, encoding === 'mono-lsb');
  }
}

function dots(orders: readonly string[]): Group {
  const colours = orders.map((order) => [...order].map((letter) => 'RGB'.indexOf(letter)));
  return {
    pixels: 1,
    clocks: 3,
    encode: (rgb, line, clocksLeft) =>
      colours[line % 2].map((colour, dot) => (dot < clocksLeft ? rgb[colour] : (rgb[colour] = 0))),
  };
}

function parallel([red, green, blue]: readonly number[]): Group {
  return {
    pixels: 1,
    clocks: 1,
    encode: (rgb) => [((rgb[0] &= red) << 16) | ((rgb[1] &= green) << 8) | (rgb[2] &= blue)],
  };
}

function twoBytes(lowFirst: boolean): Group {
  return {
    pixels: 1,
    clocks: 2,
    encode(rgb) {
      const word = ((rgb[0] &= 0xf8) << 8) | ((rgb[1] &= 0xfc) << 3) | ((rgb[2] &= 0xf8) >> 3);
      return lowFirst ? [word & 0xff, word >> 8] : [word >> 8, word & 0xff];
    },
  };
}

const [KR, KG, KB] = [0.299, 0.587, 0.114];

function lumaAt(rgb: Uint8Array, pixel: number): number {
  return KR * rgb[pixel * 3] + KG * rgb[pixel * 3 + 1] + KB * rgb[pixel * 3 + 2];
}

function grey(bits: number): Group {
  const mask = 0xff00 >> bits;
  return {
    pixels: 1,
    clocks: 1,
    encode: (rgb) => [rgb.fill(Math.round(lumaAt(rgb, 0)) & mask)[0]],
  };
}

function mono(lanes: number, leftmostLowest: boolean): Group {
  return {
    pixels: lanes,
    clocks: 1,
    encode(rgb) {
      let word = 0;
      for (let pixel = 0; pixel < lanes; pixel++) {
        const isLit = lumaAt(rgb, pixel) >= 128;
        rgb.fill(isLit ? 255 : 0, pixel * 3, pixel * 3 + 3);
        if (isLit) word |= 1 << (leftmostLowest ? 8 - lanes + pixel : 7 - pixel);
      }
      return [word];
    },
  };
}

/** ITU-R BT.601, limited range; a pair of pixels shares the mean of its chromas. */
function yuv(order: string): Group {
  const [blueScale, redScale] = [224 / 255 / (2 * (1 - KB)), 224 / 255 / (2 * (1 - KR))];
  const components = order.match(/Y|Cb|Cr/g) ?? [];
  return {
    pixels: 2,
    clocks: 4,
    encode(rgb) {
      const lumas = [lumaAt(rgb, 0), lumaAt(rgb, 1)];
      const cb = Math.round(((rgb[2] + rgb[5] - lumas[0] - lumas[1]) / 2) * blueScale);
      const cr = Math.round(((rgb[0] + rgb[3] - lumas[0] - lumas[1]) / 2) * redScale);
      const ys = lumas.map((luma) => Math.round((luma * 219) / 255));
      const held = ys.flatMap((y) => {
        const luma = (y * 255) / 219;
        const [red, blue] = [luma + cr / redScale, luma + cb / blueScale];
        return [red, (luma - KR * red - KB * blue) / KG, blue];
      });
      rgb.set(Uint8ClampedArray.from(held));
      let pixel = 0;
      return components.map((name) =>
        name === 'Y' ? 16 + ys[pixel++] : 128 + (name === 'Cb' ? cb : cr),
      );
    },
  };
}
