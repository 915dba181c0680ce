/** Reads a glance as an 8080 bus. The commands show the order of most lanes, and the picture the rest. */
import { PARALLEL_LANES } from '../../buses/parallel/layout.ts';
import type { Wiring } from '../../buses/roles.ts';
import { upTo } from '../../measure/statistics.ts';
import type { Conduct, Glance } from './glance.ts';
import type { Guess, OpenRoles } from './guess.ts';
import {
  COMMANDS_GLIMPSED,
  byLikeness,
  type CommandSet,
  type Likeness,
  likenessOf,
  PARAMETERS_GLIMPSED,
} from './likeness.ts';

/** Lowest bit first. Null for a lane that is not probed. */
type Order = readonly (Conduct | null)[];

/** A command as the glance has it: its data are the `count` edges after this one. */
interface RawCommand {
  readonly edge: number;
  count: number;
}

/** D/C is among the channels that flip least. */
const DC_TRIED = 3;
/** Enough of a picture to tell the smooth order from the others. */
const WORDS_SMOOTHED = 3000;

export function guessParallel(glance: Glance, open: OpenRoles, standard: CommandSet): Guess | null {
  const rarest = (free: Conduct[]): Conduct[] =>
    free
      .filter(({ flips }) => flips > 0)
      .sort((a, b) => a.flips - b.flips)
      .slice(0, DC_TRIED);
  const cs = open.channelsFor('cs', (free) =>
    free
      .filter(({ highs, changes }) => highs === 0 && changes > 0)
      .sort((a, b) => b.changes - a.changes),
  )[0];
  const guesses = open.channelsFor('dc', rarest).flatMap((dc) => {
    if (!dc) return [];
    const reader = new LaneReader(glance, dc, standard);
    const found = lanesOf(
      reader,
      open,
      open.free.filter((pin) => pin !== dc && pin !== cs),
    );
    if (!found) return [];
    const lanes = found.order.flatMap((lane, bit) =>
      lane ? [[PARALLEL_LANES[bit], lane.channel]] : [],
    );
    const wiring = {
      ...(Object.fromEntries(lanes) as Wiring),
      dc: dc.channel,
      ...(cs && { cs: cs.channel }),
    };
    return { wiring, wordStarts: [], doubts: found.doubts, ...reader.likeness(found.order) };
  });
  return guesses.sort(byLikeness).at(0) ?? null;
}

function lanesOf(
  reader: LaneReader,
  open: OpenRoles,
  free: Conduct[],
): { order: Order; doubts: string[] } | null {
  if (PARALLEL_LANES.some((lane) => open.isWired(lane)))
    return { order: PARALLEL_LANES.map((lane) => open.channelsFor(lane, () => [])[0]), doubts: [] };
  const width = free.filter(({ flips }) => flips > 0).length > 12 ? 16 : 8;
  const busiest = free.toSorted((a, b) => b.flips - a.flips || a.highs - b.highs).slice(0, width);
  const probed = free.filter((lane) => busiest.includes(lane));
  if (probed.length < width) return null;

  const start = [probed, probed.toReversed(), ...reader.ordersFromWindow(probed)]
    .filter((order) => reader.likeness(order).isDcs || reader.hasWindow(order))
    .sort((a, b) => reader.likeness(b).score - reader.likeness(a).score)
    .at(0);
  if (!start) return null;
  const { order, ties } = reader.improve(start);
  const unsure = ties.map((bit) => PARALLEL_LANES[bit]).join(', ');
  const doubt = `Neither the commands nor the picture settle the order of ${unsure}. If the colours are wrong, give the lanes in --map.`;
  return { order, doubts: ties.length > 0 ? [doubt] : [] };
}

class LaneReader {
  private readonly commands: RawCommand[] = [];

  constructor(
    private readonly glance: Glance,
    dc: Conduct,
    private readonly standard: CommandSet,
  ) {
    const { levels } = glance;
    for (let edge = 0; edge < levels.length && this.commands.length < COMMANDS_GLIMPSED; edge++) {
      if (!(levels[edge] & dc.mask)) this.commands.push({ edge, count: 0 });
      else if (this.commands.length > 0) this.commands[this.commands.length - 1].count++;
    }
  }

  likeness(order: Order): Likeness {
    const byteAt = (edge: number): number => this.wordAt(edge, order) & 0xff;
    const commands = this.commands.map(({ edge, count }) => ({
      opcode: byteAt(edge),
      parameters: upTo(Math.min(count, PARAMETERS_GLIMPSED)).map((at) => byteAt(edge + 1 + at)),
      count,
    }));
    return likenessOf(commands, this.standard);
  }

  hasWindow(order: Order): boolean {
    return this.window().some(
      ({ edge }) => this.standard.get(this.wordAt(edge, order))?.does === 'write',
    );
  }

