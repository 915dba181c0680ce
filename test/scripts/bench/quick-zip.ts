/** Writes a large zip quickly: its members are made of pieces, each deflated once however often it is used. */
import { closeSync, openSync, writevSync } from 'node:fs';
import { constants, crc32, deflateRawSync } from 'node:zlib';

const DEFLATED = 8;
const LAST_BLOCK = Buffer.of(3, 0);

export interface Piece {
  readonly bytes: Uint8Array;
  readonly packed: Uint8Array;
}

export type Member = readonly [name: string, pieces: readonly Piece[]];

export function piece(content: Uint8Array | string): Piece {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { bytes, packed: deflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) };
}

export function writeZip(path: string, members: readonly Member[]): void {
  const file = openSync(path, 'w');
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [name, pieces] of members) {
    const packed = [...pieces.map(({ packed }) => packed), LAST_BLOCK];
    const header = [
      short(20),
      short(0),
      short(DEFLATED),
      long(0),
      long(pieces.reduce((crc, { bytes }) => crc32(bytes, crc), 0)),
      long(lengthOf(packed)),
      long(lengthOf(pieces.map(({ bytes }) => bytes))),
      short(name.length),
      short(0),
    ];
    const entry = [long(0x02014b50), short(20), ...header, Buffer.alloc(10), long(offset)];
    directory.push(...entry, Buffer.from(name));
    offset += writevSync(file, [long(0x04034b50), ...header, Buffer.from(name), ...packed]);
  }
  const counts = [short(members.length), short(members.length)];
  const end = [long(0x06054b50), long(0), ...counts, long(lengthOf(directory)), long(offset)];
  writevSync(file, [Buffer.concat([...directory, ...end, short(0)])]);
  closeSync(file);
}

function lengthOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, { length }) => sum + length, 0);
}

function short(value: number): Buffer {
  return long(value).subarray(0, 2);
}

function long(value: number): Buffer {
  return Buffer.from(Uint32Array.of(value).buffer);
}
