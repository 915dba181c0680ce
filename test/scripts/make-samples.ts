/** Writes the simulated captures in captures/samples: `npm run samples`. */
import { fileURLToPath } from 'node:url';
import {
  type Analyzer,
  type Board,
  BT656_NTSC,
  colourBars,
  DCS,
  draw,
  init,
  packed,
  simulateDcs,
  windowOf,
  pinsOf,
  shuffled,
  simulate,
  sunset,
  TIDY,
  UPS051,
} from '../board/index.ts';

/** For an A027DN02: reset, standby, UPS051, run. */
const INIT = [0x051e, 0x055e, 0x040b, 0x055f];

const video = { ...UPS051, picture: sunset };
const bt656: Board = { video: { ...BT656_NTSC, picture: sunset } };

const SAMPLES: Record<string, [Board, Analyzer]> = {
  healthy: [{ video, serial: INIT }, { sampleRateHz: 250e6 }],
  'late-porch': [{ video: { ...video, hStart: 74 }, serial: INIT }, { sampleRateHz: 250e6 }],
  'unnamed-bt656': [
    bt656,
    { sampleRateHz: 125e6, names: 'numbered', probes: shuffled(pinsOf(bt656), 1) },
  ],
  'init-only': [{ serial: INIT }, { sampleRateHz: 50e6 }],
};

const pathOf = (name: string): string =>
  fileURLToPath(new URL(`../../captures/samples/${name}.sr`, import.meta.url));

for (const [name, [board, analyzer]] of Object.entries(SAMPLES)) {
  await simulate({ untidiness: TIDY, ...board }, { driftPpm: 12, ...analyzer }).writeSr(
    pathOf(name),
  );
}

/** For an ST7789V: a picture, and then a sprite through a window that ends at its start plus its size. */
const script = [
  ...init(),
  ...draw(sunset(120, 90), { width: 120, height: 90 }),
  { waitMs: 20 },
  ...windowOf({ x: 40, y: 10, width: 41, height: 31 }),
  { command: DCS.RAMWR, pixels: packed(colourBars(40, 30)) },
];
await simulateDcs({ bus: '4-line', script, tidy: true }).writeSr(pathOf('dcs-window'));
