/** Ends a command that has no report: its text on the terminal, its data wherever `--json` says. */
import { checkDestinations } from '../files/destinations.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { toJson } from '../terminal/text.ts';

export interface JsonFlag {
  readonly json?: string;
}

/** Call it first, with the files that must not be overwritten. */
export async function checkJson({ json }: JsonFlag, inputs: readonly string[]): Promise<void> {
  if (json !== undefined) await checkDestinations([{ flag: '--json', path: json }], inputs);
}

export async function showResult(
  text: string,
  data: unknown,
  { json }: JsonFlag,
  io: Io,
): Promise<void> {
  if (json !== undefined) await writeOutput(json, toJson(data), io);
  if (json !== STANDARD_STREAM) await print(io.stdout, text);
}
