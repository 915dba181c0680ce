/** Where the profiles that ship with the package are. Each YAML file in these folders is a panel. */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BUILT_IN_FOLDER = fileURLToPath(new URL('built-in', import.meta.url));

/** Apart, so that a run can load one kind without reading the other. */
const FOLDERS = { video: BUILT_IN_FOLDER, controller: join(BUILT_IN_FOLDER, 'controllers') };

export type PanelKind = keyof typeof FOLDERS;

export function builtInIds(kind?: PanelKind): string[] {
  return (kind ? [FOLDERS[kind]] : Object.values(FOLDERS))
    .flatMap((folder) => readdirSync(folder))
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => basename(name, '.yaml'))
    .sort();
}

export function builtInPath(id: string, ending: 'yaml' | 'json'): string {
  const kind = builtInIds('video').includes(id) ? 'video' : 'controller';
  return join(FOLDERS[kind], `${id}.${ending}`);
}
