/** The benchmark's simulated captures. They are made once and kept in the system's temporary folder. */
import { createWriteStream, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  type Board,
  BT656_NTSC,
  DCS,
  draw,
  simulateDcs,
  type Step,
  windowOf,
  noise,
  pinsOf,
  RGB24_HV,
  simulate,
  type Simulation,
  UPS051,
} from '../../board/index.ts';

import { zipOf } from '../../captures/exports.ts';
import { writeRepeated } from './repeated-session.ts';

export const FOLDER = join(tmpdir(), 'panelscope-bench');

const RATE_HZ = 200e6;
const ANALYZER = { sampleRateHz: RATE_HZ, driftPpm: 30, jitterNs: 0.2 };
const DSL_BLOCK_BYTES = 1 << 21;

function ups051(fields: number): Board {
  return { video: { ...UPS051, picture: noise(1), fields }, serial: [0x051e, 0x040b, 0x055f] };
}

type Writer = (simulation: Simulation, path: string) => Promise<void>;

const sr: Writer = (simulation, path) => simulation.writeSr(path);

/** Writes a line of text for each transition. */
function text(
  head: (names: string[]) => string,
  row: (tick: number, levels: number, changed: number, channels: number[]) => string,
): Writer {
  return ({ capture }, path) =>
    pipeline(async function* () {
      const channels = [...capture.channels.keys()];
      yield head(capture.channels.map(({ name }) => name));
      for await (const { before, count, ticks, levels, startTick } of capture.read(channels)) {
        let rows = startTick === 0 ? row(0, before, -1, channels) : '';
        for (let i = 0; i < count; i++) {
          rows += row(ticks[i], levels[i], levels[i] ^ (i > 0 ? levels[i - 1] : before), channels);
        }
        yield rows;
      }
    }, createWriteStream(path));
}

const idOf = (channel: number): string => String.fromCharCode(33 + channel);

const vcd = text(
  (names) =>
    `$version libsigrok 0.5.2 $end\n$comment Acquisition with 16/16 channels at 200 MHz $end\n` +
    `$timescale 1 ns $end\n${names.map((name, i) => `$var wire 1 ${idOf(i)} ${name} $end\n`).join('')}` +
    '$enddefinitions $end\n',
  (tick, levels, changed, channels) => {
    const values = channels
      .filter((c) => (changed >> c) & 1)
      .map((c) => ((levels >> c) & 1) + idOf(c));
    return `#${tick * 5} ${values.join(' ')}\n`;
  },
);

const csv = text(
  (names) => `Time [s],${names.join()}\n`,
  (tick, levels, _, channels) =>
    `${(tick / RATE_HZ).toFixed(9)},${channels.map((c) => (levels >> c) & 1).join()}\n`,
);

const dsl: Writer = async (simulation, path) => {
  const bytes = Buffer.concat([...simulation.samples()]);
  const samples = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  const names = simulation.capture.channels.map(({ name }) => name);
  const members: Record<string, string | Uint8Array> = {
    header:
      `[version]\nversion = 3\n[header]\ndevice mode = 0\ntotal samples = ${samples.length}\n` +
      `samplerate = 200 MHz\n${names.map((name, i) => `probe${i} = ${name}\n`).join('')}`,
  };
  for (const channel of names.keys()) {
    const plane = new Uint8Array(Math.ceil(samples.length / 64) * 8);
    for (let i = 0; i < samples.length; i++)
      plane[i >> 3] |= ((samples[i] >> channel) & 1) << (i & 7);
    for (let at = 0; at < plane.length; at += DSL_BLOCK_BYTES) {
      members[`L-${channel}/${at / DSL_BLOCK_BYTES}`] = plane.subarray(at, at + DSL_BLOCK_BYTES);
    }
  }
  writeFileSync(path, await zipOf(members));
};

const INPUTS = {
  'second.sr': [ups051(60), sr],
  'ten-seconds.sr': [ups051(600), sr],
  'slow-second.sr': [ups051(60), sr, 24e6],

  'field.sr': [ups051(1), sr],
  'violations.sr': [{ ...ups051(60), faults: [{ kind: 'hold', pins: 'all', ns: 1.5 }] }, sr],
  'rgb24.sr': [{ video: { ...RGB24_HV, picture: noise(1), fields: 30 } }, sr],
  'bt656.sr': [
    {
      video: { ...BT656_NTSC, picture: noise(1), fields: 60 },
      serial: [0x051e, 0x046b, 0x0616, 0x055f],
    },
    sr,
  ],
  'second.dsl': [ups051(60), dsl],
  'quarter.vcd': [ups051(15), vcd],
  'eighth.csv': [ups051(8), csv],
} satisfies Record<string, [Board, Writer, sampleRateHz?: number]>;

/** The samples of these steps, so many times over. */
function repeated(script: Step[], clockHz: number, sampleRateHz: number, times: number) {
  return (path: string): void => {
    const { capture, samples } = simulateDcs(
      { bus: '4-line', clockHz, script, tidy: true },
      { ...ANALYZER, sampleRateHz },
    );
    const names = capture.channels.map(({ name }) => name);
    writeRepeated(path, names, sampleRateHz / 1e6, Buffer.concat([...samples()]), times);
  };
}

/** 10,002 commands, which plot single pixels. */
const dots = Array.from({ length: 3334 }, (_, n) => [
  ...windowOf({ x: n % 240, y: Math.floor(n / 240), width: 1, height: 1 }),
  { command: DCS.RAMWR, pixels: [n & 0xff, 0] },
]).flat();

const DCS_INPUTS = {
  'spi-ten-seconds.sr': repeated(
    draw(noise(1)(240, 320), { width: 240, height: 320 }),
    40e6,
    RATE_HZ,
    325,
  ),
  'million-commands.sr': repeated(dots, 10e6, 50e6, 100),
};

export type InputName = keyof typeof INPUTS | keyof typeof DCS_INPUTS;

export function input(name: InputName): string {
  return join(FOLDER, name);
}

// A process of its own makes them, because a child's peak memory starts at that of its parent.
// Names as arguments make only those.
if (process.argv[1] === import.meta.filename) {
  mkdirSync(FOLDER, { recursive: true });
  const videos = Object.entries(INPUTS).map(([name, [board, write, sampleRateHz = RATE_HZ]]) => {
    const pins = pinsOf(board);
    const probes = [...pins, ...Array<null>(Math.max(0, 16 - pins.length)).fill(null)];
    return [
      name,
      (path: string) => write(simulate(board, { ...ANALYZER, sampleRateHz, probes }), path),
    ] as const;
  });
  const wanted = process.argv.slice(2);
  for (const [name, make] of [...videos, ...Object.entries(DCS_INPUTS)]) {
    const path = join(FOLDER, name);
    if (existsSync(path) || (wanted.length > 0 && !wanted.includes(name))) continue;
    console.error(`Making ${name}`);
    await make(`${path}.part`);
    renameSync(`${path}.part`, path);
  }
}
