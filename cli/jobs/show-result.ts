/** Ends a quick command: its text on the terminal, and its data wherever `--json` says. */
import { checkDestinations } from '../files/destinations.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { toJson } from '../terminal/text.ts';

export interface JsonFlag {
  readonly json?: string;
}

interface Result {
  readonly text: string;
  readonly data: unknown;
  /** The files that must not be overwritten. */
  readonly inputs: readonly string[];
}

export async function showResult(
  { text, data, inputs }: Result,
  { json }: JsonFlag,
  io: Io,
): Promise<void> {
  if (json !== undefined) {
    checkDestinations([{ flag: '--json', path: json }], inputs);
    await writeOutput(json, toJson(data), io);
  }
  if (json !== STANDARD_STREAM) await print(io.stdout, text);
}
