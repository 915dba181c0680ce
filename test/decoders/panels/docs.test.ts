/** Keeps the pages that come from the profiles current. Running it with `-u` rewrites them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { builtInIds, builtInPath } from '../../../decoders/panels/built-ins.ts';
import { builtInsOf, loadPanel } from '../../../decoders/panels/load.ts';
import { PARAMETERS } from '../../../decoders/panels/parameters.ts';
import { profileSchema } from '../../../decoders/panels/profile/schema.ts';
import { type PanelSheet, sheetOf, type TableSheet } from '../../../decoders/panels/sheet.ts';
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

The limits of each built-in panel, what its profile assumes, and what a capture cannot check.
\`panelscope panels ID\` adds each limit's datasheet symbol and section, and every register.
[Profiles](profiles.md) defines [the quantities](profiles.md#2-limits), and shows how to override a limit or add a panel.

| In a table | Means |
| --- | --- |
| 50 to 255, ≥ 6, ≤ 6, 960 | A limit. Breaking it fails. |
| (70) | A typical value. Where the datasheet gives nothing else, another value warns. |
| 1 to 254; 1 to 200 | Two of the datasheet's tables give a limit, and both are checked. |
| † | Assumed, as the datasheet does not print it. Breaking it warns. |
| ‡ | Working boards are known to exceed it. Breaking it warns, down to a floor that some profiles set. |

Back porches include the sync pulse. An odd field is one whose VSYNC comes with HSYNC. Beside these limits, the mode,
polarities and porches on the wire are checked against the registers, and each write against the register map.

The profiles were made from the datasheets' text, without the drawings. They have met only simulated captures, apart from
one real capture each of an ST7735 and of an ST7701S's init.

<!-- Made from the profiles by test/decoders/panels/docs.test.ts. -->`;

const list = (items: readonly string[]) =>
  items.map((item) => `- ${item}`).join('\n') || 'Nothing more.';

const table = (titles: readonly string[], rows: readonly string[][]) =>
  [titles, titles.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

type Row = TableSheet['rows'][number];

function valueOf({ parameter, min, typ, max, assumption, exceeded, buses }: Row): string {
  const bounds =
    min === null || max === null
      ? [min !== null && `≥ ${min}`, max !== null && `≤ ${max}`]
      : [min === max ? String(min) : `${min} to ${max}`];
  const typical = typ.length > 0 && `(${typ.join(' or ')})`;
  const marks = [assumption && '†', exceeded && '‡'];
  const bus =
    parameter.startsWith('spi.') &&
    !parameter.startsWith('spi.dc') &&
    buses &&
    `${buses.join(', ')}:`;
  return [bus, ...bounds, typical, ...marks].filter(Boolean).join(' ');
}

/** A row for each quantity. Columns that hold the same are joined. */
function limitTable(columns: readonly (readonly [string, readonly Row[]])[]): string[] {
  const nameOf = ({ parameter, parity, unit }: Row) =>
    `${[PARAMETERS[parameter].title, parity ?? []].flat().join(', ')} (${unit.replace('us', 'µs')})`;
  const order = Object.keys(PARAMETERS);
  const rows = columns
    .flatMap(([, own]) => own)
    .sort((a, b) => order.indexOf(a.parameter) - order.indexOf(b.parameter));
  const names = [...new Set(rows.map(nameOf))];
  const titles = new Map<string, string[]>();
  for (const [title, own] of columns.filter(([, { length }]) => length > 0)) {
    const cells = names
      .map((name) =>
        [...new Set(own.filter((row) => nameOf(row) === name).map(valueOf))].join('; '),
      )
      .join('\n');
    titles.set(cells, [...(titles.get(cells) ?? []), title]);
  }
  const body = names.map((name, at) => [
    name,
    ...[...titles.keys()].map((cells) => cells.split('\n')[at]),
  ]);
  const heads = [...titles.values()].map((joined) => joined.join(', '));
  return rows.length > 0 ? [table(['Limit', ...heads], body)] : [];
}

const isCommon = ({ modes, standard }: TableSheet) => !modes && !standard;
const commonRows = ({ tables }: PanelSheet) => tables.filter(isCommon).flatMap(({ rows }) => rows);
const rowsOfMode = ({ tables }: PanelSheet, mode: string, standard: string | null) =>
  tables
    .filter((one) => !isCommon(one) && (one.modes?.includes(mode) ?? true))
    .filter((one) => one.standard === null || one.standard === standard)
    .flatMap(({ rows }) => rows);

function chapter(sheet: PanelSheet): string {
  const { id, name, modes, serial, registers, assumptions, notChecked } = sheet;
  const ntsc = modes.map(({ id, standards }) => {
    const standard = standards.at(0) ?? null;
    return [
      `${id} ${standard?.toUpperCase() ?? ''}`.trim(),
      rowsOfMode(sheet, id, standard),
    ] as const;
  });
  const pal = modes
    .filter(({ standards }) => standards.indexOf('pal') > 0)
    .map(({ id }) => [`${id} PAL`, rowsOfMode(sheet, id, 'pal')] as const);
  return [
    `## ${name}`,
    `\`--panel ${id}\`. The serial word is \`${serial?.word}\`, and ${registers.length} registers are described.`,
    ...[[['All modes', commonRows(sheet)] as const], ntsc, pal].flatMap(limitTable),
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
  const rowOf = ({ id, controller: { buses, memory, commands } }) => {
    const depths = (...names) =>
      [...new Set(names.flatMap((bus) => buses[bus]?.depths ?? []))].join(', ') || 'none';
    const size = memory ? `${memory.width} × ${memory.height}` : 'none';
    return [`\`${id}\``, size, depths('3-line', '4-line'), depths('8080'), commands.length];
  };
  const isVideo = ({ parameter }: Row) => !/^(spi|wr|power)\./.test(parameter);
  const buses = (kind: RegExp) =>
    chips.map(
      (chip) =>
        [chip.id, commonRows(chip).filter(({ parameter }) => kind.test(parameter))] as const,
    );
  const ports = (encoding: string) =>
    chips.map((chip) => {
      const modes = chip.modes.filter((mode) => mode.encoding === encoding);
      const rows = modes.flatMap(({ id }) => [...commonRows(chip), ...rowsOfMode(chip, id, null)]);
      return [chip.id, rows.filter(isVideo)] as const;
    });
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
    '[DCS controllers](controllers.md) says what is checked beside these limits. `--panel dcs` has the standard commands alone.',
    table(
      ['Panel', 'Memory', 'Bits a pixel, SPI', 'Bits a pixel, 8080', 'Commands'],
      chips.map(rowOf),
    ),
    'SPI and reset:',
    ...limitTable(buses(/^(spi|power)\./)),
    'The 8080 bus:',
    ...limitTable(buses(/^wr\./)),
    'The parallel RGB port:',
    ...limitTable(ports('rgb24')),
    'The 6-bit RGB port:',
    ...limitTable(ports('serial-rgb')),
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
