/** Finds a panel by its built-in id or the path of its profile. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { InputError } from '../../captures/input-error.ts';
import { builtInIds, builtInPath, type PanelKind } from './built-ins.ts';
import type { Panel } from './panel.ts';

/** The profile of the commands that all DCS controllers share. */
export const STANDARD_COMMANDS = 'dcs';

const builtIns = new Map<string, Promise<Panel>>();

export async function loadPanel(idOrPath: string): Promise<Panel> {
  const ids = builtInIds();
  const id = idOrPath.toLowerCase();
  if (ids.includes(id)) return loadBuiltIn(id);
  if (existsSync(idOrPath)) return parse(idOrPath);
  // Modules are sold with and without their controller's last letters.
  const alike = ids.filter((known) => known.startsWith(id) || id.startsWith(known));
  throw new InputError(
    `"${idOrPath}" is neither a built-in panel nor a profile file.`,
    `${alike.length === 1 ? `Did you mean ${alike[0]}? ` : ''}Use one of ${ids.join(', ')}, or the path of a YAML profile.`,
  );
}

export function builtInPanels(): Promise<Panel[]> {
  return Promise.all(builtInIds().map(loadBuiltIn));
}

export function builtInsOf(kind: PanelKind): Promise<Panel[]> {
  return Promise.all(builtInIds(kind).map(loadBuiltIn));
}

function loadBuiltIn(id: string): Promise<Panel> {
  const panel = builtIns.get(id) ?? readBuiltIn(id);
  builtIns.set(id, panel);
  return panel;
}

/** The build leaves validated JSON beside each profile, which spares loading yaml and zod. */
async function readBuiltIn(id: string): Promise<Panel> {
  const compiled = builtInPath(id, 'json');
  if (!existsSync(compiled)) return parse(builtInPath(id, 'yaml'));
  return JSON.parse(await readFile(compiled, 'utf8')) as Panel;
}

async function parse(path: string): Promise<Panel> {
  const { readProfile } = await import('./profile/read-profile.ts');
  return readProfile(path);
}
