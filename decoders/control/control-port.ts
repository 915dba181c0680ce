/** A panel's control bus, serial or 8080: transitions in; transactions and the timeline out. */
import type { SelectedSamples } from '../../captures/blocks/selected-samples.ts';
import { isSampled, type TimeBase, type TransitionBlock } from '../../captures/capture.ts';
import type { BusDecoder } from '../buses/read-buses.ts';
import { controlBusOf, type Layout, wiredPins, type Wiring } from '../buses/roles.ts';
import { FormatFinder } from '../buses/serial/format-finder.ts';
import {
  invertedPins,
  latchEdgeOf,
  type SerialFormat,
  USUAL_FORMAT,
} from '../buses/serial/format.ts';
import { STROBE_PIN as PIN } from '../buses/strobe/pins.ts';
import { StrobeReader } from '../buses/strobe/reader.ts';
import type { StreamReader } from '../buses/strobe/sample-feed.ts';
import type { StrobeTiming } from '../buses/strobe/timing.ts';
import type { BusEvent, Words } from '../buses/strobe/words.ts';
import { Tally } from '../measure/tally.ts';
import type { CommandStep, SentDepths } from '../model/command-bus.ts';
import type { PanelTimeline } from '../model/timeline.ts';
import { ANY_VIDEO, leastNs, limitsFor } from '../panels/limits.ts';
import type { Panel } from '../panels/panel.ts';
import type { Parameter } from '../panels/parameters.ts';
import { CommandLog, type RegisterLog } from './command-log.ts';
import {
  type CommandMeasurements,
  type CommandPort,
  CommandProtocol,
} from './dcs/command-protocol.ts';
import type { MemoryEvent } from './dcs/memory-events.ts';
import type { Protocol } from './protocol.ts';
import { RegisterHistory } from './register-history.ts';
import { registerWords } from './register-words.ts';
import { ResetPin } from './reset-pin.ts';

interface PortSetup {
  readonly panel: Panel | null;
  readonly wiring: Wiring;
  /** The capture's. It decides which bits are doubtful, and gives commands their times. */
  readonly timeBase: TimeBase;
  /** Null or left out where the bus carries words. */
  readonly commandPort?: CommandPort | null;
  /** With no panel, the length of the words that a transfer is split into. */
  readonly spiBits?: number;
  /** Decides the latching edge, whatever the panel or the wire says. */
  readonly spiMode?: number;
  /** The words, or the commands, written before the capture began. */
  readonly supplied?: readonly number[];
  readonly suppliedCommands?: readonly CommandStep[];
  readonly sentDepths?: SentDepths;
  /** Sees each block's words ahead of the protocol. */
  readonly onWords?: (words: Words) => void;
  /** Takes what each block does to a controller's memory. The words are valid until it settles. */
  readonly onMemory?: (events: readonly MemoryEvent[], words: Words) => Promise<void> | void;
}

export interface SerialMeasurements extends RegisterLog {
  readonly timing: StrobeTiming;
  /** What the wire decided, where no panel or option did. */
  readonly foundFormat: Partial<SerialFormat>;
  /** Null where the reset pin is not probed. */
  readonly resetPulses: Tally | null;
  readonly lastResetTick: number;
  /** Null where the bus carries words. */
  readonly commands: CommandMeasurements | null;
}

export class ControlPort implements BusDecoder, StreamReader {
  readonly layout: Layout;
  private readonly history: RegisterHistory;
  private readonly log: CommandLog;
  private readonly commands: CommandProtocol | null;
  private readonly protocol: Protocol;
  private readonly resetPin: ResetPin;
  /** The pins that are both probed and of use. */
  private readonly pins: number;
  private reader: StrobeReader;
  /** Only without a profile, and until the format is known. */
  private finder: FormatFinder | null;
  private foundFormat: Partial<SerialFormat> = {};

