/** The floor: inflates a .sr file's members with node:zlib on one core, and does nothing else. */
import { readFileSync } from 'node:fs';
import { argv } from 'node:process';
import { inflateRawSync } from 'node:zlib';

const zip = readFileSync(argv[2]);
const end = zip.length - 22;
let entry = zip.readUInt32LE(end + 16);
for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
  const [packed, size, header] = [20, 24, 42].map((at) => zip.readUInt32LE(entry + at));
  const data = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
  // One output buffer of the member's own size is zlib at its fastest.
  const chunkSize = Math.max(size + 1, 64);
  if (zip.readUInt16LE(entry + 10) === 8)
    inflateRawSync(zip.subarray(data, data + packed), { chunkSize });
  entry += [28, 30, 32].reduce((length, at) => length + zip.readUInt16LE(entry + at), 46);
}
