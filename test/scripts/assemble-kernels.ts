/** Compiles each WebAssembly kernel into the module that is committed beside its source. */
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { globSync } from 'tinyglobby';

const ROOT = join(import.meta.dirname, '../..');

/** Each without its ending, `.as.ts`. */
export const KERNELS = globSync('{captures,decoders}/**/*-kernel.as.ts', { cwd: ROOT })
  .map((path) => join(ROOT, path.replace('.as.ts', '')))
  .sort();

/** No runtime and no data of its own, so that it may work on any memory. */
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';

async function compile(path: string): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main(
    [basename(path), '--baseDir', join(path, '..'), '-o', 'kernel.wasm', ...FLAGS.split(' ')],
    {
      writeFile: (_, contents) => {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  return binary;
}

/** The text of `PATH.generated.ts`. */
export async function assemble(path: string): Promise<string> {
  const source = `${path}.as.ts`;
  const binary = await compile(source);
  const lines =
    Buffer.from(binary)
      .toString('base64')
      .match(/.{1,96}/g) ?? [];
  return (
    `/** ${basename(source)} in base64, as \`npm run build:kernels\` assembles it. Do not edit. */\n` +
    `export const ${basename(path).toUpperCase().replaceAll('-', '_')} = \`\n${lines.join('\n')}\`;\n`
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
