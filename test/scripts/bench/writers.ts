/** Writes a simulated recording in each format, so many times over, fast enough for gigabytes. */
import { appendFileSync, writeFileSync } from 'node:fs';
import type { Recording } from '../../board/recording.ts';
import { type Member, piece, type Piece, writeZip } from './quick-zip.ts';

/** As sigrok, DSView and Logic 2 cut their data. */
const SR_MEMBER_BYTES = 1 << 22;
const DSL_BLOCK_BYTES = 1 << 21;
const SAL_CHUNK_SAMPLES = 1 << 20;

export type Writer = (recording: Recording, times: number, path: string) => void | Promise<void>;

function namesOf({ capture }: Recording): string[] {
  return capture.channels.map(({ name }) => name);
}

function tickNsOf({ capture }: Recording): number {
  return capture.timeBase.tickNs ?? NaN;
}

function rateMHzOf(recording: Recording): number {
  return Math.round(1e3 / tickNsOf(recording));
}

function blocksOf({ capture }: Recording) {
  return capture.read([...capture.channels.keys()]);
}

function cut(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
}

function repeated<Item>(items: Item[], times: number): Item[] {
  return Array<Item[]>(times).fill(items).flat();
}

const sr: Writer = (recording, times, path) => {
  const names = namesOf(recording);
  const unitSize = Math.ceil(names.length / 8);
  const metadata =
    `[device 1]\ncapturefile=logic-1\ntotal probes=${names.length}\nsamplerate=${rateMHzOf(recording)} MHz\n` +
    `${names.map((name, at) => `probe${at + 1}=${name}\n`).join('')}unitsize=${unitSize}\n`;
  const samples = Buffer.concat([...recording.samples()]);
  const pieces = cut(samples, SR_MEMBER_BYTES - (SR_MEMBER_BYTES % unitSize)).map(piece);
  writeZip(path, [
    ['version', [piece('2')]],
    ['metadata', [piece(metadata)]],
    ...repeated(pieces, times).map((one, at): Member => [`logic-1-${at + 1}`, [one]]),
  ]);
};

/** For each channel, one bit a sample with the earliest in bit 0, in whole words. */
function planesOf(recording: Recording): Int32Array[] {
  const { length } = namesOf(recording);
  const [samples, unitSize] = [Buffer.concat([...recording.samples()]), Math.ceil(length / 8)];
  return Array.from({ length }, (_, channel) => {
    const plane = new Int32Array(2 * Math.floor(samples.length / unitSize / 64));
    for (let word = 0, at = channel >> 3; word < plane.length; word++) {
      let bits = 0;
      for (let bit = 0; bit < 32; bit++, at += unitSize)
        bits |= ((samples[at] >> (channel & 7)) & 1) << bit;
      plane[word] = bits;
    }
    return plane;
  });
}

const dsl: Writer = (recording, times, path) => {
  const planes = planesOf(recording);
  const header =
    `[version]\nversion = 3\n[header]\ndevice mode = 0\ntotal samples = ${planes[0].length * 32 * times}\n` +
    `samplerate = ${rateMHzOf(recording)} MHz\n` +
    namesOf(recording)
      .map((name, at) => `probe${at} = ${name}\n`)
      .join('');
  const blocks = planes.flatMap(({ buffer }, channel) =>
    repeated(cut(new Uint8Array(buffer), DSL_BLOCK_BYTES).map(piece), times).map(
      (one, at): Member => [`L-${channel}/${at}`, [one]],
    ),
  );
  writeZip(path, [['header', [piece(header)]], ...blocks]);
};

/** Each run's length less one, high bits first: six in the first byte and seven in each other. */
function runsOf(plane: Int32Array): Piece {
  const bytes = new Uint8Array(plane.length * 32);
  let [length, start] = [0, 0];
  const endRun = (sample: number): void => {
    const run = sample - start - 1;
    let shift = 0;
    while (run >> shift >= 64) shift += 7;
    bytes[length++] = (run >> shift) | (shift > 0 ? 64 : 0);
    while (shift > 0) bytes[length++] = ((run >> (shift -= 7)) & 127) | (shift > 0 ? 128 : 0);
    start = sample;
  };
  plane.forEach((word, at) => {
    const before = at > 0 ? plane[at - 1] >>> 31 : word & 1;
    for (let edges = word ^ ((word << 1) | before); edges !== 0; edges &= edges - 1)
      endRun(32 * at + 31 - Math.clz32(edges & -edges));
  });
  endRun(plane.length * 32);
  return piece(bytes.slice(0, length));
}

