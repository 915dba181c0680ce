/** Finds the timings in a host's source, and picks one by name. */
import { InputError } from '../../../captures/input-error.ts';
import { formatList } from '../../measure/quantities.ts';
import { groupBy } from '../../measure/statistics.ts';
import {
  type BuildSettings,
  checkSize,
  idleDefinitions,
  type SourceFile,
  tooLarge,
  unresolvedError,
} from '../source.ts';
import { unrounderFor } from './clock-remarks.ts';
import { HOST_FORMATS } from './formats/list.ts';
import { type HostTiming, isResolved } from './host-timing.ts';
import { interpret } from './interpret.ts';

type Listed = HostTiming<number | null>;

/** Linux lists a few hundred modes in one file. Readers compare timings pairwise, so this bounds them. */
const MAX_MENTIONS = 3000;
const NAMES_SHOWN = 8;

/** In the file's order, each with a name of its own. Throws if there is none. */
export function readTimings(source: SourceFile, build: BuildSettings = {}): Listed[] {
  checkSize(source);
  const formats = HOST_FORMATS.filter(({ probe }) => {
    const mentions = source.text.match(new RegExp(probe, `${probe.flags}g`))?.length ?? 0;
    if (mentions > MAX_MENTIONS) throw tooLarge(source.name, 'holds thousands of timings');
    return mentions > 0;
  });
  const unrounded = unrounderFor(source.text);
  const timings = formats
    .flatMap((format) => format.read(source, build).map((entry) => interpret(entry, format, build)))
    .map((timing) => ({ ...timing, unroundedLine: unrounded(timing.h) }))
    .sort((a, b) => a.line - b.line);
  if (timings.length > 0) {
    const dialects = new Set(timings.map(({ dialect }) => dialect));
    const fields = [...dialects].flatMap(({ counts, flags }) => [...counts, ...flags]);
    const idle = idleDefinitions(
      source,
      build,
      fields.map(({ name }) => name),
    );
    return withOwnNames(timings.map((each) => ({ ...each, notes: [...each.notes, ...idle] })));
  }
  if (formats.length > 0) {
    throw new InputError(
      `${source.name} mentions a display timing, but sets none.`,
      'If it is commented out, restore it. If an #if turns it off, turn it on with --define NAME.',
    );
  }
  throw new InputError(
    `${source.name} holds no display timing.`,
    'Give the file that has the porches, as an #include is not followed. These are read: ' +
      `${HOST_FORMATS.map(({ title }) => title).join(', ')}.`,
  );
}

/** Those that go by the name, or else by the alias or start on that line. Throws if none does. */
export function timingsNamed(timings: readonly Listed[], name: string): Listed[] {
  const exact = timings.filter((timing) => timing.name === name);
  const others = timings.filter(({ aliases, line }) => [...aliases, String(line)].includes(name));
  if (exact.length + others.length > 0) return exact.length > 0 ? exact : others;
  const alike = timings.filter((timing) =>
    [timing.name, ...timing.aliases].some((each) =>
      each.toLowerCase().includes(name.toLowerCase()),
    ),
  );
  const problem = `${timings[0].file} has no timing named "${name}".`;
  throw new InputError(problem, `Choose from ${namesOf(alike.length > 0 ? alike : timings)}.`);
}

/** The one timing that is meant, with all its values. */
export function chooseTiming(timings: readonly Listed[]): HostTiming {
  const inUse = timings.length > 1 ? timings.filter(({ isSpare }) => !isSpare) : timings;
  if (inUse.length !== 1) {
    const { file, name } = timings[0];
    throw new InputError(
      `${file} holds ${timings.length} timings: ${namesOf(timings)}.`,
      `Name one, as in ${file}:${name}. "panelscope timing" lists them.`,
    );
  }
  const [timing] = inUse;
  if (isResolved(timing)) return timing;
  throw unresolvedError(timing.unresolved);
}

function namesOf(timings: readonly Listed[]): string {
  return formatList(
    timings.map(({ name }) => name),
    NAMES_SHOWN,
  );
}

/** Namesakes are numbered: `panel#1`, `panel#2`. */
function withOwnNames(timings: readonly Listed[]): Listed[] {
  const namesakes = groupBy(timings, ({ name }) => name);
  return timings.map((timing) => {
    const { name, aliases } = timing;
    const all = namesakes.get(name) ?? [];
    if (all.length === 1) return timing;
    return { ...timing, name: `${name}#${all.indexOf(timing) + 1}`, aliases: [name, ...aliases] };
  });
}
