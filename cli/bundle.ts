/**
 * Loads the built program with the bytecode that the build kept of it. Compiling it anew takes
 * longer than analyzing a short capture, and Node 20 has no such cache of its own.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import type * as Program from './program.ts';

export const BUNDLE_NAME = 'program.cjs';
/** Another version of Node finds none, and compiles the source. */
export const BYTECODE_NAME = `program-${process.version}-${process.platform}-${process.arch}.bin`;

/** `folder` holds both files. The script gains bytecode as the program runs. */
export function loadBundle(folder: URL): { program: typeof Program; script: Script } {
  const [bundle, bytecode] = [new URL(BUNDLE_NAME, folder), new URL(BYTECODE_NAME, folder)];
  const source = readFileSync(bundle, 'utf8');
  const script = new Script(`(function (module, require, bundleUrl) {${source}\n})`, {
    filename: bundle.href,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  const define = script.runInThisContext() as (module: object, load: object, url: string) => void;
  const module = { exports: {} as typeof Program };
  define(module, createRequire(bundle), bundle.href);
  return { program: module.exports, script };
}
