/**
 * Lets Node load TypeScript. Unlike tsx, it does not rename each function as it is made, which
 * slows code that makes many.
 */
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';

export async function load(url, context, nextLoad) {
  if (!/^file:[^?]*\.ts(\?|$)/.test(url)) return nextLoad(url, context);
  const sourcefile = fileURLToPath(url);
  const options = {
    sourcefile,
    loader: 'ts',
    target: 'node20.19',
    sourcemap: 'inline',
    sourcesContent: false,
  };
  const { code } = await transform(await readFile(sourcefile), options);
  return { format: 'module', source: code, shortCircuit: true };
}
