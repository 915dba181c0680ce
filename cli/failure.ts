/** Tells the user why a job could not be done, and whose fault that is. */
import { InputError } from '../captures/input-error.ts';
import type { Io } from './io.ts';
import { plainLines } from './terminal/text.ts';

export function printFailure(error: unknown, io: Io): void {
  io.stderr.write(plainLines(`error: ${explain(error, io)}\n`));
}

export function explain(error: unknown, { env }: Io): string {
  if (error instanceof InputError) return error.message;
  const detail = error instanceof Error && env.PANELSCOPE_DEBUG ? error.stack : undefined;
  return [
    `panelscope hit a bug of its own: ${detail ?? String(error)}`,
    'Please report it with the command and the capture. PANELSCOPE_DEBUG=1 shows where it happened.',
  ].join('\n');
}
