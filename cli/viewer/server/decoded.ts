/** What is decoded in a span, in as much detail as so many columns can show. */
import { isSampled, type Span } from '../../../captures/capture.ts';
import { touching, widenedBy } from '../../../captures/ranges/spans.ts';
import type { Explorer } from '../../../decoders/explorer/explorer.ts';
import type { StoredField } from '../../../decoders/explorer/field-store.ts';
import type { View } from '../../../decoders/explorer/model.ts';
import { type RasterLine, showsEachEdge } from '../../../decoders/explorer/raster-clocks.ts';
import { latchingEdges, type Strobe } from '../../../decoders/explorer/strobes.ts';
import type { ControlWord } from '../../../decoders/explorer/word-log.ts';
import { actionOf, bytesOf, describeField, wordOf } from '../../reports/wording/commands.ts';
import { plain } from '../../terminal/text.ts';
import type { Annotation, Decoded, Latching } from '../protocol.ts';
import { commandName, controlWordText, describeLine, videoWordText } from './moments.ts';

/** The fewest columns in which each can be told from its neighbours. */
const LEAST_COLUMNS = { clock: 0.5, annotation: 3, edge: 5, line: 12 };
const MOST_BYTES = 8;
/** An interval of n samples lies strictly between n − 1 and n + 1. */
const ALMOST_A_SAMPLE = 1 - 1e-6;

interface Screen extends Span {
  readonly columns: number;
  readonly columnTicks: number;
  readonly view: View;
}

export async function decodedDuring(
  explorer: Explorer,
  span: Span,
  { columns, view }: Pick<Screen, 'columns' | 'view'>,
): Promise<Decoded> {
  const screen = { ...span, columns, view, columnTicks: (span.endTick - span.tick) / columns };
  const { recovered, ...video } = await videoDuring(explorer, screen);
  const latchings: Latching[] = [];
  for (const strobe of explorer.strobes) latchings.push(await latchingOf(explorer, strobe, screen));
  return {
    ...span,
    annotations: { ...video, ...(await controlDuring(explorer, screen)) },
    latchings: [
      ...latchings,
      { row: 'dclk', ticks: recovered, areEdges: false, doubtTicks: 0, zones: [] },
    ],
  };
}

async function videoDuring(
  explorer: Explorer,
  screen: Screen,
): Promise<Decoded['annotations'] & { recovered: number[] }> {
  const { raster } = explorer;
  const fields = touching(raster.store.fields, screen);
  const clockTicks = fields.reduce(
    (least, { format }) => Math.min(least, format.clock.periodTicks),
    Infinity,
  );
  if (fields.length === 0) return { lines: [], pixels: [], words: [], recovered: [] };
  const clockColumns = clockTicks / screen.columnTicks;
  const lines = linesDuring(explorer, screen);
  if (clockColumns < LEAST_COLUMNS.clock) return { lines, recovered: [] };
  const around = widenedBy(screen, 4 * clockTicks);
  const pixels = await pixelsDuring(explorer, around, screen, false);
  if (clockColumns < LEAST_COLUMNS.edge) return { lines, pixels, recovered: [] };
  const words = await raster.wordsDuring(around);
  return {
    lines,
    pixels,
    words: words.map((word) => ({
      ...word.cell,
      texts: withoutPrefix(videoWordText(explorer, word)),
    })),
    recovered: words
      .filter(
        ({ line }) => 'dclk' in explorer.setup.signals.wiring && !showsEachEdge(line.field.format),
      )
      .map(({ tick }) => tick),
  };
}

/** Fields, until their lines can be told apart. */
function linesDuring({ raster }: Explorer, screen: Screen): Annotation[] {
  const parts = touching(raster.store.fields, screen).flatMap(
    (field): readonly (StoredField | RasterLine)[] => {
      const lineTicks = (field.endTick - field.tick) / field.lines.rows;
      const isApart = field.lines.rows > 0 && lineTicks >= LEAST_COLUMNS.line * screen.columnTicks;
      return isApart ? touching(raster.linesOf(field), screen) : [field];
    },
  );
  return annotated(parts, screen, (part) => {
    if ('number' in part) return { texts: [`field ${part.number}`, String(part.number)] };
    const place = raster.placeOf(part, 0);
    const name = describeLine(place);
    return { texts: [`field ${place.field}, ${name}`, name, String(place.line)] };
  });
}

