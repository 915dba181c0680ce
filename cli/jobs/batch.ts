/** Gives each capture of a call its own output paths. */
import { existsSync, statSync } from 'node:fs';
import { extname, join, parse, resolve } from 'node:path';
import { InputError } from '../../captures/input-error.ts';
import { INIT_FORMATS } from '../../decoders/options/init-formats.ts';
import { STANDARD_STREAM } from '../files/write-output.ts';
import type { AnalysisFlags } from '../options/analysis-options.ts';
import { initFormatOf } from '../options/init-format.ts';
import type { OutputFlags, OutputName } from '../options/output-options.ts';
import { outputsOf } from './outputs.ts';

export interface AnalyzeFlags extends AnalysisFlags, OutputFlags {
  readonly frames?: string;
}

export interface Run {
  readonly path: string;
  readonly flags: AnalyzeFlags;
}

const PLACEHOLDER = '{name}';

export function planRuns(paths: readonly string[], flags: AnalyzeFlags): Run[] {
  const several = paths.length > 1;
  const piped = outputsOf(flags).find(({ path }) => path === STANDARD_STREAM);
  if (several && piped) {
    throw new InputError(
      `${piped.flag} - would run ${paths.length} reports together on standard output.`,
      `Give a folder, or a path with ${PLACEHOLDER} in it.`,
    );
  }
  const names = distinctNames(paths);
  const initOut = INIT_FORMATS[initFormatOf(flags)][0];
  const endings: Partial<Record<OutputName, string>> = { junit: '.xml', drm: '.c', initOut };
  return paths.map((path, i) => {
    const place = (template: string, extension: string): string => {
      if (template.includes(PLACEHOLDER)) return template.replaceAll(PLACEHOLDER, () => names[i]);
      if (!several) return template;
      if (extension === '' || isFolder(template)) return join(template, names[i] + extension);
      const { dir, name, ext } = parse(template);
      return join(dir, `${name}-${names[i]}${ext}`);
    };
    const outputs = outputsOf(flags).map(
      ({ name, path: template }) => [name, place(template, endings[name] ?? `.${name}`)] as const,
    );
    const frames = flags.frames && place(flags.frames, '');
    return { path, flags: { ...flags, ...Object.fromEntries(outputs), frames } };
  });
}

/** Each file's name without its extension; those that share one are numbered in their order. */
function distinctNames(paths: readonly string[]): string[] {
  const taken = new Set<string>();
  return paths.map((path) => {
    const stem =
      path === STANDARD_STREAM ? 'stdin' : parse(resolve(path).replace(/\.gz$/, '')).name;
    let name = stem;
    // Some file systems take two names that differ only in case for one.
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}-${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function isFolder(path: string): boolean {
  if (/[\\/]$/.test(path) || extname(path) === '') return true;
  return existsSync(path) && statSync(path).isDirectory();
}
