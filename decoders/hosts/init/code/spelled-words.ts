/**
 * The words that a source spells out in full, in the order of its lines. People paste pieces of
 * drivers, in any language, that cannot be followed as a program and yet leave no doubt of this.
 */
import type { Branch } from '../../c/branches.ts';
import type { Statement } from '../../c/control-flow.ts';
import { isGroup, type Node, receiverOf } from '../../c/tree.ts';
import type { Item } from '../item.ts';
import type { WordTarget } from '../sequence.ts';
import { holdsWords } from '../tables/words.ts';
import { purposeOf } from './call-names.ts';
import type { Program } from './program.ts';
import { entriesOf, Variables } from './variables.ts';

/** The arguments of a call, or a row of a table. */
export interface SpelledList {
  readonly at: Node;
  /** Its entries that have a number, or that must be one. */
  readonly items: readonly Item[];
  /** An entry names one of the file's arrays. */
  readonly namesTable: boolean;
  readonly callee: { readonly name: string; readonly receiver?: string } | null;
  /** The function or the table that it stands in. */
  readonly owner: string | null;
  /** How many brackets are around it. */
  readonly depth: number;
  /** The conditions that it stands under, and that the file does not settle. */
  readonly conditions: readonly Condition[];
}

/** One way through an `if`, a `switch`, a loop or an operator such as `&&`. */
interface Condition {
  readonly at: Node;
  readonly way: number;
  /** It is counted, or rules out other lines, so that the lines' order is not the writes'. */
  readonly isIrregular: boolean;
}

type Place = Pick<SpelledList, 'callee' | 'owner' | 'depth' | 'conditions'>;

const NAMES_ADDRESS = /^(?!.*(?:base|map)).*(?:reg|addr)/i;
const NAMES_NO_TAG = /reg|delay|sleep|wait|end/i;
const MACRO_NAME = /^[A-Z][A-Z\d_]+$/;

