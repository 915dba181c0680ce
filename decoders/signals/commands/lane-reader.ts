/** Reads an 8080 bus's words with its lanes in any order, and looks for the order that makes sense. */
import { upTo } from '../../measure/statistics.ts';
import type { Conduct, Glance } from './glance.ts';
import {
  COMMANDS_GLIMPSED,
  type CommandSet,
  type Likeness,
  likenessOf,
  PARAMETERS_GLIMPSED,
} from './likeness.ts';

/** Lowest bit first. Null for a lane that is not probed. */
export type Order = readonly (Conduct | null)[];

/** A command as the glance has it: its data are the `count` edges after this one. */
interface RawCommand {
  readonly edge: number;
  count: number;
}

/** Enough of a picture to tell the smooth order from the others. It is whole pixels at any depth. */
const WORDS_SMOOTHED = 3000;
/** More data than any command's parameters. */
const WORDS_OF_PIXELS = 24;

/** Chance smooths a small or flat picture by less than this. */
const CLEARLY_SMOOTHER = 0.7;

export class LaneReader {
  private readonly commands: RawCommand[] = [];
  /** Two commands of four parameters and then one with data, as a window and its write are. */
  private readonly window: readonly number[];

  constructor(
    private readonly glance: Glance,
    dc: Conduct,
    private readonly standard: CommandSet,
  ) {
    const { commands } = this;
    const { levels } = glance;
    for (let edge = 0; edge < levels.length && commands.length < COMMANDS_GLIMPSED; edge++) {
      if (!(levels[edge] & dc.mask)) commands.push({ edge, count: 0 });
      else if (commands.length > 0) commands[commands.length - 1].count++;
    }
    const triples = commands.slice(2).map((_, at) => commands.slice(at, at + 3));
    const [window = []] = triples
      .filter(
        ([first, second, write]) => first.count === 4 && second.count === 4 && write.count > 0,
      )
      .sort((a, b) => b[2].count - a[2].count);
    this.window = window.map(({ edge }) => levels[edge]);
  }

  likeness(order: Order): Likeness {
    const byteAt = (edge: number): number => wordOf(this.glance.levels[edge], order) & 0xff;
    const commands = this.commands.map(({ edge, count }) => ({
      opcode: byteAt(edge),
      parameters: upTo(Math.min(count, PARAMETERS_GLIMPSED)).map((at) => byteAt(edge + 1 + at)),
      count,
    }));
    return likenessOf(commands, this.standard);
  }

  hasWindow(order: Order): boolean {
    const actions = this.window.map((levels) => this.standard.get(wordOf(levels, order))?.does);
    return actions.sort().join() === 'columns,rows,write';
  }

  /** The opcodes of a window and its write place most of the low eight lanes. */
  ordersFromWindow(lanes: readonly Conduct[]): Order[] {
    const opcodeOf = (does: string): number =>
      [...this.standard.values()].find((command) => command.does === does)?.opcode ?? 0;
    const inCommands = this.commands.reduce((mask, { edge }) => mask | this.glance.levels[edge], 0);
    const axes =
      this.window.length === 0
        ? []
        : [
            ['columns', 'rows'],
            ['rows', 'columns'],
          ];
    return axes.flatMap((actions) => {
      const opcodes = [...actions, 'write'].map(opcodeOf);
      // A lane that some command sets is one of the low eight.
      const rest = lanes.toSorted(
        (a, b) => Number(!(a.mask & inCommands)) - Number(!(b.mask & inCommands)),
      );
      const suits = ({ mask }: Conduct, bit: number): boolean =>
        this.window.every((levels, i) => !(levels & mask) === !((opcodes[i] >> bit) & 1));
      // The window cannot tell some lanes apart, and swapping them one by one may not find the way.
      const ordersOf = (placed: Conduct[], left: Conduct[]): Order[] => {
        if (left.length === 0) return [placed];
        const next = left.filter((lane) => suits(lane, placed.length));
        return next.slice(0, lanes.length > 8 ? 1 : undefined).flatMap((lane) =>
          ordersOf(
            [...placed, lane],
            left.filter((other) => other !== lane),
          ),
        );
      };
      return ordersOf([], rest);
    });
  }

