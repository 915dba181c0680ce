/** Reads a Saleae Logic 2 session (.sal): a zip of meta.json and one file for each channel. */
import { withSampleReader } from '../../blocks/sample-reading.ts';
import { InputError } from '../../input-error.ts';
import { checkChannelCount, MAX_SAMPLED_CHANNELS } from '../../limits.ts';
import { sampledAt } from '../../time-base.ts';
import type { Directory } from '../../zip/member.ts';
import type { Recording, Source } from '../format.ts';
import { LOGIC_2_EXPORT } from '../other-files.ts';
import { EMPTY_CHANNELS, noteStart } from '../shared-notes.ts';
import { ChannelFile } from './channel-file.ts';
import { readMetadata } from './metadata.ts';
import { samplesIfBusy } from './samples.ts';
import { transitionsOf } from './transitions.ts';

const CHANNEL_MEMBER = /^digital-(\d+)\.bin$/;

export async function readSaleaeSession(source: Source, directory: Directory): Promise<Recording> {
  const { log } = source;
  const { names, saved, filtered } = await readMetadata(source, directory.get('meta.json'));
  const nameOf = (number: number): string => names.get(number) ?? `Channel ${number}`;
  const byNumber = await channelFiles(source, directory);
  const lost = saved.filter((number) => !directory.has(`digital-${number}.bin`));
  if (lost.length > 0)
    log.damaged(`${source.name} lacks the samples of ${lost.map(nameOf).join(', ')}.`);
  const smoothed = filtered.filter((number) => byNumber.has(number)).map(nameOf);
  if (smoothed.length > 0)
    log.note(
      `Logic 2's glitch filter was on for ${smoothed.join(', ')}, so short pulses may be missing.`,
    );

  const files = [...byNumber.values()];
  if (files.length === 0) {
    throw new InputError(
      log.damage ?? `${source.name} is a Saleae session with no digital channel that can be read.`,
      LOGIC_2_EXPORT,
    );
  }
  const { rateHz } = files[0].header;
  const start = Math.max(...files.map(({ header }) => header.start));
  const end = Math.min(...files.map(({ header }) => header.end));
  if (start >= end || files.some(({ header }) => header.rateHz !== rateHz)) {
    throw new InputError(
      `The channels of ${source.name} were not sampled at one rate over one stretch of time.`,
      LOGIC_2_EXPORT,
    );
  }
  noteStart(log, (start / rateHz) * 1e9);
  return {
    format: 'saleae-session',
    channels: [...byNumber.keys()].map((number) => ({ name: nameOf(number), number })),
    timeBase: sampledAt(rateHz, source.options),
    read: withSampleReader(
      transitionsOf(source, files, { start, end }),
      await samplesIfBusy(source, files, { start, end }),
    ),
  };
}

/** Those that hold samples, in the order of their numbers on the device. */
async function channelFiles(
  source: Source,
  directory: Directory,
): Promise<Map<number, ChannelFile>> {
  const members = [...directory.values()]
    .map((member) => ({ member, number: Number(CHANNEL_MEMBER.exec(member.name)?.[1]) }))
    .filter(({ number }) => !Number.isNaN(number))
    .sort((a, b) => a.number - b.number);
  checkChannelCount(source.name, members.length, MAX_SAMPLED_CHANNELS);
  const files = new Map<number, ChannelFile>();
  for (const { member, number } of members) {
    const file = await ChannelFile.open(source, member);
    if (file?.header.chunkCount === 0) source.log.note(EMPTY_CHANNELS);
    else if (file) files.set(number, file);
  }
  return files;
}
