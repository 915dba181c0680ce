/**
 * A C or C++ file as a list of assignments and a list of calls, with the means to work out their
 * values. Nothing is run: a value that only the build or the running program knows is unresolved.
 *
 *     text → tokens.ts → preprocessor.ts → tree.ts → statements.ts → expression.ts
 */
import { groupBy } from '../../measure/statistics.ts';
import {
  type BuildSettings,
  type Evaluation,
  type SourceFile,
  type SourceLine,
  tooLarge,
  type Unknown,
  unknownAt,
  unresolved,
} from '../source.ts';
import { encloses, excludes, unknownsOf } from './branches.ts';
import { evaluate, type Operand } from './expression.ts';
import { preprocess } from './preprocessor.ts';
import {
  assign,
  type Assignment,
  type Call,
  collect,
  elementsOf,
  type Scope,
} from './statements.ts';
import { nest, type Node } from './tree.ts';

/** Names from headers that the caller knows: constants, and macros of one argument. */
export type Vocabulary = ReadonlyMap<string, number | ((argument: number) => number)>;

/** Where an expression stands. An assignment or a call will do. */
export type Context = Pick<Assignment, 'at' | 'scope'>;

/** The assignment that holds, or why that cannot be told. */
export type Lookup = Assignment | { readonly unknowns: readonly Unknown[] };

/** Constants are defined by constants a few deep; beyond this they go round in a circle. */
const MAX_REFERENCE_DEPTH = 16;
/** A name that is set more often than this is a variable, and not worth the search. */
const MAX_ASSIGNMENTS = 1000;
/** Statements run and tokens worked out. The largest real drivers need a tenth of it. */
const MAX_WORK = 1_000_000;
/** Of holding one assignment against the place where its name is used, and again for each `#if` around either. */
const WORK_OF_A_RIVAL = 0.25;

const LANGUAGE: Vocabulary = new Map<string, number | ((argument: number) => number)>([
  ['true', 1],
  ['false', 0],
  ['NULL', 0],
  ['BIT', (bit) => 2 ** bit],
]);

export class CFile {
  /** In the file's order, then those in macros that the file defines and never uses. */
  readonly assignments: Assignment[] = [];
  readonly calls: Call[] = [];
  /** Sentences on what was taken for granted. */
  readonly assumptions: readonly string[];
  /** The first line of each run of code that an `#if` turns off. */
  readonly turnedOff: readonly SourceLine[];
  /** The whole file, preprocessed. */
  readonly nodes: readonly Node[];
  readonly scope: Scope = { parent: null, owner: null };
  private readonly byTarget: ReadonlyMap<string, Assignment[]>;
  private readonly values = new Map<Assignment, Operand>();
  private readonly defines: BuildSettings['defines'];
  private work = 0;

  constructor(
    private readonly source: SourceFile,
    settings: BuildSettings = {},
    private readonly vocabulary: Vocabulary = new Map(),
  ) {
    const preprocessed = preprocess(source, settings);
    this.assumptions = preprocessed.assumptions;
    this.defines = settings.defines;
    this.turnedOff = preprocessed.turnedOff;
    this.nodes = nest(preprocessed.tokens);
    collect(this.nodes, this.scope, this);
    for (const { macro, tokens } of preprocessed.unusedMacros()) {
      const [value, scope] = [nest(tokens), { parent: this.scope, owner: macro.name }];
      if (!elementsOf(value)) collect(value, scope, this);
      else assign({ target: macro.name, at: value[0], value, type: [], scope }, this);
    }
    this.byTarget = groupBy(this.assignments, ({ target }) => target);
  }

  /** Whoever works on the file counts its steps here, so that no file takes long. */
  spend(steps: number): void {
    this.work += steps;
    if (this.work > MAX_WORK) throw tooLarge(this.source.name, 'is too intricate to follow');
  }

  evaluate(nodes: readonly Node[], context: Context): Evaluation {
    const result = this.operandOf(nodes, context, 0);
    return result.value === null ? result : { value: result.value };
  }

  /** What `target` is set to in the end, as seen from the context. Null if nothing sets it. */
  lookUp(target: string, context: Context): Lookup | null {
    const rivals = this.rivalsFor(target, context);
    const last = rivals.at(-1);
    if (!last) return null;
    const { branch } = last.at;
    if (branch && !encloses(branch, context.at.branch)) {
      return { unknowns: unknownsOf(branch, last.at.text) };
    }
    const isSure = isWithin(context.scope, last.scope) && last.value.length > 0;
    return isSure ? last : { unknowns: [setAtRunTime(last)] };
  }

  /** The assignments in the nearest scope around the context that has any. */
  private rivalsFor(target: string, { at, scope }: Context): Assignment[] {
    const all = this.byTarget.get(target) ?? [];
    if (all.length > MAX_ASSIGNMENTS) return [{ ...all[0], value: [] }];
    const possible = all.filter(({ at: { branch } }) => {
      this.spend(WORK_OF_A_RIVAL * (1 + (branch?.depth ?? 0) + (at.branch?.depth ?? 0)));
      return !excludes(branch, at.branch);
    });
    for (let around = scope; around.parent; around = around.parent) {
      this.spend(possible.length * WORK_OF_A_RIVAL);
      const inside = possible.filter((each) => isWithin(each.scope, around));
      if (inside.length > 0) return inside;
    }
    // Other functions matter only if they change a variable of the whole file.
    const isGlobal = possible.some((each) => each.scope.parent === null);
    const locals = new Set(possible.filter(declaresLocal).map((each) => each.scope.owner));
    return isGlobal ? possible.filter((each) => !locals.has(each.scope.owner)) : [];
  }

  private operandOf(nodes: readonly Node[], context: Context, depth: number): Operand {
    return evaluate(nodes, context.at, (name, at, args) => {
      const given = this.defines?.get(name);
      if (typeof given === 'number') return { value: given };
      const known = this.vocabulary.get(name) ?? LANGUAGE.get(name);
      if (typeof known === 'number') return { value: known };
      if (depth > MAX_REFERENCE_DEPTH) return unresolved(at, name, `${name} is defined by itself`);
      if (!args) return this.variable(name, { at, scope: context.scope }, depth);
      if (!known) return unresolved(at, name, `${name}() is not a macro of this file`);
      const argument = this.operandOf(args.flat(), context, depth + 1);
      return argument.value === null ? argument : { value: known(argument.value) };
    });
  }

  /** A variable counts as a constant if it is set just once. */
  private variable(name: string, use: Context, depth: number): Evaluation | Operand {
    const found = this.lookUp(name, use);
    if (!found) return unresolved(use.at, name, `${name} is not defined in this file`);
    if ('unknowns' in found) return { value: null, unknowns: found.unknowns };
    if (this.rivalsFor(name, use).length > 1)
      return { value: null, unknowns: [setAtRunTime(found)] };
    let value = this.values.get(found);
    if (!value) {
      value = this.operandOf(found.value, found, depth + 1);
      if (value.value !== null && found.type.length > 0) {
        const isInteger = !found.type.some((word) => /^(?:float|double|auto)$/.test(word));
        value = { value: isInteger ? Math.trunc(value.value) : value.value, isInteger };
      }
      this.values.set(found, value);
    }
    return value;
  }
}

function isWithin(inner: Scope | null, outer: Scope): boolean {
  return inner !== null && (inner === outer || isWithin(inner.parent, outer));
}

function declaresLocal({ type, scope }: Assignment): boolean {
  return type.length > 0 && scope.parent !== null;
}

function setAtRunTime({ at, target }: Assignment): Unknown {
  return unknownAt(at, `${target} is changed while the program runs`, at.text);
}
