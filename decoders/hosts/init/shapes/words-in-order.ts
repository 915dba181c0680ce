/** All the words that a source spells out, as one init: less those for pins, drawing and power-off. */
import { InputError } from '../../../../captures/input-error.ts';
import { formatList } from '../../../measure/quantities.ts';
import { groupBy } from '../../../measure/statistics.ts';
import { splitWord } from '../../../panels/word.ts';
import type { BuildSettings, SourceFile } from '../../source.ts';
import { isKin, namesDrawing, namesNoInit, namesOtherWork, purposeOf } from '../code/call-names.ts';
import { Program } from '../code/program.ts';
import { TOP_LEVEL } from '../code/read-function.ts';
import { areSentInTurn, type SpelledList, spelledLists, tagOf } from '../code/spelled-words.ts';
import { lineOf } from '../code/variables.ts';
import { Recorder } from '../recorder.ts';
import { type InitSequence, wordsOf, type WordTarget } from '../sequence.ts';
import type { Candidate } from '../shape.ts';
import { holdsWords, recordWords } from '../tables/words.ts';

const DIRECTIVE = /^[ \t]*#[ \t]*(?:(if)|(endif)|define[ \t]+\w+\()(?:\\\r?\n|.)*/gm;
const SETS_PIN = /gpio|pin|digital|analog|pwm/i;

/**
 * @param followed the file's tables and functions, as far as they can be followed as a program
 * @returns null if a word is not spelled out, or if those show this order to be wrong
 */
