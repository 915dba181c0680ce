/** Pictures for the simulated host to send. */
import type { Picture } from './board.ts';
import { seededRandom } from './random.ts';

type Colour = readonly number[];

/** Paints each size once, and hands out copies. */
function remembered(picture: Picture): Picture {
  const sizes = new Map<string, Uint8Array>();
  return (width, height) => {
    const size = `${width}x${height}`;
    const rgb = sizes.get(size) ?? picture(width, height);
    sizes.set(size, rgb);
    return rgb.slice();
  };
}

/** @param colourAt takes x and y from 0 to 1 */
export function painted(colourAt: (x: number, y: number) => Colour): Picture {
  return remembered((width, height) => {
    const rgb = new Uint8Array(width * height * 3);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const colour = colourAt((x + 0.5) / width, (y + 0.5) / height);
        for (let dot = 0; dot < 3; dot++) rgb[at++] = Math.round(colour[dot]);
      }
    }
    return rgb;
  });
}

function blend(from: Colour, to: Colour, share: number): Colour {
  return [
    from[0] + (to[0] - from[0]) * share,
    from[1] + (to[1] - from[1]) * share,
    from[2] + (to[2] - from[2]) * share,
  ];
}

/** White, yellow, cyan, green, magenta, red, blue and black, from x = 0 to 1. */
function barAt(x: number, lit: number, dark: number): Colour {
  const bar = 7 - Math.floor(x * 8);
  return [bar & 2 ? lit : dark, bar & 4 ? lit : dark, bar & 1 ? lit : dark];
}

/** They end in black, so the picture does not show where its window ends. */
export const colourBars = painted((x) => barAt(x, 255, 0));

/**
 * For tests in which the picture does not matter. It fills its window and moves every lane, but has
 * too few levels for an analysis to search it for crossed lanes.
 */
export const stripes = painted((x) =>
  Math.floor(x * 8) % 2 ? [0xaa, 0x55, 0xcc] : [0x55, 0xaa, 0x33],
);

/** Colour bars over gradients. No dot is black, so the picture fills its window. */
export const testCard = painted((x, y) => {
  if (y >= 0.4) return [20 + 215 * x, 30 + (190 * (y - 0.4)) / 0.6, 235 - 110 * (x + y) + 10];
  return barAt(x, 220, 36);
});

/** A sun setting behind hills, over a strip of colour bars that makes wrong colours obvious. */
export const sunset = painted((x, y) => {
  if (y > 0.88) return barAt(x, 235, 24);
  const ripple = 0.012 * Math.sin(x * 23);
  const ridge = (level: number, height: number, waves: number, shift: number): boolean =>
    y > level + height * Math.abs(((x * waves + shift) % 1) - 0.5) + ripple;
  if (ridge(0.7, 0.2, 1.3, 0.35)) return blend([22, 84, 78], [12, 40, 48], (y - 0.7) * 5);
  if (ridge(0.56, 0.26, 2.1, 0.8)) return blend([66, 60, 128], [40, 70, 110], (y - 0.56) * 3);
  if (ridge(0.44, 0.3, 3.2, 0.1)) return blend([150, 78, 138], [104, 64, 132], (y - 0.44) * 3);
  if (Math.hypot((x - 0.6) * (4 / 3), y - 0.4) < 0.19) {
    return blend([255, 240, 150], [255, 170, 70], (y - 0.21) / 0.38);
  }
  if (y < 0.3) return blend([28, 44, 120], [190, 90, 150], y / 0.3);
  return blend([190, 90, 150], [255, 160, 90], (y - 0.3) / 0.32);
});

/** The sunset as a camera would take it: with grain, so that the low lanes are busy. */
export const photo = remembered((width, height) => {
  const random = seededRandom(2);
  const rgb = sunset(width, height);
  for (let dot = 0; dot < rgb.length; dot++)
    rgb[dot] = Math.min(255, Math.max(1, rgb[dot] + 6 * (random() - random())));
  return rgb;
});

/** Ragged lines of grey glyphs on black: all lanes move together, and most of the window is dark. */
export const textConsole: Picture = (width, height) => {
  const [cellWidth, cellHeight] = [8, 12];
  const random = seededRandom(3);
  const rgb = new Uint8Array(width * height * 3);
  for (let top = 0; top + cellHeight <= height; top += cellHeight) {
    const right = (0.2 + 0.7 * random()) * width;
    for (let left = 0; left + cellWidth <= right; left += cellWidth) {
      const isSpace = left > 0 && random() < 0.15;
      for (let y = top + 2; y < top + cellHeight - 2 && !isSpace; y++) {
        for (let x = left + 1; x < left + cellWidth - 2; x++) {
          if (random() < 0.45) rgb.fill(0xaa, (y * width + x) * 3, (y * width + x + 1) * 3);
        }
      }
    }
  }
  return rgb;
};

/** A title bar and five buttons, one of them chosen, in four flat colours. */
export const menu = painted((x, y) => {
  if (y < 0.12) return [32, 96, 192];
  const row = (y - 0.18) / 0.16;
  if (x < 0.08 || x > 0.92 || row < 0 || row >= 5 || row % 1 > 0.75) return [240, 240, 240];
  return Math.floor(row) === 1 ? [255, 160, 0] : [200, 200, 208];
});

/** Every dot at random but never black: each lane toggles on half the clocks. */
export function noise(seed: number): Picture {
  return (width, height) => {
    const random = seededRandom(seed);
    return new Uint8Array(width * height * 3).map(() => 1 + random() * 255);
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

/**
 * The picture from a memory that is read so many pixels behind on each row. A step from some row on
 * is a slip, a multiple of the row is a lean, and another figure in each field makes it move.
 */
export function shifted(picture: Picture, pixelsOn: (row: number) => number): Picture {
  return (width, height) => {
    const memory = picture(width, height);
    const rgb = new Uint8Array(memory.length);
    for (let row = 0, dot = 0; row < height; row++) {
      const ahead = memory.length - ((3 * pixelsOn(row)) % memory.length);
      for (; dot < (row + 1) * width * 3; dot++) rgb[dot] = memory[(dot + ahead) % memory.length];
    }
    return rgb;
  };
}
