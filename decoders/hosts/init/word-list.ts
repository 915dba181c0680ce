/** Reads serial words from text: as typed, or as pasted from a driver's source. */
import { InputError } from '../../../captures/input-error.ts';
import type { WordLayout } from '../../panels/serial-port.ts';
import { addressOf, writeWord } from '../../panels/word.ts';

const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/.*|#.*/g;
/** A semicolon parts words, unless prose follows it, as in assembler. */
const REMARK = /;[ \t]*(?![\da-f]{4}|R\w+\s*=)[a-z].*/gi;
/** Lines of source code whose numbers are no words, and sizes of arrays. */
const NOT_WORDS = /\b\w*(?:delay|sleep|wait)\w*\s*\([^()]*\)|\[\s*\w*\s*\]\s*(?==)|"[^"\n]*"/gi;
/** The arguments of a call, or a row of a table. */
const INNERMOST = /[({[]([^(){}[\]]*)[)}\]]/g;
const MARKED_HEX = /^(?:0x([\da-f]+)[ul]*|([\da-f]+)h)$/i;

const REMEDY = 'Write each word as 0x055F, 055Fh, 055F or R5=5F, and anything else in a comment.';

class Refusal extends Error {
  constructor(
    problem: string,
    readonly offset: number,
  ) {
    super(problem);
  }
}

/** `file` names the text in errors. Text with brackets is source code, where hex must be marked. */
export function parseWords(text: string, layout: WordLayout, file?: string): number[] {
  const blank = (part: string): string => part.replace(/[^\n]/g, ' ');
  const bare = text.replace(COMMENT, blank);
  try {
    const words = /[({[]/.test(bare)
      ? wordsInCode(bare.replace(NOT_WORDS, blank), layout)
      : wordsInList(bare.replace(REMARK, blank), layout);
    if (words.length === 0) throw new Refusal('There is no word in it', 0);
    return words;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const line = text.slice(0, error.offset).split('\n').length;
    throw new InputError(
      `${file === undefined ? '' : `${file}:${line}: `}${error.message}.`,
      REMEDY,
    );
  }
}

function wordsInList(text: string, layout: WordLayout): number[] {
  const items = [...text.matchAll(/[^\s,;=]+(?:[ \t]*=[ \t]*[^\s,;=]*)?/g)];
  if (items.length > 1 && items.every(([item]) => isByte(item, layout))) {
    throw new Refusal('These look like single bytes, not whole words', items[0].index);
  }
  return items.map(({ 0: item, index }) => {
    const [left, right] = item.split(/\s*=\s*/) as [string, string?];
    const [address, value] = [addressOf(left), digitsOf(right ?? left)];
    if (value === null || (right !== undefined && address === null)) {
      throw new Refusal(`"${item.slice(0, 40)}" is not a word`, index);
    }
    if (right === undefined) return wholeWord(parseInt(value, 16), item, index, layout);
    return pairWord(address ?? 0, parseInt(value, 16), item, index, layout);
  });
}

function wordsInCode(text: string, layout: WordLayout): number[] {
  const groups = [...text.matchAll(INNERMOST)];
  const outside = /\b0x[\da-f]+/i.exec(
    text.replace(INNERMOST, (group) => ' '.repeat(group.length)),
  );
  if (outside) throw new Refusal(`${outside[0]} is outside any call or table row`, outside.index);
  return groups.flatMap((group) => wordsInGroup(group, layout));
}

function wordsInGroup(
  { 0: group, 1: inside, index }: RegExpExecArray,
  layout: WordLayout,
): number[] {
  const items = [...inside.matchAll(/[^\s,;][^,;\n]*/g)].map((match) => ({
    item: match[0].trim(),
    at: index + 1 + match.index,
  }));
  // Ahead of a call's last argument, a macro may well name the bus.
  const macro = items
    .slice(group.startsWith('(') ? -1 : 0)
    .find(({ item }) => /^[A-Z][A-Z\d_]+$/.test(item));
  if (macro) throw new Refusal(`"${macro.item.slice(0, 40)}" is a name, not a number`, macro.at);

  const numbers = items.filter(({ item }) => /\b\d/.test(item));
  const values = numbers.map(({ item, at }) => {
    if (/^\d+$/.test(item)) return Number(item);
    if (MARKED_HEX.test(item)) return parseInt(digitsOf(item) ?? '', 16);
    throw new Refusal(`"${item.slice(0, 40)}" is an expression, not a number`, at);
  });
  const isWhole = (item: string): boolean => MARKED_HEX.test(item) && !isByte(item, layout);
  // Two decimal numbers are as likely a pin and its level.
  if (
    numbers.length === 2 &&
    !isWhole(numbers[0].item) &&
    numbers.some(({ item }) => MARKED_HEX.test(item))
  ) {
    return [pairWord(values[0], values[1], inside.trim(), numbers[0].at, layout)];
  }
  return numbers.map(({ item, at }, i) => {
    if (isWhole(item)) return wholeWord(values[i], item, at, layout);
    throw new Refusal(
      `${item.slice(0, 40)} is neither a whole word in hex nor half of an address and its data in hex`,
      at,
    );
  });
}

function digitsOf(item: string): string | null {
  const [, prefixed, suffixed] = (MARKED_HEX.exec(item) ?? []) as (string | undefined)[];
  return prefixed ?? suffixed ?? (/^[\da-f]+$/i.test(item) ? item : null);
}

function isByte(item: string, { length }: WordLayout): boolean {
  return length > 8 && (digitsOf(item)?.length ?? Infinity) <= 2;
}

function wholeWord(word: number, item: string, at: number, { length }: WordLayout): number {
  if (word < 2 ** length) return word;
  throw new Refusal(`${item.slice(0, 40)} does not fit the panel’s ${length}-bit word`, at);
}

function pairWord(
  address: number,
  data: number,
  item: string,
  at: number,
  layout: WordLayout,
): number {
  if (address < 2 ** layout.address.length && data < 2 ** layout.data.length)
    return writeWord(layout, address, data);
  const room = `${layout.address.length} address bits and ${layout.data.length} data bits`;
  throw new Refusal(`"${item.slice(0, 40)}" does not fit the panel’s ${room}`, at);
}
