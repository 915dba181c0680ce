/** Finds the pins of a bus that carries commands, where its words begin, and whether they are DCS. */
import type { Capture, Span } from '../../../captures/capture.ts';
import { isFramed, rolesOf, type Wiring } from '../../buses/roles.ts';
import { latchEdgeOf } from '../../buses/serial/format.ts';
import { pulsesOf, widthsOf } from '../../measure/pulses.ts';
import { median } from '../../measure/statistics.ts';
import { loadPanel, STANDARD_COMMANDS } from '../../panels/load.ts';
import type { Assignment, Traffic } from '../assignment.ts';
import type { Known } from '../behaviour/control-pins.ts';
import { survey, type Trace } from '../behaviour/survey.ts';
import { type Conduct, conductsIn, type Glance, glanceAt, MOST_CHANNELS } from './glance.ts';
import { type Guess, OpenRoles } from './guess.ts';
import { isI2c } from './i2c.ts';
import { guessParallel } from './parallel-guess.ts';
import { findDataOrCommand, guessSerial } from './serial-guess.ts';

interface Search extends Known {
  readonly range: Span;
  readonly spiMode: number | undefined;
}

/**
 * In strobes. Most captures open with commands; one that opens within a frame needs the whole of
 * the largest: 320 × 480 pixels of 24 bits. Beside video there is only an init.
 */
const GLANCES = {
  serial: [1 << 15, 1 << 19, 1 << 22],
  parallel: [1 << 15, 1 << 19],
  besideVideo: [1 << 13],
};
const EDGES_SURVEYED = 1 << 14;
/** A serial bus has fewer busy channels than this, and an 8080 bus no fewer. */
const BUSY_LANES = 7;
const AS_BUSY = 0.95;

/** Returns only the roles that it adds, and none on a mere guess. */
export async function findCommandBus(
  capture: Capture,
  search: Search,
): Promise<Assignment & Traffic> {
  const { wiring, omitted, range } = search;
  const nothing = { wiring: {}, doubts: [], protocol: null, wordStarts: [] };
  const roles = rolesOf(wiring).filter(
    (role) => 'wr' in wiring || ['cs', 'sda', 'dc', 'reset', 'dclk'].includes(role),
  );
  const free = search.free.slice(0, MOST_CHANNELS - roles.length);
  const wired = wiring.wr ?? wiring.scl;
  const isTwoWire = rolesOf(wiring).join() === 'scl,sda';
  const surveyed = wired === undefined ? free : isTwoWire ? Object.values(wiring) : [];
  const { traces } = await survey(capture, surveyed, range, EDGES_SURVEYED);
  const busiest = traces.toSorted((a, b) => b.edges - a.edges).slice(0, 2);
  if (busiest.length === 2 && isI2c(busiest[0], busiest[1])) {
    const [scl, sda] = busiest.map(({ channel }) => channel);
    return { ...nothing, protocol: 'i2c', wiring: added({ scl, sda }, wiring) };
  }
  const channel = wired ?? strobeAmong(busiest);
  const isAlone = wired === undefined && traces.length + roles.length < 2;
  if (channel === undefined || isAlone) return nothing;

  const { controller } = await loadPanel(STANDARD_COMMANDS);
  const standard = new Map(controller?.commands.map((command) => [command.opcode, command]));
  const watched = [...roles.flatMap((role) => wiring[role] ?? []), ...free].filter(
    (one) => one !== channel,
  );
  const latchesFalling = !('wr' in wiring) && latchEdgeOf(search.spiMode ?? 0) === 'falling';
  const sizes = isFramed(wiring) ? GLANCES.besideVideo : GLANCES.serial;
  for (let stage = 0; ; stage++) {
    const glance = await glanceAt(
      capture,
      { channel, latchesFalling, cs: wiring.cs },
      watched,
      range,
      sizes[stage],
    );
    const open = new OpenRoles({ ...search, free }, conductsIn(glance));
    const isWide = open.free.filter(({ flips }) => flips > 0).length >= BUSY_LANES;
    const isParallel = 'wr' in wiring || (isWide && !('scl' in wiring) && !('sda' in wiring));
    const strobe = isParallel ? 'wr' : 'scl';
    if (omitted.has(strobe)) return nothing;
    const guess = (isParallel ? guessParallel : guessSerial)(glance, open, standard);
    if (guess?.isDcs)
      return {
        ...guess,
        wiring: added({ ...guess.wiring, [strobe]: channel }, wiring),
        doubts: [...guess.doubts, ...resetHints(capture, glance, open)],
        protocol: 'dcs',
      };
    if (glance.isFull && stage + 1 < (isParallel ? GLANCES.parallel : sizes).length) continue;
    const dc = 'sda' in wiring && 'scl' in wiring ? findDataOrCommand(glance, open) : undefined;
    return {
      ...nothing,
      wiring: dc === undefined ? {} : added({ dc }, wiring),
      wordStarts: startsFor(guess, wiring),
    };
  }
}

/** A backlight or another chip's pin may do the same, so the role is not given. */
function resetHints({ channels }: Capture, glance: Glance, open: OpenRoles): string[] {
  if (open.isWired('reset')) return [];
  const risesFirst = ({ mask, highs, changes }: Conduct): boolean =>
    highs === glance.levels.length && changes === 1 && (glance.changes[0] & mask) !== 0;
  const pin = open.channelsFor('reset', (free) => free.filter(risesFirst)).at(0);
  if (!pin) return [];
  return [
    `"${channels[pin.channel].name}" rises ahead of the commands and stays high, as a reset pin does. If it is one, give --map reset=@${pin.channel}, so that the waits and defaults after it are checked.`,
  ];
}

/** Where CS falls for each word of an 8080 bus it is as busy as WR, but low for longer. */
function strobeAmong(busiest: readonly Trace[]): number | undefined {
  const lowTicks = (trace: Trace): number => median(widthsOf(pulsesOf(trace, 0)));
  const rivals = busiest.filter(({ edges }) => edges >= AS_BUSY * busiest[0].edges);
  return rivals.sort((a, b) => lowTicks(a) - lowTicks(b)).at(0)?.channel;
}

function added(found: Wiring, known: Wiring): Wiring {
  return Object.fromEntries(Object.entries(found).filter(([role]) => !(role in known)));
}

/** A guess that needed further pins says nothing of the words on those that are known. */
function startsFor(guess: Guess | null, known: Wiring): readonly number[] {
  return guess && rolesOf(added(guess.wiring, known)).length === 0 ? guess.wordStarts : [];
}
