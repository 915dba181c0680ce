/** Tries each way of reading a glance as a 3-line or a 4-line bus, and keeps the one most like DCS. */
import type { Wiring } from '../../buses/roles.ts';
import { upTo } from '../../measure/statistics.ts';
import type { Conduct, Glance } from './glance.ts';
import type { Guess, OpenRoles } from './guess.ts';
import {
  COMMANDS_GLIMPSED,
  byLikeness,
  type CommandSet,
  likenessOf,
  PARAMETERS_GLIMPSED,
} from './likeness.ts';

/** Masks in the glance; 0 for a pin that is not there. */
type Pins = Record<'sda' | 'dc' | 'cs' | 'reset', number>;

/** Of the likeliest channels for a role, so many are tried. */
const TRIED = 3;
/** A pin that cuts more of its transfers in mid-word than this share is not CS. */
const BROKEN_SHARE = 1 / 3;

export function guessSerial(glance: Glance, open: OpenRoles, standard: CommandSet): Guess | null {
  const byFlips = (a: Conduct, b: Conduct): number => b.flips - a.flips;
  const count = glance.levels.length;
  const sdas = open.channelsFor('sda', (free) =>
    free
      .filter(({ flips }) => flips > 0)
      .sort(byFlips)
      .slice(0, TRIED),
  );
  const dcs = open.channelsFor('dc', (free) =>
    free
      .filter(({ flips }) => flips > 0 && flips <= count / 8)
      .sort(byFlips)
      .slice(-2 * TRIED),
  );
  const selects = open.channelsFor('cs', (free) =>
    free
      .filter(({ changes, highs }) => changes > 0 && changes <= count / 8 + 1 && highs < count)
      .sort((a, b) => a.highs - b.highs || b.changes - a.changes)
      .slice(0, TRIED),
  );
  const reset = open.channelsFor('reset', () => []).at(0)?.mask ?? 0;

  let best: Guess | null = null;
  for (const sda of sdas.filter((pin) => pin !== null)) {
    for (const [dc, cs] of dcs.flatMap((one) => selects.map((other) => [one, other]))) {
      if (sda === dc || sda === cs || (dc && dc === cs)) continue;
      const pins = { sda: sda.mask, dc: dc?.mask ?? 0, cs: cs?.mask ?? 0, reset };
      const wiring: Wiring = {
        sda: sda.channel,
        ...(dc && { dc: dc.channel }),
        ...(cs && { cs: cs.channel }),
      };
      for (const starts of alignmentsOf(glance, pins)) {
        const { commands, brokenShare, isFraming } = commandsIn(glance, pins, starts);
        if (brokenShare > BROKEN_SHARE && !open.isWired('cs')) continue;
        const { score, isDcs } = likenessOf(commands, standard);
        const wordStarts = starts.map((edge) => glance.ticks[edge]);
        const guess = {
          wiring,
          // A CS that rises too soon leaves a window unfilled, and must not lose to no CS for that.
          score: score + Number(isFraming),
          isDcs: isDcs && brokenShare <= BROKEN_SHARE,
          wordStarts,
          doubts: [],
        };
        if (!best || byLikeness(guess, best) < 0) best = guess;
      }
    }
  }
  return best;
}

/** A free channel that changes only between bytes, as D/C does whatever the commands are. */
export function findDataOrCommand(
  { levels, changes }: Glance,
  open: OpenRoles,
): number | undefined {
  const cs = open.channelsFor('cs', () => []).at(0)?.mask ?? 0;
  let [inMidByte, bits] = [0, NaN];
  for (let at = 0; at < levels.length; at++) {
    if (changes[at] & cs) bits = 0;
    if (bits++ % 8 > 0) inMidByte |= levels[at] ^ levels[at - 1];
  }
  const fitting = (free: Conduct[]): Conduct[] =>
    free.filter(({ flips, mask }) => flips > 1 && !(mask & inMidByte));
  return cs ? open.channelsFor('dc', fitting).at(0)?.channel : undefined;
}

/**
 * The edges that may begin a word ahead of the first edge of CS: one at the start, and one after a
 * reset. CS rising or D/C changing settles it; on a 3-line bus without them, every phase is tried.
 */
function alignmentsOf({ levels, changes }: Glance, { dc, cs, reset }: Pins): number[][] {
  const strobes = dc ? 8 : 9;
  const framed = changes.findIndex((changed) => (changed & cs) !== 0);
  const end = framed < 0 ? levels.length : framed;
  const lastReset = changes.subarray(0, end).findLastIndex((changed) => (changed & reset) !== 0);
  const startOf = (from: number, to: number): number | null => {
    let edge = from + 1;
    while (edge < to && !((levels[edge] ^ levels[edge - 1]) & dc)) edge++;
    return edge < to || edge === framed ? from + ((edge - from) % strobes) : null;
  };
  if (end === 0) return [[]];
  const early = lastReset > 0 ? [startOf(0, lastReset) ?? 0] : [];
  const from = Math.max(0, lastReset);
  const start = startOf(from, end);
  const starts = start === null ? upTo(dc ? 1 : strobes).map((phase) => from + phase) : [start];
  return starts.map((edge) => [...early, edge].filter((at) => at < end));
}

function commandsIn(
  { levels, changes }: Glance,
  { sda, dc, cs, reset }: Pins,
  starts: readonly number[],
): {
  commands: { opcode: number; parameters: number[]; count: number }[];
  brokenShare: number;
  /** CS falls for most commands. */
  isFraming: boolean;
} {
  const strobes = dc ? 8 : 9;
  const commands: ReturnType<typeof commandsIn>['commands'] = [];
  const [first = -1, second = -1] = starts;
  let [word, bits, transfers, broken, padding, framed] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < levels.length && commands.length + padding / 8 < COMMANDS_GLIMPSED; at++) {
    if (changes[at] & cs) {
      // One bit too many is the dummy clock of a read.
      if (transfers++ > 0 && bits > 1) broken++;
      bits = 0;
    }
    if (changes[at] & reset || at === first || at === second) bits = 0;
    if (levels[at] & cs) continue;
    word = (word << 1) | (levels[at] & sda ? 1 : 0);
    if (++bits < strobes) continue;
    bits = 0;
    const last = commands.at(-1);
    if (dc ? levels[at] & dc : word & 0x100) {
      if (last && last.count++ < PARAMETERS_GLIMPSED) last.parameters.push(word & 0xff);
    } else if (!dc && (word & 0xff) === 0 && last?.opcode === 0 && last.count === 0) padding++;
    else {
      commands.push({ opcode: word & 0xff, parameters: [], count: 0 });
      if (changes[at + 1 - strobes] & cs) framed++;
    }
  }
  const brokenShare = broken / Math.max(1, transfers);
  return { commands, brokenShare, isFraming: framed > commands.length / 2 };
}
