/** What a .sal's meta.json says of its digital channels. Its shape changes between releases. */
import type { Member } from '../../zip/member.ts';
import { smallMemberText } from '../../zip/settings-member.ts';
import type { Source } from '../format.ts';

/** Channels go by their number on the device. */
export interface Metadata {
  readonly names: ReadonlyMap<number, string>;
  /** Those whose samples were saved. */
  readonly saved: readonly number[];
  /** Those on which Logic 2's own glitch filter was on. */
  readonly filtered: readonly number[];
}

/** The samples make sense without it, so its loss is only logged. */
export async function readMetadata(source: Source, member: Member | undefined): Promise<Metadata> {
  const meta = parsed(await smallMemberText(source, member));
  if (meta === undefined)
    source.log.damaged(`${source.name} lacks a readable meta.json, and so its channels' names.`);
  const data = at(meta, 'data');
  const names = new Map<number, string>();
  for (const row of listed(at(data, 'rowsSettings'))) {
    const name = at(row, 'name');
    if (typeof name !== 'string' || name.trim() === '') continue;
    for (const number of digital(at(row, 'channel'))) names.set(number, name.trim());
  }
  const filter = at(at(data, 'legacySettings') ?? at(data, 'captureSettings'), 'glitchFilter');
  const filtered = listed(at(filter, 'enabled') === true && at(filter, 'channels'))
    .filter((entry) => at(at(entry, 'filter'), 'enabled') === true)
    .flatMap((entry) => digital(at(entry, 'channel')));
  return { names, saved: listed(at(meta, 'binData')).flatMap(digital), filtered };
}

function parsed(text: string | null): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

/** The channel's number, or nothing if it is analog. */
function digital(channel: unknown): number[] {
  const number = at(channel, 'deviceChannel') ?? at(channel, 'index');
  return at(channel, 'type') === 'Digital' && typeof number === 'number' ? [number] : [];
}

function at(object: unknown, key: string): unknown {
  return object instanceof Object ? Reflect.get(object, key) : undefined;
}

function listed(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
