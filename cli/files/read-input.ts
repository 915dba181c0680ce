/** Reads a small input whole. */
import { createReadStream } from 'node:fs';
import { InputError } from '../../captures/input-error.ts';
import { unreadable } from '../../captures/locate.ts';
import { decodeText } from '../../captures/text/decode-text.ts';
import { formatCount } from '../../decoders/measure/quantities.ts';
import { STANDARD_STREAM } from './write-output.ts';

const MOST_TEXT_BYTES = 1 << 20;

/** `-` is standard input. */
export async function readInput(path: string, mostBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream = path === STANDARD_STREAM ? process.stdin : createReadStream(path);
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= mostBytes) continue;
      throw new InputError(
        `${path} is over ${formatCount(mostBytes >> 20)} MiB, far more than such a file holds.`,
        'Check that it is the right file.',
      );
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return Buffer.concat(chunks);
}

export async function readText(path: string): Promise<string> {
  const text = decodeText(await readInput(path, MOST_TEXT_BYTES));
  if (text !== null) return text;
  throw new InputError(
    `${path === STANDARD_STREAM ? 'stdin' : path} is not text.`,
    'Save it as UTF-8.',
  );
}
