/** The serial side of an analysis: transitions in; commands and register state out. */
import { isSampled, type TimeBase, type TransitionBlock } from '../../captures/capture.ts';
import { PIN, wiredPins, type Wiring } from '../buses/roles.ts';
import { TransferReader } from '../buses/serial/transfer-reader.ts';
import { ANY_VIDEO, leastNs, limitsFor } from '../panels/limits.ts';
import type { Panel } from '../panels/panel.ts';
import type { Parameter } from '../panels/parameters.ts';
import type { RegisterState } from '../panels/register-state.ts';
import { CommandLog } from './command-log.ts';
import { RegisterHistory } from './register-history.ts';
import { ResetPin } from './reset-pin.ts';

interface SerialSetup {
  readonly panel: Panel | null;
  readonly wiring: Wiring;
  /** The capture's. It decides which bits are doubtful, and gives commands their times. */
  readonly timeBase: TimeBase;
  /** With no panel, the length of the words that a transfer is split into. */
  readonly spiBits?: number;
  /** Words written before the capture began. */
  readonly supplied?: readonly number[];
}

export interface SerialMeasurements extends Pick<SerialSetup, 'panel' | 'wiring'> {
  readonly transactions: CommandLog['transactions'];
  readonly history: RegisterHistory;
  readonly timer: TransferReader['timer'];
  /** Null where the reset pin is not probed. */
  readonly resetPulses: ResetPin['pulses'] | null;
  /** Where decoding was given up, for too much traffic. */
  readonly stoppedAt: number | null;
}

const SERIAL_PINS = PIN.cs | PIN.scl | PIN.sda;

/** Far above what firmware does, and low enough that noise on these pins costs little. */
export const MOST = { transfers: 50_000, edges: 1_000_000, changes: 5_000 };

export class RegisterPort {
  private readonly history: RegisterHistory;
  private readonly log: CommandLog;
  private readonly reader: TransferReader;
  private readonly resetPin: ResetPin;
  /** The pins that are both probed and of use. */
  private pins: number;
  private stoppedAt: number | null = null;
  private levels: number | null = null;
  private endTick = 0;

  constructor(private readonly setup: SerialSetup) {
    const { panel, wiring, timeBase } = setup;
    const [hasCs, hasSda] = [wiring.cs !== undefined, wiring.sda !== undefined];
    const wordBits = panel?.serial?.word.length ?? setup.spiBits ?? null;
    const canFrame = wiring.scl !== undefined && (hasCs || wordBits !== null);
    this.pins =
      wiredPins(wiring) &
      ((canFrame ? SERIAL_PINS : 0) | (panel?.resetPin === false ? 0 : PIN.reset));
    this.history = new RegisterHistory(panel, setup.supplied);

    const legalPulseNs = Math.min(
      minimumNs(panel, 'spi.scl_high'),
      minimumNs(panel, 'spi.scl_low'),
    );
    this.log = new CommandLog(
      { panel, timeBase, legalPulseNs, wordBits, hasCs, hasSda },
      this.history,
    );
    const split = wordBits !== null && (!panel?.serial || !hasCs);
    this.reader = new TransferReader({ wordBits, split }, (transfer) => this.log.add(transfer));

    const resetTicks = minimumNs(panel, 'power.reset') / (timeBase.tickNs ?? Infinity);
    this.resetPin = new ResetPin(this.history, resetTicks - (isSampled(timeBase) ? 1 : 0));
  }

  /** The ticks, rising, at which a write or a reset changed a field's value or its footing. */
  get changeTicks(): readonly number[] {
    return this.history.changeTicks;
  }

  push(block: TransitionBlock): void {
    this.skip(block);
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

  /** In place of `push`, for a block in which none of CS, SCL, SDA and reset changed. */
  skip({ before, afterGap, startTick, endTick }: TransitionBlock): void {
    const levels = before & this.pins;
    const jumped = afterGap || this.levels === null ? this.pins : levels ^ this.levels;
    if (afterGap && this.pins & SERIAL_PINS) this.history.loseTrack(startTick);
    if (jumped & (PIN.cs | PIN.scl)) this.reader.resume(startTick, levels);
    if (jumped & PIN.reset) this.resetPin.resume(startTick, !(levels & PIN.reset));
    this.levels = levels;
    this.endTick = endTick;
  }

  /** With every write completed by then in force, as it is from the next VSYNC on. */
  stateAfter(tick: number): RegisterState {
    return this.history.stateAfter(tick);
  }

  /** The state as a field starts, then one more for each change within it that acts at once. */
  stateDuring(startTick: number, endTick: number): RegisterState[] {
    return this.history.stateDuring(startTick, endTick);
  }

  /** Whether a global reset, by pin or by register, took effect at this tick. */
  isResetAt(tick: number): boolean {
    return this.history.changes.some((change) => change.tick === tick && change.isReset);
  }

  /** The accepted writes since the last hardware reset; null if the state they leave is in doubt. */
  wordsInForce(): number[] | null {
    const isSure = Object.values(this.history.latest.fields).every(({ doubtful }) => !doubtful);
    if (!isSure || this.stoppedAt !== null) return null;
    return this.log.transactions.flatMap(({ endTick, written }) =>
      written !== null && endTick > this.resetPin.lastResetTick ? written : [],
    );
  }

  finish(): SerialMeasurements {
    const { panel, wiring } = this.setup;
    const { log, history, reader, stoppedAt } = this;
    reader.interrupt(this.endTick);
    const resetPulses = wiring.reset === undefined ? null : this.resetPin.pulses;
    return {
      panel,
      wiring,
      transactions: log.transactions,
      history,
      timer: reader.timer,
      resetPulses,
      stoppedAt,
    };
  }

  private step(tick: number, before: number, after: number): void {
    const { log, reader, history } = this;
    if (
      log.transactions.length >= MOST.transfers ||
      reader.edges >= MOST.edges ||
      history.changes.length >= MOST.changes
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