  /**
   * Takes the swap or move of a lane that suits the commands best, or else the picture, until none helps.
   * People clip probes on in order, so such a start stands unless another is clearly better.
   */
  improve(start: Order, isAsProbed: boolean): { order: Order; ties: number[] } {
    const picture = this.picture();
    const lead = isAsProbed ? 1 : CLEARLY_SMOOTHER;
    const keepsWindow = this.hasWindow(start);
    const rate = (order: Order): { order: Order; score: number; roughness: number } => ({
      order,
      score: this.likeness(order).score,
      roughness: roughnessOf(picture, order),
    });
    const first = rate(start);
    for (let best = first; ;) {
      const rivals = neighboursOf(best.order)
        .filter((order) => !keepsWindow || this.hasWindow(order))
        .map(rate)
        .filter(
          ({ score, roughness }) =>
            score > best.score || (score === best.score && lead * roughness <= best.roughness),
        )
        .sort((a, b) => b.score - a.score || a.roughness - b.roughness);
      const next = rivals.at(0);
      if (!next || (next.score === best.score && next.roughness >= best.roughness)) {
        const isNoBetter =
          best.score === first.score && best.roughness > CLEARLY_SMOOTHER * first.roughness;
        if (isAsProbed && isNoBetter && best !== first) return { order: start, ties: [] };
        const { order } = best;
        return {
          order,
          ties: upTo(order.length).filter((bit) =>
            rivals.some((rival) => rival.order[bit] !== order[bit]),
          ),
        };
      }
      best = next;
    }
  }

  /** The most varied stretch of pixels. */
  private picture(): Int32Array {
    const { levels } = this.glance;
    const stretches = this.commands.flatMap(({ edge, count }) =>
      upTo(count > WORDS_OF_PIXELS ? Math.ceil(count / WORDS_SMOOTHED) : 0).map((part) => {
        const words = levels
          .subarray(edge + 1, edge + 1 + count)
          .subarray(part * WORDS_SMOOTHED, (part + 1) * WORDS_SMOOTHED);
        return { words, variety: new Set(words).size };
      }),
    );
    return stretches.sort((a, b) => b.variety - a.variety).at(0)?.words ?? new Int32Array(0);
  }
}

function neighboursOf(order: Order): Order[] {
  return order.flatMap((lane, from) =>
    order.flatMap((other, to) => [
      ...(from < to ? [order.with(from, other).with(to, lane)] : []),
      ...(Math.abs(from - to) > 1 ? [order.toSpliced(from, 1).toSpliced(to, 0, lane)] : []),
    ]),
  );
}

function wordOf(levels: number, order: Order): number {
  let word = 0;
  for (let bit = 0; bit < order.length; bit++)
    if (levels & (order[bit]?.mask ?? 0)) word |= 1 << bit;
  return word;
}

/** The steps between neighbouring pixels, at whichever of 16 and 18 bits makes them less. */
function roughnessOf(picture: Int32Array, order: Order): number {
  const isWide = order.length > 8;
  const bytes = new Uint8Array(picture.length * (isWide ? 2 : 1));
  for (let at = 0, to = 0, word = 0; at < picture.length; at++) {
    if (at === 0 || picture[at] !== picture[at - 1]) word = wordOf(picture[at], order);
    if (isWide) bytes[to++] = word >> 8;
    bytes[to++] = word;
  }
  let [of18, of16] = [0, 0];
  for (let at = 3; at < bytes.length; at++) of18 += Math.abs(bytes[at] - bytes[at - 3]);
  for (let at = 3; at < bytes.length; at += 2) {
    const last = (bytes[at - 3] << 8) | bytes[at - 2];
    const now = (bytes[at - 1] << 8) | bytes[at];
    of16 += 8 * Math.abs((now >> 11) - (last >> 11)) + 8 * Math.abs((now & 31) - (last & 31));
    of16 += 4 * Math.abs(((now >> 5) & 63) - ((last >> 5) & 63));
  }
  return Math.min(of18, of16 / 1.5);
}
