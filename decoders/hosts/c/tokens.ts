/** Cuts C, C++ and device-tree text into tokens. */
import {
  MAX_TOKENS,
  type SourceFile,
  type SourceLine,
  sourceError,
  tooManyTokens,
} from '../source.ts';
import type { Branch } from './branches.ts';

type TokenKind = 'name' | 'number' | 'string' | 'character' | 'punctuator';

/** Its line is where it is spelled, which may be inside a `#define`. */
export interface Token extends SourceLine {
  readonly kind: TokenKind;
  readonly text: string;
  /** What stands before it. Comments and continued lines count as a space. */
  readonly after: 'token' | 'space' | 'newline';
  /** The macros whose expansion brought it here, the outermost first. */
  readonly via: readonly Macro[];
  /** Where the outermost of those macros is used. */
  readonly usedAt?: SourceLine;
  /** The innermost `#if` around it that the file does not decide. */
  readonly branch: Branch | null;
  /** On the name of a macro that has rival definitions: the branch that holds one of them. */
  readonly rival?: Branch;
}

export interface Macro extends SourceLine {
  readonly name: string;
  /** Null without parentheses. A last `...` is named `__VA_ARGS__`. */
  readonly parameters: readonly string[] | null;
  readonly isVariadic: boolean;
  /** Null for an `#undef`. */
  readonly body: readonly Token[] | null;
  readonly branch: Branch | null;
  /** How often it has been expanded. */
  uses: number;
}

const PATTERNS = {
  newline: /\n/,
  space: /[^\S\n]+|\\[^\S\n]*\n|\/\/(?:\\\r?\n|[^\n])*/,
  comment: /\/\*/,
  // A quote that is never closed ends with its line, as in prose under `#if 0`.
  string: /"(?:\\[^]|[^"\\\n])*"?/,
  character: /'(?:\\.[\da-fA-F]{0,2}|[^'\\\n])'/,
  number: /\.?\d(?:[eE][+-]\d|'?\w|\.)*/,
  name: /[A-Za-z_$][\w$]*/,
  punctuator: /<<=|>>=|\.\.\.|->|::|##|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|[^]/,
};
const KINDS = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
const ANY_TOKEN = Object.values(PATTERNS)
  .map(({ source }) => `(${source})`)
  .join('|');
const NO_MACROS: readonly Macro[] = [];

export function tokenize({ name: file, text }: SourceFile): Token[] {
  const tokens: Token[] = [];
  const scanner = new RegExp(ANY_TOKEN, 'y');
  let line = 1;
  let after: Token['after'] = 'newline';
  for (let match; (match = scanner.exec(text));) {
    let spelling = match[0];
    const kind = KINDS[match.indexOf(spelling, 1) - 1];
    if (kind === 'comment') {
      const end = text.indexOf('*/', scanner.lastIndex);
      if (end < 0) throw sourceError({ file, line }, 'a comment never ends', 'Close it with */.');
      scanner.lastIndex = end + 2;
      spelling = text.slice(match.index, end);
    }
    if (kind === 'newline') after = 'newline';
    else if (kind === 'space' || kind === 'comment') after = after === 'token' ? 'space' : after;
    else {
      tokens.push({ kind, text: spelling, file, line, after, via: NO_MACROS, branch: null });
      after = 'token';
      if (tokens.length > MAX_TOKENS) throw tooManyTokens(file);
    }
    for (let at = -1; (at = spelling.indexOf('\n', at + 1)) >= 0;) line++;
  }
  return tokens;
}
