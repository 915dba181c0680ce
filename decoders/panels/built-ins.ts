/** Where the profiles that ship with the package are. Each YAML file in the folder is a panel. */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BUILT_IN_FOLDER = fileURLToPath(new URL('built-in', import.meta.url));

export function builtInIds(): string[] {
  const profiles = readdirSync(BUILT_IN_FOLDER).filter((name) => name.endsWith('.yaml'));
  return profiles.map((name) => basename(name, '.yaml')).sort();
}

export function builtInPath(id: string, ending: 'yaml' | 'json'): string {
  return join(BUILT_IN_FOLDER, `${id}.${ending}`);
}
