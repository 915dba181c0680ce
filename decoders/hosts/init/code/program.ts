/** A driver's source, parsed once for all that is read from it. */
import { groupBy } from '../../../measure/statistics.ts';
import { CFile } from '../../c/c-file.ts';
import {
  type FunctionDefinition,
  functionsIn,
  type Statement,
  statementsOf,
} from '../../c/control-flow.ts';
import type { Assignment } from '../../c/statements.ts';
import type { BuildSettings, SourceFile } from '../../source.ts';
import type { Item } from '../item.ts';
import type { PassedOver } from '../sequence.ts';
import { asC, isPython } from './as-c.ts';
import { isNamedLikeInit } from './call-names.ts';
import { VOCABULARY } from './headers.ts';

/** In tokens: of reading one function or array, and of ranking it among the others. */
export const WORK_OF_A_CANDIDATE = 100;

export class Program {
  readonly file: CFile;
  readonly isPython: boolean;
  readonly topLevel: Statement;
  readonly functions: readonly FunctionDefinition[];
  /** The file's arrays, as far as they have been worked out. */
  readonly arrays = new Map<Assignment, Item>();
  private readonly byName: ReadonlyMap<string, FunctionDefinition[]>;
  /** The variables that several functions assign to. */
  private readonly shared = new Set<string>();

  constructor(
    readonly source: SourceFile,
    readonly build: BuildSettings,
  ) {
    this.isPython = isPython(source);
    this.file = new CFile(asC(source), { ...build, headers: build.headers?.map(asC) }, VOCABULARY);
    const statements = statementsOf(this.file.nodes).map(asFunction);
    this.topLevel = { kind: 'block', statements };
    this.functions = functionsIn(this.topLevel);
    this.spend(this.functions.length * WORK_OF_A_CANDIDATE);
    this.byName = groupBy(this.functions, ({ at }) => at.text);
    for (const [target, all] of groupBy(this.file.assignments, (each) => each.target)) {
      if (new Set(all.flatMap(({ scope }) => scope.owner ?? [])).size > 1) this.shared.add(target);
    }
  }

  get turnedOff(): PassedOver[] {
    return this.file.turnedOff.map(({ file, line }) => ({
      file,
      line,
      what: 'code that #if turns off',
    }));
  }

  functionsNamed(name: string): readonly FunctionDefinition[] {
    return this.byName.get(name) ?? [];
  }

  isShared(variable: string): boolean {
    return this.shared.has(variable);
  }

  spend(steps: number): void {
    this.file.spend(steps);
  }
}

/** `INIT = cmd(0x11) + cmd(0x29)` is a sequence of its own, and no part of the statements around it. */
function asFunction(statement: Statement): Statement {
  if (statement.kind !== 'expression' || statement.nodes.at(1)?.text !== '=') return statement;
  const [at, , ...nodes] = statement.nodes;
  if (!isNamedLikeInit(at.text)) return statement;
  return { kind: 'function', at, parameters: [], body: { kind: 'expression', nodes } };
}
