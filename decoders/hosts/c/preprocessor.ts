/** Follows `#define` and `#if` within a file. It opens no `#include`. */
import { formatList } from '../../measure/quantities.ts';
import {
  type BuildSettings,
  type Evaluation,
  MAX_TOKENS,
  sourceError,
  type SourceFile,
  type SourceLine,
  tooManyTokens,
  unresolved,
} from '../source.ts';
import { type Branch, encloses } from './branches.ts';
import { evaluate, type Operand } from './expression.ts';
import { MacroTable, parseDefinition } from './macros.ts';
import { type Macro, type Token, tokenize } from './tokens.ts';
import { MAX_NESTING, nest, spell } from './tree.ts';

export interface Preprocessed {
  readonly tokens: Token[];
  /** Macros that hold statements or an initialiser and that the file never uses, as in a header. */
  unusedMacros(): { readonly macro: Macro; readonly tokens: Token[] }[];
  /** Sentences on what was taken for granted. */
  readonly assumptions: string[];
  /** The first line of each run of code that an `#if` turns off. */
  readonly turnedOff: SourceLine[];
}

/** Any other `#word` is text, such as a device tree's `#address-cells`. */
const DIRECTIVE =
  /^(?:if|ifn?def|elif|elifn?def|else|endif|define|undef|include|pragma|error|warning|line|\d+)$/;
