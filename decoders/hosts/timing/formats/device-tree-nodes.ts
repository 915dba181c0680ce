/** A device-tree source as nodes and properties, with later changes merged in as `dtc` merges them. */
import { excludes } from '../../c/branches.ts';
import { preprocess } from '../../c/preprocessor.ts';
import { isGroup, nest, type Node, spell, split } from '../../c/tree.ts';
import type { BuildSettings, SourceFile } from '../../source.ts';

export interface Property {
  /** Its name's first token. */
  readonly at: Node;
  readonly value: readonly Node[];
}

export interface TreeNode {
  /** `panel@0`, or `&lcdif` for one that is defined in another file. */
  readonly name: string;
  readonly at: Node;
  readonly labels: string[];
  readonly parent: TreeNode | null;
  readonly properties: Map<string, Property>;
  /** Namesakes are in rival branches of an `#if`. */
  readonly children: Map<string, TreeNode[]>;
}

export function parseDeviceTree(
  source: SourceFile,
  build: BuildSettings,
): { nodes: TreeNode[]; assumptions: string[] } {
  const { tokens, assumptions } = preprocess(source, build);
  if (tokens.length === 0) return { nodes: [], assumptions };
  const top = newNode('', tokens[0], null);
  fill(top, nest(tokens), new Map());
  return { nodes: descendantsOf(top), assumptions };
}

export function childrenOf(node: TreeNode): TreeNode[] {
  return [...node.children.values()].flat();
}

/** Not by recursion: labels let a tree grow deeper than its braces nest. */
function descendantsOf(top: TreeNode): TreeNode[] {
  const nodes = [top];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

function newNode(name: string, at: Node, parent: TreeNode | null): TreeNode {
  return { name, at, parent, labels: [], properties: new Map(), children: new Map() };
}

function fill(node: TreeNode, body: readonly Node[], labelled: Map<string, TreeNode>): void {
  for (const statement of split(body, ';')) {
    const braces = statement.at(-1);
    const equals = statement.findIndex(({ text }) => text === '=');
    const isNode = equals < 0 && isGroup(braces, '{');
    const words = wordsOf(statement.slice(0, isNode ? -1 : equals < 0 ? undefined : equals));
    const last = words.at(-1);
    if (!last) continue;
    const [name, at] = [last.text, last.at];
    const verb = words.at(-2)?.text;
    const referred = name.startsWith('&') ? labelled.get(name.slice(1)) : undefined;

    if (verb === '/delete-property/') node.properties.delete(name);
    else if (verb === '/delete-node/')
      (referred?.parent ?? node).children.delete(referred?.name ?? name);
    else if (!isNode)
      node.properties.set(name, { at, value: equals < 0 ? [] : statement.slice(equals + 1) });
    else {
      const child = referred ?? childNamed(node, name, at);
      for (const { text } of words.filter((word) => word.text.endsWith(':'))) {
        child.labels.push(text.slice(0, -1));
        labelled.set(text.slice(0, -1), child);
      }
      fill(child, braces.children, labelled);
    }
  }
}

function childNamed(parent: TreeNode, name: string, at: Node): TreeNode {
  const namesakes = parent.children.get(name) ?? [];
  const latest = namesakes.at(-1);
  if (latest && !excludes(latest.at.branch, at.branch)) return latest;
  const child = newNode(name, at, parent);
  namesakes.push(child);
  parent.children.set(name, namesakes);
  return child;
}

/** C's tokens are finer than a device tree's: `hback-porch` is three. A label ends at its colon. */
function wordsOf(nodes: readonly Node[]): { text: string; at: Node }[] {
  const words: { text: string; at: Node }[] = [];
  nodes.forEach((node, i) => {
    const last = words.at(-1);
    const continues = node.text === ':' || (node.after === 'token' && nodes[i - 1]?.text !== ':');
    if (last && continues) last.text += spell([node]);
    else words.push({ text: spell([node]), at: node });
  });
  return words;
}

/** The cells between `<` and `>`, each a number, a name, a macro's call or an expression. */
export function cellsOf({ value }: Property): Node[][] {
  const cells: Node[][] = [];
  let isInside = false;
  value.forEach((node, i) => {
    const isCall = isGroup(node, '(') && node.after === 'token' && value[i - 1]?.kind === 'name';
    if (node.text === '<' || node.text === '>') isInside = node.text === '<';
    else if (isInside && isCall) cells[cells.length - 1].push(node);
    else if (isInside) cells.push([node]);
  });
  return cells;
}