export function wordsInOrder(
  source: SourceFile,
  target: WordTarget,
  build: BuildSettings,
  followed: readonly Candidate[],
): InitSequence | null {
  try {
    const program = new Program(asFragment(source), { ...build, isFragment: true });
    const spelled = spelledLists(program).filter(({ at }) => lineOf(at).file === source.name);
    const tag = tagOf(spelled, target);
    const lists = spelled.map((list) => ({
      ...list,
      items: list.items.filter(({ name }) => name !== tag),
    }));
    const writes = writesAmong(lists, target);
    const isSettled = ({ conditions, owner }: SpelledList): boolean =>
      conditions.length > 0 && followed.some((each) => settles(each, owner ?? TOP_LEVEL));
    program.spend(writes.length * followed.length);
    if (writes.length === 0 || !areSentInTurn(writes) || writes.some(isSettled)) return null;
    const init = joined(lists, writes, judgementsOn(writes, tag), program, target);
    if (!init) return null;
    const parts = followed.filter(({ name }) => !namesNoInit(name)).map(wordsOf);
    const words = wordsOf(init);
    const isRight = parts.every((part) => isSubsequence(part, words));
    return isRight && !areVariants(parts, target) ? init : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Closes what a cut left open. A macro with parameters is left to stand as a call. */
function asFragment({ name, text }: SourceFile): SourceFile {
  let depth = 0;
  const rest = text.replace(DIRECTIVE, (line, opens?: string, closes?: string) => {
    if (!opens && (!closes || depth === 0)) return line.replace(/[^\n]+/g, '');
    depth += opens ? 1 : -1;
    return line;
  });
  const isInComment = text.lastIndexOf('/*') > text.lastIndexOf('*/');
  return { name, text: rest + (isInComment ? '*/' : '') + '\n#endif'.repeat(depth) };
}

/** Whether following it reached this function, and so knows more of its conditions than the lines show. */
function settles({ name, parts = [], passedOver, unresolved }: Candidate, owner: string): boolean {
  const isReached =
    name === owner || parts.includes(owner) || passedOver.some(({ what }) => what === `${owner}()`);
  return isReached && unresolved.length === 0;
}

/** Null if any other list may hold a write too. */
function joined(
  lists: readonly SpelledList[],
  writes: readonly SpelledList[],
  notes: readonly string[],
  program: Program,
  target: WordTarget,
): InitSequence | null {
  const [taken, hasTable] = [new Set(writes), writes.some(({ callee }) => !callee)];
  const writers = new Set(writes.flatMap(({ callee }) => callee?.name ?? []));
  const isWriter = (name: string): boolean => writers.has(name) || !!purposeOf({ name })?.writes;
  const recorder = new Recorder(target, { file: program.source.name, line: 1, name: 'words' });
  for (const list of lists) {
    const { at, items, callee, owner, conditions } = list;
    const purpose = callee && purposeOf(callee);
    if (taken.has(list)) recordWords(items, recorder, false);
    else if (owner !== null && namesNoInit(owner)) recorder.passOver(at, `the writes of ${owner}`);
    else if (owner !== null && isWriter(owner)) continue;
    else if (!callee) {
      if (items.length > 0) return null;
    } else if (purpose?.writes === false) {
      const length = conditions.length === 0 ? items.at(0) : undefined;
      if (length) recorder.delay(length, purpose.msPerUnit);
      else recorder.unknownDelay(at, `${callee.name}()`);
    } else {
      const isOthers = namesOtherWork(callee) || holdsWords(items, target);
      const isInLoop = conditions.some((each) => /^(?:for|while)$/.test(each.at.text));
      const sendsTable = hasTable && (list.namesTable || isInLoop);
      if (!isOthers && (items.length > 0 || (isWriter(callee.name) && !sendsTable))) return null;
      if (!sendsTable) recorder.passOver(at, `${callee.name}()`);
    }
  }
  for (const each of program.turnedOff) recorder.passOver(each, each.what);
  for (const note of notes) recorder.note(note);
  return recorder.finish('the words that it spells out, in the order of its lines');
}

function writesAmong(lists: readonly SpelledList[], target: WordTarget): SpelledList[] {
  const possible = lists.filter(({ items, callee, owner }) => {
    const name = callee?.name ?? '';
    const isPin = SETS_PIN.test(name) && items.length === 2;
    const isOther = isPin || namesDrawing(name) || /delay|sleep|wait/i.test(name);
    return !isOther && !namesNoInit(owner ?? '') && holdsWords(items, target);
  });
  // A name that suggests other work counts only where the file has no better one.
  const plain = possible.filter(
    ({ callee, owner }) => !(callee && namesOtherWork(callee)) && !namesDrawing(owner ?? ''),
  );
  const likely = plain.length > 0 ? plain : possible;
  const names = likely.flatMap(({ callee }) => callee?.name ?? []);
  const uses = groupBy(names, String);
  const meritOf = (name: string): number => {
    const purpose = purposeOf({ name });
    return (
      (purpose?.writes ? 1 + +purpose.namesDisplay : 0) * names.length +
      (uses.get(name)?.length ?? 0)
    );
  };
  const [main] = [...uses.keys()].sort((a, b) => meritOf(b) - meritOf(a));
  return likely.filter(({ callee }) => !callee || isKin(callee.name, main, target.panelName));
}

function judgementsOn(writes: readonly SpelledList[], tag: string | null): string[] {
  const owners = [...new Set(writes.flatMap(({ owner }) => owner ?? []))];
  const conditions = new Set(
    writes.flatMap(({ at: { branch }, conditions }) => [
      ...(branch ? [`"${branch.directive}" on line ${branch.line}`] : []),
      ...conditions.map(({ at }) => `"${at.text}" on line ${lineOf(at).line}`),
    ]),
  );
  const joins = `Taken to be sent in turn: ${formatList(owners)}. FILE:NAME chooses among them.`;
  const holds =
    'Taken to be sent once, although the file does not settle it: the writes under ' +
    `${formatList([...conditions])}. --define and --undefine settle a condition.`;
  const writers = [...new Set(writes.flatMap(({ callee }) => (callee ? `${callee.name}()` : [])))];
  return [
    owners.length > 1 && joins,
    conditions.size > 0 && holds,
    writers.length > 1 && `Taken by their names to write to this panel: ${formatList(writers)}.`,
    tag !== null && `Taken to be no part of the words beside it: ${tag}.`,
  ].filter((note) => note !== false);
}

/** Two parts that set the same several registers in the same order are for different boards or modes. */
function areVariants(parts: readonly number[][], { layout }: WordTarget): boolean {
  const distinct = [...new Map(parts.map((words) => [words.join(), words])).values()];
  const orders = distinct
    .map((words) => words.map((word) => splitWord(layout, word).address))
    .filter((addresses) => new Set(addresses).size > 1)
    .map((addresses) => addresses.join());
  return new Set(orders).size < orders.length;
}

function isSubsequence(part: readonly number[], whole: readonly number[]): boolean {
  let next = 0;
  return part.every((word) => (next = whole.indexOf(word, next) + 1) > 0);
}
