/** `init_sequence` in an ESPHome configuration. */
import { isSeq, type Node } from 'yaml';
import { EspHomeFile } from '../../esphome-file.ts';
import { type Item, numberItem, unknownItem } from '../item.ts';
import { Recorder } from '../recorder.ts';
import type { CommandTarget } from '../sequence.ts';
import type { Shape } from '../shape.ts';
import { integerOf, MAX_QUOTED, millisecondsOf } from './plain-text.ts';

export const espHome: Shape<CommandTarget> = {
  probe: ({ text }) => /^[ \t-]*init_sequence:(?![ \t]*[A-Za-z])/m.test(text),

  read(source, target, build) {
    const file = new EspHomeFile(source, build);
    return file.displays().flatMap((display) => {
      const list = file.child(display, 'init_sequence');
      if (!list) return [];
      const name = file.textOf(file.child(display, 'id')) || 'init_sequence';
      const recorder = new Recorder(target, { ...file.lineOf(list), name });
      for (const entry of isSeq(list) ? file.entriesOf(list) : [list]) {
        readEntry(entry, file, recorder);
      }
      recorder.note(
        'ESPHome sends commands of its own around these, such as MADCTL, SLPOUT and DISPON.',
      );
      return recorder.finish('an ESPHome init_sequence');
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
