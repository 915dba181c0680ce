/** Assembles scan-kernel.wat into the module that is committed beside it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import loadWabt from 'wabt';

const folder = new URL('../../captures/blocks/', import.meta.url);

export async function assembleKernel(): Promise<string> {
  const text = readFileSync(new URL('scan-kernel.wat', folder), 'utf8');
  const module = (await loadWabt()).parseWat('scan-kernel.wat', text, { simd: true });
  module.validate();
  return Buffer.from(module.toBinary({}).buffer).toString('base64');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const lines = (await assembleKernel()).match(/.{1,96}/g) ?? [];
  writeFileSync(
    new URL('scan-kernel.generated.ts', folder),
    '/** scan-kernel.wat in base64, as `npm run build:kernel` assembles it. Do not edit. */\n' +
      `export const SCAN_KERNEL = \`\n${lines.join('\n')}\`;\n`,
  );
}
