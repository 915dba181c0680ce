/** Writes the panel's timeline, as writes and resets change its registers. */
import {
  type Basis,
  type FieldState,
  type PanelTimeline,
  type Patch,
  patched,
  type RegisterState,
} from '../model/timeline.ts';
import type { Panel } from '../panels/panel.ts';
import { defaultState } from '../panels/register-state.ts';
import type { BitField, Register } from '../panels/serial-port.ts';
import { fieldValue, registerAt, splitWord } from '../panels/word.ts';

/** The last data written to each address since a reset, with the bits that no field has. */
export type Written = Map<number, { data: number; basis: Basis }>;

/** Far above what firmware does between two frames of video, or in an init. */
export const MOST_CHANGES = 5000;

export class RegisterHistory {
  private readonly changes: PanelTimeline['changes'][number][] = [];
  readonly timeline: { initial: RegisterState } & Pick<PanelTimeline, 'changes'>;
  readonly written: Written = new Map();
  latest: RegisterState;

  constructor(
    private readonly panel: Panel | null,
    supplied: readonly number[] = [],
  ) {
    this.latest = defaultState(panel);
    const port = panel?.serial;
    for (const { access, address, data } of port
      ? supplied.map((word) => splitWord(port.word, word))
      : []) {
      if (access !== 'write') continue;
      this.latest = patched(this.latest, this.effectOf(address, data, 'supplied', false).all);
    }
    this.timeline = { initial: this.latest, changes: this.changes };
  }

  write(tick: number, address: number, data: number, doubtful: boolean): void {
    const { all, atOnce } = this.effectOf(address, data, 'seen', doubtful);
    this.record(tick, all, atOnce);
  }

  /** Gives fields their values at once. */
  set(
    tick: number,
    values: Readonly<Record<string, number>>,
    how: Omit<FieldState, 'value'>,
  ): void {
    const fields: Record<string, FieldState> = {};
    for (const [name, value] of Object.entries(values)) fields[name] = { value, ...how };
    this.record(tick, { fields }, { fields });
  }

  /** Every field but those that are `kept` returns to its default. */
  restoreDefaults(tick: number, basis: Basis, kept: readonly string[]): void {
    const fields = { ...defaultState(this.panel, basis).fields };
    for (const name of kept) fields[name] = this.latest.fields[name];
    const defaults = { fields };
    this.record(tick, defaults, defaults);
  }

  /** All that was written so far came before the capture. */
  begin(): void {
    this.timeline.initial = this.latest;
    this.changes.length = 0;
  }

  /** A transfer went by that may have written anything. */
  loseTrack(tick: number): void {
    this.record(tick, allDoubtful(this.latest), null);
  }

  setResetPin(tick: number, resetPinLow: boolean): void {
    this.record(tick, { resetPinLow }, { resetPinLow });
  }

  resetByPin(tick: number): void {
    const defaults = defaultState(this.panel, 'seen');
    this.written.clear();
    this.record(tick, defaults, defaults);
  }

  private effectOf(
    address: number,
    data: number,
    basis: Basis,
    doubtful: boolean,
  ): { all: Patch; atOnce: Patch | null } {
    const port = this.panel?.serial;
    const register = port ? registerAt(port, address) : undefined;
    const own = (register?.fields ?? []).map((field) => ({
      field,
      value: fieldValue(field, data),
    }));
    const patchOf = (entries: typeof own): Record<string, FieldState> =>
      Object.fromEntries(
        entries.map(({ field, value }) => [field.name, { value, basis, doubtful }]),
      );

    if (register && resets(this.panel, register, data)) {
      const latched = own.filter(
        ({ field }) => port?.reset?.latched && field.name === port.reset.field,
      );
      const defaults = {
        fields: { ...defaultState(this.panel, basis).fields, ...patchOf(latched) },
      };
      const all = doubtful ? allDoubtful(defaults) : defaults;
      this.written.clear();
      return { all, atOnce: all };
    }
    this.written.set(address, { data, basis });
    const atOnce = own.filter(
      ({ field, value }) => !port?.waitsForVsync || actsAtOnce(field, value),
    );
    // A doubtful bit may be in the address, and then the write went elsewhere.
    const others = doubtful ? allDoubtful(this.latest).fields : {};
    return {
      all: { fields: { ...others, ...patchOf(own) } },
      atOnce: atOnce.length > 0 ? { fields: patchOf(atOnce) } : null,
    };
  }

  private record(tick: number, all: Patch, atOnce: Patch | null): void {
    const state = patched(this.latest, all);
    // A reset that only repeats waiting writes still brings them forward.
    const bringsForward = atOnce === all && this.changes.at(-1)?.isReset !== true;
    if (state === this.latest && !bringsForward) return;
    if (this.changes.length >= MOST_CHANGES) this.forgetLast();
    this.changes.push({ tick, state, atOnce, isReset: atOnce === all });
    this.latest = state;
  }

  /** The timeline keeps its start and its end, and says of the time between only that it is in doubt. */
  private forgetLast(): void {
    const { changes } = this;
    const last = changes.pop();
    if (!last || changes.length >= MOST_CHANGES) return;
    changes.push({ ...last, state: { ...last.state, ...allDoubtful(last.state) } });
  }
}

/** Whether writing this data is the global reset. */
export function resets(panel: Panel | null, register: Register, data: number): boolean {
  const reset = panel?.serial?.reset;
  return register.fields.some(
    (field) => field.name === reset?.field && fieldValue(field, data) === reset.value,
  );
}

function actsAtOnce({ atOnce }: BitField, value: number): boolean {
  return typeof atOnce === 'boolean' ? atOnce : atOnce.includes(value);
}

function allDoubtful({ fields }: Pick<RegisterState, 'fields'>): Pick<RegisterState, 'fields'> {
  const entries = Object.entries(fields).map(
    ([name, field]) => [name, field.doubtful ? field : { ...field, doubtful: true }] as const,
  );
  return { fields: Object.fromEntries(entries) };
}
