/** Reads a profile and those it extends, merges them, and remembers where each entry came from. */
import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { InputError } from '../../../captures/input-error.ts';
import { unreadable } from '../../../captures/locate.ts';
import { decodeText, UNDECODED } from '../../../captures/text/decode-text.ts';
import { builtInIds, builtInPath } from '../built-ins.ts';
import { FORMAT_VERSION } from './schema.ts';

export type Path = readonly PropertyKey[];
/** The source to cite for the entry at a path. */
export type Cite = (path: Path, section: string | number | undefined) => string;
type Tree = Record<string, unknown>;

export interface Layer {
  readonly file: string;
  readonly data: Tree;
  readonly document: Document;
  readonly lines: LineCounter;
}

/** The largest built-in profile is about 12 kB. */
const MAX_BYTES = 256 * 1024;
const MAX_LAYERS = 8;

export const SEE_FORMAT = 'Correct the profile; docs/profiles.md describes the format.';

/** The file itself first, then what it extends, and so on. */
export async function readLayers(file: string): Promise<Layer[]> {
  const layers = [await readLayer(file)];
  for (let parent; (parent = parentOf(layers[layers.length - 1])) !== null;) {
    if (layers.length === MAX_LAYERS) {
      throw new InputError(
        `${placeIn(layers[0], ['extends'])}: the profiles extend each other in a circle, or more than ${MAX_LAYERS} deep.`,
        'End the chain at a built-in panel, or at a profile without "extends".',
      );
    }
    layers.push(await readLayer(parent));
  }
  return layers;
}

export function mergeLayers(layers: readonly Layer[]): unknown {
  return layers.reduceRight<unknown>((base, layer) => merge(base, layer.data), {});
}

/** The topmost layer that reaches furthest along the path. */
export function originOf(layers: readonly Layer[], path: Path): Layer {
  return layers.reduce((best, layer) =>
    reach(layer.data, path) > reach(best.data, path) ? layer : best,
  );
}

/** `file:line:column` of the path's last key, or of the nearest one above it. */
export function placeIn({ file, document, lines }: Layer, path: Path): string {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marked = pair?.key ?? node;
    if (isNode(marked)) offset = marked.range?.[0] ?? offset;
  }
  return placeAt(file, lines, offset);
}

function placeAt(file: string, lines: LineCounter, offset: number): string {
  const { line, col } = lines.linePos(offset);
  return `${file}:${line}:${col}`;
}

/** Maps merge key by key, null removes, and new keys go first, so that new rules win. */
function merge(base: unknown, patch: unknown): unknown {
  if (!isTree(patch)) return patch;
  const inherited = new Map(Object.entries(isTree(base) ? base : {}));
  const own = new Map(Object.entries(patch));
  const keys = [...[...own.keys()].filter((key) => !inherited.has(key)), ...inherited.keys()];
  return Object.fromEntries(
    keys
      .filter((key) => own.get(key) !== null)
      .map((key) => [
        key,
        own.has(key) ? merge(inherited.get(key), own.get(key)) : inherited.get(key),
      ]),
  );
}

function reach(value: unknown, [key, ...rest]: Path): number {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return has ? 1 + reach((value as Record<PropertyKey, unknown>)[key], rest) : 0;
}

function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parentOf(layer: Layer): string | null {
  const parent = layer.data.extends;
  if (typeof parent !== 'string') return null;
  if (builtInIds().includes(parent.toLowerCase())) return builtInPath(parent.toLowerCase(), 'yaml');
  const path = isAbsolute(parent) ? parent : join(dirname(layer.file), parent);
  if (existsSync(path)) return path;
  throw new InputError(
    `${placeIn(layer, ['extends'])}: "${parent}" is neither a built-in panel nor a file.`,
    `Use one of ${builtInIds().join(', ')}, or a path from the folder of ${basename(layer.file)}.`,
  );
}

async function readYaml(file: string): Promise<Pick<Layer, 'document' | 'lines'>> {
  const lines = new LineCounter();
  const options = {
    lineCounter: lines,
    merge: true,
    prettyErrors: false,
    logLevel: 'silent',
  } as const;
  const document = parseDocument(await readText(file), options);
  const fault = [...document.errors, ...document.warnings].at(0);
  if (fault) {
    throw new InputError(
      `${placeAt(file, lines, fault.pos[0])}: not valid YAML. ${fault.message}.`,
      SEE_FORMAT,
    );
  }
  visit(document, {
    Scalar(_, { value, range }) {
      if (typeof value !== 'string' || !value.includes(UNDECODED)) return;
      throw new InputError(
        `${placeAt(file, lines, range?.[0] ?? 0)}: this text is not UTF-8.`,
        'Save the profile as UTF-8.',
      );
    },
  });
  return { document, lines };
}

async function readLayer(file: string): Promise<Layer> {
  const { document, lines } = await readYaml(file);
  const data = dataOf(document, file);
  const layer = { file, data: isTree(data) ? data : {}, document, lines };
  const version = layer.data.formatVersion;
  if (version === FORMAT_VERSION) return layer;
  const place = placeIn(layer, ['formatVersion']);
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new InputError(
      `${place}: the profile is in format ${version}, and this panelscope reads up to ${FORMAT_VERSION}.`,
      'Update panelscope.',
    );
  }
  throw new InputError(
    `${place}: expected a profile, with "formatVersion: ${FORMAT_VERSION}".`,
    SEE_FORMAT,
  );
}

/** Through JSON, which refuses an alias that contains itself. */
function dataOf(document: Document, file: string): unknown {
  try {
    return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: 1000 })));
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    throw new InputError(`${file}: its YAML aliases cannot be resolved. ${reason}.`, SEE_FORMAT);
  }
}

async function readText(file: string): Promise<string> {
  const refuse = (problem: string): never => {
    throw new InputError(`${file} ${problem}.`, 'Give the path of a YAML profile.');
  };
  const fail = (error: unknown): never => {
    throw unreadable(file, error);
  };
  const info = await stat(file).catch(fail);
  if (!info.isFile()) refuse('is not a file');
  if (info.size > MAX_BYTES)
    refuse(`is larger than the ${MAX_BYTES / 1024} KiB that a profile may have`);
  return decodeText(await readFile(file).catch(fail)) ?? refuse('is not text');
}
