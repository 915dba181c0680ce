/** A controller as it takes commands: its bank, its fields, its address window and its waits. */
import type { Span } from '../../../captures/capture.ts';
import { Tally } from '../../measure/tally.ts';
import type { Basis, RegisterState } from '../../model/timeline.ts';
import { commandAt, parameterValue } from '../../panels/commands.ts';
import { type Controller, type ControllerCommand, RESET_PIN } from '../../panels/controller.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import { holds, operatingPointOf } from '../../panels/operating-point.ts';
import type { Panel, Wait } from '../../panels/panel.ts';
import type { RegisterHistory } from '../register-history.ts';
import type { AddressRange, AddressWindow } from './memory-events.ts';

/** One command with all that followed it. */
export interface Sent {
  readonly tick: number;
  endTick: number;
  readonly opcode: number;
  /** Undefined where the profile does not have it. */
  readonly known: ControllerCommand | undefined;
  readonly before: RegisterState;
  /** Its first data bytes, unless they are pixels. */
  readonly parameters: number[];
  /** All its data words. */
  words: number;
  /** A bit of it may have been either level. */
  isDoubtful: boolean;
  /** The capture may not show its end. */
  isCut: boolean;
  readonly notes: string[];
}

/** More than any command has. Of a bus that is not DCS, this keeps the start of its pixels. */
const MOST_PARAMETERS = 1024;

const UNKNOWN_WINDOW: AddressWindow = { columns: null, rows: null };

export class Interpreter {
  window = UNKNOWN_WINDOW;
  /** For each of the profile's waits, the times that the host left. */
  readonly waits: { readonly wait: Wait; tally: Tally; since: number }[];
  /** The parameters of each command since a reset. */
  readonly written = new Map<ControllerCommand, { parameters: number[]; basis: Basis }>();
  basis: Basis = 'seen';
  private readonly controller: Controller | null;

  constructor(
    private readonly panel: Panel | null,
    private readonly history: RegisterHistory,
  ) {
    this.controller = panel?.controller ?? null;
    this.waits = (panel?.waits ?? []).map((wait) => ({
      wait,
      tally: new Tally(),
      since: NaN,
    }));
  }

  begin(opcode: number, { tick, endTick }: Span, isDoubtful: boolean): Sent {
    const before = this.history.latest;
    const known = this.controller ? commandAt(this.controller, opcode, before) : undefined;
    // prettier-ignore
    const sent: Sent = { tick, endTick, opcode, known, before, parameters: [], words: 0, isDoubtful, isCut: false, notes: [] };
    if (before.resetPinLow) return sent;
    this.endWaits(known?.name ?? '', tick);
    if (!known) return sent;
    this.startWaits(known.name, endTick);
    if (known.does === 'reset') this.reset(endTick);
    if (known.sets)
      this.history.set(endTick, known.sets, { basis: this.basis, doubtful: isDoubtful });
    return sent;
  }

  /** A field takes effect as its last byte arrives; those that never come keep their values. */
  addParameter(sent: Sent, byte: number, tick: number): void {
    const { known, parameters } = sent;
    sent.words++;
    if (parameters.length >= MOST_PARAMETERS) return;
    const count = parameters.push(byte);
    if (!known || known.does === 'read' || sent.before.resetPinLow) return;
    if (known.does === 'columns' || known.does === 'rows') {
      this.moveWindow(known.does, parameters);
      return;
    }
    this.written.set(known, { parameters, basis: this.basis });
    const fields = known.fields.filter(({ lastByte }) => lastByte === count - 1);
    if (fields.length === 0) return;
    const values = fields.map((field) => [field.name, parameterValue(field, parameters)] as const);
    this.history.set(tick, Object.fromEntries(values), {
      basis: this.basis,
      doubtful: sent.isDoubtful,
    });
  }

  resetByPin(tick: number): void {
    this.window = UNKNOWN_WINDOW;
    this.written.clear();
    for (const running of this.waits) running.since = NaN;
    this.startWaits(RESET_PIN, tick);
  }

  /** Data is missing from the capture. */
  loseTrack(): void {
    this.window = UNKNOWN_WINDOW;
    for (const running of this.waits) running.since = NaN;
  }

  /** The window changes with every update, so it is kept out of the timeline. */
  private moveWindow(axis: keyof AddressWindow, bytes: readonly number[]): void {
    if (bytes.length !== 2 && bytes.length !== 4) return;
    const addressAt = (at: number): number => (bytes[at] << 8) | bytes[at + 1];
    const last = bytes.length === 4 ? addressAt(2) : this.window[axis]?.[1];
    const range: AddressRange | null = last === undefined ? null : [addressAt(0), last];
    const { columns, rows } = this.window;
    this.window = axis === 'columns' ? { columns: range, rows } : { columns, rows: range };
  }

  private reset(tick: number): void {
    const kept = (this.controller?.commands ?? []).filter(({ survivesReset }) => survivesReset);
    const names = kept.flatMap(({ fields }) => fields.map(({ name }) => name));
    this.history.restoreDefaults(tick, this.basis, names);
    for (const command of this.written.keys())
      if (!command.survivesReset) this.written.delete(command);
    this.window = UNKNOWN_WINDOW;
  }

  private endWaits(name: string, tick: number): void {
    for (const running of this.waits) {
      if (Number.isNaN(running.since) || running.wait.before?.includes(name) === false) continue;
      running.tally.add(tick - running.since, running.since);
      running.since = NaN;
    }
  }

  private startWaits(name: string, tick: number): void {
    const { panel } = this;
    for (const running of this.waits) {
      const { after, when } = running.wait;
      if (!panel || !after.includes(name)) continue;
      if (holds(when, operatingPointOf(panel, this.history.latest, ANY_VIDEO)))
        running.since = tick;
    }
  }
}
