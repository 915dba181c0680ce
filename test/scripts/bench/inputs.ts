/**
 * The benchmark's simulated captures. An input's name is a scene, how often it is repeated, and a
 * format: `photo.sr`, `troubled-x10.sal`. Each is made once and kept in the system's temporary folder.
 */
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Board,
  BT656_NTSC,
  DCS,
  type DcsHost,
  draw,
  type Fault,
  photo,
  pinsOf,
  RGB24_HV,
  simulate,
  simulateDcs,
  type Step,
  UPS051,
  UPS052_320,
  type Video,
  windowOf,
} from '../../board/index.ts';
import type { Recording } from '../../board/recording.ts';
import { WRITERS } from './writers.ts';

export const FOLDER = join(tmpdir(), 'panelscope-bench');

const ANALYZER = { sampleRateHz: 200e6, driftPpm: 30, jitterNs: 0.2 };
const UPS051_INIT = [0x051e, 0x040b, 0x055f];
const BT656_INIT = [0x051e, 0x046b, 0x0616, 0x055f];

function video(mode: Video, fields: number, more: Board = {}, analyzer = ANALYZER): Recording {
  const board = { video: { ...mode, picture: photo, fields }, ...more };
  const pins = pinsOf(board);
  const probes = [...pins, ...Array<null>(Math.max(0, 16 - pins.length)).fill(null)];
  return simulate(board, { ...analyzer, probes });
}

function ups051(fields: number, faults: Fault[] = [], analyzer = ANALYZER): Recording {
  return video(UPS051, fields, { serial: UPS051_INIT, faults }, analyzer);
}

/** Faults in every field, another mode from halfway on, and a stop in the last field. */
function troubled(mode: Video, other: Partial<Video>, fields: number, serial?: number[]) {
  const faults: Fault[] = [
    { kind: 'setup', pins: ['d3'], ns: 2, lines: [50, 150] },
    { kind: 'line-length', clocks: mode.clocksPerLine + 4, lines: [100] },
    { kind: 'glitch', clock: 300, ns: 6, lines: [120] },
    { kind: 'stop', from: { field: fields - 1, line: 130 } },
  ];
  const perField = (field: number) => (field >= fields / 2 ? { ...other, fields } : undefined);
  return video({ ...mode, perField }, fields, { serial, faults });
}

function dcs(bus: DcsHost['bus'], clockHz: number, sampleRateHz: number, script: Step[]) {
  return simulateDcs({ bus, clockHz, script }, { ...ANALYZER, sampleRateHz });
}

const SCREEN = { width: 240, height: 320 };
const frame = (): Step[] => draw(photo(SCREEN.width, SCREEN.height), SCREEN);

/** Three commands for each pixel. */
function dots(count: number): Step[] {
  return Array.from({ length: count }, (_, n) => [
    ...windowOf({ x: n % 240, y: Math.floor(n / 240), width: 1, height: 1 }),
    { command: DCS.RAMWR, pixels: [n & 0xff, 0] },
  ]).flat();
}

/** Each small picture comes with a reset, no wait, another depth, broken words and a pause. */
function troubledScript(): Step[] {
  const area = { width: 60, height: 40 };
  return Array.from({ length: 20 }, (_, n): Step[] => [
    { resetUs: 5 },
    { command: DCS.SLPOUT },
    { command: DCS.COLMOD, data: [n % 2 ? 0x55 : 0x66] },
    { command: DCS.MADCTL, data: [(n << 5) & 0xe0] },
    ...draw(photo(area.width, area.height), { ...area, x: 12 * n }, n % 3 ? 16 : 18),
    ...dots(20),
    { command: DCS.CASET, data: [0, 9, 0, 1], csEarly: 3 },
    { strayClocks: 3 },
    { command: 0xa7, data: [n] },
    { read: DCS.RDDID, answer: [0x85, 0x85, 0x52] },
    { waitMs: 0.5 },
  ]).flat();
}

const SCENES: Record<string, () => Recording> = {
  photo: () => ups051(60),
  'photo-quarter': () => ups051(15),
  'photo-eighth': () => ups051(8),
  'photo-field': () => ups051(1),
  'photo-violations': () => ups051(60, [{ kind: 'hold', pins: 'all', ns: 1.5 }]),
  'photo-24msps': () => ups051(60, [], { ...ANALYZER, sampleRateHz: 24e6 }),
  'photo-rgb24': () => video(RGB24_HV, 30),
  'photo-bt656': () => video(BT656_NTSC, 60, { serial: BT656_INIT }),
  spi: () => dcs('4-line', 40e6, 200e6, frame()),
  i8080: () => dcs('8080', 15e6, 100e6, frame()),
  commands: () => dcs('4-line', 10e6, 50e6, dots(3334)),

  troubled: () => troubled(UPS051, UPS052_320, 12, UPS051_INIT),
  'troubled-short': () => troubled(UPS051, UPS052_320, 2, UPS051_INIT),
  'troubled-rgb24': () => troubled(RGB24_HV, { clockHz: 0.9 * RGB24_HV.clockHz }, 8),
  'troubled-bt656': () => troubled(BT656_NTSC, { linesPerField: 312.5 }, 12, BT656_INIT),
  'troubled-spi': () => dcs('4-line', 40e6, 200e6, troubledScript()),
  'troubled-3-line': () => dcs('3-line', 10e6, 50e6, troubledScript()),
  'troubled-i8080': () => dcs('8080', 15e6, 100e6, troubledScript()),
};

async function make(name: string): Promise<void> {
  const path = join(FOLDER, name);
  if (existsSync(path)) return;
  console.error(`Making ${name}`);
  const [, scene, times = 1, format] = /^(.*?)(?:-x(\d+))?\.(\w+)$/.exec(name) ?? [];
  const draft = `${path}.${process.pid}.part`;
  await WRITERS[format](SCENES[scene](), Number(times), draft);
  renameSync(draft, path);
}

// A process of its own makes those that it is given, because a child's peak memory starts at that
// of its parent.
if (process.argv[1] === import.meta.filename) {
  mkdirSync(FOLDER, { recursive: true });
  for (const name of process.argv.slice(2)) await make(name);
}
