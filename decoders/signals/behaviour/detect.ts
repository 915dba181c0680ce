/** Gives roles to channels by what they do: survey, control pins, then the data lanes. */
import type { Capture, Channel, Span } from '../../../captures/capture.ts';
import { isLane } from '../../buses/pixel/layout.ts';
import type { Role, Wiring } from '../../buses/roles.ts';
import type { Encoding } from '../../model/video.ts';
import { type Assignment, NO_ROLES } from '../assignment.ts';
import type { Ordering } from './bit-order.ts';
import { type ControlPins, findControlPins, type Known } from './control-pins.ts';
import { foldedWords, mayBeAlias } from './folded-words.ts';
import { laneRoles } from './lane-roles.ts';
import { findLanes } from './lanes.ts';
import type { SerialPins } from './serial-pins.ts';
import { survey } from './survey.ts';
import { latchWords, MOST_LANES, type Words } from './words.ts';

export interface Search extends Known {
  /** `serial`: the video is settled. `controls`: so are its lanes. */
  readonly scope: 'serial' | 'controls' | 'everything';
  readonly encoding: Encoding | undefined;
  readonly range: Span;
}

/** In clock edges: over two fields of 1024 × 768, or a glance where video is already settled. */
const BUDGET = 5_000_000;
const GLANCE = 200_000;

/** A host may run its clock long before it sends video; so many budgets are spent waiting. */
const MOST_SURVEYS = 12;

/** Where no pin marks lines, video has begun once a channel has had so many. */
const BUSY_EDGES = 1000;

/** Each further 32 cost another reading, and a design dumped whole may have thousands. */
const MOST_CHANNELS = 128;

/** Returns only the roles that it adds. */
export async function detectRoles(capture: Capture, search: Search): Promise<Assignment> {
  const { pins, serial, range } = await surveyUntilVideo(capture, search);
  const assignments = [serialRoles(serial, search, capture.channels)];
  if (search.scope !== 'serial') assignments.push(videoRoles(pins, capture.channels));
  if (search.scope === 'everything')
    assignments.push(await detectLanes(capture, pins, { ...search, range }));

  const found = assignments.flatMap(({ wiring }) => Object.entries(wiring));
  const doubts = assignments.flatMap((assignment) => assignment.doubts);
  if (search.free.length > MOST_CHANNELS) {
    doubts.push(
      `Only the first ${MOST_CHANNELS} channels without a role were examined. Give any others in --map.`,
    );
  }
  return { wiring: Object.fromEntries(found.filter(([role]) => !(role in search.wiring))), doubts };
}

/** The serial pins may show only in an earlier survey than the video. */
async function surveyUntilVideo(
  capture: Capture,
  search: Search,
): Promise<{ pins: ControlPins; serial: SerialPins | undefined; range: Span }> {
  const watched = [...Object.values(search.wiring), ...search.free.slice(0, MOST_CHANNELS)];
  const [budget, mostSurveys] = search.scope === 'serial' ? [GLANCE, 1] : [BUDGET, MOST_SURVEYS];
  let { range } = search;
  let serial: SerialPins | undefined;
  for (let surveys = 1; ; surveys++) {
    const { traces, stoppedAt } = await survey(capture, watched, range, budget);
    const pins = findControlPins(traces, search, capture.timeBase);
    serial ??= pins.serial;
    const fromTick = stoppedAt === null ? null : betterStart(pins, range.tick, stoppedAt);
    if (fromTick === null || surveys === mostSurveys) return { pins, serial, range };
    range = { ...range, tick: fromTick };
  }
}

/** Where to look next, if most of the survey went by with the clock alone. */
function betterStart(pins: ControlPins, fromTick: number, stoppedAt: number): number | null {
  const start = Math.max(fromTick, pins.clock?.trace.firstTick ?? fromTick);
  const line = (pins.hsync ?? pins.de)?.trace;
  const busy = line ? [line] : pins.rest.filter(({ edges }) => edges > BUSY_EDGES);
  const videoStart = Math.min(stoppedAt, ...busy.map(({ firstTick }) => firstTick));
  return !pins.vsync && videoStart > (start + stoppedAt) / 2 ? videoStart : null;
}

function videoRoles(
  { clock, hsync, vsync, de }: ControlPins,
  channels: readonly Channel[],
): Assignment {
  const traces = { dclk: clock?.trace, hsync: hsync?.trace, vsync, de: de?.trace };
  const wiring: Wiring = {};
  for (const [role, trace] of Object.entries(traces)) {
    if (trace) wiring[role as Role] = trace.channel;
  }
  if (!de?.rivals.length) return { wiring, doubts: [] };
  const [taken, ...rivals] = [de.trace, ...de.rivals].map(({ channel }) => channels[channel].name);
  const doubt = `${taken} was taken for DE, but pulses just like ${rivals.join(', ')}, as a lane does that is lit across the whole picture. If DE is another, give it with --map de=….`;
  return { wiring, doubts: [doubt] };
}

function serialRoles(
  serial: SerialPins | undefined,
  known: Known,
  channels: readonly Channel[],
): Assignment {
  if (!serial) return NO_ROLES;
  const [sda, ...rivals] = serial.sda.map(({ channel }) => channel);
  const doubts = rivals
    .filter((rival) => known.free.includes(rival))
    .map(
      (rival) =>
        `Both ${channels[sda].name} and ${channels[rival].name} carry serial data; the first was taken. For the other, give --map sda=@${rival}.`,
    );
  return { wiring: { cs: serial.cs.channel, scl: serial.scl.channel, sda }, doubts };
}

async function detectLanes(
  capture: Capture,
  pins: ControlPins,
  search: Search,
): Promise<Assignment> {
  const { clock } = pins;
  const line = pins.hsync ?? pins.de;
  const pace = line?.trace ?? clock?.trace;
  if (!pace && capture.timeBase.kind !== 'per-clock') return NO_ROLES;
  const fromTick = Math.max(search.range.tick, pace?.firstTick ?? 0);
  const mapped = Object.entries(search.wiring).flatMap(([role, channel]) =>
    isLane(role) ? [channel] : [],
  );
  const channels = pins.rest
    .filter(
      ({ channel, lastTick, edges }) =>
        (search.free.includes(channel) || mapped.includes(channel)) &&
        lastTick > fromTick &&
        edges > 2,
    )
    .sort((a, b) => b.edges - a.edges)
    .slice(0, MOST_LANES)
    .map(({ channel }) => channel)
    .sort((a, b) => a - b);
  if (channels.length === 0) return NO_ROLES;

  const range = { ...search.range, tick: fromTick };
  const lanesIn = (words: Words | null): Ordering | null =>
    words && findLanes(words, { encoding: search.encoding, framed: line !== undefined });
  const folded = async (): Promise<Ordering | null> =>
    lanesIn(await foldedWords(capture, channels, pins, range));
  const found =
    (mayBeAlias(pins) ? await folded() : null) ??
    lanesIn(await latchWords(capture, channels, { clock, line }, range)) ??
    // With no line to go by, only the want of codes hints at an alias.
    (line ? null : await folded());
  if (!found) return NO_ROLES;
  const toChannels = (lanes: readonly number[]): number[] => lanes.map((lane) => channels[lane]);
  return laneRoles(
    { order: found.order.map(toChannels), unsure: toChannels(found.unsure) },
    search,
    capture.channels,
  );
}
