/** Turns what the operating system says about an output into a problem and its remedy. */
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../captures/input-error.ts';

const REMEDIES: Readonly<Partial<Record<string, string>>> = {
  EACCES: 'Check its permissions, or choose another path.',
  EISDIR: 'Give the name of a file.',
  ENOSPC: 'Free some space, or choose another disk.',
  EROFS: 'Choose a folder that can be written to.',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** An error that did not come from the system is passed on as it is. */
export function writeError(path: string, error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error));
  const known = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0);
  if (!known) return error;
  const [code, reason] = known;
  return new InputError(`Cannot write ${path}: ${reason}.`, REMEDIES[code] ?? 'Check the path.');
}
