/** fbtft: -1 starts a command, -2 a delay, and -3 ends the list. */
import type { CommandTarget } from '../sequence.ts';
import type { TableShape } from './table.ts';

const [COMMAND, DELAY, END] = [-1, -2, -3];

export const fbtft: TableShape<CommandTarget> = {
  title: 'an fbtft list',

  probe({ items, claimsInit }) {
    const values = items.map(({ number }) => number.value);
    const starts = values[0] === COMMAND || values[0] === DELAY;
    return starts && values.includes(COMMAND) && (claimsInit || values.at(-1) === END);
  },

  read({ items }, recorder) {
    const starts = items.flatMap(({ number }, i) => ((number.value ?? 0) < 0 ? i : []));
    for (const [n, start] of starts.entries()) {
      const [marker, ...values] = items.slice(start, starts.at(n + 1));
      const kind = marker.number.value;
      if (kind === END) {
        if (start + 1 < items.length) recorder.passOver(items[start + 1], 'what follows -3');
        return;
      }
      if (kind === COMMAND && values.length > 0) recorder.command(values[0], values.slice(1));
      else if (kind === DELAY && values.length === 1) recorder.delay(values[0]);
      else recorder.refuse(marker, `${marker.text} starts neither a command nor one delay`);
    }
    recorder.note('The list does not end in -3, without which fbtft refuses it.');
  },
};
