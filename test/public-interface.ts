/** Lists what programs and scripts can rely on, one fact a line. */
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { SUBCOMMANDS } from '../cli/program.ts';
import { reportJsonSchema } from '../cli/reports/saved/schema.ts';
import { CHECK_IDS } from '../decoders/checks/ids.ts';

/** The manual promises no more of a loaded panel. */
const OF_A_PANEL = ['id', 'name', 'modes'];

export function publicInterface(): string[] {
  return [
    ...commandLine(),
    ...library(),
    ...fieldsOf(reportJsonSchema(), 'report'),
    ...CHECK_IDS.map((id) => `check ${id}`),
  ];
}

function commandLine(): string[] {
  return SUBCOMMANDS.flatMap((subcommand) => {
    const command = subcommand.define();
    const { options, registeredArguments: args } = command;
    const flags = options.flatMap(({ short, long, required, optional, variadic }) => {
      const value = (required ? ' VALUE' : optional ? ' [VALUE]' : '') + (variadic ? '...' : '');
      return [short, long].filter(Boolean).map((flag) => flag + value);
    });
    const needed = options.filter(({ mandatory }) => mandatory).map(({ long }) => long);
    return [
      ...argumentCounts(args.map(({ required }) => required)),
      ...(args.at(-1)?.variadic ? ['takes more arguments'] : []),
      `requires ${needed.sort().join(' ') || 'no flag'}`,
      ...flags,
    ].map((fact) => `command ${command.name()} ${fact}`);
  });
}

function library(): string[] {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.keys(exports).flatMap((path) => {
    const source = exports[path].types?.replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, '$1.ts');
    return source ? { name: path.replace('.', 'panelscope'), source } : [];
  });
  const program = ts.createProgram(
    entries.map(({ source }) => source),
    { module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [], strict: true },
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(({ name, source }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(source)))
      .flatMap((symbol) => factsOf(symbol, checker))
      .map((fact) => `${name} ${fact}`),
  );
}

function factsOf(exported: ts.Symbol, checker: ts.TypeChecker): string[] {
  const { name, flags, declarations } = exported;
  const symbol = flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const isValue =
    symbol.flags & ts.SymbolFlags.Value &&
    !declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const members = (type.isUnion() ? type.types : [type])
    .flatMap((part) =>
      part.isStringLiteral()
        ? `'${part.value}'`
        : part.getProperties().map((member) => member.name),
    )
    .filter((member) => name !== 'Panel' || OF_A_PANEL.includes(member));
  const value = checker.getTypeOfSymbol(symbol);
  const counts = [...value.getCallSignatures(), ...value.getConstructSignatures()].flatMap(
    ({ declaration }) =>
      argumentCounts(declaration.parameters.map((one) => !checker.isOptionalParameter(one))),
  );
  const facts = [...counts, ...new Set(members.map((member) => `has ${member}`))];
  return [`${isValue ? 'value' : 'type'} ${name}`, ...facts.map((fact) => `${name} ${fact}`)];
}

function argumentCounts(required: boolean[]): string[] {
  const counts = [...required.keys(), required.length].slice(required.filter(Boolean).length);
  return counts.map((count) => `takes ${count} arguments`);
}

function fieldsOf(schema, path: string): string[] {
  const { properties = {}, items, additionalProperties, anyOf = [] } = schema;
  return [
    ...Object.keys(properties).flatMap((key) => [
      `${path}.${key}`,
      ...fieldsOf(properties[key], `${path}.${key}`),
    ]),
    ...[items, additionalProperties].flatMap((each) => (each ? fieldsOf(each, `${path}[]`) : [])),
    ...anyOf.flatMap((choice) => fieldsOf(choice, path)),
  ];
}
