/** Writes PNG through zlib, which is several times as fast as an encoder in JavaScript. */
import { promisify } from 'node:util';
import { constants, crc32, deflate, deflateSync } from 'node:zlib';
import type { Image } from '../model/frame.ts';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const EIGHT_BIT_RGB = [8, 2];
const SUB_FILTER = 1;

export function encodePng(image: Image): Uint8Array {
  return fileOf(image, deflateSync(filteredRows(image)));
}

/** Compresses on another thread. The pixels are read first, so their buffer may be reused at once. */
export async function encodePngQuickly(image: Image): Promise<Uint8Array> {
  const rows = filteredRows(image);
  // Seeking runs alone is several times faster on noise, and one chunk needs one trip to the thread.
  const options = { strategy: constants.Z_RLE, chunkSize: rows.length + 1024 };
  return fileOf(image, await promisify(deflate)(rows, options));
}

function fileOf({ width, height }: Image, data: Buffer): Uint8Array {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set(EIGHT_BIT_RGB, 8);
  const chunks = [chunk('IHDR', header), chunk('IDAT', data), chunk('IEND', Buffer.alloc(0))];
  return new Uint8Array(Buffer.concat([SIGNATURE, ...chunks.flat()]));
}

/** Each byte less that of the pixel to its left, which turns flat areas and ramps into runs. */
function filteredRows({ width, height, rgb }: Image): Uint8Array {
  const rowBytes = width * 3;
  const rows = new Uint8Array((rowBytes + 1) * height);
  for (let from = 0, to = 0; to < rows.length;) {
    rows[to++] = SUB_FILTER;
    for (let x = 0; x < rowBytes; x++, from++) rows[to++] = rgb[from] - (x < 3 ? 0 : rgb[from - 3]);
  }
  return rows;
}

function chunk(type: string, data: Buffer): Buffer[] {
  const [head, tail] = [Buffer.alloc(8), Buffer.alloc(4)];
  head.writeUInt32BE(data.length);
  head.write(type, 4);
  const typeCrc = crc32(type);
  tail.writeUInt32BE(data.length > 0 ? crc32(data, typeCrc) : typeCrc);
  return [head, data, tail];
}
