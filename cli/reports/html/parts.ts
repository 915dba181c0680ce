/** The pieces that the page's sections share. */
import { formatCount } from '../../../decoders/measure/quantities.ts';
import { fit } from '../budget.ts';
import { Markup, markup, type Part } from '../markup.ts';

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly body: Markup;
}

export const KB = 1000;

/** A shape as well as a word, so that colour is never the only sign. */
const GLYPHS: Readonly<Partial<Record<string, string>>> = {
  pass: 'M2 6.5 5 9.5 10 3',
  fail: 'M2.5 2.5l7 7m0-7-7 7',
  warn: 'M6 1.5V7m0 3.3v.2',
  inconclusive: 'M3.5 4a2.5 2.4 0 1 1 3.6 2.1Q6 6.7 6 7.6m0 2.9v.1',
};

/** A path in a square of 12. */
export function glyphOf(status: string): string {
  return GLYPHS[status] ?? 'M3 6h6';
}

export function badge(status: string): Markup {
  const glyph = markup`<svg viewBox="0 0 12 12" aria-hidden="true"><path d="${glyphOf(status)}"/></svg>`;
  return markup`<span class="badge ${status}">${glyph}${status}</span>`;
}

/** As many items as fit in `bytes`, and a note that counts the rest. */
export function bounded<Item>(
  items: readonly Item[],
  bytes: number,
  noun: string,
  render: (item: Item, index: number) => Markup,
): { shown: Markup[]; note: Part } {
  const { pieces, leftOut } = fit(items, bytes, render);
  const count = formatCount(leftOut, `more ${noun}`);
  const note = markup`<p class="aside">Left out to keep this page small: ${count}.</p>`;
  return { shown: pieces, note: leftOut > 0 && note };
}

export function bulletList(items: readonly string[], bytes: number): Markup {
  const { shown, note } = bounded(items, bytes, 'item', (item) => markup`<li>${item}</li>`);
  return markup`<ul>${shown}</ul>${note}`;
}

export function definitions(rows: readonly (readonly [string, Part])[], kind: string): Markup {
  const pairs = rows.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`);
  return markup`<dl class="${kind}">${pairs}</dl>`;
}

export function dataUrl(png: Uint8Array): Markup {
  return new Markup(`data:image/png;base64,${Buffer.from(png).toString('base64')}`);
}

/** A coordinate, with no more digits than a screen can show. */
export function short(value: number): number {
  return Number(value.toFixed(2));
}

export function legend(
  keys: readonly (false | null | undefined | readonly [kind: string, text: string])[],
): Markup {
  const items = keys.map((key) => key && markup`<li><i class="key ${key[0]}"></i>${key[1]}</li>`);
  return markup`<ul class="legend">${items}</ul>`;
}
