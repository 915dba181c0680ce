/** Runs sigrok-cli, without a shell, and never for longer than it was given. */
import { spawn } from 'node:child_process';
import { InputError } from '../input-error.ts';

const KILL_AFTER_MS = 2000;
const MAX_OUTPUT_LENGTH = 1 << 20;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

interface RunOptions {
  readonly timeoutMs: number;
  /** Ends the program early. */
  readonly signal?: AbortSignal;
  /** A file descriptor that takes its standard output directly. */
  readonly outputFile?: number;
  /** Ends a `--continuous` run as a key press would, which lets the driver stop its device. */
  readonly keyPress?: AbortSignal;
}

export interface Exit {
  readonly ending: 'finished' | 'failed' | 'timed out' | 'interrupted';
  readonly stdout: string;
  /** Its last words on standard error, on one line. */
  readonly complaint: string;
}

/** sigrok-cli or the device would not do what was asked, as opposed to being stopped. */
export class Refusal extends InputError {}

export class SigrokCli {
  readonly #program: string;

  /** Without `path`, PANELSCOPE_SIGROK_CLI says where it is, or else PATH. */
  constructor(
    path?: string,
    private readonly env: NodeJS.ProcessEnv = process.env,
  ) {
    this.#program = path ?? (env.PANELSCOPE_SIGROK_CLI || 'sigrok-cli');
  }

  /** Its standard output, if it finishes. `purpose` completes "sigrok-cli could not". */
  async ask(
    purpose: string,
    remedy: string,
    args: readonly string[],
    options: RunOptions,
  ): Promise<string> {
    const outcome = await this.run(args, options);
    if (outcome.ending === 'finished') return outcome.stdout;
    const lead = `sigrok-cli could not ${purpose}`;
    if (outcome.ending === 'failed') throw new Refusal(`${lead}: ${outcome.complaint}`, remedy);
    const ending = outcome.ending === 'interrupted' ? 'was interrupted' : outcome.ending;
    throw new InputError(`${lead}: it ${ending}.`, remedy);
  }

  run(
    args: readonly string[],
    { timeoutMs, signal, outputFile, keyPress }: RunOptions,
  ): Promise<Exit> {
    return new Promise((resolve, reject) => {
      const child = spawn(this.#program, args, {
        env: this.env,
        stdio: [keyPress ? 'pipe' : 'ignore', outputFile ?? 'pipe', 'pipe'],
      });
      // It may have ended by itself already.
      child.stdin?.on('error', () => undefined);
      keyPress?.addEventListener('abort', () => child.stdin?.end('\n'));
      let stdout = '';
      let stderr = '';
      child.stdout
        ?.setEncoding('utf8')
        .on('data', (text: string) => (stdout = (stdout + text).slice(0, MAX_OUTPUT_LENGTH)));
      child.stderr
        ?.setEncoding('utf8')
        .on('data', (text: string) => (stderr = (stderr + text).slice(-MAX_OUTPUT_LENGTH)));

      let stoppedAs: Exit['ending'] | undefined;
      const timers = [setTimeout(stop, Math.min(timeoutMs, LONGEST_TIMER_MS), 'timed out')];
      function stop(ending: Exit['ending']): void {
        stoppedAs ??= ending;
        child.kill();
        timers.push(setTimeout(kill, KILL_AFTER_MS));
      }
      function kill(): void {
        child.kill('SIGKILL');
        // If it is a script, a program that it started may hold the pipes open.
        for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
      }
      function interrupt(): void {
        stop('interrupted');
      }
      if (signal?.aborted) interrupt();
      signal?.addEventListener('abort', interrupt);
      process.once('exit', kill);

      child.on('error', (error) => {
        reject(this.#missing(error));
      });
      child.on('close', (code, killedBy) => {
        timers.forEach(clearTimeout);
        signal?.removeEventListener('abort', interrupt);
        process.off('exit', kill);
        // Ctrl-C reaches it straight from the terminal, maybe before it reaches us.
        const ending =
          stoppedAs ?? (killedBy === 'SIGINT' ? 'interrupted' : code === 0 ? 'finished' : 'failed');
        const lastWords = stderr.trim().split('\n').slice(-3).join(' ').slice(-400);
        const status = killedBy
          ? `it was ended by ${killedBy}.`
          : `it exited with status ${code ?? 0}.`;
        resolve({ ending, stdout, complaint: lastWords || (ending === 'failed' ? status : '') });
      });
    });
  }

  #missing({ code = 'error' }: NodeJS.ErrnoException): InputError {
    const absent =
      this.#program === 'sigrok-cli' ? 'is not installed, or not on PATH' : 'does not exist';
    const problem = code === 'ENOENT' ? absent : `cannot be run (${code})`;
    return new InputError(
      `${this.#program} ${problem}.`,
      'Install sigrok-cli ("apt install sigrok-cli", "brew install sigrok-cli", or from sigrok.org/wiki/Downloads), or say where it is with --sigrok-cli or PANELSCOPE_SIGROK_CLI.',
    );
  }
}