  constructor(private readonly setup: PortSetup) {
    const { wiring, timeBase, commandPort = null } = setup;
    const panel = commandPort?.profile ?? setup.panel;
    const port = panel?.serial ?? null;
    const [hasCs, hasSda] = ['cs' in wiring, 'sda' in wiring];
    const wordBits = port?.word.length ?? setup.spiBits ?? null;
    this.layout = controlBusOf(wiring);
    const wired = wiredPins(wiring, this.layout);
    const canFrame = (wired & PIN.strobe) !== 0 && (hasCs || (commandPort ?? wordBits) !== null);
    this.pins = wired & (canFrame ? ~0 : PIN.reset) & ~(panel?.resetPin === false ? PIN.reset : 0);
    this.history = new RegisterHistory(panel, setup.supplied);

    const legalPulseNs = Math.min(
      minimumNs(panel, 'spi.scl_high'),
      minimumNs(panel, 'spi.scl_low'),
    );
    this.log = new CommandLog(
      { panel, timeBase, legalPulseNs, wordBits, hasCs, hasSda },
      this.history,
    );
    this.commands = commandPort && new CommandProtocol(commandPort, setup, this.history);
    this.protocol = this.commands ?? registerWords({ port, wordBits, hasCs }, this.log);
    this.reader = this.readerOf(USUAL_FORMAT);
    this.finder = !panel && canFrame && 'scl' in wiring ? new FormatFinder(this.pins) : null;

    const resetTicks = minimumNs(panel, 'power.reset') / (timeBase.tickNs ?? Infinity);
    this.resetPin = new ResetPin(this.history, resetTicks - (isSampled(timeBase) ? 1 : 0));
  }

  get timeline(): PanelTimeline {
    return this.history.timeline;
  }

  push(block: TransitionBlock): Promise<void> | void {
    if (this.finder) {
      if (this.finder.hold(block)) this.settleFormat(this.finder);
      return;
    }
    return this.writeMemory(this.decode(block));
  }

  streamStartIn(block: TransitionBlock): number {
    return this.finder ? -1 : this.reader.streamStartIn(block);
  }

  async pushStream(samples: SelectedSamples, tick: number): Promise<number> {
    const { words, lastTick } = this.reader.readStream(samples, tick);
    await this.writeMemory(this.deliver(words));
    return lastTick;
  }

  /** What went by so far stays in the registers, but is neither listed nor timed. */
  forgetTraffic(): void {
    this.log.clear();
    this.commands?.clear();
    this.reader.forgetTimes();
    this.resetPin.pulses = new Tally();
  }

  finish(): SerialMeasurements {
    if (this.finder) this.settleFormat(this.finder);
    const { words, timing } = this.reader.finish();
    this.deliver(words);
    const { pulses, lastResetTick } = this.resetPin;
    const commands = this.commands?.finish() ?? null;
    return {
      ...this.log.log,
      ...(commands && { transactions: commands.transactions, leftOut: commands.leftOut }),
      timing,
      foundFormat: this.foundFormat,
      resetPulses: 'reset' in this.setup.wiring ? pulses : null,
      lastResetTick,
      commands,
    };
  }

  private readerOf({ csActive, ...found }: SerialFormat): StrobeReader {
    const { spiMode, wiring } = this.setup;
    const latchEdge =
      spiMode === undefined || 'wr' in wiring ? found.latchEdge : latchEdgeOf(spiMode);
    const inverted = invertedPins({ latchEdge, csActive });
    return new StrobeReader(this.protocol.framing, { pins: this.pins, inverted });
  }

  private settleFormat(finder: FormatFinder): void {
    const { format, blocks } = finder.release();
    this.finder = null;
    this.foundFormat = this.setup.spiMode === undefined ? format : { csActive: format.csActive };
    this.reader = this.readerOf(format);
    for (const block of blocks) this.decode(block);
  }

  private decode(block: TransitionBlock): Words {
    if (block.afterGap && this.pins & PIN.strobe) this.history.loseTrack(block.startTick);
    return this.deliver(this.reader.read(block));
  }

  private deliver(words: Words): Words {
    this.setup.onWords?.(words);
    words.replay(
      (from, to) => {
        this.protocol.addWords(words, from, to);
      },
      (event) => {
        if (event.kind === 'reset') this.followReset(event);
        else this.protocol.addEvent(event);
      },
    );
    return words;
  }

  private writeMemory(words: Words): Promise<void> | void {
    const events = this.commands?.takeMemoryEvents() ?? [];
    if (events.length > 0) return this.setup.onMemory?.(events, words);
  }

  private followReset({ tick, isLow, isEdge }: BusEvent & { kind: 'reset' }): void {
    if (!isEdge) this.resetPin.resume(tick, isLow);
    else if (isLow) this.resetPin.fell(tick);
    else this.resetPin.rose(tick);
    if (this.resetPin.lastResetTick === tick) this.protocol.resetByPin?.(tick);
  }
}

/** The parameter's minimum in nanoseconds; 0 if it has none. */
function minimumNs(panel: Panel | null, parameter: Parameter): number {
  const limits = panel ? limitsFor(panel, parameter, ANY_VIDEO) : [];
  return Math.max(0, ...limits.map(leastNs));
}
