/** The protocol of a command bus: each command takes the data words up to the next one. */
import { isSampled, type Span, type TimeBase } from '../../../captures/capture.ts';
import { type CommandFormat, wordFramingOf } from '../../buses/command-bus.ts';
import type { WordFraming } from '../../buses/strobe/reader.ts';
import { type BusEvent, DOUBTFUL, Words } from '../../buses/strobe/words.ts';
import { type Incident, Incidents } from '../../measure/incidents.ts';
import { Listing } from '../../measure/listing.ts';
import { formatCount } from '../../measure/quantities.ts';
import { Tally } from '../../measure/tally.ts';
import type { CommandStep, SentDepths } from '../../model/command-bus.ts';
import type { RegisterState } from '../../model/timeline.ts';
import { depthSet, takesCount, writesMemory } from '../../panels/commands.ts';
import type { ControllerCommand } from '../../panels/controller.ts';
import type { Panel } from '../../panels/panel.ts';
import type { RegisterLog } from '../command-log.ts';
import type { Protocol } from '../protocol.ts';
import type { RegisterHistory } from '../register-history.ts';
import { transactionOf } from './describe.ts';
import { Interpreter, type Sent } from './interpreter.ts';
import type { MemoryEvent } from './memory-events.ts';

/** A bus of commands and their data. With no profile they are only told apart. */
export interface CommandPort extends CommandFormat {
  readonly profile: Panel | null;
}

interface CommandSetup {
  readonly timeBase: TimeBase;
  readonly suppliedCommands?: readonly CommandStep[];
  readonly sentDepths?: SentDepths;
}

/** How a word went wrong on the bus: with how many bits, and in which command. */
export interface BrokenWord {
  readonly kind: 'part-word' | 'overrun' | 'slip';
  readonly bits: number;
  readonly within: ControllerCommand | undefined;
}

export interface CommandMeasurements
  extends Pick<RegisterLog, 'transactions' | 'leftOut'>, Pick<Interpreter, 'waits' | 'written'> {
  readonly port: CommandPort;
  /** Commands and data. */
  readonly words: number;
  /** Data words that came with no command in the capture, and NOPs that only pad 9-bit words. */
  readonly orphans: number;
  readonly padding: number;
  readonly miscounts: readonly Incident<Sent>[];
  readonly brokenWords: readonly Incident<BrokenWord>[];
  /** The end of the last word, if the capture ends while data is still going by. */
  readonly cutAt: number | undefined;
}

/** An init and hundreds of frames. A command with much data counts as several. */
const COMMANDS_LISTED = 10_000;
const BYTES_OF_AN_ENTRY = 128;

/** Data has ended once the bus has rested for this many words. */
const WORDS_OF_REST = 8;

interface CommandRecord {
  readonly listing: Listing<Sent>;
  readonly miscounts: Incidents<Sent>;
  readonly brokenWords: Incidents<BrokenWord>;
  readonly counts: Record<'words' | 'orphans' | 'padding', number>;
}

function emptyRecord(): CommandRecord {
  return {
    listing: new Listing(COMMANDS_LISTED),
    miscounts: new Incidents(),
    brokenWords: new Incidents(),
    counts: { words: 0, orphans: 0, padding: 0 },
  };
}

export class CommandProtocol implements Protocol {
  readonly framing: WordFraming;
  private readonly interpreter: Interpreter;
  private record = emptyRecord();
  private readonly doubtMask: number;
  private memoryEvents: MemoryEvent[] = [];
  private announced: RegisterState;
  private current: Sent | null = null;
  private cutAt: number | undefined;

  constructor(
    private readonly port: CommandPort,
    private readonly setup: CommandSetup,
    private readonly history: RegisterHistory,
  ) {
    const commands = port.profile?.controller?.commands ?? [];
    const reads = commands.filter(({ does, bank }) => does === 'read' && bank === null);
    const opcodes = new Set(reads.map(({ opcode }) => opcode));
    const answerAfter = (opcode: number): number => (opcodes.has(opcode) ? Infinity : 0);
    this.framing = { ...wordFramingOf(port), answerAfter };
    this.doubtMask = isSampled(setup.timeBase) ? DOUBTFUL : 0;
    this.interpreter = new Interpreter(port.profile, history);
    this.supply(setup.suppliedCommands ?? []);
    this.announced = history.latest;
  }

  /** A command that comes from text rather than from a capture, and takes no time. */
  addCommand(opcode: number, parameters: readonly number[], tick: number): void {
    const words = new Words();
    words.clear(parameters.length);
    for (const byte of parameters) words.add(byte, tick, tick);
    this.begin(opcode, { tick, endTick: tick });
    if (words.count > 0) this.addWords(words, 0, words.count);
  }

  addWords({ values, endTicks }: Words, from: number, to: number): void {
    const { current } = this;
    this.record.counts.words += to - from;
    if (!current) {
      this.record.counts.orphans += to - from;
      return;
    }
    current.endTick = endTicks[to - 1];
    if (writesMemory(current.known)) {
      current.words += to - from;
      if (!current.before.resetPinLow) this.memoryEvents.push({ kind: 'pixels', from, to });
      return;
    }
    for (let at = from; at < to; at++) {
      current.isDoubtful ||= (values[at] & this.doubtMask) !== 0;
      this.interpreter.addParameter(current, values[at] & 0xff, endTicks[at]);
      this.announce(endTicks[at]);
    }
  }

