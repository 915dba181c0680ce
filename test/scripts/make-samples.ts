/** Writes the simulated captures in captures/samples: `npm run samples`. */
import { fileURLToPath } from 'node:url';
import {
  type Analyzer,
  type Board,
  BT656_NTSC,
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

for (const [name, [board, analyzer]] of Object.entries(SAMPLES)) {
  const path = fileURLToPath(new URL(`../../captures/samples/${name}.sr`, import.meta.url));
  await simulate({ untidiness: TIDY, ...board }, { driftPpm: 12, ...analyzer }).writeSr(path);
}
