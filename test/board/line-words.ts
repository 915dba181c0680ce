/** The levels of the video pins at each clock of a line. */
import type { Blanking, Fault, Video } from './board.ts';
import { encodePicture, restWords } from './encodings.ts';
import { DATA, maskOf } from './pins.ts';
import { seededRandom } from './random.ts';
import type { Line } from './raster.ts';

const [HSYNC, VSYNC, DE] = [maskOf('hsync'), maskOf('vsync'), maskOf('de')];

/** The levels of the syncs and DE when none is active. */
export function inactiveLevels(video: Video): number {
  return (
    (video.hsyncActive === 'high' ? 0 : HSYNC) |
    (video.vsyncActive === 'high' ? 0 : VSYNC) |
    (video.deActive === 'low' ? DE : 0)
  );
}

/** Takes the lines in order, since a VSYNC pulse may run across several. */
export class LineWords {
  private vsyncClocksLeft = 0;
  private lastWord: number | undefined;
  private readonly random = seededRandom(656);
  private buffer = new Int32Array(0);
  private video: Video | undefined;
  private picture: Int32Array = new Int32Array(0);

  constructor(private readonly blanking: Blanking) {}

  /** Valid until the next line. */
  of(line: Line): Int32Array {
    const { video } = line;
    if (video !== this.video) [this.video, this.picture] = [video, encodePicture(video).words];
    const row = line.line - video.vStart;
    const isActive = row >= 0 && row < video.activeLines;
    const words = this.blankLine(line, isActive ? row : null);
    if (isActive) {
      const { hStart, activeClocks } = video;
      const sent = Math.max(0, Math.min(activeClocks, words.length - hStart));
      const { picture } = this;
      for (let clock = 0; clock < sent; clock++) {
        words[hStart + clock] = picture[row * activeClocks + clock] | DE;
      }
    }
    if (video.framing === 'embedded') embedCodes(words, line, isActive);
    raise(words, HSYNC, 0, video.hSyncClocks ?? 1);
    this.addVsync(words, line);
    const inactive = inactiveLevels(video);
    for (let clock = 0; clock < words.length; clock++) words[clock] ^= inactive;
    return line.faults.reduce(miswired, words);
  }

  /** What the bus shows ahead of and behind this row of the picture, or all through a blank line. */
  private blankLine({ clocks, video, faults }: Line, row: number | null): Int32Array {
    if (this.buffer.length !== clocks) this.buffer = new Int32Array(clocks);
    const { buffer: words, picture } = this;
    if (faults.some(({ kind }) => kind === 'junk')) return words.map(() => this.random() * DATA);
    const { hStart, activeClocks, framing } = video;
    if (this.blanking === 'rest' || framing === 'embedded') {
      const [first, second = first] = restWords(video);
      for (let clock = 0; clock < clocks; clock++) {
        words[clock] = (clock ^ hStart) & 1 ? second : first;
      }
      return words;
    }
    const [start, end] = row === null ? [0, 0] : [row * activeClocks, (row + 1) * activeClocks];
    if (this.blanking === 'next-word') {
      return words.fill(picture[start]).fill(picture[end % picture.length], hStart);
    }
    words.fill((this.lastWord ??= picture[picture.length - 1]));
    return row === null ? words : words.fill((this.lastWord = picture[end - 1]), hStart);
  }

  private addVsync(words: Int32Array, { vsyncAt, video }: Line): void {
    raise(words, VSYNC, 0, this.vsyncClocksLeft);
    if (vsyncAt !== null) {
      this.vsyncClocksLeft = vsyncAt + (video.vSyncClocks ?? video.clocksPerLine);
      raise(words, VSYNC, vsyncAt, this.vsyncClocksLeft);
    }
    this.vsyncClocksLeft = Math.max(0, this.vsyncClocksLeft - words.length);
  }
}

function raise(words: Int32Array, mask: number, from: number, to: number): void {
  for (let clock = from; clock < Math.min(to, words.length); clock++) words[clock] |= mask;
}

/** ITU-R BT.656: FF 00 00, then 1 F V H and four protection bits. */
function embedCodes(words: Int32Array, line: Line, isActive: boolean): void {
  const [f, v] = [Number(line.isEvenField), Number(!isActive)];
  words.set(line.faults.find((fault) => fault.kind === 'ancillary')?.words ?? [], 4);
  for (const [code, h, at] of [
    ['eav', 1, 0],
    ['sav', 0, line.video.hStart - 4],
  ] as const) {
    const faults = line.faults.filter((fault) => 'code' in fault && fault.code === code);
    if (faults.some(({ kind }) => kind === 'lost-code') || at + 4 > words.length) continue;
    const bits = [1, f, v, h, v ^ h, f ^ h, f ^ v, f ^ v ^ h];
    const flipped = faults.find((fault) => fault.kind === 'flipped-code')?.bits ?? 0;
    words.set([0xff, 0, 0, bits.reduce((byte, bit) => byte * 2 + bit) ^ flipped], at);
  }
}

function miswired(words: Int32Array, fault: Fault): Int32Array {
  const driven = (word: number, mask: number, level: number): number =>
    level ? word | mask : word & ~mask;
  switch (fault.kind) {
    case 'stuck': {
      const mask = maskOf(fault.pin);
      return words.map((word) => driven(word, mask, fault.level));
    }
    case 'duplicate': {
      const [mask, source] = [maskOf(fault.pin), maskOf(fault.of)];
      return words.map((word) => driven(word, mask, word & source));
    }
    case 'crossed': {
      const [a, b] = fault.pins.map(maskOf);
      return words.map((word) => driven(driven(word, a, word & b), b, word & a));
    }
    default:
      return words;
  }
}
