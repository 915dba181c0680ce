/** Words in hex, or registers and their data: `0x055F 040Bh R7=4A`. */
import { addressOf } from '../../../panels/word.ts';
import { Recorder } from '../recorder.ts';
import type { WordTarget } from '../sequence.ts';
import type { Shape } from '../shape.ts';
import { hexDigitsOf, linesOf, MAX_QUOTED } from './plain-text.ts';

/** A semicolon parts words, unless prose follows it, as in assembler. */
const REMARK = /;[ \t]*(?![\da-f]{4}|R\w+\s*=)[a-z].*/i;

export const typedWords: Shape<WordTarget> = {
  probe: (source) => !linesOf(source).some(({ text }) => /[({[]/.test(text)),

  read(source, target) {
    const recorder = new Recorder(target, { file: source.name, line: 1, name: 'words' });
    const items = linesOf(source).flatMap((line) => {
      const tight = line.text
        .replace(REMARK, '')
        .split('=')
        .map((part) => part.trim());
      return (tight.join('=').match(/[^\s,;]+/g) ?? []).map((text) => ({ ...line, text }));
    });
    const areBytes = items.every(({ text }) => (hexDigitsOf(text)?.length ?? Infinity) <= 2);
    if (items.length > 1 && areBytes && target.layout.length > 8) {
      recorder.refuse(items[0], 'these look like single bytes, not whole words');
    } else {
      for (const item of items) {
        const at = { ...item, text: item.text.slice(0, MAX_QUOTED) };
        const [, register, data] = /^(?:([^=]*)=)?(.*)$/s.exec(item.text) as (string | undefined)[];
        const [address, digits] = [addressOf(register ?? ''), hexDigitsOf(data ?? '')];
        const value = parseInt(digits ?? '', 16);
        if (digits === null || (register !== undefined && address === null)) {
          recorder.refuse(at, `"${at.text}" is not a word`);
        } else if (address === null) recorder.word(at, value);
        else recorder.register(at, address, value);
      }
    }
    return [recorder.finish('a list of words')];
  },
};
