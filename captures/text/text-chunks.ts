/** Streams a text file as UTF-8 bytes, whether it is gzipped, UTF-16 or marked with a BOM. */
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { chunkBuffer, chunksOf, readBytes } from '../disk-file.ts';
import type { Source } from '../formats/format.ts';
import { InputError } from '../input-error.ts';
import { MAX_LINE_BYTES } from '../limits.ts';
import { encodingOf } from './decode-text.ts';

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const UTF8_BOM = Buffer.from('\ufeff');
const HEAD_BYTES = 1 << 18;
const HEAD_LINES = 4;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const SPACE = 32;

export interface Piece {
  /** Whole lines or tokens. The last byte is always a separator, so a scan needs no other bound. */
  readonly bytes: Buffer;
  /** The text ended without a separator, and one was added. */
  readonly isUnterminated: boolean;
  /** The share of the file that has been read. */
  readonly done: number;
}

interface PieceOptions {
  readonly unit: 'line' | 'token';
  /** How many bytes of the text to leave out. */
  readonly skip?: number;
}

/** The text in pieces that split no line, or no token. Each is valid until the next. */
export async function* piecesOf(
  source: Source,
  { unit, skip = 0 }: PieceOptions,
): AsyncGenerator<Piece> {
  const isSeparator =
    unit === 'line'
      ? (byte: number): boolean => byte === LINE_FEED || byte === CARRIAGE_RETURN
      : (byte: number): boolean => byte <= SPACE;
  let room = Buffer.alloc(0);
  let rest = room;
  let offset = 0;
  let done = 0;
  for await (const chunk of asUtf8(unzipped(source, (share) => (done = share)))) {
    const wanted = chunk.subarray(Math.max(0, skip - offset));
    if (room.length < rest.length + wanted.length)
      room = Buffer.allocUnsafe(2 * (rest.length + wanted.length));
    const bytes = room.subarray(0, rest.length + wanted.length);
    rest.copy(bytes);
    wanted.copy(bytes, rest.length);
    offset += chunk.length;
    // A final CR waits for its LF, so that the pair counts as one line end.
    let end = bytes.length - (bytes.at(-1) === CARRIAGE_RETURN ? 1 : 0);
    while (end > 0 && !isSeparator(bytes[end - 1])) end--;
    rest = bytes.subarray(end);
    if (rest.length > MAX_LINE_BYTES) {
      throw new InputError(
        `${source.name} has a ${unit} of more than 1 MiB, which is the limit, at byte ${offset - rest.length}.`,
        'Check that it is a VCD or CSV export. For bare samples, add --raw-width and --samplerate.',
      );
    }
    if (end > 0) yield { bytes: bytes.subarray(0, end), isUnterminated: false, done };
  }
  if (rest.length === 0) return;
  const isUnterminated = !isSeparator(rest[rest.length - 1]);
  yield { bytes: Buffer.concat([rest, Buffer.of(LINE_FEED)]), isUnterminated, done };
}

export interface Head {
  readonly bytes: Buffer;
  readonly isWholeText: boolean;
}

/** The first quarter megabyte or so; more, if that holds too few lines to make a table of. */
export async function headOf(source: Source): Promise<Head> {
  const chunks: Buffer[] = [];
  let size = 0;
  let lines = 0;
  for await (const chunk of asUtf8(unzipped(source))) {
    chunks.push(Buffer.from(chunk));
    size += chunk.length;
    lines += chunk.toString('latin1').split(/[\r\n]+/, HEAD_LINES + 1).length - 1;
    if (size >= (lines >= HEAD_LINES ? HEAD_BYTES : HEAD_LINES * MAX_LINE_BYTES))
      return { bytes: Buffer.concat(chunks), isWholeText: false };
  }
  return { bytes: Buffer.concat(chunks), isWholeText: true };
}

/** A name or a comment: UTF-8 where it is valid as that, and otherwise Latin-1. */
export function utf8OrLatin1(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  return text.includes('\ufffd') ? bytes.toString('latin1') : text;
}

async function* unzipped(
  { path, name, size, log }: Source,
  onProgress?: (done: number) => void,
): AsyncGenerator<Buffer> {
  let position = 0;
  async function* stored(buffer?: Buffer): AsyncGenerator<Buffer> {
    for (const chunk of chunksOf(path, 0, size, buffer)) {
      yield chunk;
      onProgress?.((position += chunk.length) / size);
      // Signals and timers need the event loop.
      await nextTurn();
    }
  }
  if (!readBytes(path, 0, 2).equals(GZIP_MAGIC)) {
    yield* stored(chunkBuffer());
    return;
  }
  const input = Readable.from(stored(), { highWaterMark: 1 });
  const inflater = createGunzip({ chunkSize: HEAD_BYTES });
  try {
    yield* input.on('error', (error) => inflater.destroy(error)).pipe(inflater);
  } catch (error) {
    // The iterator leaves behind what the stream still held when it failed.
    for (let held; (held = inflater.read() as Buffer | null);) yield held;
    const isCutOff = (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR';
    log.damaged(
      isCutOff
        ? `${name} is cut off at byte ${size}, inside its gzip data.`
        : `${name} is damaged: its gzip data fails its check before byte ${position}. What was read of it may be wrong.`,
    );
  } finally {
    input.destroy();
  }
}

async function* asUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  for await (const chunk of chunks) {
    const hasBom = !convert && chunk.subarray(0, 3).equals(UTF8_BOM);
    convert ??= converterFor(chunk);
    yield hasBom ? chunk.subarray(3) : convert(chunk);
  }
}

function converterFor(first: Buffer): (chunk: Buffer) => Buffer {
  const encoding = encodingOf(first);
  if (encoding === 'utf-8') return (chunk) => chunk;
  const decoder = new TextDecoder(encoding);
  return (chunk) => Buffer.from(decoder.decode(chunk, { stream: true }));
}
