/** Finds the assignments, initialisers and calls in nested tokens, and passes over the rest. */
import {
  type Group,
  isGroup,
  MAX_WORDS,
  MEMBER_OF,
  type Node,
  spell,
  spellPath,
  split,
} from './tree.ts';

/** The file, a block, or one case of a `switch`. */
export interface Scope {
  readonly parent: Scope | null;
  /** The function or macro that it is in. */
  readonly owner: string | null;
}

/** `a.b = 1;` and `T a = { .b = 1 };` both assign 1 to `a.b`. */
export interface Assignment {
  /** `config.timings.h_res` or `modes[1].clock`, with `.` for `->` and `::` too. */
  readonly target: string;
  /** The target's last name. */
  readonly at: Node;
  /** Empty for a change that depends on the old value, such as `+=` or `++`. */
  readonly value: readonly Node[];
  /** The words before the name, where this declares it: `static const uint8_t`. */
  readonly type: readonly string[];
  /** What stands in the brackets, where this declares an array. */
  readonly size?: readonly Node[];
  readonly scope: Scope;
}

export interface Call {
  /** The last name only: `write` for `bus->write(1)`. */
  readonly name: string;
  readonly at: Node;
  readonly args: readonly (readonly Node[])[];
  /** The variable that takes the result, or that this constructs. */
  readonly target: string | null;
  /** The class, in `Panel panel(1, 2);`. */
  readonly type: string | null;
  readonly scope: Scope;
}

export interface Statements {
  readonly assignments: Assignment[];
  readonly calls: Call[];
}

/** One entry between the commas of an initialiser. */
export interface Element {
  /** `.flags.invert` or `[2]`; empty where the entry goes by its position. */
  readonly designator: string;
  readonly at: Node;
  readonly value: readonly Node[];
}

const KEYWORD = /^(?:if|else|for|while|do|switch|return|sizeof|new|defined|__attribute__)$/;
const MODIFIES = /^(?:[-+*/%&|^]=|<<=|>>=|\+\+|--)$/;

/** The entries of `{ … }`, `(T){ … }` or `&(T){ … }`. Null for any other value. */
export function elementsOf(value: readonly Node[]): Element[] | null {
  const braces = value.at(-1);
  const isPrefix = (node: Node): boolean => node.text === '&' || node.text === '(';
  if (!isGroup(braces, '{') || !value.slice(0, -1).every(isPrefix)) return null;
  return split(braces.children, ',').map((entry) => {
    const isDesignated = entry[0].text === '.' || entry[0].text === '[';
    const equals = isDesignated ? entry.findIndex(({ text }) => text === '=') : -1;
    const designator = entry.slice(0, Math.max(equals, 0));
    return {
      designator: designator.map((node) => spell([node])).join(''),
      at: designator.at(-1) ?? entry[0],
      value: entry.slice(equals + 1),
    };
  });
}

/** Adds what is in the nodes to `found`, in their order. */
export function collect(nodes: readonly Node[], outer: Scope, found: Statements): void {
  let scope = outer;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (node.text === 'case' || node.text === 'default') scope = { ...outer, parent: outer };
    else if (node.text === '=' || MODIFIES.test(node.text)) {
      const isPrefix = /^(?:\+\+|--)$/.test(node.text) && nodes.at(i + 1)?.kind === 'name';
      const target = targetBefore(nodes, isPrefix ? i + 2 : i);
      const value = node.text === '=' ? valueFrom(nodes, i + 1) : [];
      if (!target) continue;
      // `if (x) a = 1;` is as much a block as if it had braces.
      const own = target.isConditional ? { ...scope, parent: scope } : scope;
      assign({ ...target, value, scope: own }, found);
      i += value.length;
    } else if (isGroup(node, '{')) collectBraces(nodes, i, node, scope, found);
    else if (node.kind === 'group') {
      const [before, callee] = [nodes[i - 2] as Node | undefined, nodes[i - 1] as Node | undefined];
      const isCall = node.text === '(' && isName(callee) && !isGroup(nodes.at(i + 1), '{');
      if (isCall) {
        const type = isName(before) ? before.text : null;
        const args = split(node.children, ',');
        const target = type && callee.text;
        found.calls.push({ name: callee.text, at: callee, args, target, type, scope });
      }
      collect(node.children, scope, found);
    }
  }
}

