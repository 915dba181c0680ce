/** Words what carried a pixel, and what is on the buses at a tick. */
import { touching } from '../../../captures/ranges/spans.ts';
import type { Explorer } from '../../../decoders/explorer/explorer.ts';
import type {
  LatchedWord,
  RasterPlace,
  TracedPicture,
  View,
} from '../../../decoders/explorer/model.ts';
import type { ControlWord } from '../../../decoders/explorer/word-log.ts';
import { formatHex } from '../../../decoders/measure/quantities.ts';
import { actionOf } from '../../reports/wording/commands.ts';
import { plain } from '../../terminal/text.ts';
import type { Moment, PixelOrigin } from '../protocol.ts';

export function videoWordText({ raster }: Explorer, { value }: LatchedWord): string {
  if (value === null) return 'unseen';
  if (raster.store.lanes <= 0xff) return formatHex(value, 8);
  // The bus has red in its low byte, and people write it first.
  return formatHex(((value & 0xff) << 16) | (value & 0xff00) | (value >> 16), 24);
}

export function controlWordText({ setup }: Explorer, { value }: LatchedWord): string {
  const port = setup.commandPort;
  return port ? formatHex(value ?? 0, Math.max(8, port.lanes)) : String(value);
}

/** A command that the report has no room for still has a name, if the profile gives it only one. */
export function commandName({ setup }: Explorer, { value }: ControlWord): string {
  const known = setup.commandPort?.profile?.controller?.commands ?? [];
  const matching = known.filter(({ opcode }) => opcode === (value & 0xff));
  return matching.length === 1 ? plain(matching[0].name) : formatHex(value & 0xff, 8);
}

export function describeLine({ line, isNumbered }: RasterPlace): string {
  return isNumbered ? `line ${line}` : `captured line ${line}`;
}

function describeClock(place: RasterPlace): string {
  return `field ${place.field}, ${describeLine(place)}, clock ${place.clock}`;
}

export async function originOf(
  explorer: Explorer,
  picture: TracedPicture,
  { view, x, y }: { view: View; x: number; y: number },
): Promise<PixelOrigin | null> {
  const origin = await picture.originOf(view, x, y);
  if (!origin) return null;
  const { tick: cursor, words, place, commandTick } = origin;
  const textOf = place ? videoWordText : controlWordText;
  const command = commandTick === null ? null : explorer.words.at(commandTick);
  return {
    cursor,
    tick: words[0].tick,
    endTick: words[words.length - 1].endTick,
    words: words.map((word) => textOf(explorer, word)).join(' '),
    place: place ? describeClock(place) : command ? commandName(explorer, command) : '',
  };
}

export async function momentAt(
  explorer: Explorer,
  tick: number,
  picture: TracedPicture | null,
  view: View,
): Promise<Moment> {
  const { raster, words, measured, setup } = explorer;
  const video = await raster.wordAt(tick);
  const word = setup.commandPort && words.at(tick);
  const sent = touching(measured.serial.transactions, { tick, endTick: tick }).at(-1);
  const parts = [
    video && describeClock(raster.placeOf(video.line, video.clock)),
    video && raster.store.lanes !== 0 && `word ${videoWordText(explorer, video)}`,
    sent && plain(actionOf(sent.command)),
    word && `${word.isCommand ? 'opcode' : 'word'} ${controlWordText(explorer, word)}`,
  ];
  const pixels = (await picture?.pixelsAt(view, tick)) ?? null;
  const origin = picture && pixels && (await originOf(explorer, picture, { view, ...pixels }));
  return { text: parts.filter(Boolean).join(' · '), pixels, origin };
}
