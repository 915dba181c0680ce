/** Walks the value changes of a VCD piece by piece, and logs where they are cut off or damaged. */
import { piecesOf, SPACE } from '../../text/text-chunks.ts';
import type { Source } from '../format.ts';
import { ChangeParser, type Listener } from './changes.ts';
import type { Header } from './header.ts';
import type { Identifiers } from './identifiers.ts';
import type { Producer } from './producer.ts';

export interface Dump {
  readonly source: Source;
  readonly header: Header;
  readonly producer: Producer;
  readonly identifiers: Identifiers;
}

export interface BodyListener extends Listener {
  /** The last timestamp. Unless it was `settled`, the capture ends just before it. */
  ended(time: number, wasSettled: boolean): void;
}

/** What the text ends with. */
type Ending = 'line break' | 'space' | 'token';

/** Yields the share done after each piece of the file, and once more after `ended`. */
export async function* walkBody(dump: Dump, listener: BodyListener): AsyncGenerator<number, void> {
  const { source, header, producer, identifiers } = dump;
  const parser = new ChangeParser(identifiers, listener, header.bodyLine);
  let ending: Ending = 'line break';
  for await (const piece of piecesOf(source, { unit: 'token', skip: header.bodyOffset })) {
    ending = piece.isUnterminated ? 'token' : piece.bytes.at(-1) === SPACE ? 'space' : 'line break';
    if (!parser.parse(piece.bytes)) break;
    yield piece.done;
  }
  const isSound = checkEnding(dump, parser, ending);
  if (parser.time < 0) return;
  // The changes at the last timestamp count only if they are all there.
  const isSettled = isSound && (parser.hasChanges || producer.kind === 'ila');
  if (isSettled) parser.settle();
  listener.ended(parser.time, isSettled);
  yield 1;
}

/** Passes on every timestamp, and wants no values. */
export function walkTimes(
  dump: Dump,
  onTime: (time: number) => void,
): AsyncGenerator<number, void> {
  return walkBody(dump, {
    changed: () => undefined,
    settled: onTime,
    paused: onTime,
    ended: onTime,
  });
}

/** Logs how the text fell short, or returns true. */
function checkEnding({ source, producer }: Dump, parser: ChangeParser, ending: Ending): boolean {
  const { name, log } = source;
  const { problem, line, time } = parser;
  const isOpenEnded = parser.hasChanges && ending !== 'line break';
  if (problem !== null && ending !== 'token') {
    log.damaged(`${name} is damaged at line ${line}: ${problem}.`);
  } else if (
    problem !== null ||
    parser.isInsideToken ||
    (isOpenEnded && producer.kind === 'analyzer')
  ) {
    log.damaged(`${name} is cut off in its last line${time < 0 ? '' : `, after time #${time}`}.`);
  } else {
    // A simulator's dump may have been through an editor.
    if (isOpenEnded) log.note('The last line has no line break, so the file may be cut off.');
    return log.damage === null;
  }
  return false;
}
