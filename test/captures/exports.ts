/** Writes samples as each analyzer would. It shares no code with the readers. */
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

export interface Trace {
  readonly names: readonly string[];
  readonly rateHz: number;
  /** Channel i is bit i. */
  readonly samples: readonly number[];
}

/** Seeded levels that stay for 1 to 4 samples. The last two samples are alike. */
export function randomTrace(channels: number, length: number, rateHz = 24e6, seed = 1): Trace {
  let state = seed;
  const next = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0);
  const samples: number[] = [];
  while (samples.length < length - 1) {
    const levels = (next() >>> (32 - channels)) | 0;
    for (let stay = (next() >>> 30) + 1; stay > 0 && samples.length < length - 1; stay--)
      samples.push(levels);
  }
  samples.push(samples[length - 2]);
  return { names: Array.from({ length: channels }, (_, i) => `P${i}`), rateHz, samples };
}

interface ZipOptions {
  readonly compress?: boolean;
  readonly forceZip64Format?: boolean;
}

export function zipOf(
  members: Record<string, string | Uint8Array>,
  options: ZipOptions = {},
): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(members)) {
    zip.addBuffer(Buffer.from(content), name, { mtime: new Date(2020, 0, 1), ...options });
  }
  zip.end({ forceZip64Format: options.forceZip64Format ?? false, comment: '' });
  return buffer(zip.outputStream);
}

export function rawOf({ names, samples }: Trace): Buffer {
  const unit = Math.ceil(names.length / 8);
  return Buffer.from(
    Uint8Array.from(
      { length: samples.length * unit },
      (_, i) => samples[Math.floor(i / unit)] >> (8 * (i % unit)),
    ),
  );
}

function numbered(
  prefix: string,
  first: number,
  bytes: Uint8Array,
  size: number,
): Record<string, Uint8Array> {
  const count = Math.ceil(bytes.length / size);
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      prefix + (first + i),
      bytes.subarray(i * size, (i + 1) * size),
    ]),
  );
}

export function sessionMembers(
  trace: Trace,
  memberBytes = 1000,
): Record<string, string | Uint8Array> {
  const { names, rateHz } = trace;
  const probes = names.map((name, i) => `probe${i + 1}=${name}\n`).join('');
  return {
    version: '2',
    metadata: `[device 1]\ncapturefile=logic-1\ntotal probes=${names.length}\nsamplerate=${rateHz} Hz\n${probes}unitsize=${Math.ceil(names.length / 8)}\n`,
    ...numbered('logic-1-', 1, rawOf(trace), memberBytes),
  };
}

export function dslMembers(
  { names, rateHz, samples }: Trace,
  blockBytes = 100,
): Record<string, string | Uint8Array> {
  const planes = names.map((_, channel) => {
    const plane = new Uint8Array(Math.ceil(samples.length / 64) * 8);
    samples.forEach((levels, i) => (plane[i >> 3] |= ((levels >> channel) & 1) << (i & 7)));
    return numbered(`L-${channel}/`, 0, plane, blockBytes);
  });
  const probes = names.map((name, i) => `probe${i} = ${name}\n`).join('');
  const header = `[version]\nversion = 3\n[header]\ndevice mode = 0\ncapturefile = data\ntotal samples = ${samples.length}\nsamplerate = ${rateHz / 1e6} MHz\n${probes}`;
  return Object.assign({ header }, ...planes);
}

export interface SaleaeChunk {
  readonly level: number;
  readonly begin: number;
  readonly end: number;
  readonly times: readonly number[];
}

/** With a rate it is version 1, and without, version 0. */
export function saleaeFile(chunks: readonly SaleaeChunk[], rateHz?: number): Buffer {
  const bytes = (array: { buffer: ArrayBuffer }): Buffer => Buffer.from(array.buffer);
  const count = (n: number): Buffer => bytes(BigUint64Array.of(BigInt(n)));
  return Buffer.concat([
    Buffer.from('<SALEAE>'),
    bytes(Int32Array.of(rateHz ? 1 : 0, 0)),
    ...(rateHz ? [count(chunks.length)] : []),
    ...chunks.flatMap(({ level, begin, end, times }) => [
      bytes(Int32Array.of(level)),
      bytes(Float64Array.of(...(rateHz ? [rateHz] : []), begin, end)),
      count(times.length),
      bytes(Float64Array.from(times)),
    ]),
  ]);
}

