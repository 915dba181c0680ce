/** Writes a sigrok session (.sr, version 2) that PulseView and sigrok-cli open. */
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';

const MEMBER_BYTES = 4 << 20;
/** Zip stores local time, so this gives the same bytes in every time zone. */
const UNDATED = { mtime: new Date(1980, 0, 1), forceDosTimestamp: true };
const ESCAPES: Record<string, string> = { ' ': 's', '\n': 'n', '\t': 't', '\r': 'r', '\\': '\\' };

export interface SigrokSession {
  /** Channel i is bit i of each sample, and a sample has as few bytes as hold them all. */
  readonly channelNames: readonly string[];
  readonly sampleRateHz: number | null;
  /** Little-endian, in chunks of any size. A chunk may be reused once the next is asked for. */
  readonly samples: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Ends `out`. The same session always gives the same bytes. */
export async function writeSigrokSession(
  out: NodeJS.WritableStream,
  session: SigrokSession,
): Promise<void> {
  const zip = new ZipFile();
  const stop = new AbortController();
  const { signal } = stop;
  const outcomes = await Promise.allSettled(
    [pipeline(zip.outputStream, out, { signal }), addMembers(zip, session, signal)].map((work) =>
      work.catch((error: unknown) => {
        stop.abort(error);
        throw error;
      }),
    ),
  );
  if (outcomes.some(({ status }) => status === 'rejected')) throw signal.reason;
}

async function addMembers(
  zip: ZipFile,
  session: SigrokSession,
  signal: AbortSignal,
): Promise<void> {
  const unitSize = Math.ceil(session.channelNames.length / 8);
  zip.addBuffer(Buffer.from('2'), 'version', { ...UNDATED, compress: false });
  zip.addBuffer(Buffer.from(metadata(session, unitSize)), 'metadata', UNDATED);
  let number = 1;
  for await (const bytes of rechunked(session.samples, MEMBER_BYTES - (MEMBER_BYTES % unitSize))) {
    // As a stream, since yazl would hold on to a buffer until the archive ends.
    const member = new Readable({ read: () => undefined });
    member.push(bytes);
    member.push(null);
    zip.addReadStream(member, `logic-1-${number++}`, UNDATED);
    await once(member, 'end', { signal });
  }
  zip.end();
}

function metadata({ channelNames, sampleRateHz }: SigrokSession, unitSize: number): string {
  const escaped = (name: string): string =>
    name.replace(/^ |[\n\t\r\\]/g, (character) => `\\${ESCAPES[character]}`);
  return [
    '[device 1]',
    'capturefile=logic-1',
    `total probes=${channelNames.length}`,
    // sigrok misreads fractions.
    ...(sampleRateHz === null ? [] : [`samplerate=${Math.round(sampleRateHz)} Hz`]),
    ...channelNames.map((name, bit) => `probe${bit + 1}=${escaped(name)}`),
    `unitsize=${unitSize}`,
    '',
  ].join('\n');
}

async function* rechunked(chunks: SigrokSession['samples'], size: number): AsyncGenerator<Buffer> {
  let buffer = Buffer.allocUnsafe(size);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + size - filled);
      buffer.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled < size) continue;
      yield buffer;
      buffer = Buffer.allocUnsafe(size);
      filled = 0;
    }
  }
  if (filled > 0) yield buffer.subarray(0, filled);
}
