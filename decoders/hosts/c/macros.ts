/** Keeps `#define`s and expands them. */
import { sourceError } from '../source.ts';
import { type Branch, encloses, excludes } from './branches.ts';
import { type Macro, type Token, tokenize } from './tokens.ts';
import { spell } from './tree.ts';

/** Board headers nest a dozen deep; the rest is room. */
const MAX_MACRO_DEPTH = 64;
/** Steps of work, about one a token. Stops macros that double at each level within a second. */
const MAX_EXPANSION_WORK = 2_000_000;

/** From the tokens after `#define`. */
export function parseDefinition([name, ...rest]: readonly Token[], branch: Branch | null): Macro {
  const hasParameters = rest.at(0)?.text === '(' && rest[0].after === 'token';
  const close = hasParameters ? rest.findIndex(({ text }) => text === ')') : -1;
  const list = rest.slice(1, Math.max(close, 1));
  const parameters = list.flatMap(({ kind, text }, i) => {
    if (text === '...' && list[i - 1]?.kind !== 'name') return '__VA_ARGS__';
    return kind === 'name' ? text : [];
  });
  return {
    name: name.text,
    file: name.file,
    line: name.line,
    parameters: hasParameters ? parameters : null,
    isVariadic: list.at(-1)?.text === '...',
    body: rest.slice(close + 1),
    branch,
    uses: 0,
  };
}

export class MacroTable {
  private readonly byName = new Map<string, Macro[]>();
  private work = 0;

  add(macro: Macro): void {
    const earlier = this.byName.get(macro.name);
    if (earlier) earlier.push(macro);
    else this.byName.set(macro.name, [macro]);
  }

  all(): Macro[] {
    return [...this.byName.values()].flat();
  }

  /** The definitions that may be in force for a token, the latest first. */
  candidates(token: Token): Macro[] {
    const found: Macro[] = [];
    const definitions = this.byName.get(token.text) ?? [];
    for (let i = definitions.length - 1; i >= 0; i--) {
      const macro = definitions[i];
      this.spend(1, token);
      if (excludes(macro.branch, token.branch)) continue;
      found.push(macro);
      if (encloses(macro.branch, token.branch)) break;
    }
    return found;
  }

  expand(tokens: readonly Token[], depth = 0): Token[] {
    const output: Token[] = [];
    const pending = tokens.toReversed();
    for (let token; (token = pending.pop());) {
      const rivals = token.kind === 'name' ? this.candidates(token) : [];
      const macro = rivals.at(0);
      if (macro?.branch && rivals.some((other) => !isSame(macro, other))) {
        output.push({ ...token, rival: macro.branch });
        continue;
      }
      const isCalled = macro?.parameters === null || pending.at(-1)?.text === '(';
      if (!macro?.body || !isCalled || token.via.includes(macro)) {
        output.push(token);
        continue;
      }
      if (depth + token.via.length >= MAX_MACRO_DEPTH) {
        const problem = `macros nest more than ${MAX_MACRO_DEPTH} deep at ${macro.name}`;
        throw sourceError(token, problem, 'Put the values in a file of their own.');
      }
      macro.uses++;
      const args = macro.parameters ? this.takeArguments(pending, macro) : [];
      const replacement = this.substitute(macro, token, args, depth);
      for (const each of replacement.reverse()) pending.push(each);
    }
    return output;
  }

  private takeArguments(pending: Token[], macro: Macro): Token[][] {
    const args: Token[][] = [[]];
    pending.pop();
    let depth = 0;
    for (let token; (token = pending.pop());) {
      this.spend(1, token);
      if (token.text === '(') depth++;
      if (token.text === ')' && depth-- === 0) break;
      const takesTheRest = macro.isVariadic && args.length === macro.parameters?.length;
      if (token.text === ',' && depth === 0 && !takesTheRest) args.push([]);
      else args[args.length - 1].push(token);
    }
    return args;
  }

  private substitute(macro: Macro, use: Token, args: Token[][], depth: number): Token[] {
    const body = macro.body ?? [];
    const via = [...use.via, macro];
    const result: Token[] = [];
    const argumentFor = (token?: Token): Token[] | null => {
      const index = macro.parameters?.indexOf(token?.text ?? '') ?? -1;
      return index < 0 ? null : (args.at(index) ?? []);
    };
    let canPaste = false;
    for (let i = 0; i < body.length; i++) {
      const token = body[i];
      if (token.text === '##') continue;
      const pastesLeft = i > 0 && body[i - 1].text === '##';
      const own = { ...token, via, usedAt: use.usedAt ?? use, branch: use.branch };
      const quoted = token.text === '#' ? argumentFor(body.at(i + 1)) : null;
      let piece = argumentFor(token);
      if (quoted) {
        piece = [{ ...own, kind: 'string', text: JSON.stringify(spell(quoted)) }];
        i++;
      } else if (!piece) piece = [own];
      else if (!pastesLeft && body.at(i + 1)?.text !== '##') piece = this.expand(piece, depth + 1);

      const left: Token | undefined = pastesLeft && canPaste ? result.pop() : undefined;
      if (left) piece = paste(left, piece);
      canPaste = piece.length > 0;
      for (const each of piece) {
        this.spend(each.text.length, use);
        result.push(each);
      }
    }
    if (result.length > 0) result[0] = { ...result[0], after: use.after };
    return result;
  }

  private spend(steps: number, at: Token): void {
    this.work += steps;
    if (this.work <= MAX_EXPANSION_WORK) return;
    throw sourceError(at, 'macros expand without end', 'Put the values in a file of their own.');
  }
}

function isSame(a: Macro, b: Macro): boolean {
  return a === b || (a.body && spell(a.body)) === (b.body && spell(b.body));
}

function paste(left: Token, right: Token[]): Token[] {
  // GNU C drops the comma of `, ## __VA_ARGS__` when nothing follows.
  if (right.length === 0) return left.text === ',' ? [] : [left];
  if (left.kind !== 'name' && left.kind !== 'number') return [left, ...right];
  const joined = tokenize({ name: left.file, text: left.text + right[0].text });
  return [...joined.map(({ kind, text }) => ({ ...left, kind, text })), ...right.slice(1)];
}
