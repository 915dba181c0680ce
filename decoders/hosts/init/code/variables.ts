/** The values of expressions, with what one function has set so far. */
import { encloses, unknownsOf } from '../../c/branches.ts';
import { evaluate } from '../../c/expression.ts';
import { bytesOf } from '../../c/literals.ts';
import type { Assignment, Scope } from '../../c/statements.ts';
import { tokenize } from '../../c/tokens.ts';
import { isGroup, MEMBER_OF, nest, type Node, spell, spellPath, split } from '../../c/tree.ts';
import { type Evaluation, type SourceLine, unresolved } from '../../source.ts';
import { type Item, numberItem, unknownItem } from '../item.ts';
import { hexDigitsOf, MAX_QUOTED } from '../shapes/plain-text.ts';
import { MACROS } from './headers.ts';
import type { Program } from './program.ts';

/** A longer array is a font or a picture. */
const MAX_ARRAY_NODES = 16_384;
/** A table, its rows, their bytes, and a name between each. */
const MAX_DEPTH = 8;
const COUNTS_ENTRIES = /^(?:sizeof|ARRAY_SIZE|len)$/;
const WIDE_TYPE = /^(?:(short|(?:[su]|u?int)16(?:_t)?)|int|long|(?:[su]|u?int)32(?:_t)?)$/;
const MAKES_BYTES = /^(?:bytes|bytearray)$/;
/** A class's constants are among the file's. */
const OWN_MEMBER = /^(?:self|this)\.(?=[A-Z][A-Z\d_]*$)/;

export class Variables {
  /** For each open block, the names that it declares and what they hid. */
  private readonly blocks = [new Map<string, Item | undefined>()];

  constructor(
    private readonly program: Program,
    private readonly scope: Scope = program.file.scope,
    private readonly locals = new Map<string, Item>(),
  ) {}

  copy(): Variables {
    this.program.spend(this.locals.size);
    return new Variables(this.program, this.scope, new Map(this.locals));
  }

  inBlock<Result>(run: () => Result): Result {
    this.blocks.push(new Map());
    const result = run();
    for (const [name, hidden] of this.blocks.pop() ?? []) {
      if (hidden) this.locals.set(name, hidden);
      else this.locals.delete(name);
    }
    return result;
  }

  declare(name: string, item: Item): void {
    const block = this.blocks[this.blocks.length - 1];
    if (!block.has(name)) block.set(name, this.locals.get(name));
    this.locals.set(name, item);
  }

  /** With what `sizeof` needs to know of an array. */
  asDeclared(
    item: Item,
    { at, type, size }: Pick<Assignment, 'at' | 'type' | 'size'>,
    depth = 0,
  ): Item {
    if (!item.list || !size) return item;
    const wide = type.map((word) => WIDE_TYPE.exec(word)).find(Boolean);
    const width = !wide ? 1 : wide[1] ? 2 : 4;
    const count = this.numberOf(size, at, depth + 1).value ?? undefined;
    return { ...item, count, width, list: item.list.map((entry) => ({ ...entry, width })) };
  }

  forget(at: Node): void {
    const known = this.locals.get(at.text);
    if (known && !known.list)
      this.locals.set(at.text, {
        ...changedItem(lineOf(at), at.text),
        isStructure: known.isStructure,
      });
  }

  /** A helper may have changed what this function did not declare, and others assign too. */
  forgetShared(at: SourceLine): void {
    this.program.spend(this.locals.size * this.blocks.length);
    for (const name of this.locals.keys()) {
      const isOwn = this.blocks.some((block) => block.has(name));
      if (!isOwn && this.program.isShared(name)) this.locals.set(name, changedItem(at, name));
    }
  }