  addEvent(event: BusEvent): void {
    if (event.kind === 'command') this.begin(event.word, event);
    else if (event.kind === 'te') this.memoryEvents.push(event);
    else if (event.kind === 'break') this.breakOff(event);
    else if (event.kind === 'slip') this.addBroken(event, event.bits);
    else if (event.kind === 'overrun') this.addBroken(event, 0);
    else if (event.kind === 'part-word' && !event.isCut) this.addPartWord(event);
  }

  resetByPin(tick: number): void {
    this.close();
    this.interpreter.resetByPin(tick);
    this.announce(tick);
  }

  /** The controller keeps its state, but what came so far is neither listed nor judged. */
  clear(): void {
    this.record = emptyRecord();
    for (const running of this.interpreter.waits) running.tally = new Tally();
  }

  takeMemoryEvents(): MemoryEvent[] {
    const events = this.memoryEvents;
    this.memoryEvents = [];
    return events;
  }

  finish(): CommandMeasurements {
    this.close();
    const { port, cutAt } = this;
    const { timeBase, sentDepths = new Map() } = this.setup;
    const { items, leftOut } = this.record.listing.listed;
    const context = { ...port, timeBase, sentDepths };
    return {
      port,
      transactions: items.map((sent) => transactionOf(sent, context)),
      leftOut,
      ...this.record.counts,
      waits: this.interpreter.waits,
      written: this.interpreter.written,
      miscounts: this.record.miscounts.all,
      brokenWords: this.record.brokenWords.all,
      cutAt,
    };
  }

  private supply(steps: readonly CommandStep[]): void {
    const { interpreter } = this;
    const span = { tick: NaN, endTick: NaN };
    interpreter.basis = 'supplied';
    for (const step of steps.filter((each) => each.kind === 'command')) {
      const sent = interpreter.begin(step.opcode, span, false);
      if (writesMemory(sent.known)) continue;
      for (const byte of step.parameters) interpreter.addParameter(sent, byte, NaN);
    }
    interpreter.basis = 'seen';
    this.history.begin();
  }

  private begin(word: number, span: Span): void {
    const { profile, bus } = this.port;
    const opcode = word & 0xff;
    this.close();
    this.record.counts.words++;
    // A host with 8-bit SPI makes up whole bytes of 9-bit words with NOPs.
    if (opcode === 0 && bus === '3-line') {
      this.record.counts.padding++;
      return;
    }
    const { known, before: state } = (this.current = this.interpreter.begin(
      opcode,
      span,
      (word & this.doubtMask) !== 0,
    ));
    this.announce(span.endTick);
    if (!profile || !writesMemory(known) || state.resetPinLow) return;
    const { window } = this.interpreter;
    const continues = known?.does === 'continue';
    const write = { tick: span.tick, continues, window, state, depth: depthSet(profile, state) };
    this.memoryEvents.push({ kind: 'write', write });
  }

  private close(): void {
    const sent = this.current;
    this.current = null;
    if (!sent) return;
    const { known, words } = sent;
    const isJudged = !sent.isCut && !sent.isDoubtful && !sent.before.resetPinLow;
    if (known && isJudged && !takesCount(known, words)) {
      this.record.miscounts.add(`${known.name} ${words}`, sent, sent);
      sent.notes.push(`It does not take ${formatCount(words, 'parameter')}.`);
    }
    const size = 1 + Math.floor(sent.parameters.length / BYTES_OF_AN_ENTRY);
    this.record.listing.add(sent, sent.notes.length > 0, size);
  }

  private announce(tick: number): void {
    const state = this.history.latest;
    if (state !== this.announced) this.memoryEvents.push({ kind: 'state', tick, state });
    this.announced = state;
  }

  /** An answer of several bytes starts with a dummy clock, which shows as one bit left over. */
  private addPartWord(event: BusEvent & { kind: 'part-word' }): void {
    const answer = this.current?.known?.does === 'read' ? this.current.parameters : [];
    if (event.bits === 1) {
      const next = [...answer.slice(1).map((byte) => byte >> 7), event.word];
      answer.forEach((byte, at) => (answer[at] = ((byte << 1) & 0xff) | next[at]));
    }
    this.addBroken(event, event.bits);
  }

  private addBroken(event: BusEvent & Span & { kind: BrokenWord['kind'] }, bits: number): void {
    const { current } = this;
    const { kind } = event;
    // The host may end an answer when it likes.
    if (current?.known?.does === 'read') return;
    this.record.brokenWords.add(`${kind} ${bits}`, { kind, bits, within: current?.known }, event);
    if (kind === 'part-word' && current?.notes.length === 0)
      current.notes.push(`CS rose after ${formatCount(bits, 'bit')} of a word, which is dropped.`);
  }

  private breakOff({ tick, isSelected, selectTick }: BusEvent & { kind: 'break' }): void {
    const { current } = this;
    if (current) {
      const wordTicks = (current.endTick - current.tick) / (1 + current.words);
      const isBusy = tick - current.endTick < WORDS_OF_REST * wordTicks;
      // CS being high says that it is over, unless it has been rising within this data all along.
      const mayGoOn = isSelected || selectTick > current.tick + WORDS_OF_REST * wordTicks;
      this.cutAt = mayGoOn && isBusy ? current.endTick : undefined;
      // Parameters may follow after any pause, as far as the capture can tell.
      current.isCut = current.words < (current.known?.parameters?.at(-1)?.[1] ?? 0);
    }
    this.close();
    this.interpreter.loseTrack();
  }
}
