/** A build step: copies the built-in profiles into dist, each with its validated JSON beside it. */
import { cp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BUILT_IN_FOLDER } from './built-ins.ts';
import { builtInPanels } from './load.ts';

const target = fileURLToPath(new URL('../../dist/decoders/panels/built-in', import.meta.url));

await cp(BUILT_IN_FOLDER, target, { recursive: true });
for (const panel of await builtInPanels()) {
  await writeFile(join(target, `${panel.id}.json`), JSON.stringify(panel));
}
