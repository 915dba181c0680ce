/** Nested tokens as functions, conditions and loops, for readers to whom the order matters. */
import { sourceError } from '../source.ts';
import { isGroup, type Node } from './tree.ts';

export interface FunctionDefinition {
  readonly kind: 'function';
  /** Its last name: `init` for `Panel::init`. */
  readonly at: Node;
  readonly parameters: readonly Node[];
  readonly body: Statement;
}

export interface Loop {
  readonly kind: 'loop';
  readonly at: Node;
  readonly start: readonly Node[];
  readonly condition: readonly Node[];
  readonly step: readonly Node[];
  readonly body: Statement;
  /** The header and the body as tokens. */
  readonly nodes: readonly Node[];
}

export type Statement =
  | FunctionDefinition
  | Loop
  | { readonly kind: 'block'; readonly statements: readonly Statement[] }
  | { readonly kind: 'expression'; readonly nodes: readonly Node[] }
  | { readonly kind: 'jump'; readonly at: Node; readonly nodes: readonly Node[] }
  /** `default` has no nodes. */
  | { readonly kind: 'case'; readonly nodes: readonly Node[] }
  | {
      readonly kind: 'if' | 'switch';
      readonly at: Node;
      readonly condition: readonly Node[];
      readonly body: Statement;
      readonly otherwise: Statement;
    };

/** Each `else if` is a level, and a driver for many panels has a few dozen. */
const MAX_DEPTH = 200;
const CONTROL = /^(?:if|switch|for|while|do|case|return|break|continue|goto)$/;
const QUALIFIER = /^(?:const|override|final|noexcept)$/;
const NOTHING: Statement = { kind: 'block', statements: [] };

/** Forgives a missing semicolon, as after a macro or in pasted lines. */
export function statementsOf(nodes: readonly Node[], outerDepth = 0): Statement[] {
  let next = 0;
  const take = (text: string): boolean => nodes.at(next)?.text === text && ++next > 0;
  const header = (): Node[] => {
    const node = nodes.at(next);
    return isGroup(node, '(') && ++next > 0 ? node.children : [];
  };

  function statement(depth: number): Statement {
    const [at, first] = [nodes.at(next), next];
    if (!at || take(';')) return NOTHING;
    if (depth > MAX_DEPTH) {
      const problem = `statements nest more than ${MAX_DEPTH} deep`;
      throw sourceError(at, problem, 'Copy the part that matters into a file of its own.');
    }
    if (at.kind === 'name' && nodes.at(next + 1)?.text === ':') {
      next += 2;
      return at.text === 'default' ? { kind: 'case', nodes: [] } : NOTHING;
    }
    if (!CONTROL.test(at.text)) return plainStatement(depth);
    next++;
    if (at.text === 'if' || at.text === 'switch') {
      take('constexpr');
      const [condition, body] = [header(), statement(depth + 1)];
      const otherwise = at.text === 'if' && take('else') ? statement(depth + 1) : NOTHING;
      return { kind: at.text, at, condition, body, otherwise };
    }
    if (at.text === 'for' || at.text === 'while' || at.text === 'do') {
      const [ahead, body] = [at.text === 'do' ? null : header(), statement(depth + 1)];
      const parts = loopHeader(ahead ?? (take('while') ? header() : []));
      return { kind: 'loop', at, ...parts, body, nodes: nodes.slice(first, next) };
    }
    const rest = upTo(at.text === 'case' ? ':' : ';');
    return at.text === 'case' ? { kind: 'case', nodes: rest } : { kind: 'jump', at, nodes: rest };
  }

  function upTo(end: string): Node[] {
    const start = next;
    while (next < nodes.length && nodes[next].text !== end) next++;
    return nodes.slice(start, next++);
  }

  function plainStatement(depth: number): Statement {
    const own: Node[] = [];
    let isAssignment = false;
    for (let node; (node = nodes.at(next)) && !take(';') && !CONTROL.test(node.text);) {
      next++;
      isAssignment ||= node.text === '=';
      if (isGroup(node, '{') && !isAssignment)
        return braced(own, blockOf(node.children, depth + 1));
      own.push(node);
    }
    const [only] = own as (Node | undefined)[];
    // GNU C's `({ … })`, of which Linux makes macros.
    const isBlock = own.length === 1 && isGroup(only, '(') && isGroup(only.children.at(0), '{');
    return isBlock ? blockOf(only.children, depth + 1) : { kind: 'expression', nodes: own };
  }

  const statements: Statement[] = [];
  while (next < nodes.length) statements.push(statement(outerDepth));
  return statements;
}

function blockOf(nodes: readonly Node[], depth: number): Statement {
  return { kind: 'block', statements: statementsOf(nodes, depth) };
}

/** A function, or else a block after a class's name or a macro. */
function braced(before: readonly Node[], body: Statement): Statement {
  const colon = before.findIndex(({ text }, i) => text === ':' && isGroup(before[i - 1], '('));
  const head = colon < 0 ? before : before.slice(0, colon);
  const [at, list] = head.filter(({ text }) => !QUALIFIER.test(text)).slice(-2) as (
    Node | undefined
  )[];
  if (at?.kind === 'name' && isGroup(list, '(')) {
    return { kind: 'function', at, parameters: list.children, body };
  }
  if (before.length === 0) return body;
  return { kind: 'block', statements: [{ kind: 'expression', nodes: before }, body] };
}

function loopHeader(nodes: readonly Node[]): Pick<Loop, 'start' | 'condition' | 'step'> {
  const first = nodes.findIndex(({ text }) => text === ';');
  const last = nodes.findLastIndex(({ text }) => text === ';');
  if (first === last) return { start: [], condition: nodes, step: [] };
  const [start, step] = [nodes.slice(0, first), nodes.slice(last + 1)];
  return { start, condition: nodes.slice(first + 1, last), step };
}

/** Those in classes and namespaces too. */
export function functionsIn(statement: Statement): FunctionDefinition[] {
  if (statement.kind === 'block') return statement.statements.flatMap(functionsIn);
  return statement.kind === 'function' ? [statement] : [];
}