/** Kconfig's and the compiler's own names reach a file without any `#include`. */
const SET_BY_THE_BUILD = /^(?:CONFIG_|__|ARDUINO)/;
const COMMENTED_OUT_DEFINE = /\/[/*][ \t]*#[ \t]*define[ \t]+(\w+)/g;

const NAMES_SHOWN = 8;

/** An `#if` whose `#endif` is still to come. */
interface OpenConditional {
  readonly start: Token;
  readonly outer: Branch | null;
  /** No later branch can be taken. */
  isSettled: boolean;
  isSkipping: boolean;
  /** The last undecided branch so far. */
  branch: Branch | null;
}

export function preprocess(source: SourceFile, settings: BuildSettings = {}): Preprocessed {
  const preprocessor = new Preprocessor(settings.defines ?? new Map(), !!settings.isFragment);
  const tokens = [...(settings.headers ?? []), source].flatMap((file) => preprocessor.read(file));
  if (tokens.length > MAX_TOKENS) throw tooManyTokens(source.name);
  return {
    tokens,
    unusedMacros: () => preprocessor.unusedMacrosOf(source),
    assumptions: assumptionsOn([...preprocessor.takenAsUndefined]),
    turnedOff: preprocessor.turnedOff.filter(({ file }) => file === source.name),
  };
}

class Preprocessor {
  readonly takenAsUndefined = new Set<string>();
  readonly turnedOff: SourceLine[] = [];
  private readonly macros = new MacroTable();
  private readonly open: OpenConditional[] = [];
  /** Names whose `#define` is commented out: the file's own switches, turned off. */
  private readonly switchedOff = new Set<string>();

  constructor(
    private readonly defines: ReadonlyMap<string, number | null>,
    private hasIncludes: boolean,
  ) {}

  read(source: SourceFile): Token[] {
    for (const [, name] of source.text.matchAll(COMMENTED_OUT_DEFINE)) this.switchedOff.add(name);
    const lines = linesOf(tokenize(source));
    const output: Token[][] = [];
    let text: Token[] = [];
    lines.forEach((line, i) => {
      const { branch } = this;
      const tokens = branch ? line.map((token) => ({ ...token, branch })) : line;
      if (line[0].text !== '#' || !DIRECTIVE.test(line.at(1)?.text ?? '')) {
        if (!this.open.at(-1)?.isSkipping) for (const token of tokens) text.push(token);
        else if (lines[i - 1][0].text === '#') this.turnedOff.push(line[0]);
        return;
      }
      // A macro's arguments may have an `#if` among them, so text waits until a macro changes.
      if (line[1].text === 'define' || line[1].text === 'undef') {
        output.push(this.macros.expand(text));
        text = [];
      }
      this.obey(tokens, lines.at(i + 1) ?? []);
    });
    const unclosed = this.open.at(-1)?.start;
    if (unclosed) throw sourceError(unclosed, 'this #if has no #endif', 'Give the whole file.');
    return [...output.flat(), ...this.macros.expand(text)];
  }

  unusedMacrosOf(source: SourceFile): ReturnType<Preprocessed['unusedMacros']> {
    const unused = this.macros
      .all()
      .filter(({ file }) => file === source.name)
      .filter(({ uses, body }) => uses === 0 && body?.some(({ text }) => /^[{=]$/.test(text)));
    return unused.map((macro) => {
      const { body, branch } = macro;
      const tokens = (body ?? []).map((token) => ({ ...token, via: [macro], branch }));
      return { macro, tokens: this.macros.expand(tokens) };
    });
  }

  private get branch(): Branch | null {
    const innermost = this.open.at(-1);
    return innermost ? (innermost.branch ?? innermost.outer) : null;
  }

  private obey(line: Token[], nextLine: Token[]): void {
    const [, directive, ...rest] = line;
    const isSkipping = this.open.at(-1)?.isSkipping ?? false;
    if (directive.text.startsWith('if')) {
      if (this.open.length === MAX_NESTING) {
        throw sourceError(
          directive,
          `#if nests over ${MAX_NESTING} deep`,
          'Look for a lost #endif.',
        );
      }
      const outer = this.branch;
      this.open.push({ start: directive, outer, isSettled: isSkipping, isSkipping, branch: null });
    }
    if (/^(?:if|el|endif)/.test(directive.text)) {
      const conditional = this.open.at(-1);
      if (!conditional)
        throw sourceError(directive, `#${directive.text} has no #if`, 'Give the whole file.');
      if (directive.text === 'endif') this.open.pop();
      else this.enterBranch(conditional, line, nextLine);
    } else if (isSkipping) return;
    else if (directive.text === 'include') this.hasIncludes = true;
    else if (rest.at(0)?.kind !== 'name' || this.defines.has(rest[0].text)) return;
    else if (directive.text === 'define') this.macros.add(parseDefinition(rest, this.branch));
    else if (directive.text === 'undef') {
      this.macros.add({ ...parseDefinition(rest, this.branch), body: null });
    }
  }

  private enterBranch(conditional: OpenConditional, line: Token[], nextLine: Token[]): void {
    conditional.isSkipping = true;
    if (conditional.isSettled) return;
    const [, directive, ...rest] = line.map((token) => ({ ...token, branch: conditional.outer }));
    const condition = this.decide(directive, rest, nextLine);
    if (condition.value === 0) return;
    conditional.isSkipping = false;
    conditional.isSettled = condition.value !== null;
    if (conditional.isSettled && !conditional.branch) return;
    const own =
      condition.value === null ? condition.unknowns.flatMap(({ name }) => name ?? []) : [];
    conditional.branch = {
      file: directive.file,
      line: directive.line,
      directive: spell(line),
      conditional,
      deciders: own.length > 0 ? [...new Set(own)] : (conditional.branch?.deciders ?? []),
      parent: conditional.outer,
      depth: conditional.outer ? conditional.outer.depth + 1 : 0,
    };
  }

  private decide(directive: Token, rest: Token[], nextLine: Token[]): Evaluation | Operand {
    if (directive.text === 'else') return { value: 1 };
    const name = rest.at(0) ?? directive;
    if (directive.text.endsWith('ndef')) {
      // An include guard, or a default that the file gives itself.
      const definesIt = nextLine.at(1)?.text === 'define' && nextLine.at(2)?.text === name.text;
      const isDefined = this.isDefined(name, definesIt);
      return isDefined.value === null ? isDefined : { value: 1 - isDefined.value };
    }
    if (directive.text.endsWith('def')) return this.isDefined(name);

    // As a string, the operand of `defined` is safe from expansion.
    const guarded = rest.map((token, i): Token => {
      const before = rest[i - 1]?.text === '(' ? i - 2 : i - 1;
      const isOperand = token.kind === 'name' && rest[before]?.text === 'defined';
      return isOperand ? { ...token, kind: 'string' } : token;
    });
    const unsure = guarded.find((token) => token.kind === 'name' && this.mayBeUndefined(token));
    if (unsure) return unresolved(unsure, unsure.text, '');
    const tokens = this.macros.expand(guarded).flatMap((token, i, all) => {
      if (token.kind !== 'string' || all[i - 1]?.text !== 'defined') return token;
      return [{ ...token, text: '(' }, token, { ...token, text: ')' }];
    });
    return evaluate(nest(tokens), directive, (symbol, at, args) => {
      const operand = args?.at(0)?.at(0);
      if (symbol === 'defined' && operand && operand.kind !== 'group')
        return this.isDefined(operand);
      if (symbol === 'true' || symbol === 'false') return { value: Number(symbol === 'true') };
      const asked = symbol === 'IS_ENABLED' && operand ? operand.text : symbol;
      if (this.defines.has(asked)) return { value: this.defines.get(asked) ?? 0 };
      return this.switchedOff.has(asked) ? { value: 0 } : unresolved(at, asked, '');
    });
  }

  /** Code that uses such a name compiles only with its definition, but `#if` takes it for 0 without. */
  private mayBeUndefined(name: Token): boolean {
    const definitions = this.macros.candidates(name);
    return definitions.length === 1 && !encloses(definitions[0].branch, name.branch);
  }

  private isDefined(name: Token, isOwn = false): Evaluation {
    const { text } = name;
    if (this.defines.has(text)) return { value: Number(this.defines.get(text) !== null) };
    const candidates = this.macros.candidates(name);
    const earliest = candidates.at(-1);
    if (earliest) {
      const agree = candidates.every(({ body }) => !body === !earliest.body);
      const isSure = agree && encloses(earliest.branch, name.branch);
      return isSure ? { value: Number(earliest.body !== null) } : unresolved(name, text, '');
    }
    if (isOwn || this.switchedOff.has(text)) return { value: 0 };
    if (this.hasIncludes || SET_BY_THE_BUILD.test(text)) return unresolved(name, text, '');
    this.takenAsUndefined.add(text);
    return { value: 0 };
  }
}

function assumptionsOn(names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const list = formatList(names, NAMES_SHOWN);
  return [`Taken as not defined, since the file includes nothing that could define them: ${list}.`];
}

function linesOf(tokens: readonly Token[]): Token[][] {
  const lines: Token[][] = [];
  for (const token of tokens) {
    if (token.after === 'newline') lines.push([token]);
    else lines[lines.length - 1].push(token);
  }
  return lines;
}
