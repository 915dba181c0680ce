/** Reads the small member that describes an archived capture. */
import type { Source } from '../formats/format.ts';
import { InputError } from '../input-error.ts';
import { MAX_LINE_BYTES } from '../limits.ts';
import type { Directory, Member } from './member.ts';
import { memberBytes } from './member-bytes.ts';

export type Settings = ReadonlyMap<string, string>;

const ESCAPES: Record<string, string> = { s: ' ', n: '\n', t: '\t', r: '\r', '\\': '\\' };

/** Null if the member is missing, empty, damaged or over the limit. */
export async function smallMemberText(
  source: Source,
  member: Member | undefined,
): Promise<string | null> {
  const chunks: Buffer[] = [];
  if (member?.whole && member.whole.size <= MAX_LINE_BYTES) {
    for await (const chunk of memberBytes(source, [member])) chunks.push(Buffer.from(chunk));
  }
  return chunks.length > 0 ? new TextDecoder().decode(Buffer.concat(chunks)) : null;
}

export async function memberText(source: Source, member: Member | undefined): Promise<string> {
  const text = await smallMemberText(source, member);
  if (text !== null) return text;
  throw new InputError(
    `${source.log.damage ?? `${source.name} is damaged.`} Its description of the channels is missing, unreadable or over 1 MiB.`,
    'Copy or save the capture again.',
  );
}

/** The keys of every section, by section name, with GLib's key-file escapes resolved. */
export function parseSettings(text: string): Map<string, Settings> {
  const sections = new Map<string, Settings>();
  let section = new Map<string, string>();
  for (const line of text.split('\n').map((line) => line.trim())) {
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) {
      sections.set(line.slice(1, -1), (section = new Map<string, string>()));
    } else if (equals > 0) {
      const value = line.slice(equals + 1).trimStart();
      section.set(
        line.slice(0, equals).trimEnd(),
        value.replace(/\\([sntr\\])/g, (_, letter: string) => ESCAPES[letter]),
      );
    }
  }
  return sections;
}

/** The `probeN` keys as N and name, in the order of N. */
export function probesOf(settings: Settings): { number: number; name: string }[] {
  return [...settings]
    .filter(([key]) => /^probe\d+$/.test(key))
    .map(([key, name]) => ({ number: Number(key.slice('probe'.length)), name }))
    .sort((a, b) => a.number - b.number);
}

/** The members named `prefix` and a number, from `first` up to the first that is missing. */
export function numberedMembers(
  source: Source,
  directory: Directory,
  prefix: string,
  first: number,
): Member[] {
  const members: Member[] = [];
  for (let member; (member = directory.get(`${prefix}${first + members.length}`));) {
    members.push(member);
  }
  const isNumbered = (name: string): boolean =>
    name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length));
  if ([...directory.keys()].filter(isNumbered).length > members.length) {
    source.log.damaged(`${source.name} lacks its member ${prefix}${first + members.length}.`);
  }
  return members;
}
