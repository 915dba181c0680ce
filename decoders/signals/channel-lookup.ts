/** Finds the channels that the right-hand side of a `--map` entry stands for. */
import type { Channel } from '../../captures/capture.ts';
import { InputError } from '../../captures/input-error.ts';
import { formatList } from '../measure/quantities.ts';
import { type BusBits, vectorsOf } from './data-buses.ts';
import { SCOPE_SEPARATOR } from './pin-names.ts';

/** Stands for no channel. */
export const NONE = 'none';

const MOST_LISTED = 64;

const NUMBERED = /^(.*?)(\d+)(\]?)$/;

/** A name that needs no quoting, in a map or in a shell. */
const PLAIN_NAME = /^(?!.*\.\.)\w[\w./#-]*$/;

export class ChannelLookup {
  private readonly wires: [string, BusBits][];
  private readonly vectors: [string, BusBits][];

  constructor(private readonly channels: readonly Channel[]) {
    this.wires = channels.map(({ name }, channel) => [name, [channel]]);
    this.vectors = [...vectorsOf(channels)];
  }

  /** A channel, a vector, a range `A..B`, or a list of those joined by `+`; lowest bit first. */
  bits(text: string): BusBits {
    return this.find(text) ?? text.split('+').flatMap((part) => this.part(part.trim()));
  }

  /** Safe to paste, and never a bare position, which would read as the analyzer's channel number. */
  spell(channel: number): string {
    const name = underscored(this.channels[channel].name);
    return PLAIN_NAME.test(name) && this.gives(name, [channel]) ? name : `@${channel}`;
  }

  /** The same for a bus, as a vector or a range where one gives exactly these bits. */
  spellBits(bits: BusBits): string {
    const parts = bits.map((channel) => (channel === undefined ? NONE : this.spell(channel)));
    if (parts.length < 3) return parts.join('+');
    const vector = this.channels[bits[0] ?? 0].bus?.name ?? '';
    const range = `${parts[0]}..${parts[parts.length - 1]}`;
    const shortForms = PLAIN_NAME.test(vector) ? [vector, range] : [range];
    return shortForms.find((text) => this.gives(text, bits)) ?? parts.join('+');
  }

  private gives(text: string, bits: BusBits): boolean {
    try {
      return this.bits(text).join() === bits.join();
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private part(text: string): BusBits {
    const found = this.find(text);
    if (found) return found;
    const ends = text.split('..').map((end) => end.trim());
    if (ends.length !== 2) throw this.missing(text);
    return this.range(ends[0], ends[1]);
  }

  /** Counts through the names where both ends are numbered alike, else through the positions. */
  private range(first: string, last: string): BusBits {
    const ends = [this.one(first), this.one(last)] as const;
    const [from, to] = [NUMBERED.exec(first), NUMBERED.exec(last)];
    if (!from || !to || from[1].toLowerCase() !== to[1].toLowerCase()) return fromTo(...ends);
    if (Math.abs(Number(from[2]) - Number(to[2])) >= this.channels.length) return fromTo(...ends);
    const digits = Math.min(from[2].length, to[2].length);
    return fromTo(Number(from[2]), Number(to[2])).map((number) =>
      this.one(`${from[1]}${String(number).padStart(digits, '0')}${from[3]}`),
    );
  }

  private one(text: string): number {
    const bits = this.find(text);
    if (bits?.length !== 1 || bits[0] === undefined) throw this.missing(text);
    return bits[0];
  }

  private find(text: string): BusBits | undefined {
    const lower = text.toLowerCase();
    if (lower === NONE) return [undefined];
    if (/^@\d+$/.test(text)) return this.at(text.slice(1));
    return (
      this.named(text, this.wires, (name) => name === text) ??
      this.numbered(text) ??
      this.named(text, this.vectors, (name) => name === text) ??
      this.named(text, [...this.wires, ...this.vectors], (name) => endsInScope(name, lower)) ??
      this.named(text, this.wires, (name) => underscored(name) === text)
    );
  }

  /** A bare number is the analyzer's own where the file gives those, and otherwise a position. */
  private numbered(text: string): BusBits | undefined {
    if (this.channels.every(({ number }) => number === undefined)) return this.at(text);
    const channel = this.channels.findIndex(({ number }) => String(number) === text);
    return channel < 0 ? undefined : [channel];
  }

  private at(position: string): BusBits | undefined {
    const exists = /^\d+$/.test(position) && Number(position) < this.channels.length;
    return exists ? [Number(position)] : undefined;
  }

  /** A name that recurs down a hierarchy means the outermost one. */
  private named(
    text: string,
    entries: readonly [string, BusBits][],
    matches: (name: string) => boolean,
  ): BusBits | undefined {
    const found = entries.filter(([name]) => matches(name));
    const depthOf = (name: string): number => name.split(SCOPE_SEPARATOR).length;
    const least = Math.min(...found.map(([name]) => depthOf(name)));
    const outermost = found.filter(([name]) => depthOf(name) === least);
    if (outermost.length <= 1) return outermost.at(0)?.[1];
    const choices = outermost.map(([name, bits]) => `${name} (@${bits[0] ?? 0})`);
    throw new InputError(
      `--map: "${text}" fits more than one channel: ${formatList(choices, MOST_LISTED)}.`,
      'Give the full name, or the position after an @.',
    );
  }

  private missing(text: string): InputError {
    const listed = this.channels.flatMap(({ name, bus }, channel) => {
      if (!bus) return [`${name} (@${channel})`];
      return bus.significance === 0 ? [`${bus.name} (a vector)`] : [];
    });
    return new InputError(
      `--map: there is no channel "${text}".`,
      `Give a name or a position from these: ${formatList(listed, MOST_LISTED)}.`,
    );
  }
}

/** `Channel 3` as `Channel_3`. */
function underscored(name: string): string {
  return name.replaceAll(' ', '_');
}

function endsInScope(name: string, lowerLeaf: string): boolean {
  if (lowerLeaf === '' || !name.toLowerCase().endsWith(lowerLeaf)) return false;
  const before = name.slice(0, -lowerLeaf.length).slice(-1);
  return before === '' || SCOPE_SEPARATOR.test(before);
}

/** Both ends included, upwards or downwards. */
function fromTo(from: number, to: number): number[] {
  const step = to < from ? -1 : 1;
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, index) => from + index * step);
}
