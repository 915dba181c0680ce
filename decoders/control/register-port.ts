/** A panel's serial register port: transitions in; transactions and the timeline out. */
import { isSampled, type TimeBase, type TransitionBlock } from '../../captures/capture.ts';
import type { BusDecoder } from '../buses/read-buses.ts';
import { wiredPins, type Wiring } from '../buses/roles.ts';
import { FormatFinder } from '../buses/serial/format-finder.ts';
import { latchEdgeOf, type SerialFormat, USUAL_FORMAT } from '../buses/serial/format.ts';
import { SERIAL_BUS as PIN } from '../buses/serial/layout.ts';
import { SerialTiming } from '../buses/serial/serial-timer.ts';
import { TransferReader } from '../buses/serial/transfer-reader.ts';
import { Tally } from '../measure/tally.ts';
import type { PanelTimeline } from '../model/timeline.ts';
import { ANY_VIDEO, leastNs, limitsFor } from '../panels/limits.ts';
import type { Panel } from '../panels/panel.ts';
import type { Parameter } from '../panels/parameters.ts';
import { CommandLog, type RegisterLog } from './command-log.ts';
import { RegisterHistory } from './register-history.ts';
import { ResetPin } from './reset-pin.ts';

interface SerialSetup {
  readonly panel: Panel | null;
  readonly wiring: Wiring;
  /** The capture's. It decides which bits are doubtful, and gives commands their times. */
  readonly timeBase: TimeBase;
  /** With no panel, the length of the words that a transfer is split into. */
  readonly spiBits?: number;
  /** Decides the latching edge, whatever the panel or the wire says. */
  readonly spiMode?: number;
  /** Words written before the capture began. */
  readonly supplied?: readonly number[];
}

export interface SerialMeasurements extends RegisterLog {
  readonly timing: SerialTiming;
  /** What the wire decided, where no panel or option did. */
  readonly foundFormat: Partial<SerialFormat>;
  /** Null where the reset pin is not probed. */
  readonly resetPulses: Tally | null;
  readonly lastResetTick: number;
  /** Where decoding was given up, for too much traffic. */
  readonly stoppedAt: number | null;
}

const SERIAL_PINS = PIN.cs | PIN.scl | PIN.sda;

/** Far above what firmware does, and low enough that noise on these pins costs little. */
export const MOST = { transfers: 50_000, edges: 1_000_000, changes: 5_000 };

export class RegisterPort implements BusDecoder {
  readonly layout = PIN;
  private readonly history: RegisterHistory;
  private readonly commands: CommandLog;
  private reader: TransferReader;
  /** Only without a panel, and until the format is known. */
  private finder: FormatFinder | null;
  private foundFormat: Partial<SerialFormat> = {};
  private readonly resetPin: ResetPin;
  /** The pins that are both probed and of use. */
  private pins: number;
  private stoppedAt: number | null = null;
  private levels: number | null = null;
  private endTick = 0;

  constructor(private readonly setup: SerialSetup) {
    const { panel, wiring, timeBase } = setup;
    const [hasCs, hasSda] = [wiring.cs !== undefined, wiring.sda !== undefined];
    const { wordBits } = this;
    const canFrame = wiring.scl !== undefined && (hasCs || wordBits !== null);
    this.pins =
      wiredPins(wiring, PIN) &
      ((canFrame ? SERIAL_PINS : 0) | (panel?.resetPin === false ? 0 : PIN.reset));
    this.history = new RegisterHistory(panel, setup.supplied);

    const legalPulseNs = Math.min(
      minimumNs(panel, 'spi.scl_high'),
      minimumNs(panel, 'spi.scl_low'),
    );
    this.commands = new CommandLog(
      { panel, timeBase, legalPulseNs, wordBits, hasCs, hasSda },
      this.history,
    );
    this.reader = this.readerOf(USUAL_FORMAT);
    this.finder = panel === null && canFrame ? new FormatFinder(this.pins) : null;

    const resetTicks = minimumNs(panel, 'power.reset') / (timeBase.tickNs ?? Infinity);
    this.resetPin = new ResetPin(this.history, resetTicks - (isSampled(timeBase) ? 1 : 0));
  }

