/** What a test may need beyond a bare clone. Under CI, a missing tool is a failure, not a skip. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, type TestContext } from 'vitest';
import { findTool, outsideCaptures } from './tools.ts';

/** The path of a program on PATH; skips the test where there is none. */
export function requireTool(context: TestContext, name: string): string {
  const path = findTool(name);
  if (path) return path;
  if (process.env.PANELSCOPE_REQUIRE_TOOLS) throw new Error(`${name} is not installed`);
  return context.skip(`${name} is not installed`);
}

/** A path among the outside captures; skips the test where it is not set. */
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
