/**
 * Follows a function's statements in order, and lists the calls that it reaches. A condition that
 * the source does not settle is not guessed: the calls under it are marked as in doubt.
 */
import { type Branch, encloses, excludes, unknownsOf } from '../../c/branches.ts';
import type { FunctionDefinition, Loop, Statement } from '../../c/control-flow.ts';
import { type Node, receiverOf, split } from '../../c/tree.ts';
import { type Evaluation, type SourceLine, type Unknown, unknownAt } from '../../source.ts';
import type { Item } from '../item.ts';
import type { PassedOver } from '../sequence.ts';
import { assignIn, changedIn, declareParameters, sideEffectsOf } from './assignments.ts';
import { type CallName, namesDrawing, type Purpose, purposeOf } from './call-names.ts';
import type { Program } from './program.ts';
import { changedItem, entriesOf, lineOf, pathOf, Variables } from './variables.ts';

interface Reached extends SourceLine {
  /** Why it may not be reached. */
  readonly doubts: readonly Unknown[];
}

export interface ReachedCall extends Reached, CallName {
  readonly kind: 'call';
  readonly purpose: Purpose | null;
  readonly args: readonly Item[];
  /** What it reaches in turn, if the source defines it. */
  readonly body: (() => Trace) | null;
}

/** A loop that writes, and that names one of the file's tables. */
interface TableLoop extends Reached {
  readonly kind: 'table';
  readonly array: object;
}

/** A statement that may matter, and is not followed. */
interface Unfollowed extends PassedOver {
  readonly kind: 'unfollowed';
}

export type Trace = (ReachedCall | TableLoop | Unfollowed)[];

/** The longest list of parameters. A longer loop fills the screen. */
const MAX_ITERATIONS = 256;
/** Real helpers call helpers three or four deep. */
const MAX_CALL_DEPTH = 16;
/** In tokens. A call is copied and looked at again by each function that it is inside. */
const WORK_OF_A_CALL = 40;
const FILLS_BUFFER = /mem|cpy|read|get|put|fill|swap/i;
const NOT_A_CALL = /^(?:sizeof|defined|__attribute__|if|while|for|switch|return|else)$/;

type Flow = 'on' | 'break' | 'return';

interface Surroundings {
  readonly program: Program;
  readonly tables: ReadonlySet<object>;
  /** The `#if` branch in which the code is taken to be. */
  readonly branch: Branch | null;
  /** The functions that are running, the outermost first. */
  readonly callers: readonly FunctionDefinition[];
}

/** With no definition, the statements outside any function. */
export function traceOf(
  program: Program,
  tables: ReadonlySet<object>,
  definition: FunctionDefinition | null,
): Trace {
  const [branch, callers] = definition ? [definition.at.branch, [definition]] : [null, []];
  const tracer = new Tracer({ program, tables, branch, callers });
  return tracer.trace(definition?.parameters ?? [], [], definition?.body ?? program.topLevel, []);
}

class Tracer {
  private readonly reached: Trace = [];
  private readonly variables: Variables;
  private isInLoop = false;
  /** Why a `break` may have left the innermost `switch`. */
  private mayHaveLeft: readonly Unknown[] | null = null;

  constructor(private readonly around: Surroundings) {
    this.variables = new Variables(around.program);
  }

  trace(
    parameters: readonly Node[],
    args: readonly Item[],
    body: Statement,
    doubts: readonly Unknown[],
  ): Trace {
    declareParameters(parameters, args, this.variables);
    this.run(body, doubts);
    return this.reached;
  }

  private run(statement: Statement, doubts: readonly Unknown[]): Flow {
    this.around.program.spend(1);
    switch (statement.kind) {
      case 'block':
        return this.variables.inBlock(() => this.runAll(statement.statements, doubts));
      case 'expression':
        this.expression(statement.nodes, doubts);
        return 'on';
      case 'jump': {
        const { at, nodes } = statement;
        this.calls(nodes, doubts);
        const isSure = this.doubtsAt(at, doubts).length === 0;
        if (at.text === 'break' || at.text === 'continue') {
          if (!isSure) this.mayHaveLeft = this.doubtsAt(at, doubts);
          return isSure ? 'break' : 'on';
        }
        // A way out that may not be taken is a driver's handling of errors.
        if (!isSure) this.passOver(at, 'a way out under a condition');
        else if (at.text === 'goto') this.passOver(at, 'all that follows the goto');
        return isSure ? 'return' : 'on';
      }
      case 'if':
        return this.choose(statement, this.doubtsAt(statement.at, doubts));
      case 'switch':
      case 'loop': {
        const [outer, own] = [this.mayHaveLeft, this.doubtsAt(statement.at, doubts)];
        const flow =
          statement.kind === 'loop' ? this.loop(statement, own) : this.choose(statement, own);
        this.mayHaveLeft = outer;
        return flow;
      }
      case 'function':
        // Inside another, it is a macro's or a handler's block.
        if (this.around.callers.length > 0)
          this.passOver(statement.at, `the block of ${statement.at.text}()`);
        return 'on';
      default:
        return 'on';
    }
  }

