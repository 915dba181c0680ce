/** The options that say which reports to write. */
import type { Command } from 'commander';
import { outputPath } from './parsers.ts';

/** Each is a flag that takes a file. */
export const OUTPUTS = {
  html: 'one self-contained page, for the ticket',
  md: 'Markdown, short enough for a comment',
  json: 'the report as data',
  msgpack: 'the report with its pictures, for "panelscope report" and "diff"',
  junit: 'the checks as JUnit XML, for CI',
  csv: 'the register log',
  dts: 'a panel-timing node for a Linux device tree',
  drm: 'a drm_display_mode for a Linux driver',
} as const;

export type OutputName = keyof typeof OUTPUTS;

export interface OutputFlags extends Readonly<Partial<Record<OutputName, string>>> {
  readonly verbose?: boolean;
  readonly strict?: boolean;
}

export function addOutputOptions(command: Command): Command {
  command.optionsGroup('Outputs (any number at once; - is standard output):');
  for (const [name, purpose] of Object.entries(OUTPUTS)) {
    command.option(`--${name} <file>`, purpose, outputPath);
  }
  return command
    .optionsGroup('Options:')
    .option('-v, --verbose', 'print every check, place, write and assumption')
    .option('--strict', 'exit 1 on warnings and inconclusive results too');
}
