/** Assembles each WebAssembly kernel into the module that is committed beside its source. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import loadWabt from 'wabt';

export const KERNELS = [
  'captures/blocks/scan-kernel',
  'decoders/buses/pixel/latch-kernel',
  'decoders/buses/strobe/burst-kernel',
].map((path) => join(import.meta.dirname, '../..', path));

/** The text of `PATH.generated.ts`, for the source `PATH.wat`. */
export async function assemble(path: string): Promise<string> {
  const name = basename(path);
  const module = (await loadWabt()).parseWat(name, readFileSync(`${path}.wat`, 'utf8'), {
    simd: true,
  });
  module.validate();
  const lines =
    Buffer.from(module.toBinary({}).buffer)
      .toString('base64')
      .match(/.{1,96}/g) ?? [];
  return (
    `/** ${name}.wat in base64, as \`npm run build:kernels\` assembles it. Do not edit. */\n` +
    `export const ${name.toUpperCase().replace('-', '_')} = \`\n${lines.join('\n')}\`;\n`
  );
}

if (process.argv[1] === import.meta.filename) {
  for (const path of KERNELS) writeFileSync(`${path}.generated.ts`, await assemble(path));
}