const sal: Writer = (recording, times, path) => {
  const u64s = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
  const files = planesOf(recording).map(({ buffer }, channel): Member => {
    const chunks = cut(new Uint8Array(buffer), SAL_CHUNK_SAMPLES / 8).map((bytes) => ({
      samples: bytes.length * 8,
      level: bytes[0] & 1,
      runs: runsOf(new Int32Array(buffer, bytes.byteOffset, bytes.length / 4)),
    }));
    const header = Buffer.concat([
      Buffer.from('<SALEAE>'),
      Buffer.from(Uint32Array.of(3, 100).buffer),
      Buffer.of(1),
      Buffer.from(Float64Array.of(rateMHzOf(recording) * 1e6, 0, 0).buffer),
      Buffer.of(0, 0),
      u64s(chunks.length * times),
    ]);
    let end = 0;
    const stored = repeated(chunks, times).flatMap(({ samples, level, runs }) => {
      const fields = [u64s(end, (end += samples)), Buffer.of(level, 0), u64s(runs.bytes.length)];
      return [piece(Buffer.concat(fields)), runs];
    });
    return [`digital-${channel}.bin`, [piece(header), ...stored]];
  });
  const rowsSettings = namesOf(recording).map((name, deviceChannel) => ({
    name,
    channel: { type: 'Digital', deviceChannel },
  }));
  writeZip(path, [...files, ['meta.json', [piece(JSON.stringify({ data: { rowsSettings } }))]]]);
};

/** A line of text for each transition: its time, and then its values, which are worded once. */
function text(
  head: (recording: Recording) => string,
  time: (ns: number) => string,
  values: (levels: number, changed: number, channels: number[]) => string,
): Writer {
  return async (recording, times, path) => {
    const [channels, tickNs] = [[...namesOf(recording).keys()], tickNsOf(recording)];
    const known = new Map<number, string>();
    let last: number | null = null;
    const row = (tick: number, levels: number): string => {
      const changed = last === null ? 2 ** channels.length - 1 : last ^ levels;
      const key = changed * 2 ** channels.length + (last = levels);
      if (!known.has(key)) known.set(key, values(levels, changed, channels));
      return `${time(tick * tickNs)}${known.get(key)}\n`;
    };
    writeFileSync(path, head(recording));
    for (let pass = 0, first = 0; pass < times; pass++) {
      let length = 0;
      for await (const { before, count, ticks, levels, startTick, endTick } of blocksOf(
        recording,
      )) {
        let rows = startTick === 0 ? row(first, before) : '';
        for (let at = 0; at < count; at++) rows += row(first + ticks[at], levels[at]);
        appendFileSync(path, rows, 'latin1');
        length = endTick;
      }
      first += length;
    }
  };
}

const idOf = (channel: number): string => String.fromCharCode(33 + channel);

const vcd = text(
  (recording) =>
    `$version libsigrok 0.5.2 $end\n$comment Acquisition with 16/16 channels at ${rateMHzOf(recording)} MHz $end\n` +
    `$timescale 1 ns $end\n${namesOf(recording)
      .map((name, at) => `$var wire 1 ${idOf(at)} ${name} $end\n`)
      .join('')}$enddefinitions $end\n`,
  (ns) => `#${ns}`,
  (levels, changed, channels) =>
    channels.map((at) => ((changed >> at) & 1 ? ` ${(levels >> at) & 1}${idOf(at)}` : '')).join(''),
);

const csv = text(
  (recording) => `Time [s],${namesOf(recording).join()}\n`,
  (ns) => `${Math.floor(ns / 1e9)}.${String(ns % 1e9).padStart(9, '0')}`,
  (levels, _, channels) => channels.map((at) => `,${(levels >> at) & 1}`).join(''),
);

/** By the file's ending. */
export const WRITERS: Record<string, Writer> = { sr, dsl, sal, vcd, csv };
