/** What a test may need beyond a bare clone. Under CI, a missing tool is a failure, not a skip. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, type TestContext } from 'vitest';

/** The path of a program on PATH; skips the test where there is none. */
export function requireTool(context: TestContext, name: string): string {
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((candidate) => existsSync(candidate));
  if (path) return path;
  if (process.env.PANELSCOPE_REQUIRE_TOOLS) throw new Error(`${name} is not installed`);
  return context.skip(`${name} is not installed`);
}

/** The folder that holds `reference/` and `corpus/`, captures made outside this project. */
export const outsideCaptures = process.env.PANELSCOPE_CAPTURES;

/** A path within that folder; skips the test where it is not set. */
export function requireOutsideCapture(context: TestContext, path: string): string {
  if (!outsideCaptures) return context.skip('PANELSCOPE_CAPTURES is not set');
  return join(outsideCaptures, path);
}

/** A folder that is removed after the file's tests. Call it at the top of a test file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'panelscope-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
