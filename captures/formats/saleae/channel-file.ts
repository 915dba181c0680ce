/** One channel of a Logic 2 binary export, versions 0 and 1: the times at which its level flips. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { readBytes, readInto } from '../../disk-file.ts';
import { InputError } from '../../input-error.ts';
import { isUsableRate } from '../../quantities.ts';
import type { ReadingLog } from '../../reading-log.ts';

const MAGIC = '<SALEAE>';
const DIGITAL = 0;
const TIMES_PER_READ = 1 << 13;
/** Longer than any capture, and short enough that ticks stay whole numbers. */
const MAX_SECONDS = 1e7;

/** A stretch that was recorded without a break. Times are in seconds. */
interface Chunk {
  readonly level: number;
  readonly rateHz: number | null;
  readonly begin: number;
  readonly end: number;
  readonly timesOffset: number;
  readonly timeCount: number;
}

export interface ChannelFile {
  readonly path: string;
  readonly chunks: readonly Chunk[];
}

export function isDigitalChannel(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const header = readBytes(path, 0, 16);
  return (
    header.length === 16 &&
    header.toString('latin1', 0, 8) === MAGIC &&
    header.readInt32LE(12) === DIGITAL
  );
}

export function readChannelFile(path: string, log: ReadingLog): ChannelFile {
  const { size } = statSync(path);
  const header = readBytes(path, 0, 24);
  const version = header.readInt32LE(8);
  if (version !== 0 && version !== 1) {
    throw new InputError(
      `${basename(path)} is a Saleae export of version ${version}; only 0 and 1 are known.`,
      'Export the raw data as CSV instead.',
    );
  }
  // Version 1 counts its chunks, and gives each a sample rate.
  const chunkCount = version === 0 || header.length < 24 ? 1 : Number(header.readBigUInt64LE(16));
  const rateBytes = version * 8;
  const chunks: Chunk[] = [];
  for (let offset = 16 + rateBytes; chunks.length < chunkCount;) {
    const fields = readBytes(path, offset, 28 + rateBytes);
    if (fields.length < 28 + rateBytes) {
      log.damaged(`${basename(path)} is cut off at byte ${size}.`);
      break;
    }
    const [begin, end] = [fields.readDoubleLE(4 + rateBytes), fields.readDoubleLE(12 + rateBytes)];
    if (!(begin >= (chunks.at(-1)?.end ?? -MAX_SECONDS) && end >= begin && end <= MAX_SECONDS)) {
      log.damaged(
        `${basename(path)} is damaged at byte ${offset}: its begin and end times are impossible.`,
      );
      break;
    }
    const timesOffset = offset + fields.length;
    const stated = Number(fields.readBigUInt64LE(20 + rateBytes));
    const timeCount = Math.min(stated, Math.floor((size - timesOffset) / 8));
    const rateHz =
      version === 1 && isUsableRate(fields.readDoubleLE(4)) ? fields.readDoubleLE(4) : null;
    const chunk = {
      level: fields.readUInt32LE(0) === 0 ? 0 : 1,
      rateHz,
      begin,
      end,
      timesOffset,
      timeCount,
    };
    offset = timesOffset + timeCount * 8;
    if (timeCount < stated) {
      log.damaged(
        `${basename(path)} is cut off at byte ${size}, after ${timeCount} of ${stated} transitions.`,
      );
      const lastTime = timeCount > 0 ? readBytes(path, offset - 8, 8).readDoubleLE() : begin;
      chunks.push({ ...chunk, end: lastTime >= begin && lastTime < end ? lastTime : begin });
      break;
    }
    chunks.push(chunk);
  }
  return { path, chunks };
}

export const NOT_RECORDED = -1;

/** Steps through a channel's changes: at `time` it takes `level`. After the last, time is infinite. */
export class ChannelCursor {
  time = -Infinity;
  level = NOT_RECORDED;
  readonly #times = new Float64Array(TIMES_PER_READ);
  #index = 0;
  #buffered = 0;
  #chunkIndex = -1;
  #timesRead = 0;
  #end = 0;

  constructor(
    private readonly file: ChannelFile,
    private readonly log: ReadingLog,
  ) {
    this.advance();
  }

  advance(): void {
    if (this.level === NOT_RECORDED) this.#beginChunk();
    else if (this.#index < this.#buffered || this.#refill()) this.#flip(this.#times[this.#index++]);
    else this.#endChunk();
  }

  #flip(time: number): void {
    if (time >= this.time && time <= this.#end) {
      this.time = time;
      this.level ^= 1;
      return;
    }
    const { timesOffset } = this.file.chunks[this.#chunkIndex];
    const byte = timesOffset + (this.#timesRead - this.#buffered + this.#index - 1) * 8;
    this.log.damaged(
      `${basename(this.file.path)} is damaged at byte ${byte}: a time is out of order.`,
    );
    this.level = NOT_RECORDED;
    this.#chunkIndex = this.file.chunks.length;
  }

  #beginChunk(): void {
    const chunk = this.file.chunks.at(++this.#chunkIndex);
    this.time = chunk?.begin ?? Infinity;
    this.level = chunk?.level ?? NOT_RECORDED;
    this.#end = chunk?.end ?? Infinity;
    this.#timesRead = 0;
  }

  #endChunk(): void {
    this.time = this.#end;
    this.level = NOT_RECORDED;
  }

  #refill(): boolean {
    const { timesOffset, timeCount } = this.file.chunks[this.#chunkIndex];
    const bytes = Math.min(TIMES_PER_READ, timeCount - this.#timesRead) * 8;
    const target = Buffer.from(this.#times.buffer, 0, bytes);
    this.#buffered =
      readInto(this.file.path, timesOffset + this.#timesRead * 8, target).length >> 3;
    this.#timesRead += this.#buffered;
    this.#index = 0;
    return this.#buffered > 0;
  }
}
