/** Reads sigrok and PulseView sessions (.sr), versions 1 and 2. */
import { InputError } from '../input-error.ts';
import { checkChannelCount, MAX_SAMPLED_CHANNELS } from '../limits.ts';
import { rateOf } from '../quantities.ts';
import { sampledAt } from '../time-base.ts';
import type { Directory, Member } from '../zip/member.ts';
import {
  memberText,
  numberedMembers,
  parseSettings,
  probesOf,
  type Settings,
} from '../zip/settings-member.ts';
import { archivedSamples } from './archived-samples.ts';
import type { Recording, Source } from './format.ts';
import { interleavedSamples } from './interleaved-samples.ts';

export async function readSigrokSession(source: Source, directory: Directory): Promise<Recording> {
  const device = await readDevice(source, directory);
  const members = sampleMembers(source, directory, device);
  const unitSize = unitSizeOf(source, device);
  const probes = storedProbes(source, device, unitSize);
  if (Number(device.get('total analog')) > 0) source.log.note('Analog channels were left out.');
  return {
    format: 'sigrok-session',
    channels: probes.map(({ name }) => ({ name })),
    timeBase: sampledAt(statedRate(source, device), source.options),
    seeks: members.length > 1,
    read: interleavedSamples(
      source,
      archivedSamples(source, members),
      unitSize,
      probes.map(({ bit }) => bit),
    ),
  };
}

async function readDevice(source: Source, directory: Directory): Promise<Settings> {
  const version = directory.has('version')
    ? (await memberText(source, directory.get('version'))).trim()
    : '2';
  if (version !== '1' && version !== '2') {
    throw new InputError(
      `${source.name} is a sigrok session of version "${version.slice(0, 20)}"; only 1 and 2 are known.`,
      'Export it from PulseView as a value change dump (.vcd).',
    );
  }
  const sections = parseSettings(await memberText(source, directory.get('metadata')));
  if (sections.has('device 2')) source.log.note('Only the first of several devices was read.');
  return sections.get('device 1') ?? new Map();
}

function sampleMembers(source: Source, directory: Directory, device: Settings): Member[] {
  const base = device.get('capturefile');
  if (base === undefined) {
    throw new InputError(
      `${source.name} holds no logic channels${device.has('total analog') ? ', only analog ones' : ''}.`,
      'Capture the bus on the digital channels of a logic analyzer.',
    );
  }
  const single = directory.get(base);
  const members = single ? [single] : numberedMembers(source, directory, `${base}-`, 1);
  if (members.length > 0) return members;
  throw new InputError(
    source.log.damage ?? `${source.name} holds no samples: it has no member ${base}-1.`,
    'Copy the file again, or repeat the capture.',
  );
}

function unitSizeOf({ name }: Source, device: Settings): number {
  const unitSize = Number(device.get('unitsize'));
  if (!Number.isInteger(unitSize) || unitSize < 1) {
    throw new InputError(
      `${name}: its metadata has no usable "unitsize", the number of bytes per sample.`,
      'Save the capture again from PulseView or sigrok-cli.',
    );
  }
  checkChannelCount(name, unitSize * 8, MAX_SAMPLED_CHANNELS);
  return unitSize;
}

/** A probe without a name was switched off, unless none has a name. */
function storedProbes(
  { log }: Source,
  device: Settings,
  unitSize: number,
): { name: string; bit: number }[] {
  const named = probesOf(device).map(({ name, number }) => ({ name, bit: number - 1 }));
  const stored = named.filter(({ bit }) => bit >= 0 && bit < unitSize * 8);
  if (stored.length < named.length) {
    log.note(
      `The file names ${named.length} channels, but its samples hold only ${stored.length} of them.`,
    );
  }
  if (stored.length > 0) return stored;
  const total = Number(device.get('total probes'));
  const length = total >= 1 ? Math.min(total, unitSize * 8) : unitSize * 8;
  return Array.from({ length }, (_, bit) => ({ name: String(bit), bit }));
}

function statedRate({ log }: Source, device: Settings): number | null {
  const text = device.get('samplerate') ?? '0';
  const hz = rateOf(text);
  if (hz === null && parseFloat(text) !== 0) {
    log.note(`The file's sample rate, "${text.slice(0, 40)}", is unreadable.`);
  }
  return hz;
}