  private runAll(statements: readonly Statement[], doubts: readonly Unknown[]): Flow {
    for (const statement of statements) {
      const flow = this.run(statement, this.mayHaveLeft ?? doubts);
      if (flow !== 'on') return flow;
    }
    return 'on';
  }

  private choose(choice: Statement & { kind: 'if' | 'switch' }, doubts: readonly Unknown[]): Flow {
    const { kind, at, condition, body, otherwise } = choice;
    this.calls(condition, doubts);
    this.forget(changedIn(condition));
    const inside = body.kind === 'block' && kind === 'switch' ? body.statements : [];
    const labels = inside.map((each) =>
      each.kind === 'case' && each.nodes.length > 0
        ? this.variables.numberOf(each.nodes, at)
        : null,
    );
    const subject = this.variables.numberOf(condition, at);
    const open = [subject, ...labels].find((each) => each?.value === null);
    if (open) return this.runAll([body, otherwise], dependsOn(open, at));
    if (kind === 'if') return this.run(subject.value ? body : otherwise, doubts);
    const match = labels.findIndex((label) => label?.value === subject.value);
    const start =
      match >= 0 ? match : inside.findIndex((each, i) => each.kind === 'case' && !labels[i]);
    return start >= 0 && this.runAll(inside.slice(start), doubts) === 'return' ? 'return' : 'on';
  }

  private loop(loop: Loop, doubts: readonly Unknown[]): Flow {
    const { at, start, condition, step, body } = loop;
    this.expression(start, doubts);
    const goesOn = this.variables.numberOf(condition, at);
    if (at.text === 'do' && goesOn.value === 0) {
      return this.run(body, doubts) === 'return' ? 'return' : 'on';
    }
    const names = namesIn(loop.nodes);
    this.around.program.spend(names.length);
    const array = names
      .map((name) => this.variables.itemOf([name], name).array)
      .find((each) => each && this.around.tables.has(each));
    if (array && names.some(({ text }) => purposeOf({ name: text })?.writes)) {
      this.reached.push({ kind: 'table', ...lineOf(at), doubts, array });
      return 'on';
    }
    const mayLeave = names.some(({ text }) => /^(?:break|continue|return|goto)$/.test(text));
    const [wasInLoop, count] = [this.isInLoop, mayLeave ? null : this.iterationsOf(loop)];
    this.isInLoop = true;
    if (count === null) {
      const reason = 'this loop sends writes that cannot be counted without running it';
      const unsure = [unknownAt(lineOf(at), reason)];
      this.expression(step, unsure);
      this.run(body, unsure);
    }
    for (let i = 0; i < (count ?? 0); i++) {
      this.run(body, doubts);
      this.expression(step, doubts);
    }
    this.isInLoop = wasInLoop;
    return 'on';
  }

  /** Null unless the header alone gives a small count. */
  private iterationsOf({ at, condition, step, nodes }: Loop): number | null {
    const counters = new Set(namesIn(condition).map(({ text }) => text));
    const isSteered = changedIn(nodes.slice(2)).some(({ text }) => counters.has(text));
    if (this.isInLoop || step.length === 0 || isSteered) return null;
    const trial = this.variables.copy();
    for (let count = 0; count <= MAX_ITERATIONS; count++) {
      const { value } = trial.numberOf(condition, at);
      if (!value) return value === null ? null : count;
      assignIn(step, trial, false);
    }
    return null;
  }

  private expression(nodes: readonly Node[], doubts: readonly Unknown[]): void {
    this.calls(nodes, doubts);
    const first = nodes.at(0);
    if (first) assignIn(nodes, this.variables, this.doubtsAt(first, doubts).length > 0);
    this.forget(sideEffectsOf(nodes));
    // A bus that is mapped into memory: `LCD_CMD = 0x11`.
    const target = nodes.find((_, i) => nodes.at(i + 1)?.text === '=');
    const isMapped =
      target && !/[a-z]/.test(target.text) && (target === first || nodes.at(1)?.text === '->');
    if (isMapped && purposeOf({ name: target.text })?.writes)
      this.passOver(target, `a store to ${target.text}`);
  }

  private forget(names: readonly Node[]): void {
    // Python's `f(a=1)` changes nothing.
    for (const name of this.around.program.isPython ? [] : names) this.variables.forget(name);
  }

  private passOver(at: Node, what: string): void {
    this.reached.push({ kind: 'unfollowed', ...lineOf(at), what });
  }