async function controlDuring(explorer: Explorer, screen: Screen): Promise<Decoded['annotations']> {
  const { measured, words: log } = explorer;
  const sent = touching(measured.serial.transactions, screen);
  const commands = annotated(sent, screen, ({ command }) => {
    const name = command.register === null ? wordOf(command) : actionOf(command);
    const brief = `${name} ${bytesOf(command, MOST_BYTES)}`.trim();
    const fields = Object.entries(command.fields).map(describeField).join(', ');
    const texts = [fields && `${name}: ${fields}`, brief, name, command.register ?? ''];
    const isOdd = !command.accepted || command.notes.length > 0;
    return { texts: texts.filter(Boolean).map(plain), tone: isOdd ? 'warn' : 'command' };
  });
  // A word of one edge is drawn around it, and a longer one half a clock beyond either end.
  const halfClock = (measured.serial.timing.strobe.period.usual ?? 0) / 2;
  const words = log.during(widenedBy(screen, halfClock), screen.columns);
  if (!words)
    return {
      commands: [...unlistedRuns(explorer, screen), ...commands],
      bytes: annotated(touching(log.pages, screen), screen, () => ({ texts: [] })),
    };

  const cells = words.map((word): ControlWord => ({ ...word, ...widenedBy(word, halfClock) }));
  const unlisted = cells.filter(
    (word) =>
      word.isCommand &&
      touching(measured.serial.transactions, widenedBy(word, -halfClock)).length === 0,
  );
  const written = await pixelsDuring(explorer, widenedBy(screen, 64 * halfClock), screen, true);
  return {
    commands: [
      ...commands,
      ...annotated(unlisted, screen, (word) => ({
        texts: [commandName(explorer, word)],
        tone: 'command',
      })),
    ],
    written: written.map((pixel) => ({ ...pixel, ...widenedBy(pixel, halfClock) })),
    bytes: annotated(cells, screen, (word) => ({
      texts: withoutPrefix(controlWordText(explorer, word)),
      tone: word.isCommand ? 'command' : undefined,
    })),
  };
}

/** Where the bus is busy with commands that the report has no room for. */
export function unlistedRuns(
  { measured: { serial }, words }: Explorer,
  screen: Span & Pick<Screen, 'columnTicks'>,
): Annotation[] {
  if (serial.leftOut === 0) return [];
  const pages = touching(words.pages, screen).filter(
    (page) => touching(serial.transactions, page).length === 0,
  );
  return annotated(pages, screen, () => ({ texts: [], tone: 'command' }));
}

async function pixelsDuring(
  { pictures, report }: Explorer,
  span: Span,
  { columnTicks, view }: Screen,
  ofMemory: boolean,
): Promise<Annotation[]> {
  const own = pictures.filter((_, at) => (report.frames[at].memory !== undefined) === ofMemory);
  const pixels = [];
  for (const picture of touching(own, span))
    pixels.push(await picture.pixelsDuring(span, picture.views.includes(view) ? view : 'wire'));
  // Of those that share a column, the last is seen.
  const isSeen = ({ tick, endTick }: Span): boolean =>
    Math.floor(tick / columnTicks) < Math.floor(endTick / columnTicks);
  return pixels
    .flat()
    .filter((pixel) => ofMemory || isSeen(pixel))
    .map(({ tick, endTick, colour }) => ({ tick, endTick, colour, texts: [] }));
}

async function latchingOf(
  { channels, setup }: Explorer,
  strobe: Strobe,
  screen: Screen,
): Promise<Latching> {
  const ticksOf = (ns: number): number => ns / (setup.capture.timeBase.tickNs ?? Infinity);
  const most = screen.columns / LEAST_COLUMNS.edge;
  const isNear =
    channels.readsAgain(screen, screen.columns) &&
    screen.columnTicks * LEAST_COLUMNS.edge <= 2 * strobe.periodTicks;
  return {
    row: strobe.role,
    ticks: (isNear ? await latchingEdges(strobe, channels, screen, most) : null) ?? [],
    areEdges: true,
    doubtTicks:
      (isSampled(setup.capture.timeBase) ? ALMOST_A_SAMPLE : 0) +
      ticksOf(setup.options.skewNs ?? 0),
    zones: strobe.zones.map(({ role, setupNs, holdNs }) => ({
      row: role,
      setupTicks: ticksOf(setupNs),
      holdTicks: ticksOf(holdNs),
    })),
  };
}

/** Neighbours that are too narrow to tell apart become one run with no text. */
function annotated<Item extends Span>(
  items: readonly Item[],
  { columnTicks }: Pick<Screen, 'columnTicks'>,
  describe: (item: Item) => Omit<Annotation, keyof Span>,
): Annotation[] {
  const least = LEAST_COLUMNS.annotation * columnTicks;
  const annotations: Annotation[] = [];
  for (const item of items) {
    const { tick, endTick } = item;
    const last = annotations.at(-1);
    const isNarrow = endTick - tick < least;
    if (isNarrow && last?.texts.length === 0 && tick - last.endTick < least)
      annotations[annotations.length - 1] = { ...last, endTick };
    else annotations.push({ tick, endTick, ...describe(item), ...(isNarrow && { texts: [] }) });
  }
  return annotations;
}

function withoutPrefix(text: string): string[] {
  return [text, text.replace('0x', '').replace('unseen', '?')];
}
