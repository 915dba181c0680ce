/** Keeps the pages that come from the profiles current. Running it with `-u` rewrites them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { scopeOf } from '../../../cli/reports/terminal/panel-sheet.ts';
import { builtInIds, builtInPath } from '../../../decoders/panels/built-ins.ts';
import { builtInsOf, loadPanel } from '../../../decoders/panels/load.ts';
import { PARAMETERS } from '../../../decoders/panels/parameters.ts';
import { profileSchema } from '../../../decoders/panels/profile/schema.ts';
import { type PanelSheet, sheetOf } from '../../../decoders/panels/sheet.ts';
import { runCli } from '../../cli/run-cli.ts';
import { scratchFolder } from '../../environment.ts';
import { FIXTURE } from './profiles.ts';

const folder = scratchFolder();
const manual = readFileSync(new URL('../../../docs/profiles.md', import.meta.url), 'utf8');

type Schema = z.core.JSONSchema.BaseSchema;

/** A single file may leave out whatever it inherits, and remove any entry with null. */
function asOneFile(schema: Schema): Schema {
  const entry = (value: Schema): Schema => ({ anyOf: [asOneFile(value), { type: 'null' }] });
  const each = (map: object | undefined, change: (value: Schema) => Schema) =>
    map &&
    Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value as Schema)]));
  const { properties, additionalProperties: others, $defs } = schema;
  return {
    ...schema,
    required: undefined,
    properties: each(properties, entry),
    additionalProperties: typeof others === 'object' ? entry(others) : others,
    $defs: each($defs, asOneFile),
  };
}

const schemaText = await format(
  JSON.stringify({
    title: 'panelscope panel profile, format 1',
    ...asOneFile(z.toJSONSchema(profileSchema, { io: 'input', reused: 'ref' })),
    required: ['formatVersion'],
  }),
  { parser: 'json', printWidth: 160 },
);

it('ships the JSON Schema of a profile', async () => {
  await expect(schemaText).toMatchFileSnapshot('../../../docs/profile.schema.json');
});

it('has a JSON Schema that takes whole and partial profiles, but no misspelt key', () => {
  const schema = z.fromJSONSchema(JSON.parse(schemaText) as Schema);
  const accepts = (text: string) => schema.safeParse(parse(text, { merge: true })).success;
  for (const file of [FIXTURE, ...builtInIds().map((id) => builtInPath(id, 'yaml'))]) {
    expect(accepts(readFileSync(file, 'utf8')), file).toBe(true);
  }
  expect(accepts('{ formatVersion: 1, limits: { power: null } }')).toBe(true);
  expect(accepts('{ formatVersion: 1, limits: { power: { row: {} } } }')).toBe(false);
});

const INTRODUCTION = `# Panels

What is checked, what is assumed and what cannot be checked, for each built-in panel.
\`panelscope panels ID\` prints every limit with its figures and source, and every register.
[profiles.md](profiles.md) shows how to override any of it, and how to add a panel.

- A limit fails when it is broken. One marked _typical_ has no minimum or maximum in the datasheet, and one marked
  _assumed_ is not printed there: both only warn.
- [profiles.md](profiles.md#2-limits) defines the parameters.
- Beside these limits, the mode, standard, polarities and porches on the wire are held against the registers, and
  each transfer against the panel’s word and register map.
- Back porches count from the leading edge of the sync, pulse included, and an odd field is one whose VSYNC comes
  with HSYNC.
- The profiles are read from the datasheets’ text, without their figures, and have been tried on simulated
  captures, but for a real init each of the ST7735 and the ST7701S.

This page is generated from the profiles by \`npx vitest run test/decoders/panels -u\`.`;

const list = (items: readonly string[]) =>
  items.map((item) => `- ${item}`).join('\n') || 'Nothing more.';

function chapter({
  id,
  name,
  modes,
  tables,
  serial,
  registers,
  assumptions,
  notChecked,
}: PanelSheet): string {
  const scopes = new Map<string, Set<string>>();
  for (const table of tables) {
    const titles = scopes.get(scopeOf(table)) ?? new Set();
    for (const { parameter, min, max, assumption } of table.rows) {
      const mark = assumption ? ' (_assumed_)' : (min ?? max) === null ? ' (_typical_)' : '';
      titles.add(`\`${parameter}\`${mark}`);
    }
    scopes.set(scopeOf(table), titles);
  }
  return [
    `## ${name}`,
    [
      `\`--panel ${id}\`. Modes: ${modes.map((mode) => `\`${mode.id}\``).join(', ')}.`,
      `The serial word is \`${serial?.word}\`, and ${registers.length} registers are described.`,
    ].join('\n'),
    '### Checked',
    list([...scopes].map(([scope, titles]) => `**${scope}:** ${[...titles].join(', ')}`)),
    '### Assumed',
    list(assumptions),
    '### Not checked',
    list(notChecked),
  ].join('\n\n');
}

