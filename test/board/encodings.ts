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
  /** Puts them in `words`, and leaves in `rgb`, from `at` on, what they hold of the pixels. */
  encode(words: Int32Array, rgb: Uint8Array, at: number, line: number, clocksLeft: number): void;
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
  const rgb = new Uint8Array(picture(width, height));
  const words = new Int32Array(activeClocks * height);
  const sent = new Int32Array(group.clocks);
  for (let line = 0; line < height; line++) {
    for (let clock = 0, x = 0; clock < activeClocks; clock += group.clocks, x += group.pixels) {
      const left = activeClocks - clock;
      group.encode(sent, rgb, (line * width + x) * 3, line, left);
      for (let word = 0; word < Math.min(group.clocks, left); word++)
        words[line * activeClocks + clock + word] = sent[word];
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
      return withDummy(dummyPhase);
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
    encode(words, rgb, at, line, clocksLeft) {
      for (let dot = 0; dot < 3; dot++) {
        const colour = at + colours[line % 2][dot];
        words[dot] = dot < clocksLeft ? rgb[colour] : (rgb[colour] = 0);
      }
    },
  };
}

function withDummy(phase: number): Group {
  return {
    pixels: 1,
    clocks: 4,
    encode(words, rgb, at) {
      for (let clock = 0; clock < 4; clock++) words[clock] = clock === phase ? 0 : rgb[at++];
    },
  };
}

function parallel([red, green, blue]: readonly number[]): Group {
  return {
    pixels: 1,
    clocks: 1,
    encode(words, rgb, at) {
      words[0] = ((rgb[at] &= red) << 16) | ((rgb[at + 1] &= green) << 8) | (rgb[at + 2] &= blue);
    },
  };
}

function twoBytes(lowFirst: boolean): Group {
  return {
    pixels: 1,
    clocks: 2,
    encode(words, rgb, at) {
      const word =
        ((rgb[at] &= 0xf8) << 8) | ((rgb[at + 1] &= 0xfc) << 3) | ((rgb[at + 2] &= 0xf8) >> 3);
      words[lowFirst ? 0 : 1] = word & 0xff;
      words[lowFirst ? 1 : 0] = word >> 8;
    },
  };
}

const [KR, KG, KB] = [0.299, 0.587, 0.114];

function lumaAt(rgb: Uint8Array, at: number): number {
  return KR * rgb[at] + KG * rgb[at + 1] + KB * rgb[at + 2];
}

function grey(bits: number): Group {
  const mask = 0xff00 >> bits;
  return {
    pixels: 1,
    clocks: 1,
    encode(words, rgb, at) {
      words[0] = rgb[at] = rgb[at + 1] = rgb[at + 2] = Math.round(lumaAt(rgb, at)) & mask;
    },
  };
}

function mono(lanes: number, leftmostLowest: boolean): Group {
  return {
    pixels: lanes,
    clocks: 1,
    encode(words, rgb, at) {
      words[0] = 0;
      for (let pixel = 0; pixel < lanes; pixel++, at += 3) {
        const isLit = lumaAt(rgb, at) >= 128;
        rgb.fill(isLit ? 255 : 0, at, at + 3);
        if (isLit) words[0] |= 1 << (leftmostLowest ? 8 - lanes + pixel : 7 - pixel);
      }
    },
  };
}

/** ITU-R BT.601, limited range; a pair of pixels shares the mean of its chromas. */
function yuv(order: string): Group {
  const [blueScale, redScale] = [224 / 255 / (2 * (1 - KB)), 224 / 255 / (2 * (1 - KR))];
  const components: string[] = order.match(/Y|Cb|Cr/g) ?? [];
  const [firstYAt, cbAt, crAt] = ['Y', 'Cb', 'Cr'].map((name) => components.indexOf(name));
  const held = new Uint8ClampedArray(3);
  return {
    pixels: 2,
    clocks: 4,
    encode(words, rgb, at) {
      const [left, right] = [lumaAt(rgb, at), lumaAt(rgb, at + 3)];
      const cb = Math.round(((rgb[at + 2] + rgb[at + 5] - left - right) / 2) * blueScale);
      const cr = Math.round(((rgb[at] + rgb[at + 3] - left - right) / 2) * redScale);
      words[cbAt] = 128 + cb;
      words[crAt] = 128 + cr;
      for (let pixel = 0; pixel < 2; pixel++) {
        const y = Math.round(((pixel === 0 ? left : right) * 219) / 255);
        words[firstYAt + 2 * pixel] = 16 + y;
        const luma = (y * 255) / 219;
        const red = (held[0] = luma + cr / redScale);
        const blue = (held[2] = luma + cb / blueScale);
        held[1] = (luma - KR * red - KB * blue) / KG;
        for (let colour = 0; colour < 3; colour++) rgb[at++] = held[colour];
      }
    },
  };
}
