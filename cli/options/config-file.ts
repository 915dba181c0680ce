/** Reads `--config`: a YAML or JSON file whose keys are the long flags. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InvalidArgumentError, type Option } from 'commander';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { InputError } from '../../captures/input-error.ts';
import { readText } from '../files/read-input.ts';
import { pathsOf } from './analysis-options.ts';

/** The flags that the file sets, by the names and with the values that the command line gives. */
export async function readConfig(
  path: string,
  options: readonly Option[],
): Promise<Record<string, unknown>> {
  const source = await readText(path);
  const lineCounter = new LineCounter();
  // Every scalar stays text, so that 0x055F and 2e8 reach the flag's parser as they were written.
  const document = parseDocument(source, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const fault = (at: unknown, problem: string, remedy: string): InputError => {
    const { line, col } = lineCounter.linePos(isNode(at) ? (at.range?.[0] ?? 0) : Number(at));
    return new InputError(`${path}:${line}:${col}: ${problem}`, remedy);
  };
  const shape = 'Write one "flag: value" on each line, such as "samplerate: 200M".';

  const error = document.errors.at(0);
  if (error) throw fault(error.pos[0], `${error.message}.`, shape);
  if (document.contents === null) return {};
  if (!isMap(document.contents))
    throw fault(document.contents, 'this is not a set of options.', shape);

  const known = options.filter((option) => option.name() !== 'config');
  const flags: Record<string, unknown> = {};
  for (const { key, value } of document.contents.items) {
    const name = textOf(key) ?? '';
    const option = known.find((candidate) => spelling(candidate.name()) === spelling(name));
    if (!option) {
      const names = known.map((candidate) => candidate.name()).join(', ');
      throw fault(key, `"${name}" is not an option.`, `The options are ${names}.`);
    }
    const text = textOf(value);
    if (!text)
      throw fault(
        key,
        `${name} needs a value.`,
        `It stands for ${option.flags}: ${option.description}.`,
      );
    try {
      flags[option.attributeName()] = parse(option, text, dirname(path));
    } catch (refusal) {
      if (!(refusal instanceof InvalidArgumentError)) throw refusal;
      throw fault(value, `"${text}" is not valid for ${name}.`, refusal.message);
    }
  }
  return flags;
}

function spelling(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}

/** As it would follow the flag: a list is joined by commas, and a mapping gives `key=value,…`. */
function textOf(node: unknown, separator = ','): string | undefined {
  if (isScalar(node)) return String(node.value);
  let parts: (string | undefined)[] = [undefined];
  if (isSeq(node)) parts = node.items.map((item) => textOf(item));
  if (isMap(node)) {
    parts = node.items.map(({ key, value }) => {
      const [role, channels] = [textOf(key), textOf(value, '+')];
      return role && channels && `${role}=${channels}`;
    });
  }
  return parts.every(Boolean) ? parts.join(separator) : undefined;
}

function parse(option: Option, text: string, folder: string): unknown {
  if (option.isBoolean()) {
    if (/^(true|false|yes|no|on|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
    throw new InvalidArgumentError('Give true or false.');
  }
  const paths = pathsOf(option.attributeName());
  const beside = (path: string): string =>
    existsSync(join(folder, path)) ? join(folder, path) : path;
  const found = paths ? text.replace(paths, beside) : text;
  return option.parseArg ? option.parseArg<unknown>(found, undefined) : found;
}
