/** A temporary file that is only added to, for what is too large to keep in memory. */
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { InputError } from '../input-error.ts';
import { ScratchFolder } from '../scratch-folder.ts';

/** Where some bytes are in the spool. */
export interface Stored {
  readonly position: number;
  readonly length: number;
}

export interface StoredColumns extends Stored {
  readonly columns: number;
  readonly rows: number;
}

/** Of seven bits each, for a difference of up to 2⁵³ and its sign. */
const MOST_BYTES_A_NUMBER = 8;

export class Spool {
  readonly #scratch = new ScratchFolder();
  #file: number | null = openSync(this.#scratch.path('spool'), 'a+');
  #size = 0;
  #packed = new Uint8Array(0);

  add({ buffer, byteOffset, byteLength: length }: ArrayBufferView): Stored {
    try {
      writeFileSync(this.#descriptor(), new Uint8Array(buffer, byteOffset, length));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      throw new InputError(
        `${tmpdir()} has no room for the index of the capture.`,
        'Set TMPDIR to a larger folder, or look at a part with --from and --to.',
      );
    }
    this.#size += length;
    return { position: this.#size - length, length };
  }

  read({ position, length }: Stored): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(length);
    readSync(this.#descriptor(), bytes, 0, length, position);
    return bytes;
  }

  /** Whole numbers, each stored as its difference from the one above it, in as few bytes as hold that. */
  addColumns(columns: readonly ArrayLike<number>[], rows: number): StoredColumns {
    const room = columns.length * rows * MOST_BYTES_A_NUMBER;
    if (this.#packed.length < room) this.#packed = new Uint8Array(room);
    let length = 0;
    for (const column of columns) length = pack(column, rows, this.#packed, length);
    return { ...this.add(this.#packed.subarray(0, length)), columns: columns.length, rows };
  }

  readColumns(stored: StoredColumns): Float64Array[] {
    const bytes = this.read(stored);
    const columns = Array.from({ length: stored.columns }, () => new Float64Array(stored.rows));
    columns.reduce((at, column) => unpack(bytes, at, column), 0);
    return columns;
  }

  close(): void {
    if (this.#file !== null) closeSync(this.#file);
    this.#file = null;
    this.#scratch.remove();
  }

  #descriptor(): number {
    if (this.#file === null) throw new Error('the spool is closed');
    return this.#file;
  }
}

/** The first byte has the sign in its lowest bit. A set top bit says that another follows. */
function pack(column: ArrayLike<number>, rows: number, bytes: Uint8Array, start: number): number {
  let at = start;
  for (let row = 0, last = 0; row < rows; last = column[row++]) {
    const size = Math.abs(column[row] - last);
    let byte = ((size & 0x3f) << 1) | (column[row] < last ? 1 : 0);
    for (let rest = Math.floor(size / 64); rest > 0; rest = Math.floor(rest / 128)) {
      bytes[at++] = byte | 0x80;
      byte = rest & 0x7f;
    }
    bytes[at++] = byte;
  }
  return at;
}

function unpack(bytes: Uint8Array, start: number, column: Float64Array): number {
  let at = start;
  for (let row = 0, last = 0; row < column.length; row++) {
    const first = bytes[at];
    let size = (first & 0x7f) >> 1;
    for (let weight = 64; bytes[at++] & 0x80; weight *= 128) size += (bytes[at] & 0x7f) * weight;
    column[row] = last += first & 1 ? -size : size;
  }
  return at;
}
