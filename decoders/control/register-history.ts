/** A panel's registers over time, as writes and resets change them. */
import type { Panel } from '../panels/panel.ts';
import {
  type Basis,
  defaultState,
  type FieldState,
  type RegisterState,
} from '../panels/register-state.ts';
import type { BitField, Register } from '../panels/serial-port.ts';
import { fieldValue, registerAt, splitWord } from '../panels/word.ts';

/** Some fields' new states, and perhaps the reset pin's new level. */
type Patch = Partial<RegisterState>;

interface Change {
  readonly tick: number;
  /** With everything up to here in force. */
  readonly state: RegisterState;
  /** The part that does not wait for VSYNC. */
  readonly atOnce: Patch | null;
  readonly isReset: boolean;
}

export class RegisterHistory {
  readonly changes: Change[] = [];
  readonly changeTicks: number[] = [];
  /** The last data written to each address since a reset, with the bits that no field has. */
  readonly written = new Map<number, { data: number; basis: Basis }>();
  /** Before the capture: the defaults, and whatever was supplied. */
  readonly initial: RegisterState;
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
    this.initial = this.latest;
  }

  write(tick: number, address: number, data: number, doubtful: boolean): void {
    const { all, atOnce } = this.effectOf(address, data, 'seen', doubtful);
    this.record(tick, all, atOnce);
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

  stateAfter(tick: number): RegisterState {
    const count = this.countUpTo(tick);
    return count === 0 ? this.initial : this.changes[count - 1].state;
  }

  stateDuring(startTick: number, endTick: number): RegisterState[] {
    const states = [this.stateAfter(startTick)];
    for (let i = this.countUpTo(startTick); i < this.changes.length; i++) {
      const { tick, atOnce } = this.changes[i];
      if (tick >= endTick) break;
      const before = states[states.length - 1];
      const after = atOnce ? patched(before, atOnce) : before;
      if (after !== before) states.push(after);
    }
    return states;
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
    if (state !== this.latest && this.changeTicks.at(-1) !== tick) this.changeTicks.push(tick);
    this.changes.push({ tick, state, atOnce, isReset: atOnce === all });
    this.latest = state;
  }

  private countUpTo(tick: number): number {
    let [low, high] = [0, this.changes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.changes[middle].tick <= tick) low = middle + 1;
      else high = middle;
    }
    return low;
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

/** The same object if the patch changes nothing. */
function patched(
  state: RegisterState,
  { fields = {}, resetPinLow = state.resetPinLow }: Patch,
): RegisterState {
  const differs = Object.entries(fields).some(([name, { value, basis, doubtful }]) => {
    const old = state.fields[name];
    return value !== old.value || basis !== old.basis || doubtful !== old.doubtful;
  });
  if (!differs && resetPinLow === state.resetPinLow) return state;
  return { fields: { ...state.fields, ...fields }, resetPinLow };
}
