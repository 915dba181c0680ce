/** Runs the command line against fake-sigrok-cli.mjs, which says what `behaviour` may hold. */
import { mkdtempSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runCli } from '../cli/run-cli.ts';

export function fakeBench(folder: string, behaviour: Record<string, string> = {}) {
  const FAKE_FOLDER = mkdtempSync(join(folder, 'bench-'));
  const env = {
    PATH: dirname(process.execPath),
    PANELSCOPE_SIGROK_CLI: fileURLToPath(new URL('fake-sigrok-cli.mjs', import.meta.url)),
    FAKE_FOLDER,
    ...behaviour,
  };
  const output = join(FAKE_FOLDER, 'a, b.sr');
  const read = (name: string): string => readFileSync(join(FAKE_FOLDER, name), 'utf8');
  /** The arguments of each run that took samples. */
  const runs = (): string[] =>
    read('calls')
      .split('\n')
      .filter((call) => call.includes(' -C '));
  const capture = (flags: string, driver = 'fx2lafw') =>
    runCli(['capture', '-d', driver, ...flags.split(' '), '-o', output], { env });
  return { env, output, read, runs, capture };
}
