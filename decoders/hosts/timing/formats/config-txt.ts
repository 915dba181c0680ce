/** The lines of a Raspberry Pi's config.txt, and which of them a board obeys. */
import { type SourceFile, type SourceLine, tooLarge } from '../../source.ts';

export interface ConfigLine extends SourceLine {
  readonly key: string;
  readonly value: string;
  /** Those in force, such as `pi4` and `gpio18=0`. None under `[all]`. */
  readonly filters: readonly string[];
}

/** The file as it is read by a board that passes some filters and no others. */
export interface BoardView {
  /** The filters, joined by `+`. Empty for a board that passes none. */
  readonly name: string;
  readonly lines: readonly ConfigLine[];
}

/** A file for every model of Pi has a dozen. Each view takes a pass over the file. */
const MAX_VIEWS = 64;

export function configLinesOf({ name: file, text }: SourceFile): ConfigLine[] {
  let filters: readonly string[] = [];
  return text.split('\n').flatMap((raw, index) => {
    const content = raw.split('#', 1)[0].trim();
    const filter = /^\[(.*)\]$/.exec(content)?.[1];
    if (filter !== undefined) filters = after(filters, filter);
    const match = /^(\w+)(?:\s*=|\s)\s*(.*)/.exec(content);
    if (!match || filters.includes('none')) return [];
    return { file, line: index + 1, key: match[1], value: match[2], filters };
  });
}

/** A filter replaces the last of its kind, and adds to those of other kinds. */
function after(filters: readonly string[], next: string): string[] {
  const kindOf = (filter: string): string =>
    /^(?:edid|gpio|hdmi|0x|tryboot)/.exec(filter.toLowerCase())?.[0] ?? 'model';
  return next === 'all' ? [] : [...filters.filter((each) => kindOf(each) !== kindOf(next)), next];
}

/** One view for each set of filters under which a line that matters stands. */
export function boardViewsOf(
  lines: readonly ConfigLine[],
  matters: (line: ConfigLine) => boolean,
): BoardView[] {
  const boards = new Map(lines.filter(matters).map(({ filters }) => [filters.join('+'), filters]));
  if (boards.size > MAX_VIEWS) throw tooLarge(lines[0].file, `has over ${MAX_VIEWS} filters`);
  return [...boards].map(([name, passed]) => ({
    name,
    lines: lines.filter(({ filters }) => filters.every((filter) => passed.includes(filter))),
  }));
}

export function notesOnIncludes(lines: readonly ConfigLine[]): string[] {
  const first = lines.find(({ key }) => key === 'include');
  return first ? [`Line ${first.line} includes ${first.value}, which is not read.`] : [];
}
