/** One way of reading a glance, and the channels that it may choose from. */
import type { Role } from '../../buses/roles.ts';
import type { Assignment } from '../assignment.ts';
import type { Known } from '../behaviour/control-pins.ts';
import type { Conduct } from './glance.ts';
import type { Likeness } from './likeness.ts';

export interface Guess extends Assignment, Likeness {
  /** The ticks of strobes that begin a word, where no edge of CS says so. */
  readonly wordStarts: readonly number[];
}

export class OpenRoles {
  constructor(
    private readonly known: Known,
    private readonly conducts: readonly Conduct[],
  ) {}

  get free(): Conduct[] {
    return this.conducts.filter(({ channel }) => this.known.free.includes(channel));
  }

  isWired(role: Role): boolean {
    return role in this.known.wiring;
  }

  /** The role's own channel; or else those that `choose` takes from the free ones, and then null for none. */
  channelsFor(role: Role, choose: (free: Conduct[]) => Conduct[]): (Conduct | null)[] {
    const { wiring, omitted } = this.known;
    if (role in wiring) return this.conducts.filter(({ channel }) => channel === wiring[role]);
    return [...(omitted.has(role) ? [] : choose(this.free)), null];
  }
}