  /** `path` is a name, a member or an element: `mode`, `panel.mode`, `data[2]`. */
  set(path: string, item: Item, at: Node): void {
    const [, name, index] = /^([^[]+)(?:\[(.+)\])?$/s.exec(path) ?? ([] as (string | undefined)[]);
    if (index === undefined || name === undefined) {
      this.locals.set(name ?? path, item);
      return;
    }
    const [whole, { value }] = [this.variable(name, at, 0), this.indexOf(index, at, 0)];
    if (!whole?.list || value === null || !Number.isInteger(value) || value < 0 || value > 0xff) {
      this.locals.set(name, changedItem(at, name));
      return;
    }
    const unset = unknownItem(at, null, `not all of ${name} is set`);
    const length = Math.max(whole.list.length, value + 1);
    this.program.spend(length);
    const list = Array.from({ length }, (_, i) =>
      i === value ? item : (whole.list?.at(i) ?? unset),
    );
    this.locals.set(name, { ...whole, list, array: undefined });
  }

  /** `around` is the call or the name that the expression belongs to. */
  itemOf(nodes: readonly Node[], around: Node, depth = 0): Item {
    this.program.spend(nodes.length + 1);
    const first = nodes.at(0) ?? around;
    const at = lineOf(first);
    const branch = nodes.find((node) => !encloses(node.branch, around.branch))?.branch;
    if (branch) {
      const number = { value: null, unknowns: unknownsOf(branch, 'part of this list') };
      return { ...at, text: '', number, isConditional: true };
    }
    const bare = unwrapped(nodes);
    const path = pathOf(bare);
    const known =
      path === null ? this.listOf(bare, around, depth) : this.variable(path, first, depth);
    const name = path ?? first.via.at(0)?.name;
    if (known?.list) return { ...known, ...at, name };

    const isAddress = first.text === '&';
    const value = isAddress ? bare : nodes;
    const number = this.numberOf(value, around, depth);
    // Spreading `at` here would take half the time of reading a long driver.
    const item: Item = {
      file: at.file,
      line: at.line,
      text: (value.length === 1 ? known?.text : null) ?? quote(value),
      number,
      name: name ?? undefined,
      isStructure: known?.isStructure,
      width: known?.width,
      assuming: (lacking) => this.numberOf(value, around, depth, lacking),
    };
    return isAddress && number.value !== null ? listItem(at, item.text, [item]) : item;
  }

  numberOf(nodes: readonly Node[], around: Node, depth = 0, lacking?: number): Evaluation {
    // As datasheets write it: 055Fh.
    const digits =
      nodes.length === 1 && /^\d.*h$/i.test(nodes[0].text) && hexDigitsOf(nodes[0].text);
    if (digits) return { value: parseInt(digits, 16) };
    return evaluate(nodes, around, (name, at, args) => {
      const result = this.resolve(name, at, args, depth);
      return result.value === null && lacking !== undefined ? { value: lacking } : result;
    });
  }

  /** The array that an assignment anywhere in the file sets. */
  arrayOf(assignment: Assignment, depth = 0): Item {
    const { program } = this;
    const { at, value, scope } = assignment;
    const own = new Variables(program, scope);
    const item =
      program.arrays.get(assignment) ??
      own.asDeclared(own.itemOf(value, at, depth + 1), assignment, depth);
    program.arrays.set(assignment, item);
    return item;
  }

  private resolve(name: string, at: Node, args: Node[][] | null, depth: number): Evaluation {
    const { program, scope } = this;
    program.spend(1);
    const given = program.build.defines?.get(name);
    if (typeof given === 'number') return { value: given };
    if (depth > MAX_DEPTH) return unresolved(at, name, `${name} is defined by itself`);
    if (!args) {
      const known = this.variable(name, at, depth);
      return (
        known?.number ??
        program.file.evaluate([{ ...at, text: name.replace(OWN_MEMBER, '') }], { at, scope })
      );
    }
    const items = args.map((nodes) => this.itemOf(nodes, at, depth + 1));
    if (COUNTS_ENTRIES.test(name) && items.length === 1) {
      const [{ list, number, count = list?.length ?? 1, width = 1 }] = items;
      // A single value is as long as `&value` is.
      return list || number.value !== null
        ? { value: name === 'sizeof' ? count * width : count }
        : number;
    }
    const macro = MACROS.get(name);
    if (macro?.length !== items.length)
      return unresolved(at, name, `${name}() is not a macro of this file`);
    const open = items.find(({ number }) => number.value === null);
    return open?.number ?? { value: macro(...items.map(({ number }) => number.value ?? 0)) };
  }

  /** A local variable, an array of the file, or an element of either. */
  private variable(path: string, at: Node, depth: number): Item | undefined {
    const local = this.locals.get(path);
    if (local || depth > MAX_DEPTH) return local;
    const [, whole, index] = /^(.+)\[([^[]+)\]$/s.exec(path) ?? ([] as (string | undefined)[]);
    if (whole !== undefined && index !== undefined) {
      const { value } = this.indexOf(index, at, depth);
      return value === null ? undefined : this.variable(whole, at, depth + 1)?.list?.[value];
    }
    const found = this.program.file.lookUp(path, { at, scope: this.scope });
    const item = found && 'value' in found ? this.arrayOf(found, depth) : undefined;
    return item?.list && item;
  }

  private indexOf(text: string, at: Node, depth: number): Evaluation {
    return this.numberOf(nest(tokenize({ name: at.file, text })), at, depth + 1);
  }

  /** Braces, Python's lists and tuples, or a string. */
  private listOf(nodes: readonly Node[], around: Node, depth: number): Item | undefined {
    const [first, array] = [nodes.at(0), nodes.at(-1)];
    if (!first || depth > MAX_DEPTH) return undefined;
    const at = lineOf(first);
    if (nodes.every(({ kind, text }) => kind === 'string' || text === '+')) {
      const list = nodes.flatMap((node) =>
        node.kind === 'string'
          ? bytesOf(node.text).map((byte) => numberItem(lineOf(node), byte))
          : [],
      );
      this.program.spend(list.length);
      return { ...listItem(at, first.text.slice(0, MAX_QUOTED), list), array };
    }
    if (nodes.length > 1 || first.kind !== 'group' || first.children.length > MAX_ARRAY_NODES) {
      return undefined;
    }
    const list = entriesOf(first.children).map((entry, i) => {
      const member = entry[0].text === '.' && entry.at(2)?.text === '=' ? entry[1].text : undefined;
      const hasOwnIndex = entry.at(1)?.text === '=' && spell([entry[0]]) === `[${i}]`;
      const value = entry.slice(member ? 3 : hasOwnIndex ? 2 : 0);
      return { ...this.itemOf(value, around, depth + 1), member };
    });
    const isTuple = first.text !== '(' || first.children.some(({ text }) => text === ',');
    return isTuple ? { ...listItem(at, first.text, list), array } : undefined;
  }
}

export function changedItem(at: SourceLine, name: string): Item {
  return unknownItem(at, name, `${name} is changed while the program runs`);
}

/** Where it is written, rather than where its macro is defined. */
export function lineOf(node: Node): SourceLine {
  const { file, line } = node.usedAt ?? node;
  return { file, line };
}

/** Null for any expression but a name with its members and elements. */
export function pathOf(nodes: readonly Node[]): string | null {
  const isPath = nodes.every((node, i) => {
    const mustBeName = i === 0 || MEMBER_OF.test(nodes[i - 1].text);
    return mustBeName ? node.kind === 'name' : MEMBER_OF.test(node.text) || isGroup(node, '[');
  });
  return isPath && nodes.length > 0 && !nodes[0].rival ? spellPath(nodes) : null;
}

/** Commas part them, and so does a line's end between two numbers, as in pasted columns. */
export function entriesOf(nodes: readonly Node[]): Node[][] {
  const parted = nodes.flatMap((node, i) => {
    const isNewRow = node.kind === 'number' && nodes[i - 1]?.kind === 'number';
    if (node.text === ';') return { ...node, text: ',' };
    return isNewRow && node.after === 'newline' ? [{ ...node, text: ',' }, node] : node;
  });
  return split(parted, ',');
}

/** Without what leaves the bytes as they are: `&`, casts, brackets, `new T[]` and `bytes()`. */
function unwrapped(nodes: readonly Node[]): readonly Node[] {
  if (nodes.at(0)?.text === 'new' && isGroup(nodes.at(-1), '{')) return nodes.slice(-1);
  const start = nodes.findIndex(({ text }, i) => i === nodes.length - 1 || !/^[&(]$/.test(text));
  const rest = /^(?:name|string|group)$/.test(nodes.at(start)?.kind ?? '')
    ? nodes.slice(start)
    : nodes;
  const inner = rest.at(-1);
  const isWrapped = rest.length === 1 || (rest.length === 2 && MAKES_BYTES.test(rest[0].text));
  const hasOneValue = isGroup(inner, '(') && !inner.children.some(({ text }) => text === ',');
  return isWrapped && hasOneValue ? unwrapped(inner.children) : rest;
}

function listItem(at: SourceLine, text: string, list: readonly Item[]): Item {
  return { ...unknownItem(at, null, 'a list stands where a number is expected'), text, list };
}

function quote(nodes: readonly Node[]): string {
  return spell(nodes).slice(0, MAX_QUOTED);
}
