/** Text that is safe to show, and that fits the terminal. */

/** Control characters, line separators and the marks that reorder text on screen. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;

/** One line in which every character shows as itself, or else as its code: `\x1b`. */
export function plain(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

/** The same, keeping line breaks. */
export function plainLines(text: string): string {
  return text.split('\n').map(plain).join('\n');
}

/** Breaks uncoloured text at spaces. A word longer than the width stays whole, to be copied. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of plain(text).split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Pads uncoloured cells so that the columns line up; the last of each row is left as it is. */
export function alignColumns(rows: readonly (readonly string[])[]): string[][] {
  const cells = rows.map((row) => row.map(plain));
  const widths: number[] = [];
  for (const row of cells) {
    row.slice(0, -1).forEach((cell, i) => (widths[i] = Math.max(widths.at(i) ?? 0, cell.length)));
  }
  return cells.map((row) => row.map((c, i) => (i < row.length - 1 ? c.padEnd(widths[i]) : c)));
}

/** Words joined so that a POSIX shell reads them back as they are. */
export function shellQuote(words: readonly string[]): string {
  const quote = (word: string): string =>
    /^[\w.,:/@%+-][\w.,:/@%+=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map(quote).join(' ');
}

/** Indented JSON that is safe on a terminal too: JSON alone lets some control characters by. */
export function toJson(value: unknown): string {
  const escape = (character: string): string =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(UNPRINTABLE, escape)}\n`;
}
