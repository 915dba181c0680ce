/** Turns transfers into commands, and applies those that the panel accepts to its registers. */
import { isSampled, type Span, type TimeBase } from '../../captures/capture.ts';
import { type Transfer, wordIn } from '../buses/serial/transfer.ts';
import { Listing } from '../measure/listing.ts';
import { formatCount, formatHex, tidy } from '../measure/quantities.ts';
import type { PanelTimeline, RegisterState } from '../model/timeline.ts';
import { inWords, isReserved, meaningOf } from '../panels/meanings.ts';
import type { Panel } from '../panels/panel.ts';
import type { Register, SerialPort } from '../panels/serial-port.ts';
import { programmedPoint } from '../panels/settings.ts';
import { fieldValue, registerAt, splitWord, type WordParts } from '../panels/word.ts';
import type { Command } from '../report/report.ts';
import { type Fit, receptionOf, type Sampling } from './reception.ts';
import { type RegisterHistory, resets, type Written } from './register-history.ts';

export interface Transaction extends Span {
  readonly command: Command;
  /** Null without a panel. */
  readonly fit: Fit | null;
  /** The panel's word, if this is a write that it accepts. */
  readonly written: number | null;
  /** What an accepted write has that the datasheet does not describe. Empty if a bit is in doubt. */
  readonly oddities: readonly Oddity[];
}

/** What the host said to the panel, and what came of it. */
export interface RegisterLog {
  readonly transactions: readonly Transaction[];
  /** How many more there were, which were decoded but are not listed. */
  readonly leftOut: number;
  readonly timeline: PanelTimeline;
  readonly written: Written;
}

type Received = Pick<Transaction, 'fit' | 'written' | 'oddities'>;

export interface Oddity {
  readonly check: 'reg.unknown' | 'reg.reserved';
  /** `R86`, `R8 bits 0x30` or `FRAD = 3`. */
  readonly subject: string;
}

interface LogSetup extends Sampling {
  readonly panel: Panel | null;
  /** Without a panel, the length that transfers are split into. */
  readonly wordBits: number | null;
  readonly hasCs: boolean;
  readonly hasSda: boolean;
}

/** Far above what firmware writes to registers. A long transfer counts as several. */
const WORDS_LISTED = 50_000;
const BYTES_OF_AN_ENTRY = 16;

export class CommandLog {
  private listing = new Listing<Transaction>(WORDS_LISTED);

  constructor(
    private readonly setup: LogSetup,
    private readonly history: RegisterHistory,
  ) {}

  get log(): RegisterLog {
    const { timeline, written } = this.history;
    const { items: transactions, leftOut } = this.listing.listed;
    return { transactions, leftOut, timeline, written };
  }

  clear(): void {
    this.listing = new Listing(WORDS_LISTED);
  }

  add(transfer: Transfer): void {
    const { panel } = this.setup;
    const command = this.rawCommand(transfer);
    const rest = panel?.serial
      ? this.receive(transfer, command, panel, panel.serial)
      : this.listRaw(transfer, command);
    const { tick, endTick, bytes } = transfer;
    const isNotable = !command.accepted || command.notes.length > 0;
    const size = Math.ceil((bytes.length + 1) / BYTES_OF_AN_ENTRY);
    this.listing.add({ tick, endTick, command, ...rest }, isNotable, size);
  }

  private rawCommand(transfer: Transfer): Command {
    const { timeBase, hasSda } = this.setup;
    const doubts = this.doubtfulBits(transfer);
    const word = hasSda ? wordIn(transfer, 0, transfer.bits) : null;
    const notes = hasSda ? [] : ['SDA is not probed, so its bits are unknown.'];
    if (doubts > 0)
      notes.push(
        `${formatCount(doubts, 'doubtful bit')}: SDA changed in the latching edge’s sample.`,
      );
    return {
      timeNs: timeBase.tickNs === null ? null : transfer.tick * timeBase.tickNs,
      ...durationOf(transfer, timeBase),
      bits: transfer.bits,
      word,
      ...(hasSda && word === null && { bytes: [...transfer.bytes] }),
      accepted: false,
      access: null,
      register: null,
      value: null,
      fields: {},
      changed: [],
      notes,
    };
  }