export function spelledLists(program: Program): SpelledList[] {
  const variables = new Variables(program);
  const lists: SpelledList[] = [];
  const tables = new Set<string>();

  function inStatement(statement: Statement, place: Place): void {
    const under = (at: Node, way: number, body: Statement, isIrregular = false): void => {
      inStatement(body, { ...place, conditions: [...place.conditions, { at, way, isIrregular }] });
    };
    if (statement.kind === 'function') {
      inStatement(statement.body, { ...place, owner: statement.at.text });
    } else if (statement.kind === 'block') {
      const end = statement.statements.findIndex((each) => isReturn(each) && !each.at.branch);
      const reached = statement.statements.slice(0, end < 0 ? undefined : end + 1);
      for (const each of reached) inStatement(each, place);
    } else if (statement.kind === 'loop') {
      const { at, condition, step, body } = statement;
      inNodes(condition, place, false);
      if (at.text === 'do') inStatement(body, place);
      else if (variables.numberOf(condition, at).value !== 0) under(at, 0, body, step.length > 0);
    } else if ('otherwise' in statement) {
      const { kind, at, condition, body, otherwise } = statement;
      inNodes(condition, place, false);
      const { value } = variables.numberOf(condition, at);
      if (kind === 'switch') {
        let way = 0;
        for (const each of body.kind === 'block' ? body.statements : [body]) {
          under(at, each.kind === 'case' ? ++way : way, each, value !== null);
        }
      } else if (value !== null) inStatement(value ? body : otherwise, place);
      else for (const [way, each] of [body, otherwise].entries()) under(at, way, each, jumps(each));
    } else if (statement.kind !== 'case') {
      const { nodes } = statement;
      const equals = nodes.findIndex(({ text }) => text === '=');
      const name = nodes.slice(0, equals + 1).findLast(({ kind }) => kind === 'name');
      const isTable = name && nodes.slice(equals).some(({ text }) => /^[[{]$/.test(text));
      if (isTable) tables.add(name.text);
      const isList = nodes.some(({ text }) => /^0x/i.test(text));
      inNodes(nodes, isTable ? { ...place, owner: name.text } : place, isList);
    }
  }

  function inNodes(nodes: readonly Node[], place: Place, isList: boolean): void {
    program.spend(nodes.length);
    const inner = nodes.filter((node, i) => node.kind === 'group' && !isSubscript(nodes, i));
    const at = nodes.at(0);
    if (!at) return;
    const wanted = isList ? valuesAmong(entriesOf(nodes), place.callee !== null) : [];
    if (wanted.length > 0 || (isList && inner.length === 0)) {
      const items = wanted.map((entry) => variables.itemOf(entry, entry[0]));
      const list = { ...place, at, items, namesTable: nodes.some(({ text }) => tables.has(text)) };
      // Each entry of a list of words may be under an `#if` of its own.
      if (wanted.every(([{ branch }]) => branch === at.branch)) lists.push(list);
      else items.forEach((item, i) => lists.push({ ...list, at: wanted[i][0], items: [item] }));
      return;
    }
    let { conditions } = place;
    nodes.forEach((node, i) => {
      if (/^(?:\?|&&|\|\|)$/.test(node.text)) {
        const isIrregular = node.text === '?' || !!conditions.at(-1)?.isIrregular;
        conditions = [...place.conditions, { at: node, way: 0, isIrregular }];
      }
      if (node.kind !== 'group' || isSubscript(nodes, i)) return;
      const isCall = node.text === '(' && nodes[i - 1]?.kind === 'name';
      const own = isCall ? { name: nodes[i - 1].text, receiver: receiverOf(nodes, i - 1) } : null;
      // In `send(htons(0x055F))` the outer call is the one that writes.
      const callee = own && (purposeOf(own) || !place.callee) ? own : place.callee;
      inNodes(node.children, { ...place, callee, conditions, depth: place.depth + 1 }, true);
    });
  }

  inStatement(program.topLevel, { callee: null, owner: null, depth: 0, conditions: [] });
  return lists;
}

/**
 * One name that stands beside every word, as in `write(addr, 0xA101)` or `{ cmd, 0x051E }`, is no
 * register if a word is too wide for its data. Names that differ may tell words from other entries.
 */
export function tagOf(lists: readonly SpelledList[], target: WordTarget): string | null {
  const isTag = ({ name = '' }: Item): boolean => name !== '' && !NAMES_NO_TAG.test(name);
  const tagged = lists.filter(
    ({ items, callee, owner, depth }) =>
      (callee !== null || owner === null || depth > 1) &&
      items.length === 2 &&
      holdsWords(
        items.filter(({ name }) => name === undefined),
        target,
      ) &&
      !holdsWords(items, target),
  );
  const items = tagged.flatMap((list) => list.items);
  const names = new Set(items.flatMap(({ name }) => name ?? []));
  const isWide = ({ number }: Item): boolean =>
    (number.value ?? 0) >= 2 ** target.layout.data.length;
  return names.size === 1 && items.some(isWide) ? (items.find(isTag)?.name ?? null) : null;
}

/** Whether the program could send them all, once each and in this order. */
export function areSentInTurn(lists: readonly SpelledList[]): boolean {
  const ways = new Map<object, unknown>();
  const agrees = (choice: object, way: unknown): boolean => {
    if (!ways.has(choice)) ways.set(choice, way);
    return ways.get(choice) === way;
  };
  const isCompiled = (branch: Branch | null): boolean =>
    !branch || (agrees(branch.conditional, branch) && isCompiled(branch.parent));
  return lists.every(
    ({ at, conditions }) =>
      isCompiled(at.branch) &&
      conditions.every((each) => !each.isIrregular && agrees(each.at, each.way)),
  );
}

/** Those with a number, and the names beside them that must stand for one. */
function valuesAmong(entries: readonly Node[][], areArguments: boolean): Node[][] {
  const isMacro = ([first]: Node[]): boolean => first.via.length > 0 || MACRO_NAME.test(first.text);
  const count = entries.filter((entry) => !isMacro(entry) && entry.some(isNumber)).length;
  return entries.filter((entry, i) => {
    if (!isMacro(entry) && entry.some(isNumber)) return true;
    if (entry[0].kind === 'string' || entry.some(({ text }) => /^[({]$/.test(text))) return false;
    if (!areArguments) return count > 0 || isMacro(entry);
    // Any other argument may name the bus, or be a flag.
    const isAddress = count === 1 && NAMES_ADDRESS.test(entry[0].text);
    return isAddress || (isMacro(entry) && i === entries.length - 1);
  });
}

function isNumber({ kind }: Node): boolean {
  return kind === 'number';
}

/** An index, or an array's size. */
function isSubscript(nodes: readonly Node[], i: number): boolean {
  const [before, node] = [nodes[i - 1] as Node | undefined, nodes[i]];
  const isAttached = before?.kind === 'name' || isGroup(before, '[');
  return isGroup(node, '[') && isAttached && !node.children.some(({ text }) => text === ',');
}

function isReturn(statement: Statement): statement is Statement & { kind: 'jump' } {
  return statement.kind === 'jump' && statement.at.text === 'return';
}

function jumps(statement: Statement): boolean {
  if (statement.kind === 'block') return statement.statements.some(jumps);
  return statement.kind === 'jump';
}