  get timeline(): PanelTimeline {
    return this.history.timeline;
  }

  private get wordBits(): number | null {
    return this.setup.panel?.serial?.word.length ?? this.setup.spiBits ?? null;
  }

  private readerOf({ csActive, ...format }: SerialFormat): TransferReader {
    const { wordBits } = this;
    const { panel, wiring, spiMode } = this.setup;
    const split = wordBits !== null && (!panel?.serial || wiring.cs === undefined);
    const latchEdge = spiMode === undefined ? format.latchEdge : latchEdgeOf(spiMode);
    return new TransferReader({ wordBits, split, latchEdge, csActive }, (transfer) =>
      this.commands.add(transfer),
    );
  }

  push(block: TransitionBlock): void {
    if (!this.finder) this.decode(block);
    else if (this.finder.hold(block)) this.settleFormat(this.finder);
  }

  private settleFormat(finder: FormatFinder): void {
    const { format, blocks } = finder.release();
    this.finder = null;
    this.foundFormat = this.setup.spiMode === undefined ? format : { csActive: format.csActive };
    this.reader = this.readerOf(format);
    for (const block of blocks) this.decode(block);
  }

  private decode(block: TransitionBlock): void {
    this.open(block);
    const { count, ticks, levels } = block;
    const { pins } = this;
    let before = block.before & pins;
    for (let i = 0; i < count && this.stoppedAt === null; i++) {
      const after = levels[i] & pins;
      if (after === before) continue;
      this.step(ticks[i], before, after);
      before = after;
    }
    this.levels = before & this.pins;
  }

  private open({ before, afterGap, startTick, endTick }: TransitionBlock): void {
    const levels = before & this.pins;
    const jumped = afterGap || this.levels === null ? this.pins : levels ^ this.levels;
    if (afterGap && this.pins & SERIAL_PINS) this.history.loseTrack(startTick);
    if (jumped & (PIN.cs | PIN.scl)) this.reader.resume(startTick, levels);
    if (jumped & PIN.reset) this.resetPin.resume(startTick, !(levels & PIN.reset));
    this.endTick = endTick;
  }

  /** What went by so far stays in the registers, but is neither listed nor timed. */
  forgetTraffic(): void {
    this.commands.clear();
    this.reader.timer.timing = new SerialTiming();
    this.resetPin.pulses = new Tally();
  }

  finish(): SerialMeasurements {
    if (this.finder) this.settleFormat(this.finder);
    const { reader, resetPin, stoppedAt, foundFormat } = this;
    reader.interrupt(this.endTick);
    const resetPulses = this.setup.wiring.reset === undefined ? null : resetPin.pulses;
    const { lastResetTick } = resetPin;
    return {
      ...this.commands.log,
      timing: reader.timer.timing,
      foundFormat,
      resetPulses,
      lastResetTick,
      stoppedAt,
    };
  }

  private step(tick: number, before: number, after: number): void {
    const { reader } = this;
    const { transactions, timeline } = this.commands.log;
    if (
      transactions.length >= MOST.transfers ||
      reader.edges >= MOST.edges ||
      timeline.changes.length >= MOST.changes
    ) {
      this.stop(tick);
      return;
    }
    if (before & ~after & PIN.reset) this.resetPin.fell(tick);
    if (~before & after & PIN.reset) this.resetPin.rose(tick);
    if ((before ^ after) & SERIAL_PINS) reader.step(tick, before, after);
  }

  private stop(tick: number): void {
    this.stoppedAt = tick;
    this.pins = 0;
    this.reader.interrupt(tick);
    this.history.setResetPin(tick, false);
    this.history.loseTrack(tick);
  }
}

/** The parameter's minimum in nanoseconds; 0 if it has none. */
function minimumNs(panel: Panel | null, parameter: Parameter): number {
  const limits = panel ? limitsFor(panel, parameter, ANY_VIDEO) : [];
  return Math.max(0, ...limits.map(leastNs));
}
