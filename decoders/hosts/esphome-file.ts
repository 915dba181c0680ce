/** An ESPHome configuration: YAML with aliases, merges and substitutions. */
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type YAMLSeq,
} from 'yaml';
import { type BuildSettings, type SourceFile, type SourceLine, sourceError } from './source.ts';

/** For `<<` merges and for substitutions that name others. */
const MAX_INDIRECTION = 8;
/** Bounds the time that the YAML parser takes. A configuration is a hundredth of this. */
const MAX_YAML_BYTES = 1 << 20;
/** Longer text is no number, whatever is put into it. */
const MAX_VALUE_LENGTH = 200;

export class EspHomeFile {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    private readonly source: SourceFile,
    private readonly build: BuildSettings,
  ) {
    if (source.text.length > MAX_YAML_BYTES) {
      throw sourceError(
        this.lineAt(0),
        'this is too long for YAML',
        'Copy the display into a file of its own.',
      );
    }
    const options = {
      lineCounter: this.lines,
      schema: 'failsafe',
      uniqueKeys: false,
      prettyErrors: false,
    };
    this.document = parseDocument(source.text, options);
    const error = this.document.errors.at(0);
    if (error) throw sourceError(this.lineAt(error.pos[0]), error.message, 'Correct the YAML.');
  }

  displays(): Node[] {
    const { contents } = this.document;
    // A package may hold the list, or one display, with no key above it.
    const list = this.child(contents, 'display') ?? contents;
    return isSeq(list) ? this.entriesOf(list) : list ? [list] : [];
  }

  entriesOf(list: YAMLSeq): Node[] {
    return list.items.flatMap((item) => this.resolved(item) ?? []);
  }

  lineOf(node: Node): SourceLine {
    return this.lineAt(node.range?.[0]);
  }

  /** With substitutions made. */
  textOf(node: Node | null): string {
    const substitutions = this.child(this.document.contents, 'substitutions');
    let text = isScalar(node) ? String(node.value) : '';
    for (let round = 0; round < MAX_INDIRECTION && text.length < MAX_VALUE_LENGTH; round++) {
      text = text.replace(/\$\{(\w+)\}|\$(\w+)/, (whole, braced?: string, bare?: string) => {
        const name = braced ?? bare ?? '';
        const own = this.child(substitutions, name);
        return String(
          this.build.defines?.get(name) ?? (isScalar(own) && !own.tag ? own.value : whole),
        );
      });
    }
    return text;
  }

  /** Through aliases and merges. */
  child(parent: unknown, key: string, tries = { left: MAX_INDIRECTION }): Node | null {
    const map = this.resolved(parent);
    if (!isMap(map)) return null;
    const own = this.resolved(map.get(key, true));
    if (own) return own;
    const merged = this.resolved(map.get('<<', true));
    for (const each of isSeq(merged) ? merged.items : [merged]) {
      const found = tries.left-- > 0 ? this.child(each, key, tries) : null;
      if (found) return found;
    }
    return null;
  }

  private resolved(node: unknown): Node | null {
    return ((isAlias(node) ? node.resolve(this.document) : node) as Node | undefined) ?? null;
  }

  private lineAt(offset = 0): SourceLine {
    return { file: this.source.name, line: Math.max(1, this.lines.linePos(offset).line) };
  }
}