/** Records the assignment, and each member that its initialiser sets. */
export function assign(assignment: Assignment, found: Statements): void {
  const { target, value, scope } = assignment;
  found.assignments.push(assignment);
  const elements = elementsOf(value);
  if (!elements) {
    const first = found.calls.length;
    collect(value, scope, found);
    if (found.calls.length > first) found.calls[first] = { ...found.calls[first], target };
    return;
  }
  elements.forEach(({ designator, at, value }, index) => {
    // The numbers of a table stay in their initialiser.
    if (!designator && !isGroup(value.at(-1), '{')) return;
    assign({ target: target + (designator || `[${index}]`), at, value, type: [], scope }, found);
  });
}

function collectBraces(
  nodes: readonly Node[],
  index: number,
  braces: Group,
  scope: Scope,
  found: Statements,
): void {
  const before = nodes.slice(Math.max(0, index - 2), index);
  if (before.some(({ text }) => text === 'enum')) {
    collectEnumerators(braces, scope, found);
  } else if (braces.children.at(0)?.text === '.') {
    // C++'s `T name{ .a = 1 }`, or a compound literal with no name.
    const name = before.at(-1);
    const target = isName(name) ? name.text : `${scope.owner ?? 'line'}@${braces.line}`;
    assign({ target, at: braces, value: [braces], type: [], scope }, found);
  } else {
    const isFunction = isName(before.at(0)) && isGroup(before.at(1), '(');
    const owner = scope.owner ?? (isFunction ? before[0].text : null);
    // `extern "C"`, a namespace or a class hides nothing from the rest of the file.
    collect(braces.children, owner === null ? scope : { parent: scope, owner }, found);
  }
}

function collectEnumerators(braces: Group, scope: Scope, found: Statements): void {
  let base: Node[] = [];
  let offset = 0;
  for (const [at, , ...given] of split(braces.children, ',')) {
    if (given.length > 0) [base, offset] = [[{ ...braces, text: '(', children: given }], 0];
    const plus: Node[] = [
      { ...at, kind: 'punctuator', text: '+' },
      { ...at, kind: 'number', text: String(offset++) },
    ];
    found.assignments.push({
      target: at.text,
      at,
      value: [...base, ...plus],
      type: ['enum'],
      scope,
    });
  }
}

function isName(node: Node | undefined): node is Node {
  return node?.kind === 'name' && !KEYWORD.test(node.text);
}

function valueFrom(nodes: readonly Node[], start: number): Node[] {
  let end = start;
  while (end < nodes.length && !/^[,;=]$/.test(nodes[end].text)) {
    if (isGroup(nodes[end++], '{')) break;
  }
  // In `a = b = 1`, only `b` is followed.
  return nodes.at(end)?.text === '=' ? [] : nodes.slice(start, end);
}

type Target = Pick<Assignment, 'target' | 'at' | 'type' | 'size'> & {
  readonly isConditional: boolean;
};

function targetBefore(nodes: readonly Node[], end: number): Target | null {
  const before = nodes
    .slice(Math.max(0, end - MAX_WORDS), end)
    .filter(({ text }) => text !== 'PROGMEM' && !/^__[a-z]+$/.test(text));
  let start = before.length;
  do {
    while (isGroup(before[start - 1], '[')) start--;
    if (!isName(before[--start])) return null;
  } while (MEMBER_OF.test(before[start - 1]?.text ?? '') && --start > 0);

  let typeStart = start;
  while (isName(before[typeStart - 1]) || before[typeStart - 1]?.text === '*') typeStart--;
  const type = before.slice(typeStart, start).map(({ text }) => text);
  // A declaration's brackets give the array's size, and no element.
  const isDeclaration = type.length > 0 || isGroup(nodes.at(end + 1), '{');
  const path = before.slice(start).filter(({ text }) => !isDeclaration || text !== '[');
  const lead = before[typeStart - 1]?.text;
  return {
    target: spellPath(path),
    at: path.findLast(isName) ?? path[0],
    type,
    size: isDeclaration
      ? before.slice(start).find((node) => isGroup(node, '['))?.children
      : undefined,
    isConditional: lead === 'else' || (lead === '(' && before[typeStart - 2]?.text === 'if'),
  };
}