export function saleaeChunk(
  { samples, rateHz }: Trace,
  channel: number,
  begin = -0.25,
): SaleaeChunk {
  const times = samples.flatMap((levels, i) =>
    i > 0 && ((levels ^ samples[i - 1]) >> channel) & 1 ? [begin + i / rateHz] : [],
  );
  return { level: (samples[0] >> channel) & 1, begin, end: begin + samples.length / rateHz, times };
}

export interface SalOptions {
  readonly version?: number;
  readonly chunkSamples?: number;
  /** The first and the last sample that are shown. */
  readonly trim?: readonly [number, number];
  /** The number of the first sample that is stored. */
  readonly start?: number;
}

const u64s = (...values: number[]): Buffer =>
  Buffer.from(BigUint64Array.from(values, BigInt).buffer);

function salRun(length: number): number[] {
  const bytes: number[] = [];
  let rest = length - 1;
  for (; rest >= 64; rest = Math.floor(rest / 128))
    bytes.unshift((rest % 128) + (bytes.length > 0 ? 128 : 0));
  return [rest + (bytes.length > 0 ? 64 : 0), ...bytes];
}

/** Each chunk is its first level and the lengths of its runs. */
export function salChannel(
  chunks: readonly (readonly [level: number, runs: readonly number[]])[],
  rateHz: number,
  { version = 3, trim, start = 0 }: SalOptions = {},
): Buffer {
  let end = start;
  return Buffer.concat([
    Buffer.from('<SALEAE>'),
    Buffer.from(Uint32Array.of(version, 100).buffer),
    Buffer.of(1),
    Buffer.from(Float64Array.of(rateHz, 0, 0).buffer),
    ...(trim ? trim.flatMap((point) => [Buffer.of(1), u64s(point)]) : [Buffer.of(0, 0)]),
    u64s(chunks.length),
    ...chunks.flatMap(([level, lengths]) => {
      const first = end;
      end += lengths.reduce((sum, length) => sum + length, 0);
      const runs = Buffer.from(lengths.flatMap(salRun));
      if (version > 1) return [u64s(first, end), Buffer.of(level, 0), u64s(runs.length), runs];
      const index = [u64s(2), Buffer.alloc(40).fill(level, 16, 17)];
      return [u64s(first, end, end - first, rateHz, 1, runs.length), runs, ...index];
    }),
  ]);
}

/** Channel i is the device's channel 2i, and its chunks are i samples longer than channel 0's. */
export function salMembers(
  { names, rateHz, samples }: Trace,
  options: SalOptions = {},
): Record<string, string | Uint8Array> {
  const device = (i: number, type = 'Digital') => ({ type, deviceChannel: 2 * i });
  const rowsSettings = names.flatMap((name, i) => [
    { name, channel: device(i) },
    { name: 'volts', channel: device(i, 'Analog') },
  ]);
  const files = names.map((_, i) => {
    const chunks: [number, number[]][] = [];
    samples.forEach((levels, tick) => {
      const level = (levels >> i) & 1;
      if (tick % ((options.chunkSamples ?? 500) + i) === 0) chunks.push([level, [0]]);
      else if (level !== ((samples[tick - 1] >> i) & 1)) chunks[chunks.length - 1][1].push(0);
      const [, runs] = chunks[chunks.length - 1];
      runs[runs.length - 1]++;
    });
    return [`digital-${2 * i}.bin`, salChannel(chunks, rateHz, options)];
  });
  const meta = { data: { rowsSettings }, binData: names.map((_, i) => device(i)) };
  return { ...Object.fromEntries(files), 'meta.json': JSON.stringify(meta) };
}

function bitsOf({ names, samples }: Trace, tick: number): number[] {
  return names.map((_, channel) => (samples[tick] >> channel) & 1);
}

