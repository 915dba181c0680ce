/** Answers the page. A query holds only numbers and fixed words, and each is checked against the capture. */
import { z } from 'zod';
import type { Span } from '../../../captures/capture.ts';
import { clocksIn, type Explorer } from '../../../decoders/explorer/explorer.ts';
import { type TracedPicture, type View, VIEWS } from '../../../decoders/explorer/model.ts';
import { formatCount, formatNumber } from '../../../decoders/measure/quantities.ts';
import { type Answer, MOST_COLUMNS, type Query, type Questions, type Range } from '../protocol.ts';
import { decodedDuring } from './decoded.ts';
import { momentAt, originOf } from './moments.ts';
import { cutFile, frameFile, ticketFile } from './saved-files.ts';
import { listedRegisters, sceneOf } from './scene.ts';

export class BadQuery extends Error {}

type Answerers = {
  readonly [Name in keyof Questions]: readonly [
    z.ZodType<Query<Name>>,
    (explorer: Explorer, query: Query<Name>) => Answer<Name> | Promise<Answer<Name>>,
  ];
};

const number = z
  .string()
  .regex(/^-?\d{1,16}(\.\d{1,3})?$/)
  .transform(Number);
const whole = number.pipe(z.int().min(0));
/** A recovered clock, and so a cursor, may lie between two samples. */
const tick = number.pipe(z.number().min(0).max(Number.MAX_SAFE_INTEGER));
const columns = number.pipe(z.int().min(1).max(MOST_COLUMNS));
const range = { from: whole, to: whole };
const inFrame = { frame: whole, view: z.enum(VIEWS) };

const ANSWERERS: Answerers = {
  scene: [z.object({}), sceneOf],
  steps: [
    z.object({ ...range, columns, group: whole }),
    async (explorer, query) =>
      (await groupOf(explorer, query.group)).steps(spanOf(query), query.columns),
  ],
  decoded: [
    z.object({ ...range, columns, view: inFrame.view }),
    (explorer, query) => decodedDuring(explorer, spanOf(query), query),
  ],
  picture: [z.object(inFrame), (explorer, query) => pictureOf(explorer, query).draw(query.view)],
  origin: [
    z.object({ ...inFrame, x: whole, y: whole }),
    (explorer, query) => originOf(explorer, pictureOf(explorer, query), query),
  ],
  moment: [
    z.object(inFrame).partial().extend({ tick }),
    (explorer, { tick, frame, view = 'wire' }) =>
      momentAt(
        explorer,
        tick,
        frame === undefined ? null : pictureOf(explorer, { frame, view }),
        view,
      ),
  ],
  registers: [z.object({ tick }), (explorer, { tick }) => listedRegisters(explorer, tick)],
  edge: [
    z.object({
      group: whole,
      pins: number,
      tick,
      direction: number.pipe(z.literal([1, -1])),
    }),
    async (explorer, { group, pins, tick, direction }) =>
      (await groupOf(explorer, group)).nextEdge(pins, tick, direction),
  ],
  clocks: [
    z.object({ from: tick, to: tick }),
    async (explorer, query) => {
      const count = await clocksIn(explorer, spanOf(query));
      if (!count) return null;
      const noun = count.role === 'dclk' ? 'clock' : `${count.role.toUpperCase()} clock`;
      if (count.isCounted) return formatCount(count.clocks, noun);
      return `about ${formatNumber(count.clocks, count.clocks < 1 ? 2 : 4)} ${noun}s`;
    },
  ],
  'save-ticket': [z.object({}), ticketFile],
  'save-frame': [
    z.object(inFrame),
    (explorer, query) => frameFile(explorer, pictureOf(explorer, query), query),
  ],
  'save-cut': [
    z.object({ ...range, markFrom: tick, markTo: tick }),
    (explorer, query) =>
      cutFile(explorer, spanOf(query), { tick: query.markFrom, endTick: query.markTo }),
  ],
};

export function isQuestion(path: string): path is keyof Questions {
  return Object.hasOwn(ANSWERERS, path);
}

export async function answer<Name extends keyof Questions>(
  name: Name,
  query: Readonly<Record<string, string>>,
  explorer: Explorer,
): Promise<Answer<Name>> {
  const [schema, answerer] = ANSWERERS[name];
  const parsed = schema.safeParse(query);
  if (!parsed.success) throw new BadQuery(z.prettifyError(parsed.error));
  return answerer(explorer, parsed.data);
}

function spanOf({ from, to }: Range): Span {
  if (from >= to) throw new BadQuery('The range is empty.');
  return { tick: from, endTick: to };
}

function groupOf({ slots, group }: Explorer, number: number): ReturnType<Explorer['group']> {
  if (!slots.some((slot) => slot.group === number))
    throw new BadQuery('There are no such channels.');
  return group(number);
}

function pictureOf(
  { pictures }: Explorer,
  { frame, view }: { frame: number; view: View },
): TracedPicture {
  const picture = pictures.at(frame);
  if (!picture?.views.includes(view)) throw new BadQuery('There is no such frame or view.');
  return picture;
}
