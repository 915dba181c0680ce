/**
 * Finds the samples in what `sigrok-cli -O binary` wrote. It prints a driver's other packets into
 * the same stream as lines of text: metadata, and the bounds of a frame.
 */
import { statSync } from 'node:fs';
import { readBytes } from '../disk-file.ts';

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

const FRAME_BEGIN = 'FRAME-BEGIN\n';
const LEADING_TEXT = /^(META \w+: .*\n|FRAME-BEGIN\n)*/;
/** fx2lafw may begin a second frame just before it stops. */
const TRAILING_TEXT = /(FRAME-(END|BEGIN)\n)*$/;
const MOST_TEXT_BYTES = 1024;
const SEARCH_BYTES = 1 << 20;

/** @param hasTrigger fx2lafw begins its frame only after the samples that precede a trigger */
export function sampleRanges(path: string, hasTrigger: boolean): ByteRange[] {
  const { size } = statSync(path);
  const textAt = (position: number): string =>
    readBytes(path, position, MOST_TEXT_BYTES).toString('latin1');
  const leading = LEADING_TEXT.exec(textAt(0))?.[0] ?? '';
  const start = leading.length;
  const trailing = TRAILING_TEXT.exec(textAt(Math.max(start, size - MOST_TEXT_BYTES)))?.[0] ?? '';
  const all = { start, end: size - trailing.length };
  const mark = hasTrigger && !leading.includes(FRAME_BEGIN) ? findFrameBegin(path, all) : null;
  if (mark === null) return [all];
  return [
    { start, end: mark },
    { start: mark + FRAME_BEGIN.length, end: all.end },
  ];
}

export function byteCountOf(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

function findFrameBegin(path: string, { start, end }: ByteRange): number | null {
  for (let position = start; position < end; position += SEARCH_BYTES) {
    const length = Math.min(SEARCH_BYTES + FRAME_BEGIN.length, end - position);
    const at = readBytes(path, position, length).indexOf(FRAME_BEGIN);
    if (at >= 0) return position + at;
  }
  return null;
}
