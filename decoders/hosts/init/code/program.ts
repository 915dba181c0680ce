/** A driver's source, parsed once for all that is read from it. */
import { CFile } from '../../c/c-file.ts';
import {
  type FunctionDefinition,
  functionsIn,
  type Statement,
  statementsOf,
} from '../../c/control-flow.ts';
import type { Assignment } from '../../c/statements.ts';
import { type BuildSettings, type SourceFile, tooLarge } from '../../source.ts';
import type { Item } from '../item.ts';
import { asC, isPython } from './as-c.ts';
import { isNamedLikeInit } from './call-names.ts';
import { VOCABULARY } from './headers.ts';

/** Statements run and tokens worked out. The largest real drivers need a tenth of it. */
const MAX_WORK = 1_000_000;

export class Program {
  readonly file: CFile;
  readonly isPython: boolean;
  readonly topLevel: Statement;
  readonly functions: readonly FunctionDefinition[];
  /** The file's arrays, as far as they have been worked out. */
  readonly arrays = new Map<Assignment, Item>();
  private readonly byName = new Map<string, FunctionDefinition[]>();
  /** For each variable, the functions that assign to it. */
  private readonly assigners = new Map<string, Set<string>>();
  private work = 0;

  constructor(
    readonly source: SourceFile,
    readonly build: BuildSettings,
  ) {
    this.isPython = isPython(source);
    this.file = new CFile(asC(source), { ...build, headers: build.headers?.map(asC) }, VOCABULARY);
    const statements = statementsOf(this.file.nodes).map(asFunction);
    this.topLevel = { kind: 'block', statements };
    this.functions = functionsIn(this.topLevel);
    for (const {
      target,
      scope: { owner },
    } of this.file.assignments) {
      if (owner !== null)
        this.assigners.set(target, (this.assigners.get(target) ?? new Set<string>()).add(owner));
    }
    for (const definition of this.functions) {
      const namesakes = this.byName.get(definition.at.text);
      if (namesakes) namesakes.push(definition);
      else this.byName.set(definition.at.text, [definition]);
    }
  }

  functionsNamed(name: string): readonly FunctionDefinition[] {
    return this.byName.get(name) ?? [];
  }

  isShared(variable: string): boolean {
    return (this.assigners.get(variable)?.size ?? 0) > 1;
  }

  spend(steps: number): void {
    this.work += steps;
    if (this.work > MAX_WORK) throw tooLarge(this.source.name, 'is too intricate to follow');
  }
}

/** `INIT = cmd(0x11) + cmd(0x29)` is a sequence of its own, and no part of the statements around it. */
function asFunction(statement: Statement): Statement {
  if (statement.kind !== 'expression' || statement.nodes.at(1)?.text !== '=') return statement;
  const [at, , ...nodes] = statement.nodes;
  if (!isNamedLikeInit(at.text)) return statement;
  return { kind: 'function', at, parameters: [], body: { kind: 'expression', nodes } };
}
