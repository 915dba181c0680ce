/** `init_sequence` in an ESPHome configuration. */
import { isSeq, type Node } from 'yaml';
import { EspHomeFile } from '../../esphome-file.ts';
import type { SourceLine } from '../../source.ts';
import { type Item, numberItem, unknownItem } from '../item.ts';
import { Recorder } from '../recorder.ts';
import type { CommandTarget, InitSequence } from '../sequence.ts';
import type { Shape } from '../shape.ts';
import { integerOf, MAX_QUOTED, millisecondsOf } from './plain-text.ts';

const NAME = 'init_sequence';
const KEY = /^[ \t-]*init_sequence:(?![ \t]*[A-Za-z])/m;
const ENTRY = /^[ \t]*- +(?:\[ *0x|delay \d)/m;

export const espHome: Shape<CommandTarget> = {
  probe: ({ text }) => KEY.test(text) || ENTRY.test(text),

  read(source, target, build) {
    const file = new EspHomeFile(source, build);
    const sequenceOf = (at: SourceLine, name: string, entries: readonly Node[]): InitSequence => {
      const recorder = new Recorder(target, { ...at, name });
      for (const entry of entries) readEntry(entry, file, recorder);
      recorder.note(
        'ESPHome sends commands of its own around these, such as MADCTL, SLPOUT and DISPON.',
      );
      return recorder.finish('an ESPHome init_sequence');
    };
    // Entries that are pasted without their key are the file's only list.
    if (!KEY.test(source.text))
      return [sequenceOf({ file: source.name, line: 1 }, NAME, file.displays())];
    return file.displays().flatMap((display) => {
      const list = file.child(display, NAME);
      const name = file.textOf(file.child(display, 'id')) || NAME;
      return list
        ? sequenceOf(file.lineOf(list), name, isSeq(list) ? file.entriesOf(list) : [list])
        : [];
    });
  },
};

function readEntry(entry: Node, file: EspHomeFile, recorder: Recorder): void {
  const [at, text] = [file.lineOf(entry), file.textOf(entry).slice(0, MAX_QUOTED)];
  const bytes = isSeq(entry) ? file.entriesOf(entry).map((node) => byteOf(node, file)) : [];
  const ms = millisecondsOf(/^delay +(.*)/i.exec(text)?.[1] ?? '');
  if (bytes.length > 0) recorder.command(bytes[0], bytes.slice(1));
  else if (ms !== null) recorder.delay(numberItem(at, ms));
  else if (entry.tag?.startsWith('!')) recorder.refuse(at, `the sequence comes from ${entry.tag}`);
  else if (integerOf(text) === null) {
    recorder.refuse(at, `"${text}" is neither a list of bytes nor a delay`);
  } else
    recorder.refuse(at, `${text} stands for a table inside ESPHome, which is not in this file`);
}

function byteOf(node: Node, file: EspHomeFile): Item {
  const [at, text] = [file.lineOf(node), file.textOf(node).slice(0, MAX_QUOTED)];
  const value = node.tag?.startsWith('!') ? null : integerOf(text);
  if (value !== null) return { ...numberItem(at, value), text };
  const missing = /\$\{?(\w+)/.exec(text)?.[1];
  return missing === undefined
    ? unknownItem(at, null, `"${text}" is not a number`)
    : unknownItem(at, missing, `${missing} is not a substitution of this file`);
}
