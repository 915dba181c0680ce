/** What a function's declarations and assignments do to its variables. */
import { isGroup, MAX_WORDS, type Node, split } from '../../c/tree.ts';
import { type Item, unknownItem } from '../item.ts';
import { lineOf, pathOf, type Variables } from './variables.ts';

const ASSIGNS = /^(?:[-+*/%&|^]?=|<<=|>>=|\+\+|--)$/;
const NUMBER_TYPE = /^(?:void|unsigned|char|short|int|long|bool|byte|[su](?:8|16|32)|u?int\d+_t)$/;

/** Those that the caller leaves out are unknown. */
export function declareParameters(
  parameters: readonly Node[],
  args: readonly Item[],
  variables: Variables,
): void {
  split(parameters, ',').forEach((nodes, i) => {
    const end = nodes.findIndex(({ text }) => text === '=' || text === ':');
    const words = end < 0 ? nodes : nodes.slice(0, end);
    const name = words.findLast(({ kind }) => kind === 'name');
    if (!name) return;
    const item = args.at(i) ?? unset(name, name.text, 'is a parameter');
    const type = words.filter((word) => word !== name);
    variables.declare(name.text, { ...item, isStructure: declaresStructure(type) });
  });
}

/** An assignment that is in doubt leaves its variable unknown. */
export function assignIn(nodes: readonly Node[], variables: Variables, isInDoubt: boolean): void {
  let type: readonly Node[] = [];
  for (const part of split(nodes, ',')) {
    const index = part.findIndex(({ text }) => ASSIGNS.test(text));
    const left = index < 0 ? part : index === 0 ? part.slice(1) : part.slice(0, index);
    const words = left.slice(-MAX_WORDS).filter(({ text }) => text !== 'PROGMEM');
    const start = words.findIndex((_, i) => pathOf(words.slice(i)) !== null);
    if (start < 0) continue;
    if (start > 0) type = words.slice(0, start);
    const isDeclaration = type.some(({ kind }) => kind === 'name');
    if (!isDeclaration && (index < 0 || start > 0)) continue;
    const target = words.slice(start).filter((node) => !isDeclaration || !isGroup(node, '['));
    const [at, path] = [target[0], pathOf(target) ?? ''];
    let item: Item;
    if (isInDoubt)
      item = unset(at, path, 'is set under a condition that this file does not settle');
    else if (index >= 0)
      item = variables.itemOf(valueOf(target, part[index], part.slice(index + 1)), at);
    else {
      item = unset(at, path, 'is set while the program runs');
      if (isGroup(words.at(-1), '[')) item = { ...item, list: [] };
    }
    if (isDeclaration) {
      const size = words.find((node) => isGroup(node, '['))?.children;
      const declared = variables.asDeclared(item, { at, size, type: type.map(({ text }) => text) });
      variables.declare(path, { ...declared, isStructure: declaresStructure(type) });
    } else variables.set(path, item, at);
  }
}

/** The names that are assigned, or whose address is kept, at any depth. */
export function changedIn(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node, i) => {
    if (node.kind === 'group') return changedIn(node.children);
    const [second, before, after] = [i - 2, i - 1, i + 1].map((n) => nodes[n]?.text ?? '');
    const isChanged =
      ASSIGNS.test(after) || /^(?:\+\+|--)$/.test(before) || (second === '=' && before === '&');
    return node.kind === 'name' && isChanged && !/^(?:\.|->)$/.test(before) ? node : [];
  });
}

/** What a statement changes besides the targets that `assignIn` follows: `b` in `a = b = 1`. */
export function sideEffectsOf(nodes: readonly Node[]): Node[] {
  return split(nodes, ',').flatMap((part) => {
    const index = part.findIndex(({ text }) => ASSIGNS.test(text));
    const targets = new Set(index === 0 ? part : part.slice(0, Math.max(index, 0)));
    return changedIn(part).filter((name) => !targets.has(name));
  });
}

/** `a |= b` is `a | (b)`, and `a++` is `a + 1`. */
function valueOf(target: readonly Node[], operator: Node, right: Node[]): readonly Node[] {
  if (operator.text === '=') return right;
  const one: Node = { ...operator, kind: 'number', text: '1' };
  const children = operator.text.endsWith('=') ? right : [one];
  const binary = { ...operator, text: operator.text.slice(0, -1) };
  return [...target, binary, { ...operator, kind: 'group', text: '(', children }];
}

function unset(at: Node, name: string, why: string): Item {
  return unknownItem(lineOf(at), name, `${name} ${why}`);
}

/** Undefined where the type does not say, as in Python or behind most `typedef`s. */
function declaresStructure(type: readonly Node[]): boolean | undefined {
  if (type.some(({ text }) => NUMBER_TYPE.test(text))) return false;
  return type.some(({ text }) => /^(?:struct|\*|&)$|handle/i.test(text)) || undefined;
}