  private calls(
    nodes: readonly Node[],
    outerDoubts: readonly Unknown[],
    isBlockValue = false,
  ): void {
    const reason = 'this write is in a lambda or a comprehension, which is not followed';
    const inner = nodes.find(({ text }) => /^(?:;|for|lambda)$/.test(text));
    let doubts = inner && !isBlockValue ? [unknownAt(lineOf(inner), reason)] : outerDoubts;
    nodes.forEach((node, i) => {
      if (/^(?:\?|&&|\|\||and|or)$/.test(node.text) && doubts.length === 0) {
        const reason = `whether this write is sent depends on what stands before "${node.text}"`;
        doubts = [unknownAt(lineOf(node), reason)];
      }
      if (node.kind !== 'group') return;
      const callee = nodes[i - 1] as Node | undefined;
      if (node.text !== '(' || callee?.kind !== 'name' || NOT_A_CALL.test(callee.text)) {
        // GNU C's `({ … })` runs where it stands.
        this.calls(node.children, doubts, node.text === '{' && nodes.length === 1);
      } else if (!isDeclaration(nodes[i - 2], callee, node.children)) {
        this.call(callee, receiverOf(nodes, i - 1), node.children, this.doubtsAt(callee, doubts));
      }
    });
  }

  private call(
    at: Node,
    receiver: string | undefined,
    inside: readonly Node[],
    doubts: readonly Unknown[],
  ): void {
    this.around.program.spend(WORK_OF_A_CALL);
    const name = { name: at.text, receiver, macros: at.via.map((macro) => macro.name) };
    const purpose = purposeOf(name);
    const entries = entriesOf(inside);
    const args = entries.map((nodes) => this.variables.itemOf(nodes, at));
    if (!purpose) {
      const before = this.reached.length;
      this.calls(inside, doubts);
      for (const nodes of entries) this.forgetIfPointer(nodes, at);
      // A wrapper that checks the result.
      if (this.reached.slice(before).some((each) => each.kind === 'call' && each.purpose)) return;
    }
    // Another object's method only shares the name.
    const isOwn = /^(?:self|this)$/.test(receiver ?? 'this');
    const body = isOwn && !namesDrawing(at.text) ? this.bodyOf(at, args, doubts) : null;
    this.reached.push({ kind: 'call', ...name, ...lineOf(at), purpose, args, doubts, body });
    if (body && !purpose) this.variables.forgetShared(lineOf(at));
  }

  /** A function that is given a variable's address may change it. */
  private forgetIfPointer(nodes: readonly Node[], callee: Node): void {
    const isAddress = nodes[0].text === '&';
    const variable = nodes.slice(isAddress ? 1 : 0);
    const path = pathOf(variable);
    if (path === null) return;
    const { list, number } = this.variables.itemOf(variable, callee);
    if (list ? FILLS_BUFFER.test(callee.text) : isAddress && number.value !== null) {
      this.variables.set(path, changedItem(lineOf(callee), path), callee);
    }
  }

  private bodyOf(at: Node, args: readonly Item[], doubts: readonly Unknown[]): ReachedCall['body'] {
    const { program, callers } = this.around;
    const namesakes = program.functionsNamed(at.text);
    program.spend(namesakes.length);
    const possible = namesakes.filter(
      (each) => !excludes(each.at.branch, at.branch) && !callers.includes(each),
    );
    const fitting = possible.filter((each) => split(each.parameters, ',').length === args.length);
    const choices = fitting.length > 0 ? fitting : possible;
    const definition = choices.at(0);
    if (!definition || callers.length > MAX_CALL_DEPTH) return null;
    // Definitions under an `#if` put their own calls in doubt.
    const isPlain = choices.length === 1 || definition.at.branch !== null;
    const reason = `${at.text}() is defined more than once`;
    const all = isPlain ? doubts : [unknownAt(lineOf(at), reason)];
    const tracer = (): Tracer => new Tracer({ ...this.around, callers: [...callers, definition] });
    return () => tracer().trace(definition.parameters, args, definition.body, all);
  }

  private doubtsAt({ branch }: Node, doubts: readonly Unknown[]): readonly Unknown[] {
    const isSure = !branch || encloses(branch, this.around.branch);
    return isSure ? doubts : unknownsOf(branch, 'whether these writes are sent');
  }
}

function dependsOn(condition: Evaluation, at: Node): Unknown[] {
  return (condition.unknowns ?? []).map(({ name }) => ({
    ...lineOf(at),
    name,
    reason: `whether these writes are sent depends on ${name ?? `this ${at.text}`}, which this file does not settle`,
  }));
}

/** `void send(uint8_t byte);` */
function isDeclaration(before: Node | undefined, callee: Node, inside: readonly Node[]): boolean {
  const hasType =
    before?.kind === 'name' && !/^(?:await|new|else|and|or|not|assert|yield)$/.test(before.text);
  const declaresFirst =
    inside.length > 1 && inside.slice(0, 2).every(({ kind }) => kind === 'name');
  return declaresFirst || (hasType && callee.after !== 'newline');
}

function namesIn(nodes: readonly Node[], names: Node[] = []): Node[] {
  for (const node of nodes) {
    if (node.kind === 'group') namesIn(node.children, names);
    else if (node.kind === 'name') names.push(node);
  }
  return names;
}
