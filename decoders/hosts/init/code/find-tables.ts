/** The arrays of a source that hold an init. */
import type { Group, Node } from '../../c/tree.ts';
import type { Item } from '../item.ts';
import { Recorder } from '../recorder.ts';
import type { InitSequence, Target } from '../sequence.ts';
import type { Table, TableShape } from '../tables/table.ts';
import { isNamedLikeTable } from './call-names.ts';
import { type Program, WORK_OF_A_CANDIDATE } from './program.ts';
import { lineOf, Variables } from './variables.ts';

export interface FoundTable extends InitSequence {
  readonly claimsInit: boolean;
}

/** By the `array` that their items have. */
export function findTables<T extends Target>(
  program: Program,
  shapes: readonly TableShape<T>[],
  target: T,
): Map<object, FoundTable> {
  const found = new Map<object, FoundTable>();
  for (const [array, table] of arraysOf(program)) {
    const { items, claimsInit } = table;
    const sure = items.filter(({ isConditional }) => !isConditional);
    const shape = shapes.find((each) => each.probe({ ...table, items: sure }, target));
    const isFlat = items.every(({ list }) => !list);
    const hasNumbers = items.some(
      ({ number, isConditional }) => isConditional ?? number.value !== null,
    );
    if (!shape && !(claimsInit && isFlat && hasNumbers)) continue;
    const recorder = new Recorder(target, table);
    const conditional = items.filter(({ isConditional }) => isConditional);
    const open = (conditional.length > 0 ? conditional : items).flatMap(
      ({ number }) => number.unknowns ?? [],
    );
    // In a flat table, one entry more or less changes the meaning of all that follow.
    if (shape && (!isFlat || conditional.length === 0)) shape.read(table, recorder);
    else if (open.length > 0) recorder.leaveOpen(open);
    else recorder.refuse(table, `the lengths in ${table.name} do not add up in any known layout`);
    found.set(array, { ...recorder.finish(shape?.title ?? 'a table'), claimsInit });
  }
  return found;
}

function arraysOf(program: Program): Map<object, Table> {
  const { file, source, isPython } = program;
  const variables = new Variables(program);
  const tables = new Map<object, Table>();
  const add = (name: string, at: Node, item: Item, claimsInit: boolean): void => {
    const { array, list: items = [], text } = item;
    const isText = text.startsWith('"') && !text.includes('\\x');
    if (!array || tables.has(array) || items.length === 0 || isText) return;
    program.spend(WORK_OF_A_CANDIDATE);
    tables.set(array, { ...lineOf(at), name, items, isPython, claimsInit });
  };
  for (const assignment of file.assignments) {
    const { target, at } = assignment;
    if (target.includes('[')) continue;
    const item = variables.arrayOf(assignment);
    const claimsInit = isNamedLikeTable(at.text);
    add(at.text, at, item, claimsInit && !item.list?.some(({ member }) => member));
  }
  const pasted = pastedTable(file.nodes.filter((node) => lineOf(node).file === source.name));
  if (pasted) add('table', pasted, variables.itemOf([pasted], pasted), true);
  return tables;
}

/** Text that is only a table or its rows, with no name. */
function pastedTable(all: readonly Node[]): Node | null {
  const nodes = moduleParameter(all) ?? all.filter(({ text }) => text !== ';');
  const isCode = nodes.some(({ text }) => text === '=') || hasCall(nodes);
  const first = nodes.at(0);
  if (!first || isCode) return null;
  const inBrackets = (text: string, children: Node[]): Node => ({
    ...first,
    kind: 'group',
    text,
    children,
  });
  if (nodes.every(({ kind }) => kind === 'string')) return inBrackets('(', nodes);
  if (first.text === 'new') return nodes.at(-1) ?? null;
  if (nodes.length === 1 && first.kind === 'group' && !isRow(first)) return first;
  // Pasted rows may have lost their commas.
  const comma: Node = { ...first, kind: 'punctuator', text: ',' };
  const children = nodes.flatMap((node, i) =>
    node.kind === 'group' && nodes[i - 1]?.kind === 'group' ? [comma, node] : node,
  );
  return inBrackets('{', children);
}

/** fbtft's `init=-1,0x11,-3` on a command line. */
function moduleParameter(nodes: readonly Node[]): Node[] | null {
  const start = nodes.findIndex(
    ({ text }, i) => text === '-' && nodes[i - 1]?.text === '=' && nodes[i - 2]?.text === 'init',
  );
  const end = nodes.findIndex(({ kind }, i) => i > start && kind === 'name');
  const list = nodes.slice(start, end < 0 ? undefined : end);
  return start >= 0 && list.at(2)?.text === ',' ? list : null;
}

/** An opcode, and its bytes in braces of their own. */
function isRow({ children }: Group): boolean {
  return children.at(0)?.kind !== 'group' && children.some(({ text }) => text === '{');
}

function hasCall(nodes: readonly Node[]): boolean {
  return nodes.some(
    (node, i) =>
      node.kind === 'group' &&
      ((node.text === '(' && nodes[i - 1]?.kind === 'name') || hasCall(node.children)),
  );
}
