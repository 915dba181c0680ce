/** The options that say which reports to write. */
import type { Command } from 'commander';
import { initFormatOption, type InitOutFlags } from './init-format.ts';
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
  initOut: 'the init with its delays: .c, .txt for panel-mipi-dbi, .yaml for ESPHome',
} as const;

export type OutputName = keyof typeof OUTPUTS;

export interface OutputFlags extends Readonly<Partial<Record<OutputName, string>>>, InitOutFlags {
  readonly verbose?: boolean;
  readonly strict?: boolean;
}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

const HEADING = 'Outputs (any number at once; - is standard output):';

/** For a command that has a capture to draw frames from. */
export function addFramesAndOutputs(command: Command): Command {
  command.optionsGroup(HEADING).option('--frames <dir>', 'one PNG per frame', outputPath);
  return addOutputOptions(command);
}

export function addOutputOptions(command: Command): Command {
  command.optionsGroup(HEADING);
  for (const [name, purpose] of Object.entries(OUTPUTS)) {
    command.option(`${flagOf(name)} <file>`, purpose, outputPath);
  }
  return command
    .addOption(initFormatOption())
    .optionsGroup('Options:')
    .option('-v, --verbose', 'print every check, place, write and assumption')
    .option('--strict', 'exit 1 on warnings and inconclusive results too');
}
