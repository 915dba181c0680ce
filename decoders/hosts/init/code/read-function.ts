/** The writes of one function, with those of the helpers and tables that it uses. */
import type { FunctionDefinition } from '../../c/control-flow.ts';
import { unknownAt } from '../../source.ts';
import { Recorder } from '../recorder.ts';
import type { InitSequence, Target } from '../sequence.ts';
import { isNamedLikeInit, isNamedLikeTable } from './call-names.ts';
import type { CallReader } from './call-reader.ts';
import { MACROS } from './headers.ts';
import type { Program } from './program.ts';
import { type ReachedCall, type Trace, traceOf } from './trace.ts';
import { lineOf } from './variables.ts';
import { valuesOf } from './writers.ts';

/** The name of the statements outside any function. */
export const TOP_LEVEL = 'calls';

export interface FoundFunction extends InitSequence {
  /** The helpers and tables whose writes it includes. */
  readonly parts: readonly string[];
  /** The arrays that it sends as plain data. */
  readonly buffers: readonly object[];
}

export class FunctionReader<T extends Target> {
  private readonly arrays: ReadonlySet<object>;

  constructor(
    private readonly program: Program,
    private readonly reader: CallReader<T>,
    private readonly target: T,
    private readonly tables: ReadonlyMap<object, InitSequence>,
  ) {
    this.arrays = new Set(tables.keys());
  }

  read(definition: FunctionDefinition | null): FoundFunction {
    const [parts, buffers, writers] = [new Set<string>(), [] as object[], new Set<string>()];
    const trace = this.withHelpers(traceOf(this.program, this.arrays, definition), parts);
    const at = definition ? lineOf(definition.at) : { file: this.program.source.name, line: 1 };
    const recorder = new Recorder(this.target, { ...at, name: definition?.at.text ?? TOP_LEVEL });
    const record = this.reader.prepare(
      callsIn(trace).filter((call) => !this.tableOf(call)),
      recorder,
    );
    for (const each of trace) {
      const table = this.tableOf(each);
      if (table && each.kind !== 'unfollowed') {
        parts.add(table.name);
        this.program.spend(table.steps.length + table.unresolved.length + table.passedOver.length);
        if (each.doubts.length > 0) recorder.doubtfulWrites(each.doubts);
        else recorder.append(table);
        if (each.kind === 'table') {
          recorder.note(`The loop on line ${each.line} is taken to send all of ${table.name}.`);
        }
      } else if (each.kind === 'call' && record(each)) {
        writers.add(`${each.name}()`);
        for (const { array } of each.args) if (array) buffers.push(array);
      } else if (each.kind === 'call') recordOther(each, recorder);
      else if (each.kind === 'unfollowed') recorder.passOver(each, each.what);
    }
    const shape = writers.size > 0 ? `calls of ${[...writers].join(', ')}` : 'a function';
    return { ...recorder.finish(shape), parts: [...parts], buffers };
  }

  /** A helper that neither writes nor waits stays one call, to be passed over by its own name. */
  private withHelpers(trace: Trace, helpers: Set<string>): Trace {
    return trace.flatMap((each) => {
      if (each.kind !== 'call' || !each.body || this.tableOf(each)) return each;
      if (each.purpose?.writes === false && valuesOf(each).length > 0) return each;
      const { body } = each;
      let inner: Trace | undefined;
      const inside = (): Trace => (inner ??= this.withHelpers(body(), helpers));
      if (this.reader.isPrimitive(each, () => callsIn(inside()))) return each;
      const matters = inside().some(
        (step) => this.tableOf(step) ?? (step.kind === 'call' && step.purpose),
      );
      if (matters) helpers.add(each.name);
      this.program.spend(inside().length);
      return matters ? inside() : each;
    });
  }

  private tableOf(reached: Trace[number]): InitSequence | undefined {
    if (reached.kind !== 'call')
      return reached.kind === 'table' ? this.tables.get(reached.array) : undefined;
    const array = valuesOf(reached).at(0)?.array;
    const { purpose } = reached;
    // A list of words is read as the call's buffer, with what the function has put into it.
    const takesTable = purpose
      ? purpose.writes && purpose.sends !== 'data' && this.target.kind === 'commands'
      : runsTables(reached);
    return array && takesTable ? this.tables.get(array) : undefined;
  }
}

function runsTables({ name }: ReachedCall): boolean {
  return isNamedLikeInit(name) || /batch|exec|run|list|table|seq/i.test(name);
}

function recordOther(call: ReachedCall, recorder: Recorder): void {
  const { purpose } = call;
  const length = valuesOf(call).at(0) ?? call.args.at(-1);
  const missing = call.args.find(
    ({ name = '', list, number }) => number.value === null && !list && isNamedLikeTable(name),
  );
  if (purpose?.writes === false) {
    if (!length) recorder.unknownDelay(call, `${call.name}()`);
    else if (call.doubts.length > 0) recorder.unknownDelay(call, 'a delay under a condition');
    else if (/TaskDelay/.test(call.name) && !/TICK/.test(length.text))
      recorder.unknownDelay(call, 'a delay in ticks');
    else recorder.delay(length, purpose.msPerUnit);
  } else if (missing && runsTables(call)) {
    const reason = `${missing.text} is a table that is not in this file`;
    recorder.doubtfulWrites([unknownAt(call, reason)]);
  } else if (!MACROS.has(call.name)) recorder.passOver(call, `${call.name}()`);
}

function callsIn(trace: Trace): ReachedCall[] {
  return trace.filter((each) => each.kind === 'call');
}
