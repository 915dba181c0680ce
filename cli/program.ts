/** Parses the arguments and runs one subcommand. */
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { OPTIONS } from '../decoders/options/options.ts';
import { analyze } from './commands/analyze.ts';
import { capture } from './commands/capture.ts';
import { cut } from './commands/cut.ts';
import { devices } from './commands/devices.ts';
import { diff } from './commands/diff.ts';
import { info } from './commands/info.ts';
import { panels } from './commands/panels.ts';
import { regs } from './commands/regs.ts';
import { report } from './commands/report.ts';
import { timing } from './commands/timing.ts';
import { view } from './commands/view.ts';
import { printFailure } from './failure.ts';
import type { Io } from './io.ts';
import type { ExitCode, Subcommand } from './subcommand.ts';
import { plainLines } from './terminal/text.ts';

/** In the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  analyze,
  view,
  info,
  report,
  diff,
  cut,
  regs,
  timing,
  panels,
  devices,
  capture,
];

const EPILOGUE = `
Start with:
  panelscope analyze board.sr                     the picture and the timing
  panelscope analyze board.sr --panel a027dn02    and what the datasheet forbids

Exit status: 0 no check failed, 1 a check failed, 2 the job could not be done.`;

export async function main(): Promise<void> {
  process.exitCode = await run(process.argv.slice(2), process, () => {
    // Left to grow, the young generation adds 30 MB over a long capture and gains next to no time.
    // A changed flag voids the bytecode of Node's own modules, so the job loads those first.
    setFlagsFromString('--semi-space-growth-factor=1');
  });
}

export async function run(
  argv: readonly string[],
  io: Io,
  onLoaded?: () => void,
): Promise<ExitCode> {
  // A failed write is reported to its callback; a closed pipe needs no report at all.
  for (const stream of [io.stdout, io.stderr]) stream.on('error', () => undefined);

  let exitCode: ExitCode = 0;
  const program = createProgram(io);
  for (const subcommand of SUBCOMMANDS) {
    const command = subcommand.define().copyInheritedSettings(program);
    command
      .showHelpAfterError(`Run "panelscope ${command.name()} --help" for options and examples.`)
      .addHelpText('after', examplesOf(subcommand))
      .action(async () => {
        const job = await subcommand.loadJob();
        onLoaded?.();
        exitCode = await job(command.args, (await flagsOf(command)) as never, io);
      });
    program.addCommand(command);
  }

  try {
    await program.parseAsync(argv, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    printFailure(error, io);
    return 2;
  }
}

/**
 * A command's flags, over those in its `--config` file. The file may hold any option of `analyze`,
 * so that one file serves every command; each takes those that it shares.
 */
async function flagsOf(command: Command): Promise<object> {
  const given = command.opts<{ config?: string }>();
  if (given.config === undefined) return given;
  const { readConfig } = await import('./options/config-file.ts');
  const configured = Object.entries(await readConfig(given.config, analyze.define().options));
  // The file's --json is the analysis's, not that of `diff`.
  const taken = configured.filter(([name]) => name in OPTIONS || command.name() === 'analyze');
  return { ...Object.fromEntries(taken), ...given };
}

function createProgram(io: Io): Command {
  const manifest = createRequire(import.meta.url)('panelscope/package.json') as { version: string };
  return new Command('panelscope')
    .description(
      'Reads a logic-analyzer capture of an LCD panel’s bus: the picture that was sent, ' +
        'the datasheet limits that were broken, the registers that were written.',
    )
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(text),
      outputError: (text, write) => {
        write(plainLines(text));
      },
    })
    .showHelpAfterError('Run "panelscope analyze FILE" on a capture, or "panelscope --help".')
    .addHelpText('after', EPILOGUE);
}

function examplesOf({ examples }: Subcommand): string {
  const blocks = examples.map(([line, purpose]) => `  ${line}\n      ${purpose}`);
  return `\nExamples:\n${blocks.join('\n')}`;
}
