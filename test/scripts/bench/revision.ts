/** Builds another revision of this repository, to measure beside the present one. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER } from './inputs.ts';

export const ROOT = join(import.meta.dirname, '../../..');

/** Returns the path of its command line. It is built once, with the present dependencies. */
export function builtRevision(revision: string): string {
  const git = (...args: string[]): Buffer =>
    execFileSync('git', args, { cwd: ROOT, maxBuffer: Infinity });
  const commit = git('rev-parse', '--verify', `${revision}^{commit}`).toString().trim();
  const folder = join(FOLDER, commit);
  const cli = join(folder, 'dist/main.js');
  if (existsSync(cli)) return cli;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x'], { cwd: folder, input: git('archive', commit) });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  execFileSync(process.execPath, [...process.execArgv, 'build.config.ts'], { cwd: folder });
  return cli;
}