/** One table for all, and under it only what each adds to the standard commands. */
function controllersChapter(sheets: readonly PanelSheet[]): string {
  const standard = sheets.find(({ id }) => id === 'dcs');
  const chips = sheets.filter((sheet) => sheet !== standard);
  const rowOf = ({ id, controller: { buses, memory, commands }, modes, tables }) => {
    const depths = (...names) =>
      [...new Set(names.flatMap((bus) => buses[bus]?.depths ?? []))].join(', ') || 'none';
    const rows = tables.flatMap(({ rows }) => rows);
    const having = (key) => rows.filter((row) => row[key]).length;
    const port = [
      ...new Set(modes.map(({ encoding }) => (encoding === 'rgb24' ? 'parallel' : '6-bit'))),
    ];
    const size = memory ? `${memory.width} × ${memory.height}` : 'none';
    const cells = [
      size,
      depths('3-line', '4-line'),
      depths('8080'),
      port.join(', ') || 'none',
      commands.length,
      rows.length,
      having('assumption'),
      having('exceeded'),
    ];
    return `| \`${id}\` | ${cells.join(' | ')} |`;
  };
  const remarks = (sheet, inherited = []) =>
    list(
      [
        ['Assumed', sheet.assumptions],
        ['Not checked', sheet.notChecked],
      ].flatMap(([title, texts]) => {
        const own = texts.filter((text) => !inherited.includes(text));
        return own.length > 0 ? `**${title}:** ${own.join(' ')}` : [];
      }),
    );
  return [
    '## DCS controllers',
    'Each is checked for its bus timing, waits, parameters, windows and depths, and its RGB port against its init: [controllers.md](controllers.md) has the causes. A limit that working boards are known to exceed only warns. `dcs` has the standard commands alone.',
    [
      '| Panel | Memory | Bits over SPI | Bits over 8080 | RGB port | Commands | Limits | Assumed | Exceeded |',
      `|${' --- |'.repeat(9)}`,
      ...chips.map(rowOf),
    ].join('\n'),
    `Not checked on any: ${standard.notChecked.join(' ')}`,
    ...chips.flatMap((sheet) => [`### ${sheet.name}`, remarks(sheet, standard.notChecked)]),
  ].join('\n\n');
}

it('lists what each panel checks and assumes', async () => {
  const sheetsOf = async (kind) => (await builtInsOf(kind)).map(sheetOf);
  const chapters = [
    ...(await sheetsOf('video')).map(chapter),
    controllersChapter(await sheetsOf('controller')),
  ];
  const text = await format([INTRODUCTION, ...chapters].join('\n\n'), { parser: 'markdown' });
  await expect(text).toMatchFileSnapshot('../../../docs/panels.md');
});

it('has a manual whose examples load, each step added to those before', async () => {
  const profiles: string[] = [];
  for (const [, block] of manual.matchAll(/```yaml\n([^]*?)```/g)) {
    const before = block.includes('formatVersion') ? '' : (profiles.at(-1) ?? '');
    const addsSettings = block.startsWith('settings:');
    profiles.push(addsSettings ? before.replace('settings:\n', block) : before + block);
  }
  expect(profiles.length).toBeGreaterThan(3);
  for (const profile of profiles) {
    writeFileSync(join(folder, 'example.yaml'), profile);
    const { modes, controller } = await loadPanel(join(folder, 'example.yaml'));
    expect(controller?.commands ?? modes).not.toEqual([]);
  }
});

it('has a manual whose controller decodes as it says', async () => {
  const [, init, volts] = /regs --panel ex9000.yaml "(.*)"` names its VCOM as (.* V)/.exec(manual);
  const path = join(folder, 'ex9000.yaml');
  writeFileSync(path, /```yaml\n([^`]*extends: dcs[^`]*)```/.exec(manual)[1]);
  expect((await runCli(['regs', '--panel', path, init])).stdout).toContain(`VCOM = ${volts}`);
});

it('has a manual that names every parameter and setting', () => {
  const names = [...Object.keys(PARAMETERS), ...Object.keys(profileSchema.shape.settings.shape)];
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
