/** Panel profiles for the terminal: a list of them, or one in full. */
import { formatBytes, formatHex } from '../../../decoders/measure/quantities.ts';
import { PARAMETERS } from '../../../decoders/panels/parameters.ts';
import type { ControllerSheet, PanelSheet, TableSheet } from '../../../decoders/panels/sheet.ts';
import type { Screen } from '../../terminal/screen.ts';
import { alignColumns, plain } from '../../terminal/text.ts';
import { bullets, hanging, page, section } from './layout.ts';

export function panelList(sheets: readonly PanelSheet[], screen: Screen): string {
  const rows = sheets.map(({ id, name, modes, controller }) => [
    id,
    name,
    [...Object.keys(controller?.buses ?? {}).sort(), ...modes.map((mode) => mode.id)].join(' '),
  ]);
  return page([
    columns([['Id', 'Panel', 'Buses and modes'], ...rows], screen),
    [screen.paint.dim('Run "panelscope panels ID" for one panel’s limits and registers.')],
  ]);
}

export function panelPage(sheet: PanelSheet, screen: Screen): string {
  const modes = sheet.modes.map(({ id, encoding, framing, activeClocks, standards }) => [
    id,
    encoding,
    framing.join(' or '),
    String(activeClocks),
    standards.join(', ').toUpperCase(),
  ]);
  return page([
    [screen.paint.bold(plain(`${sheet.name} (${sheet.id})`))],
    section(
      'Modes',
      modes.length > 0
        ? columns([['Id', 'Encoding', 'Framing', 'Active clocks', 'Standards'], ...modes], screen)
        : [],
      screen,
    ),
    ...sheet.tables.map((table) => limitTable(table, screen)),
    section('Serial port', serialFacts(sheet, screen), screen),
    section('Registers', registerTable(sheet, screen), screen),
    ...(sheet.controller ? controllerSections(sheet.controller, screen) : []),
    section('Recommended init', initTable(sheet, screen), screen),
    section('Assumed', bullets(sheet.assumptions, screen), screen),
    section('Not checked', bullets(sheet.notChecked, screen), screen),
  ]);
}

/** `yuv720, PAL` */
function scopeOf({ modes, standard, rows }: TableSheet): string {
  const buses = rows.at(0)?.buses;
  if (buses) return `the ${buses.join(' or ')} bus`;
  return [...(modes ?? ['all modes']), ...(standard ? [standard.toUpperCase()] : [])].join(', ');
}

function limitTable(table: TableSheet, screen: Screen): string[] {
  const rows = table.rows.map(
    ({ parameter, parity, symbol, min, typ, max, unit, source, assumption, exceeded }) => [
      PARAMETERS[parameter].title + (parity ? `, ${parity}` : ''),
      symbol ?? '',
      ...[min ?? '', typ.join(' or '), max ?? ''].map(String),
      unit === 'us' ? 'µs' : unit,
      [assumption === null ? source : 'assumed', exceeded ?? []].flat().join('. '),
    ],
  );
  const body = columns([['', 'Symbol', 'Min', 'Typ', 'Max', 'Unit', 'Source'], ...rows], screen);
  return section(plain(`Limits "${table.name}": ${scopeOf(table)}`), body, screen);
}

function serialFacts({ serial }: PanelSheet, screen: Screen): string[] {
  if (!serial) return [];
  const { length, word, keeps, takesEffect } = serial;
  const long =
    keeps === 'none'
      ? 'So is a longer one.'
      : `Of a longer one, the ${keeps} ${length} bits count.`;
  const facts = [
    `A word has ${length} bits: ${word}.`,
    `A shorter transfer is ignored. ${long}`,
    takesEffect === 'vsync'
      ? 'Most writes take effect at the next VSYNC.'
      : 'Writes take effect at once.',
  ];
  return bullets(facts, screen);
}

function registerTable({ registers }: PanelSheet, screen: Screen): string[] {
  const rows = registers.flatMap(({ register, default: initial, fields }) =>
    fields.map((field, i) => [
      i > 0 ? '' : `${register} = ${initial === null ? '?' : formatHex(initial, 8)}`,
      field.bits,
      `${field.name} = ${field.default ?? '?'}`,
      field.about ? `${field.about}. ${field.values}` : field.values,
    ]),
  );
  return rows.length > 0 ? columns([['Default', 'Bits', 'Field', 'Meaning'], ...rows], screen) : [];
}

function controllerSections(
  { buses, memory, commands, waits }: ControllerSheet,
  screen: Screen,
): string[][] {
  const facts = Object.entries(buses)
    .sort()
    .map(
      ([bus, { depths }]) =>
        `The ${bus} bus takes ${depths.length > 0 ? `pixels of ${depths.join(', ')} bits` : 'no pixels'}.`,
    );
  if (memory) facts.push(`The memory has ${memory.width} columns and ${memory.height} rows.`);
  const commandRows = commands.flatMap(({ name, about, opcode, bank, parameters, fields }) => [
    [[bank ?? [], formatBytes([opcode])].flat().join(' '), name, parameters, about],
    ...fields.map((field) => [
      '',
      `  ${field.name} = ${field.default ?? '?'}`,
      field.bits,
      [field.about, field.values].filter(Boolean).join('. '),
    ]),
  ]);
  const waitRows = waits.map(({ after, before, min, habit, assumption, source }) => [
    after.join(', '),
    before?.join(', ') ?? 'any',
    `${min ?? 0} ms`,
    habit === null ? (assumption === null ? source : 'assumed') : 'habit; less is only noted',
  ]);
  return [
    section('Command buses', bullets(facts, screen), screen),
    section(
      'Commands',
      columns([['Opcode', 'Name', 'Bytes: bits', 'Meaning'], ...commandRows], screen),
      screen,
    ),
    section(
      'Waits',
      waitRows.length > 0
        ? columns([['After', 'Before', 'Least', 'Source'], ...waitRows], screen)
        : [],
      screen,
    ),
  ];
}

function initTable({ init }: PanelSheet, screen: Screen): string[] {
  const rows = init.map(({ name, modes, write, source }) => [
    name,
    modes?.join(', ') ?? 'all',
    write,
    source,
  ]);
  return rows.length > 0 ? columns([['Step', 'Modes', 'Write', 'Source'], ...rows], screen) : [];
}

/** The first row is the header. The last column wraps. */
function columns(rows: readonly (readonly string[])[], screen: Screen): string[] {
  return alignColumns(rows).flatMap((cells, i) => {
    const lines = hanging(`  ${cells.slice(0, -1).join('  ')}  `, cells[cells.length - 1], screen);
    return lines.map((line) => (i === 0 ? screen.paint.dim(line) : line.trimEnd()));
  });
}
