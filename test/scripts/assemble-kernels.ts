/** Compiles each AssemblyScript kernel into the module that is committed beside its source. */
import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { main } from 'assemblyscript/asc';
import { globSync } from 'tinyglobby';

const ROOT = join(import.meta.dirname, '../..');
const ENDING = '.as.ts';
/** No runtime and no data of its own, so that it may work on any memory. */
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';

/** Each without its ending. */
export const KERNELS = globSync(`{captures,decoders}/**/*-kernel${ENDING}`, { cwd: ROOT })
  .map((path) => join(ROOT, path.slice(0, -ENDING.length)))
  .sort();

/** The text of `PATH.generated.ts`. */
export async function assemble(path: string): Promise<string> {
  const name = basename(path);
  let base64 = '';
  const { error, stderr } = await main(
    [name + ENDING, '--baseDir', dirname(path), '-o', 'kernel.wasm', ...FLAGS.split(' ')],
    { writeFile: (_, binary) => void (base64 = Buffer.from(binary).toString('base64')) },
  );
  if (error) throw new Error(stderr.toString());
  const lines = base64.match(/.{1,96}/g) ?? [];
  return (
    `/** ${name}${ENDING} in base64, as \`npm run build:kernels\` assembles it. Do not edit. */\n` +
    `export const ${name.toUpperCase().replaceAll('-', '_')} = \`\n${lines.join('\n')}\`;\n`
  );
}

// Names as arguments assemble only those.
if (process.argv[1] === import.meta.filename) {
  const wanted = process.argv.slice(2);
  for (const path of KERNELS) {
    if (wanted.length === 0 || wanted.includes(basename(path)))
      writeFileSync(`${path}.generated.ts`, await assemble(path));
  }
}
