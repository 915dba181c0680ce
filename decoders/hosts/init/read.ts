/** Finds the init sequences in a text, and picks the one that is meant. */
import { InputError } from '../../../captures/input-error.ts';
import { formatCount, formatList } from '../../measure/quantities.ts';
import {
  type BuildSettings,
  checkSize,
  idleDefinitions,
  MAX_TOKENS,
  type SourceFile,
} from '../source.ts';
import { Recorder } from './recorder.ts';
import {
  type InitSequence,
  isEmpty,
  type Target,
  type WordTarget,
  writeCount,
} from './sequence.ts';
import type { Candidate, Shape } from './shape.ts';
import { COMMAND_SHAPES, WORD_SHAPES } from './shapes/list.ts';
import { typedWords } from './shapes/typed-words.ts';
import { wordsInOrder } from './shapes/words-in-order.ts';
import { remarksOn } from './wording.ts';

/**
 * `names` chooses among several tables and functions, to be sent in turn.
 * @throws InputError if there is no init, or more than one could be meant
 */
export function readInit(
  source: SourceFile,
  target: Target,
  build: BuildSettings = {},
  names: readonly string[] = [],
): InitSequence {
  // A bare list of words is quick to read, and the tokens of code are counted again.
  checkSize(source, target.kind === 'words' ? 2 * MAX_TOKENS : MAX_TOKENS);
  const init =
    target.kind === 'words'
      ? wordsIn(source, target, build, names)
      : chosenFrom(candidatesIn(source, COMMAND_SHAPES, target, build), source, target, names);
  return { ...init, notes: [...init.notes, ...idleDefinitions(source, build)] };
}

function candidatesIn<T extends Target>(
  source: SourceFile,
  shapes: readonly Shape<T>[],
  target: T,
  build: BuildSettings,
): Candidate[] {
  return shapes.find((shape) => shape.probe(source))?.read(source, target, build) ?? [];
}

/** As a program, unless that loses words which the source spells out. */
function wordsIn(
  source: SourceFile,
  target: WordTarget,
  build: BuildSettings,
  names: readonly string[],
): InitSequence {
  let all: Candidate[] = [];
  let init: InitSequence | InputError;
  try {
    all = candidatesIn(source, WORD_SHAPES, target, build);
    init = chosenFrom(all, source, target, names);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    init = error;
  }
  const isWholeCode = names.length === 0 && !typedWords.probe(source);
  const inOrder = isWholeCode ? wordsInOrder(source, target, build, all) : null;
  if (init instanceof InputError) {
    if (!inOrder) throw init;
    return inOrder;
  }
  if (!inOrder) return init;
  const [spelled, followed] = [writeCount(inOrder), writeCount(init)];
  return spelled > followed || (spelled === followed && init.unresolved.length > 0)
    ? inOrder
    : init;
}

function chosenFrom(
  all: readonly Candidate[],
  source: SourceFile,
  target: Target,
  names: readonly string[],
): InitSequence {
  const found = all.filter((each) => !isEmpty(each));
  if (found.length === 0) throw nothingIn(source, target, all.slice(0, 1).flatMap(remarksOn));
  const chosen = names.length > 0 ? names.map((name) => named(found, name)) : [likeliest(found)];

  const recorder = new Recorder(target, {
    ...chosen[0],
    name: chosen.map(({ name }) => name).join(', '),
  });
  for (const each of chosen) recorder.append(each);
  const used = new Set(chosen.flatMap(({ parts = [] }) => parts));
  for (const other of found) {
    const isUnread = !chosen.includes(other) && !used.has(other.name) && writeCount(other) > 0;
    if (isUnread) recorder.passOver(other, `the writes of ${other.name}`);
  }
  return recorder.finish([...new Set(chosen.map(({ shape }) => shape))].join(' and '));
}

/** By its name, or by its line where the name is used twice. */
function named(found: readonly Candidate[], name: string): Candidate {
  const matches = found.filter((each) => each.name === name || String(each.line) === name);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw severalIn(matches, found);
  throw new InputError(
    `${found[0].file} has no table or function named "${name}" that writes to the panel.`,
    `Choose from ${choicesOf(found)}.`,
  );
}

function likeliest(found: readonly Candidate[]): Candidate {
  const likely = found.filter(({ isSpare }) => !isSpare);
  if (likely.length === 1) return likely[0];
  throw severalIn(likely, found);
}

function severalIn(rivals: readonly Candidate[], found: readonly Candidate[]): InputError {
  const [{ file, name, line }] = rivals;
  const isUnique = found.filter((each) => each.name === name).length === 1;
  return new InputError(
    `${file} holds ${rivals.length} init sequences: ${choicesOf(rivals)}.`,
    `Choose by name or line, as in ${file}:${isUnique ? name : line}. ` +
      'Names with commas between them are sent in turn. --define NAME settles an #if.',
  );
}

function choicesOf(found: readonly Candidate[]): string {
  return formatList(
    found.map((each) => {
      const count = writeCount(each);
      return `${each.name} (line ${each.line}${count > 0 ? `, ${formatCount(count, 'write')}` : ''})`;
    }),
  );
}

function nothingIn({ name }: SourceFile, { kind }: Target, remarks: string[]): InputError {
  const typed =
    kind === 'words'
      ? 'words such as "0x055F 040Bh R7=4A"'
      : 'commands such as "11; delay 120; 3A 55"';
  return new InputError(
    [`There is no ${kind === 'words' ? 'word' : 'command'} in ${name}.`, ...remarks].join('\n'),
    `Give ${typed}, or the file that has the table or the calls, as an #include is not followed. ` +
      'If an #if turns them off, turn them on with --define NAME.',
  );
}
