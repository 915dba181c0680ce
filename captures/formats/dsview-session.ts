/** Reads DSView sessions (.dsl), versions 1 to 3. */
import { INTERLEAVED_AT_ONCE, type Interleaver } from '../blocks/interleaver.ts';
import { InputError } from '../input-error.ts';
import { checkChannelCount, MAX_SAMPLED_CHANNELS } from '../limits.ts';
import { sampledAt } from '../time-base.ts';
import { type Directory, type Member, totalSize } from '../zip/member.ts';
import { memberBytes } from '../zip/member-bytes.ts';
import {
  memberText,
  numberedMembers,
  parseSettings,
  probesOf,
  type Settings,
} from '../zip/settings-member.ts';
import { archivedSamples } from './archived-samples.ts';
import { dsviewRateOf } from './dsview-rate.ts';
import type { Recording, Source } from './format.ts';
import { interleavedSamples } from './interleaved-samples.ts';
import { separateChannels } from './separate-channels.ts';

/** Shared among the channels that are read. */
const AHEAD_BYTES = 32 << 20;

type Samples = Pick<Recording, 'channels' | 'read'>;

export async function readDsviewSession(source: Source, directory: Directory): Promise<Recording> {
  const sections = parseSettings(await memberText(source, directory.get('header')));
  const header = sections.get('header') ?? new Map<string, string>();
  if (Number(header.get('device mode') ?? 0) !== 0) {
    throw new InputError(
      `${source.name} is an oscilloscope or analog capture.`,
      "Capture the bus in DSView's Logic Analyzer mode.",
    );
  }
  checkChannelCount(source.name, probesOf(header).length, MAX_SAMPLED_CHANNELS);
  const data = directory.get('data');
  return {
    format: 'dsview-session',
    timeBase: sampledAt(dsviewRateOf(header.get('samplerate') ?? ''), source.options),
    seeks: !data,
    ...(data ? interleaved(source, header, data) : planar(source, header, directory)),
  };
}

/** Version 1: one word per sample. */
function interleaved(source: Source, header: Settings, data: Member): Samples {
  const [stated, probeCount] = [header.get('unitsize'), header.get('total probes')].map(Number);
  const unitSize =
    [stated, Math.ceil(probeCount / 8)].find((size) => Number.isInteger(size) && size > 0) ?? 0;
  checkChannelCount(source.name, unitSize * 8, MAX_SAMPLED_CHANNELS);
  const probes = probesOf(header).filter(({ number }) => number < unitSize * 8);
  const bits = probes.map(({ number }) => number);
  return {
    channels: probes.map(({ name }) => ({ name })),
    read: interleavedSamples(source, archivedSamples(source, [data]), unitSize, bits),
  };
}

/** Versions 2 and 3: each channel has its own members, with one bit per sample. */
function planar(source: Source, header: Settings, directory: Directory): Samples {
  const named = probesOf(header).map(({ name, number }) => ({
    name,
    members: numberedMembers(source, directory, `L-${number}/`, 0),
  }));
  const probes = named.filter(({ members }) => members.length > 0);
  const blocks = Math.max(...named.map(({ members }) => members.length));
  const short = named.find(({ members }) => members.length < blocks);
  if (short)
    source.log.damaged(
      `${source.name} lacks data for channel ${short.name}, from block ${short.members.length} on.`,
    );
  // A capture saved between cursors holds fewer samples than it states.
  const stated = Number(header.get('total samples'));
  const sampleCount = Number.isInteger(stated) && stated > 0 ? stated : Infinity;
  return {
    channels: probes.map(({ name }) => ({ name })),
    read: separateChannels(source, {
      channelCount: probes.length,
      sampleCount: Math.min(sampleCount, 8 * totalSize(probes.at(0)?.members ?? [])),
      samples(channels, from, to, interleaver) {
        const planes = channels.map((channel) => probes[channel].members);
        return samplesOfPlanes(source, planes, from, Math.min(to, sampleCount), interleaver);
      },
    }),
  };
}

async function* samplesOfPlanes(
  source: Source,
  planes: readonly Member[][],
  from: number,
  to: number,
  interleaver: Interleaver,
): AsyncGenerator<Uint8Array> {
  const range = { from: Math.floor(from / 8), to: to / 8, aheadBytes: AHEAD_BYTES / planes.length };
  const streams = planes.map((members) => memberBytes(source, members, range));
  let chunks: Uint8Array[] = streams.map(() => new Uint8Array(0));
  try {
    for (let tick = 8 * range.from; tick < to;) {
      if (chunks.some((chunk) => chunk.length === 0)) {
        chunks = await Promise.all(
          chunks.map(async (chunk, i) => (chunk.length > 0 ? chunk : nextChunk(streams[i]))),
        );
      }
      const count = Math.min(
        INTERLEAVED_AT_ONCE,
        to - tick,
        ...chunks.map(({ length }) => length * 8),
      );
      if (count === 0) return;
      const samples = interleaver.fromPlanes(chunks, count);
      yield samples.subarray(Math.max(0, from - tick) * interleaver.unit);
      chunks = chunks.map((chunk) => chunk.subarray(count >> 3));
      tick += count;
    }
  } finally {
    await Promise.all(streams.map((stream) => stream.return(undefined)));
  }
}

/** Empty at the end. */
async function nextChunk(stream: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  const step = await stream.next();
  return step.done ? new Uint8Array(0) : step.value;
}