  /** A window is two commands of four parameters and then a write, and their opcodes place most lanes. */
  ordersFromWindow(lanes: readonly Conduct[]): Order[] {
    const seen = this.window().map(({ edge }) => this.glance.levels[edge]);
    const opcodeOf = (does: string): number =>
      [...this.standard.values()].find((command) => command.does === does)?.opcode ?? 0;
    const inCommands = this.commands.reduce((mask, { edge }) => mask | this.glance.levels[edge], 0);
    if (seen.length === 0) return [];
    return [
      ['columns', 'rows', 'write'],
      ['rows', 'columns', 'write'],
    ].flatMap((actions) => {
      const opcodes = actions.map(opcodeOf);
      // A lane that some command sets is one of the low eight.
      const rest = lanes.toSorted(
        (a, b) => Number(!(a.mask & inCommands)) - Number(!(b.mask & inCommands)),
      );
      const order = lanes.flatMap((_, bit) => {
        const at = rest.findIndex(({ mask }) =>
          seen.every((levels, i) => !(levels & mask) === !((opcodes[i] >> bit) & 1)),
        );
        return at < 0 ? [] : rest.splice(at, 1);
      });
      return order.length === lanes.length ? [order] : [];
    });
  }

  /** Takes any swap or move of a lane that suits the commands better, or else the picture, until none does. */
  improve(start: Order): { order: Order; ties: number[] } {
    const picture = this.picture();
    let best = {
      order: start,
      score: this.likeness(start).score,
      roughness: this.roughness(picture, start),
    };
    for (;;) {
      const before = best;
      const ties = new Set<number>();
      for (const [a, b] of upTo(start.length).flatMap((one) =>
        upTo(start.length).map((other) => [one, other]),
      )) {
        const { order: now } = best;
        const moved = now.toSpliced(a, 1).toSpliced(b, 0, now[a]);
        const orders = [
          ...(a < b ? [now.with(a, now[b]).with(b, now[a])] : []),
          ...(Math.abs(a - b) > 1 ? [moved] : []),
        ];
        for (const order of orders) {
          const { score } = this.likeness(order);
          if (score < best.score) continue;
          const roughness = this.roughness(picture, order);
          if (score > best.score || roughness < best.roughness) best = { order, score, roughness };
          else if (roughness === best.roughness && order !== moved) ties.add(a).add(b);
        }
      }
      if (best === before) return { order: best.order, ties: [...ties].sort((a, b) => a - b) };
    }
  }

  private window(): RawCommand[] {
    const { commands } = this;
    const at = commands.findIndex(
      ({ count }, i) =>
        i > 1 && count > 0 && commands[i - 1].count === 4 && commands[i - 2].count === 4,
    );
    return at < 0 ? [] : commands.slice(at - 2, at + 1);
  }

  /** The edges of the busiest stretch of pixels. It starts with a pixel, whatever their depth. */
  private picture(): number[] {
    const { levels } = this.glance;
    const stretches = this.commands.flatMap(({ edge, count }) =>
      upTo(count > 4 * PARAMETERS_GLIMPSED ? Math.ceil(count / WORDS_SMOOTHED) : 0).map((part) => {
        const from = edge + 1 + part * WORDS_SMOOTHED;
        const to = Math.min(from + WORDS_SMOOTHED, edge + 1 + count);
        return { from, to, variety: new Set(levels.subarray(from, to)).size };
      }),
    );
    const { from = 0, to = 0 } = stretches.sort((a, b) => b.variety - a.variety).at(0) ?? {};
    return upTo(to - from).map((at) => from + at);
  }

  /** The steps between neighbouring pixels, at whichever of 16 and 18 bits makes them less. */
  private roughness(edges: readonly number[], order: Order): number {
    const bytes = edges.flatMap((edge) => {
      const word = this.wordAt(edge, order);
      return order.length > 8 ? [word >> 8, word & 0xff] : word;
    });
    let [wide, packed] = [0, 0];
    for (let at = 3; at < bytes.length; at++) wide += Math.abs(bytes[at] - bytes[at - 3]);
    for (let at = 3; at < bytes.length; at += 2) {
      const [last, now] = [(bytes[at - 3] << 8) | bytes[at - 2], (bytes[at - 1] << 8) | bytes[at]];
      const step = (shift: number, mask: number): number =>
        Math.abs(((now >> shift) & mask) - ((last >> shift) & mask));
      packed += 8 * step(11, 31) + 4 * step(5, 63) + 8 * step(0, 31);
    }
    return Math.min(wide, packed / 1.5);
  }

  private wordAt(edge: number, order: Order): number {
    const levels = this.glance.levels[edge];
    return order.reduce(
      (word, lane, bit) => (levels & (lane?.mask ?? 0) ? word | (1 << bit) : word),
      0,
    );
  }
}