/** The first sample, each change, and a closing row. */
function changeTicks({ samples }: Trace): number[] {
  return [...samples.keys()].filter(
    (i) => i === 0 || i === samples.length - 1 || samples[i] !== samples[i - 1],
  );
}

function table(
  trace: Trace,
  head: string[],
  ticks: Iterable<number>,
  first: (tick: number) => unknown[],
  separator = ',',
): string {
  const rows = [...ticks].map((tick) => [...first(tick), ...bitsOf(trace, tick)].join(separator));
  return `${[...head, ...rows].join('\n')}\n`;
}

export const TEXT_EXPORTS = {
  logic2: (trace: Trace) =>
    table(trace, [`Time [s],${trace.names.join()}`], changeTicks(trace), (tick) => [
      (tick / trace.rateHz - 1e-5).toFixed(9),
    ]),

  logic2WallClock: (trace: Trace) =>
    table(trace, [`Time [s],${trace.names.join()}`], changeTicks(trace), (tick) => {
      const ns = 999_990_000 + Math.round((tick / trace.rateHz) * 1e9);
      const second = new Date(Date.UTC(2026, 11, 31, 23, 59, 59 + Math.floor(ns / 1e9)))
        .toISOString()
        .slice(0, 19);
      return [`${second}.${String(ns % 1e9).padStart(9, '0')}+02:00`];
    }),

  logic1: (trace: Trace) =>
    table(
      trace,
      [`Time[s], ${trace.names.join(', ')}`],
      changeTicks(trace),
      (tick) => [(tick / trace.rateHz).toFixed(15)],
      ', ',
    ),

  dsview: (trace: Trace) =>
    table(
      trace,
      [
        '; CSV, generated by libsigrok4DSL 0.2.0',
        `; Sample rate: ${trace.rateHz / 1e6} MHz`,
        `Time(s), ${trace.names.join(', ')}`,
      ],
      changeTicks(trace),
      (tick) => [Number((tick / trace.rateHz).toPrecision(10))],
    ),

  waveForms: (trace: Trace) =>
    table(
      trace,
      [
        '#Digilent WaveForms Logic Analyzer Acquisition',
        `#Sample rate: ${trace.rateHz.toExponential()}Hz`,
        `#Samples: ${trace.samples.length}`,
        '',
        `Time (s),${trace.names.join()}`,
      ],
      trace.samples.keys(),
      (tick) => [Number(((tick - 50) / trace.rateHz).toPrecision(6))],
    ),

  analyzerVcd(trace: Trace) {
    const id = (channel: number): string => String.fromCharCode(33 + channel);
    const time = (tick: number): string => `#${Math.round((tick / trace.rateHz) * 1e10)}`;
    return [
      `$version libsigrok4DSL 0.2.0 $end\n$comment\n  Acquisition with 8/16 channels at ${trace.rateHz / 1e6} MHz\n$end`,
      '$timescale 100 ps $end\n$scope module libsigrok4DSL $end',
      ...trace.names.map((name, channel) => `$var wire 1 ${id(channel)} ${name} $end`),
      '$upscope $end\n$enddefinitions $end',
      ...changeTicks(trace).map((tick) =>
        [time(tick), ...bitsOf(trace, tick).map((bit, channel) => bit + id(channel))].join(' '),
      ),
      `${time(trace.samples.length)}\n`,
    ].join('\n');
  },
};

/** One row per sample, with no times: as an ILA or SignalTap would hold one row per clock. */
export const CLOCKED_EXPORTS = {
  ila: (trace: Trace) =>
    table(
      trace,
      [
        `Sample in Buffer,Sample in Window,TRIGGER,${trace.names.join()}`,
        `Radix - UNSIGNED,UNSIGNED,UNSIGNED${',HEX'.repeat(trace.names.length)}`,
      ],
      trace.samples.keys(),
      (tick) => [tick, tick, 0],
    ),

  signalTap: (trace: Trace) =>
    table(
      trace,
      ['Data:', `time unit: ns, ${trace.names.join(', ')}`],
      trace.samples.keys(),
      (tick) => [tick * 10],
      ', ',
    ).replaceAll(/(?<=\w)\n/g, ', \n'),
};
