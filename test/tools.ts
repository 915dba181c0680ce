/** Finds what tests may need beyond a bare clone. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const TOOLS = ['sigrok-cli', 'iverilog', 'chromium', 'dtc'];

export function findTool(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** The folder that holds `reference/` and `corpus/`, captures made outside this project. */
export const outsideCaptures = process.env.PANELSCOPE_CAPTURES;

/** The arguments with which Node runs this project's sources. */
export const LOAD_TYPESCRIPT = ['--import', './test/load-typescript.js'];
