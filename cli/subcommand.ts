/** What each file in `commands/` provides. */
import type { Command } from 'commander';
import type { Io } from './io.ts';

/** 0: no check failed. 1: a check failed, or two things differ. 2: the job could not be done. */
export type ExitCode = 0 | 1 | 2;

/** Each job declares the flags that its command defines. */
type Job = (args: readonly string[], flags: never, io: Io) => Promise<ExitCode>;

export interface Subcommand {
  /** Its name, arguments, options and help. This runs at every start, so it must stay cheap. */
  define(): Command;
  /** Shown under its help and in the manual: a command line, then what it does. */
  readonly examples: readonly (readonly [string, string])[];
  /** Imports its work from `jobs/`, only once it is to run. */
  loadJob(): Promise<Job>;
}
