/** Slips and leans, against pictures that move or slant by design. */
import { describe, expect, test } from 'vitest';
import type { Picture } from '../../board/board.ts';
import {
  colourBars,
  menu,
  noise,
  painted,
  photo,
  shifted,
  testCard,
  textConsole,
  TINY,
  type Video,
} from '../../board/index.ts';
import { analyzeBoard } from '../analyze-board.ts';

const [WIDTH, HEIGHT] = [128, 96];
const SMALL: Video = {
  ...TINY,
  encoding: 'rgb24',
  framing: 'sync+de',
  clocksPerLine: 150,
  activeClocks: WIDTH,
  linesPerField: 104,
  activeLines: HEIGHT,
};
const SERIAL = { encoding: 'serial-rgb', clocksPerLine: 410, activeClocks: 3 * WIDTH } as const;

/** One field for each picture. */
async function shiftsIn(pictures: Picture[], changes: Partial<Video> = {}) {
  const perField = (field) => ({ picture: pictures[Math.max(0, field)] ?? pictures.at(-1) });
  const video = { ...SMALL, ...changes, fields: pictures.length, perField };
  const options = { encoding: video.encoding };
  const { checks } = await analyzeBoard({ video }, { sampleRateHz: 200e6 }, options);
  return checks.filter(({ id }) => id === 'picture.shift');
}

const behind = (picture, pixels, fromRow = 0) =>
  shifted(picture, (row) => (row >= fromRow ? pixels : 0));
const byPixel = (colourAt) =>
  painted((x, y) => colourAt(Math.floor(x * WIDTH), Math.floor(y * HEIGHT)));
const grey = (level) => [level, level, level];
const bands = byPixel((_, y) => grey(y & 16 ? 240 : 200));
/** Moved within its rows, round the edge or with black coming in. */
const scrolled = (picture, pixels, isRound) => (width, height) => {
  const rgb = picture(width, height);
  return rgb.map((_, dot) => {
    const isNew = Math.floor(dot / 3) % width < pixels;
    return isNew && !isRound ? 0 : rgb[dot - 3 * (isNew ? pixels - width : pixels)];
  });
};

describe('a slip', () => {
  test.for([
    ['a photo', photo, 37, '37 pixels right', {}],
    ['a photo, by over a row', photo, 150, '150 pixels right', {}],
    ['a menu', menu, -9, '9 pixels left', {}],
    ['a console', textConsole, 5, '5 pixels right', {}],
    ['colour bars', colourBars, 20, '20 pixels right', {}],
    ['serial RGB with no DE', photo, 11, '11 pixels right', { ...SERIAL, framing: 'sync' }],
  ] as const)('of %s is measured and placed', async ([, picture, pixels, words, changes]) => {
    const after = behind(picture, pixels);
    const pictures = [picture, behind(picture, pixels, 52), after, after];
    const [shift, ...others] = await shiftsIn(pictures, changes);
    expect(others).toEqual([]);
    expect(shift).toMatchObject({ status: 'warn', count: 1, places: [{ line: 4 + 52 }] });
    expect(shift.message).toContain(words);
  });

  test.for([
    ['between two fields', [photo, behind(photo, 30), behind(photo, 30)]],
    ['in the first field', [behind(photo, 30, 40), behind(photo, 30), behind(photo, 30)]],
    ['in the last field', [photo, behind(photo, 30, 40)]],
    ['for one field', [photo, behind(photo, 30, 40), photo]],
    ['before the capture', Array(2).fill(behind(testCard, 30))],
    ['before the capture, in bands', Array(2).fill(behind(bands, 30))],
  ] as const)('%s is found', async ([, pictures]) => {
    expect(await shiftsIn([...pictures])).toMatchObject([
      { count: 1, message: expect.stringContaining('30 pixels right') },
    ]);
  });
});

describe('a lean', () => {
  test.for([
    ['a photo', photo, 4, '4 pixels right'],
    ['bands', bands, -3, '3 pixels left'],
    ['a ramp', byPixel((x) => grey(2 * x)), 1, '1 pixel right'],
    ['a menu', menu, 4, '4 pixels right'],
    ['colour bars', colourBars, 1, '1 pixel right'],
    ['a test card', testCard, -8, '8 pixels left'],
  ] as const)('of %s is measured', async ([, picture, pixels, words]) => {
    expect(await shiftsIn([shifted(picture, (row) => row * pixels)])).toMatchObject([
      { message: expect.stringContaining(`each row lies ${words}`) },
    ]);
  });
});

describe('nothing is raised for', () => {
  const still = (picture) => [picture, picture];
  const steps = (pixels, moved) => pixels.map(moved);
  const box = (left) => byPixel((x, y) => grey(y > 50 && x > left && x < left + 20 ? 250 : 60));

  test.for([
    ...Object.entries({
      photo,
      menu,
      textConsole,
      colourBars,
      testCard,
      bands,
      noise: noise(1),
    }).map(([name, picture]) => [`a still ${name}`, still(picture)]),
    ['steady movement', steps([0, 4, 8, 12], (pixels) => behind(photo, pixels))],
    ['scrolling round', steps([6, 12, 18], (pixels) => scrolled(photo, pixels, true))],
    ['one step round', steps([0, 9, 9], (pixels) => scrolled(photo, pixels, true))],
    ['one step aside', steps([0, 9, 9], (pixels) => scrolled(textConsole, pixels, false))],
    [
      'a console that scrolls up',
      steps([0, -12, -12], (rows) => behind(textConsole, rows * WIDTH)),
    ],
    ['a box that moves once', steps([10, 30, 30], box)],
    ['another screen', [menu, photo, photo]],
    ['diagonal stripes', still(byPixel((x, y) => grey((x + y) % 32 < 16 ? 240 : 20)))],
    ['a diagonal gradient', still(byPixel((x, y) => grey(20 + x + y)))],
    [
      'a diagonal over bands',
      still(byPixel((x, y) => grey(Math.abs(x - y - 9) < 4 ? 255 : 2 * y))),
    ],
    [
      'a cross',
      still(
        byPixel((x, y) =>
          grey(Math.abs(Math.abs(x - 64) - 2 * Math.abs(y - 48)) < 4 ? 255 : 2 * y),
        ),
      ),
    ],
    ['a split from the corner', still(byPixel((x, y) => grey(x > y ? 255 : 2 * y)))],
    ['a line from the corner', still(byPixel((x, y) => grey(x >= y && x < y + 3 ? 255 : 2 * y)))],
    ['a side bar', still(byPixel((x, y) => grey(x > 20 && x < 40 ? 255 : 2 * y)))],
  ] as [string, Picture[]][])('%s', async ([, pictures]) => {
    expect(await shiftsIn(pictures)).toEqual([]);
  });
});
