/** Writes a long sigrok session quickly: its samples are compressed once, and stored many times. */
import { writeFileSync } from 'node:fs';
import { crc32, deflateRawSync } from 'node:zlib';

const DEFLATED = 8;

export function writeRepeated(
  path: string,
  names: readonly string[],
  rateMHz: number,
  samples: Uint8Array,
  times: number,
): void {
  const probes = names.map((name, at) => `probe${at + 1}=${name}\n`).join('');
  const metadata = `[device 1]\ncapturefile=logic-1\ntotal probes=${names.length}\nsamplerate=${rateMHz} MHz\n${probes}unitsize=1\n`;
  const pack = (data: Uint8Array) => ({
    size: data.length,
    crc: crc32(data),
    packed: deflateRawSync(data),
  });
  const chunk = pack(samples);
  const members = [
    { name: 'version', ...pack(Buffer.from('2')) },
    { name: 'metadata', ...pack(Buffer.from(metadata)) },
    ...Array.from({ length: times }, (_, at) => ({ name: `logic-1-${at + 1}`, ...chunk })),
  ];
  const [files, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const { name, size, crc, packed } of members) {
    const header = [
      short(20),
      short(0),
      short(DEFLATED),
      long(0),
      long(crc),
      long(packed.length),
      long(size),
      short(name.length),
      short(0),
    ];
    const local = Buffer.concat([long(0x04034b50), ...header, Buffer.from(name)]);
    directory.push(
      long(0x02014b50),
      short(20),
      ...header,
      Buffer.alloc(10),
      long(offset),
      Buffer.from(name),
    );
    files.push(local, packed);
    offset += local.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    long(0x06054b50),
    long(0),
    short(members.length),
    short(members.length),
    long(listing.length),
    long(offset),
    short(0),
  ];
  writeFileSync(path, Buffer.concat([...files, listing, ...end]));
}

function short(value: number): Buffer {
  return long(value).subarray(0, 2);
}

function long(value: number): Buffer {
  return Buffer.from(Uint32Array.of(value).buffer);
}