  private doubtfulBits({ bitsOnTheEdge }: Transfer): number {
    return isSampled(this.setup.timeBase) ? bitsOnTheEdge : 0;
  }

  private listRaw({ bits, cutAtStart, cutAtEnd }: Transfer, command: Command): Received {
    const { wordBits, hasCs } = this.setup;
    const isWhole = bits === (wordBits ?? bits) && bits > 0;
    if (cutAtStart && hasCs) command.notes.push('CS was already active when the capture began.');
    if (cutAtEnd) command.notes.push('The capture ends within it.');
    else if (!isWhole) command.notes.push('CS was released before a word was complete.');
    command.accepted = isWhole && !cutAtEnd;
    return { fit: null, written: null, oddities: [] };
  }

  private receive(transfer: Transfer, command: Command, panel: Panel, port: SerialPort): Received {
    const { hasCs, hasSda } = this.setup;
    const { fit, word, accepted, note } = receptionOf(transfer, port, this.setup);
    const before = this.history.latest;
    if (note && hasCs) command.notes.push(note);
    if (accepted && before.resetPinLow) command.notes.push('Ignored: the reset pin is low.');
    command.accepted = accepted && !before.resetPinLow;
    if (word === null || !hasSda) {
      if (accepted || fit === 'unsure') this.history.loseTrack(transfer.endTick);
      return { fit, written: null, oddities: [] };
    }

    const parts = splitWord(port.word, word);
    const register = registerAt(port, parts.address);
    command.access = parts.access;
    command.register = register?.name ?? `R${parts.address}`;
    command.value = parts.data;
    if (transfer.bits !== port.word.length) command.taken = { word, bits: port.word.length };
    const oddities = describe(command, parts, register, panel, before);
    if (!command.accepted || parts.access === 'read') return { fit, written: null, oddities: [] };

    const doubtful = this.doubtfulBits(transfer) > 0 || fit === 'unsure' || !hasCs;
    this.history.write(transfer.endTick, parts.address, parts.data, doubtful);
    command.changed = Object.keys(command.fields).filter(
      (name) => command.fields[name].value !== before.fields[name].value,
    );
    if (register && resets(panel, register, parts.data)) {
      command.changed = command.changed.filter((name) => name === port.reset?.field);
      command.notes.push('Every register returns to its default.');
    }
    return { fit, written: word, oddities: doubtful ? [] : oddities };
  }
}

/** Fills in the command's fields, and notes what the datasheet does not describe. */
function describe(
  command: Command,
  { data, access, breaksFixedBit }: WordParts,
  register: Register | undefined,
  panel: Panel,
  before: RegisterState,
): Oddity[] {
  const oddities: Oddity[] = [];
  const report = (check: Oddity['check'], subject: string, note: string): void => {
    oddities.push({ check, subject });
    command.notes.push(note);
  };
  if (breaksFixedBit) {
    report('reg.reserved', 'a fixed bit of the word', 'A fixed bit of the word is flipped.');
  }
  if (!register) {
    report('reg.unknown', command.register ?? '', 'The datasheet lists no such register.');
    return oddities;
  }
  const own = register.fields.map((field) => ({ field, value: fieldValue(field, data) }));
  const states = own.map(
    ({ field, value }) => [field.name, { ...before.fields[field.name], value }] as const,
  );
  const point = programmedPoint(panel, {
    ...before,
    fields: { ...before.fields, ...Object.fromEntries(states) },
  });
  for (const { field, value } of own) {
    const meaning = meaningOf(field, point);
    command.fields[field.name] = { value, meaning: inWords(meaning, value) };
    const subject = `${field.name} = ${value}`;
    if (isReserved(meaning, value) && access === 'write') {
      report('reg.reserved', subject, `${subject} is reserved.`);
    }
  }
  if (data & register.reservedMask && access === 'write') {
    const bits = formatHex(data & register.reservedMask, 8);
    report('reg.reserved', `${register.name} bits ${bits}`, `The reserved bits ${bits} are set.`);
  }
  return oddities;
}

export function durationOf(
  { tick, endTick }: Span,
  { tickNs }: TimeBase,
): Pick<Command, 'durationNs'> {
  return tickNs === null ? {} : { durationNs: tidy((endTick - tick) * tickNs) };
}
