/** Tokens nested by their brackets. That is all the syntax that tables and settings need. */
import { sourceError } from '../source.ts';
import type { Token } from './tokens.ts';

/** The C standard asks a compiler for 127 levels of blocks. */
export const MAX_NESTING = 127;

/** `text` is the opening bracket. */
export interface Group extends Omit<Token, 'kind'> {
  readonly kind: 'group';
  readonly children: Node[];
}

export type Node = Token | Group;

/** No declaration has more words, nor a target more parts. It bounds the look back. */
export const MAX_WORDS = 16;
export const MEMBER_OF = /^(?:\.|->|::)$/;

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

/** Forgives brackets that do not pair, as when two branches of an `#if` each open one. */
export function nest(tokens: readonly Token[]): Node[] {
  const top: Node[] = [];
  const open: Group[] = [];
  for (const token of tokens) {
    const siblings = open.at(-1)?.children ?? top;
    if (CLOSERS.has(token.text)) {
      if (open.length === MAX_NESTING) {
        const problem = `brackets nest more than ${MAX_NESTING} deep`;
        throw sourceError(token, problem, 'Look for brackets that are not closed.');
      }
      const group: Group = { ...token, kind: 'group', children: [] };
      siblings.push(group);
      open.push(group);
    } else if (token.text === ')' || token.text === ']' || token.text === '}') {
      const opener = open.findLastIndex(({ text }) => CLOSERS.get(text) === token.text);
      if (opener >= 0) open.length = opener;
    } else siblings.push(token);
  }
  return top;
}

export function isGroup<B extends '(' | '[' | '{'>(
  node: Node | undefined,
  bracket: B,
): node is Group & { text: B } {
  return node?.kind === 'group' && node.text === bracket;
}

/** The parts between separators. One after the last part, as C allows, adds no part. */
export function split(nodes: readonly Node[], separator: string): Node[][] {
  const parts: Node[][] = [[]];
  for (const node of nodes) {
    if (node.text === separator) parts.push([]);
    else parts[parts.length - 1].push(node);
  }
  return parts.filter((part) => part.length > 0);
}

/** The text again, with single spaces. */
export function spell(nodes: readonly Node[]): string {
  const parts = nodes.map((node, i) => {
    const space = i > 0 && node.after !== 'token' ? ' ' : '';
    const rest = node.kind === 'group' ? spell(node.children) + (CLOSERS.get(node.text) ?? '') : '';
    return space + node.text + rest;
  });
  return parts.join('');
}

/** `a.b[i]`, with `.` for `->` and `::` too. */
export function spellPath(nodes: readonly Node[]): string {
  return nodes.map((node) => (MEMBER_OF.test(node.text) ? '.' : spell([node]))).join('');
}

/** `bus`, for the index of `write` in `bus->write`. */
export function receiverOf(nodes: readonly Node[], index: number): string | undefined {
  return /^(?:\.|->)$/.test(nodes[index - 1]?.text) ? nodes[index - 2]?.text : undefined;
}
