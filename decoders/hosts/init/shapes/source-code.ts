/** A driver in C, C++ or Python: its tables, its functions, and which of them is the init. */
import type { BuildSettings, SourceFile } from '../../source.ts';
import { isNamedLikeInit, namesDrawing } from '../code/call-names.ts';
import type { CallReader } from '../code/call-reader.ts';
import { commandCalls } from '../code/command-calls.ts';
import { findTables, type FoundTable } from '../code/find-tables.ts';
import { Program } from '../code/program.ts';
import { type FoundFunction, FunctionReader, TOP_LEVEL } from '../code/read-function.ts';
import { wordCalls } from '../code/word-calls.ts';
import { type InitSequence, isEmpty, type Target, writeCount } from '../sequence.ts';
import type { Candidate, Shape } from '../shape.ts';
import { COMMAND_TABLES, WORD_TABLES } from '../tables/list.ts';
import type { TableShape } from '../tables/table.ts';

export const wordsInCode = shapeOf(WORD_TABLES, wordCalls);
export const commandsInCode = shapeOf(COMMAND_TABLES, commandCalls);

function shapeOf<T extends Target>(
  shapes: readonly TableShape<T>[],
  calls: CallReader<T>,
): Shape<T> {
  return {
    probe: () => true,
    read(source: SourceFile, target: T, build: BuildSettings): Candidate[] {
      const program = new Program(source, build);
      const arrays = findTables(program, shapes, target);
      const reader = new FunctionReader(program, calls, target, arrays);
      const functions = [
        null,
        ...program.functions.filter(({ at }) => at.file === source.name && !namesDrawing(at.text)),
      ]
        .map((definition) => reader.read(definition))
        .filter((each, i) => i === 0 || !isEmpty(each));
      const buffers = new Set(functions.flatMap((each) => each.buffers));
      const tables = [...arrays].flatMap(([array, table]) =>
        buffers.has(array) || table.file !== source.name ? [] : table,
      );
      const { turnedOff, file } = program;
      program.spend(turnedOff.length * (tables.length + functions.length));
      return ranked(tables, functions, target).map((each) => ({
        ...each,
        passedOver: [...each.passedOver, ...turnedOff],
        notes: [...each.notes, ...file.assumptions],
      }));
    },
  };
}

/** All but the likeliest are spare. */
function ranked(
  tables: readonly FoundTable[],
  functions: readonly FoundFunction[],
  target: Target,
): Candidate[] {
  const tableNames = new Set(tables.map(({ name }) => name));
  const longestTable = tables.reduce((most, table) => Math.max(most, writeCount(table)), 0);
  // A driver's own function often hangs on its settings, where its table does not.
  const yieldsToTable = (each: FoundFunction): boolean =>
    each.unresolved.length > 0 &&
    (writeCount(each) < longestTable || each.parts.some((part) => tableNames.has(part)));
  const inits = new Set<InitSequence>(
    functions.filter(
      (each) => (each.name === TOP_LEVEL || isNamedLikeInit(each.name)) && !yieldsToTable(each),
    ),
  );
  const partsOf = (some: readonly FoundFunction[]): Set<string> =>
    new Set(some.flatMap(({ name, parts }) => parts.filter((part) => part !== name)));
  const [inInits, inAny] = [
    partsOf(functions.filter((each) => inits.has(each))),
    partsOf(functions),
  ];
  // Any list of large numbers reads as words, so such a table needs its name to speak for it.
  for (const table of tables) if (table.claimsInit || target.kind === 'commands') inits.add(table);

  const rankOf = (each: InitSequence): number => {
    const [isInit, writes] = [inits.has(each) && !inInits.has(each.name), writeCount(each) > 0];
    const tests = [
      isInit && (writes || tableNames.has(each.name)),
      writes && !inAny.has(each.name),
      isInit && !isEmpty(each),
      writes,
      !isEmpty(each),
      true,
    ];
    return tests.indexOf(true);
  };
  const all = [...tables, ...functions].sort((a, b) => a.line - b.line);
  const best = all.reduce((most, each) => Math.min(most, rankOf(each)), Infinity);
  return all.map((each) => ({ ...each, isSpare: rankOf(each) > best }));
}
