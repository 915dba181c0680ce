/** Pictures for the simulated host to send. */
import type { Picture } from './board.ts';
import { seededRandom } from './random.ts';

type Colour = readonly number[];

/** @param colourAt takes x and y from 0 to 1 */
export function painted(colourAt: (x: number, y: number) => Colour): Picture {
  return (width, height) => {
    const rgb = new Uint8Array(width * height * 3);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      rgb.set(colourAt((x + 0.5) / width, (y + 0.5) / height).map(Math.round), pixel * 3);
    }
    return rgb;
  };
}

function blend(from: Colour, to: Colour, share: number): Colour {
  return from.map((value, index) => value + (to[index] - value) * share);
}

/** Colour bars over gradients. No dot is black, so the picture fills its window. */
export const testCard = painted((x, y) => {
  if (y >= 0.4) return [20 + 215 * x, 30 + (190 * (y - 0.4)) / 0.6, 235 - 110 * (x + y) + 10];
  const bar = 7 - Math.floor(x * 8);
  return [bar & 2, bar & 4, bar & 1].map((lit) => (lit ? 220 : 36));
});

/** A sun setting behind hills, over a strip of colour bars that makes wrong colours obvious. */
export const sunset = painted((x, y) => {
  if (y > 0.88) {
    const bar = 7 - Math.floor(x * 8);
    return [bar & 2, bar & 4, bar & 1].map((lit) => (lit ? 235 : 24));
  }
  const ridge = (level: number, height: number, waves: number, shift: number): boolean =>
    y > level + height * Math.abs(((x * waves + shift) % 1) - 0.5) + 0.012 * Math.sin(x * 23);
  if (ridge(0.7, 0.2, 1.3, 0.35)) return blend([22, 84, 78], [12, 40, 48], (y - 0.7) * 5);
  if (ridge(0.56, 0.26, 2.1, 0.8)) return blend([66, 60, 128], [40, 70, 110], (y - 0.56) * 3);
  if (ridge(0.44, 0.3, 3.2, 0.1)) return blend([150, 78, 138], [104, 64, 132], (y - 0.44) * 3);
  if (Math.hypot((x - 0.6) * (4 / 3), y - 0.4) < 0.19) {
    return blend([255, 240, 150], [255, 170, 70], (y - 0.21) / 0.38);
  }
  if (y < 0.3) return blend([28, 44, 120], [190, 90, 150], y / 0.3);
  return blend([190, 90, 150], [255, 160, 90], (y - 0.3) / 0.32);
});

/** Every dot at random but never black: each lane toggles on half the clocks. */
export function noise(seed: number): Picture {
  return (width, height) => {
    const random = seededRandom(seed);
    return Uint8Array.from({ length: width * height * 3 }, () => 1 + random() * 255);
  };
}

/** The picture inside a black border of so many pixels. */
export function bordered(picture: Picture, border: number): Picture {
  return (width, height) =>
    picture(width, height).map((value, dot) => {
      const [x, y] = [Math.floor(dot / 3) % width, Math.floor(dot / 3 / width)];
      return Math.min(x, y, width - 1 - x, height - 1 - y) < border ? 0 : value;
    });
}
