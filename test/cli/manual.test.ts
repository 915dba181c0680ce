/** Makes docs/commands.md from the option parser. Renew it with `npx vitest run test/cli/manual -u`. */
import { readFileSync } from 'node:fs';
import { Command, type Option } from 'commander';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { addAnalysisOptions } from '../../cli/options/analysis-options.ts';
import { addOutputOptions } from '../../cli/options/output-options.ts';
import { SUBCOMMANDS } from '../../cli/program.ts';
import type { Subcommand } from '../../cli/subcommand.ts';

const MANUAL = 'docs/commands.md';
/** What comes before this line is prose, and is left alone. */
const DIVIDER = '<!-- The rest is made from the option parser by test/cli/manual.test.ts. -->';

const SHARED = [
  { title: 'Analysis options', options: addAnalysisOptions(new Command()).options },
  { title: 'Output options', options: addOutputOptions(new Command()).options },
];

const link = (title: string) => `[${title}](#${title.toLowerCase().replace(' ', '-')})`;
const isSame = (a: Option, b: Option) => a.flags === b.flags && a.description === b.description;

function table(heading: string, rows: readonly (readonly [string, string])[]): string {
  const lines = rows.map(
    (row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`,
  );
  return rows.length > 0 ? [`| ${heading} | Meaning |`, '|-|-|', ...lines].join('\n') : '';
}

function optionRows(options: readonly Option[]): [string, string][] {
  return options.map(({ flags, description }) => [`\`${flags}\``, description]);
}

function chapter(command: Command, { examples }: Subcommand): string[] {
  const has = (option: Option) => command.options.some((own) => isSame(own, option));
  const shared = SHARED.filter(({ options }) => options.every(has));
  const own = command.options.filter(
    (option) => !shared.some(({ options }) => options.some((other) => isSame(option, other))),
  );
  const links = shared.map(({ title }) => link(title.toLowerCase()));
  const lines = examples.map(([line, purpose]) => `# ${purpose}\n${line}`);
  return [
    `## ${command.name()}`,
    `\`panelscope ${command.name()} ${command.usage()}\``,
    command.description(),
    table('Argument', [
      ...command.registeredArguments.map((a) => [`\`${a.name()}\``, a.description] as const),
      ...optionRows(own),
    ]),
    links.length > 0 ? `It also takes the ${links.join(' and the ')}.` : '',
    ['```sh', ...lines, '```'].join('\n'),
  ];
}

test('the manual describes every command and option as they are', async () => {
  const commands = SUBCOMMANDS.map((subcommand) => subcommand.define());
  const blocks = [
    readFileSync(MANUAL, 'utf8').split(DIVIDER)[0] + DIVIDER,
    '## All commands',
    table(
      'Command',
      commands.map((command) => [link(command.name()), command.summary()]),
    ),
    ...commands.flatMap((command, i) => chapter(command, SUBCOMMANDS[i])),
    ...SHARED.flatMap(({ title, options }) => [
      `## ${title}`,
      table('Option', optionRows(options)),
    ]),
  ];
  const text = await format(blocks.join('\n\n'), {
    ...(await resolveConfig(MANUAL)),
    filepath: MANUAL,
  });
  await expect(text).toMatchFileSnapshot(`../../${MANUAL}`);
});

test.each(
  SUBCOMMANDS.flatMap((subcommand) => subcommand.examples.map(([line]) => ({ line, subcommand }))),
)('the example "$line" parses', ({ line, subcommand }) => {
  const words = line.slice(line.indexOf('panelscope')).match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
  const command = subcommand.define().exitOverride();
  expect(words[1]).toBe(command.name());
  expect(() => command.parse(words.slice(2), { from: 'user' })).not.toThrow();
});
