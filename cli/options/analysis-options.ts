/** The flags of the options that decide how a capture is read and what an analysis finds. */
import { type Command, Option } from 'commander';
import {
  type FlagValues,
  OPTION_GROUPS,
  type OptionName,
  OPTIONS,
} from '../../decoders/options/options.ts';
import { TEXT_OR_FILE, type ValueKind } from '../../decoders/options/values.ts';
import { parserOf } from './parsers.ts';

export interface AnalysisFlags extends FlagValues {
  readonly panel?: string;
  readonly config?: string;
}

/** Its value goes by the library's name, so that what was parsed can be passed on as it is. */
export function flagFor(name: OptionName, help = OPTIONS[name][2]): Option {
  const [usage, kind] = OPTIONS[name];
  const flag = new Option(usage, help).argParser(parserOf(kind as ValueKind<unknown>));
  return Object.assign(flag, { attributeName: () => name });
}

export function addAnalysisOptions(command: Command): Command {
  addGroup(command, 'The panel and the bench:', OPTION_GROUPS.bench);
  command.option('--config <file>', 'a YAML or JSON file of these options; flags win');
  addGroup(command, 'The host’s own configuration:', OPTION_GROUPS.host);
  addGroup(command, 'The picture:', OPTION_GROUPS.picture);
  addGroup(command, 'A bus with no profile:', OPTION_GROUPS.noProfile);
  return addCaptureOptions(command);
}

export function addCaptureOptions(command: Command): Command {
  addGroup(command, 'Reading the capture:', OPTION_GROUPS.reading);
  return command.optionsGroup('Options:');
}

function addGroup(command: Command, heading: string, group: object): void {
  command.optionsGroup(heading);
  for (const name of Object.keys(group)) command.addOption(flagFor(name as OptionName));
}

/** Matches the parts of an option's text that may name a file. */
export function pathsOf(name: string): RegExp | undefined {
  if (name === 'config') return TEXT_OR_FILE.paths;
  return name in OPTIONS ? OPTIONS[name as OptionName][1].paths : undefined;
}

/** The values that may name a file to read. */
export function inputsOf(flags: AnalysisFlags): string[] {
  return Object.entries(flags).flatMap(([name, text]) => {
    const paths = pathsOf(name);
    return paths ? [String(text), ...(String(text).match(paths) ?? [])] : [];
  });
}
