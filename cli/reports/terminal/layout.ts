/** The few shapes that terminal output is made of. */
import type { ChalkInstance } from 'chalk';
import type { Screen } from '../../terminal/screen.ts';
import { wrap } from '../../terminal/text.ts';

type Style = (text: string) => string;

const STATUS_COLOURS = {
  pass: 'green',
  fail: 'red',
  warn: 'yellow',
  inconclusive: 'cyan',
} as const;

export function styleOf(status: string, paint: ChalkInstance): Style {
  const colour = Object.entries(STATUS_COLOURS).find(([name]) => name === status)?.[1];
  return colour ? paint[colour].bold : paint.dim;
}

/** `text` wrapped beside `lead`, which is our own and already padded. */
export function hanging(
  lead: string,
  text: string,
  { width }: Screen,
  styles: { lead?: Style; text?: Style } = {},
): string[] {
  const [styleLead, styleText] = [styles.lead ?? String, styles.text ?? String];
  return wrap(text, Math.max(20, width - lead.length)).map(
    (line, i) => (i === 0 ? styleLead(lead) : ' '.repeat(lead.length)) + styleText(line),
  );
}

/** Labels in one column and their wrapped texts in the next. */
export function labelled(
  rows: readonly (readonly [string, string])[],
  screen: Screen,
  indent = 2,
): string[] {
  const column = Math.max(0, ...rows.map(([label]) => label.length)) + 2;
  return rows.flatMap(([label, text]) =>
    hanging(' '.repeat(indent) + label.padEnd(column), text, screen, { lead: screen.paint.dim }),
  );
}

export function bullets(items: readonly string[], screen: Screen): string[] {
  return items.flatMap((item) => hanging('  - ', item, screen));
}

/** Nothing at all where there is no body. */
export function section(title: string, body: readonly string[], { paint }: Screen): string[] {
  return body.length > 0 ? [paint.bold(title), ...body] : [];
}

/** Blocks of lines, with an empty line between them. */
export function page(blocks: readonly (readonly string[])[]): string {
  const texts = blocks.filter((block) => block.length > 0).map((block) => block.join('\n'));
  return `${texts.join('\n\n')}\n`;
}
