/** Renders a saved report again. */
import { checkDestinations } from '../files/destinations.ts';
import { readSavedReport } from '../files/saved-report.ts';
import type { Io } from '../io.ts';
import type { OutputFlags } from '../options/output-options.ts';
import type { ExitCode } from '../subcommand.ts';
import { outputsOf, present } from './outputs.ts';

export async function renderSaved(
  [path]: readonly string[],
  flags: OutputFlags,
  io: Io,
): Promise<ExitCode> {
  await checkDestinations(outputsOf(flags), [path]);
  return present(await readSavedReport(path), flags, io);
}
