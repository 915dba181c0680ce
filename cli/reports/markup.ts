/** The only way that HTML, SVG and XML are made: whatever is put into a template stays text. */
import { plain } from '../terminal/text.ts';
import { clip } from './budget.ts';

export type Part = Markup | string | number | false | null | undefined | readonly Part[];

export class Markup {
  /** `source` is taken as it is, so it must hold nothing from a capture or a profile. */
  constructor(private readonly source: string) {}

  toString(): string {
    return this.source;
  }
}

/** Escapes each part that is not itself markup. False, null and undefined give nothing. */
export function markup(template: TemplateStringsArray, ...parts: readonly Part[]): Markup {
  const pieces = template.map((literal, i) => literal.replace(/\n\s+/g, '\n') + write(parts[i]));
  return new Markup(pieces.join(''));
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function write(part: Part): string {
  if (part === false || part === null || part === undefined) return '';
  if (part instanceof Markup) return part.toString();
  if (typeof part === 'object') return part.map(write).join('');
  return plain(clip(String(part))).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}
